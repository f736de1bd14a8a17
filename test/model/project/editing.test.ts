import { describe, expect, it } from 'vitest'
import { withValue } from '@/model/core/json'
import { handlesOf, mirroredShape, moved } from '@/model/geometry/handles'
import { planeShapeContains } from '@/model/geometry/shapes'
import { kinds } from '@/model/kinds'
import { applyDirectEdit } from '@/model/project/direct-edit'
import { stepsOf, templateProject, withStudy } from '@/model/project/new-study'
import { resolveProject } from '@/model/project/resolve'
import { geometryUsers, parameterUsers, renameGeometry, renameParameter } from '@/model/project/usage'
import { fieldOf } from '@/model/schema/field'
import { smallBeam, smallCrystal } from '../../support/projects'

const inputOf = (project, index = 0) => resolveProject(project).studies.at(index).input
const shapePath = ['geometries', 'rods', 'shapes', 0]

describe('a drag', () => {
  function drag(project, change) {
    const { scope, geometries } = resolveProject(project)
    const [shape] = geometries.get('rods').shapes
    return applyDirectEdit(project, scope, shapePath, shape, change(shape))
  }

  it('changes the parameter that a field names, and keeps the name', () => {
    const { document, parameters } = drag(smallCrystal(), (shape) => ({ ...shape, radius: 0.3 }))
    expect([document.parameters.r, document.geometries.rods.shapes[0].radius, parameters]).toEqual([
      0.3,
      'r',
      ['r'],
    ])
  })

  it('keeps any other formula, says so, and still moves the plain number beside it', () => {
    const project = withValue(smallCrystal(), [...shapePath, 'center'], ['r/2', 0])
    const { document, kept } = drag(project, (shape) => moved(shape, [0.1, 0.25]))
    expect(document.geometries.rods.shapes[0].center).toEqual(['r/2', 0.25])
    expect(kept).toMatchObject([{ formula: 'r/2', wanted: 0.2 }])
  })

  it('keeps the opposite corner of a turned rectangle in place', () => {
    const rectangle = { type: 'rectangle', center: [1, 2], size: [4, 2], angle: 30 }
    const [near, , far] = handlesOf(rectangle, 1)
    const [after, , grabbed] = handlesOf(far.dragTo([5, 7]), 1)
    after.at.forEach((value, axis) => expect(value).toBeCloseTo(near.at[axis], 8))
    grabbed.at.forEach((value, axis) => expect(value).toBeCloseTo([5, 7][axis], 8))
  })

  it('mirrors turned pixels point for point', () => {
    const pixels = { type: 'pixels', center: [0.3, 0.1], size: [1, 0.7], angle: 20, rows: ['#..', '##.'] }
    const image = mirroredShape(pixels, 0, 0.5)
    for (let i = 0; i < 400; i++) {
      const [x, y] = [(i % 20) / 13 - 0.4, Math.floor(i / 20) / 17 - 0.5]
      expect(planeShapeContains(image, [1 - x, y])).toBe(planeShapeContains(pixels, [x, y]))
    }
  })
})

describe('names', () => {
  it('lists the users of a parameter and of a geometry', () => {
    expect(parameterUsers(smallBeam(), 'load')).toEqual(['study beam › Load 1 › Force'])
    expect(parameterUsers(smallBeam(), 'idle')).toEqual([])
    expect(geometryUsers(smallBeam(), 'beam')).toEqual(['study beam'])
  })

  it('renames without changing what is solved', () => {
    const renamed = renameGeometry(renameParameter(smallBeam(), 'load', 'F'), 'beam', 'bar')
    expect(renamed.studies[0]).toMatchObject({ geometry: 'bar', loads: [{ force: [0, '-F'] }] })
    expect(inputOf(renamed)).toEqual(inputOf(smallBeam()))
  })
})

describe('the wizard', () => {
  it('adds a study under free names, and leaves the others as they were', () => {
    const both = withStudy(
      smallCrystal({ geometry: undefined }),
      smallCrystal({}, { parameters: { r: 0.3 } }),
    )
    expect(both.studies.map(({ id }) => id)).toEqual(['bands', 'bands-2'])
    expect([0, 1].map((index) => inputOf(both, index).geometry.shapes[0].radius)).toEqual([0.2, 0.3])
  })

  it.each(kinds)('has sound templates and steps for $name', (kind) => {
    for (const template of kind.templates ?? []) {
      const [study] = resolveProject(withStudy(smallBeam(), templateProject(kind, template))).studies.slice(
        -1,
      )
      if (!/blank/i.test(template.title)) expect(study.problems).toEqual([])
    }
    const keys = stepsOf(kind).flatMap(({ fields }) => fields.map((field) => field.split('.')[0]))
    // A step's `geometry` is the study's first drawing, which a waveguide names within its blocks.
    const drawn = kind.templates?.some(({ geometries }) => geometries) ? ['geometry'] : []
    expect([...Object.keys(fieldOf(kind.schema).fields), ...drawn]).toEqual(expect.arrayContaining(keys))
  })
})
