import { expect, it } from 'vitest'
import mechanism from '@/model/kinds/mechanism/kind'
import structure from '@/model/kinds/structure/kind'
import { resolveProject } from '@/model/project/resolve'
import {
  freeShapeName,
  renameShape,
  shapeUsers,
  withoutUsers,
  withShapeNamed,
} from '@/model/project/shape-users'

const circle = (x, more) => ({ type: 'circle', center: [x, 10], radius: 3, role: 'void', ...more })
const ramp = {
  type: 'polygon',
  points: [
    [40, 0],
    [60, 0],
    [60, 20],
  ],
  role: 'void',
  name: 'ramp',
}
const domain = { type: 'domain', size: [60, 20], shapes: [circle(10, { name: 'hole 1' }), circle(30), ramp] }
const onHole = { on: 'hole 1' }
const project = {
  format: 'fieldform',
  version: 1,
  geometries: { link: domain, other: domain },
  studies: [
    {
      id: 'a',
      kind: 'structure',
      geometry: 'link',
      supports: [{ at: onHole }, { at: { x: 0 } }, { at: onHole }],
    },
    { id: 'b', kind: 'mechanism', geometry: 'link', input: { at: onHole, force: [1, 0] } },
    { id: 'c', kind: 'structure', geometry: 'other', supports: [{ at: onHole }] },
  ],
}
const toolOf = (kind, label) => kind.placementTools.find((tool) => tool.label === label)
const drawn = resolveProject(project).geometries.get('link')

it('carries the places of its own studies along when a shape is renamed', () => {
  const [a, b, c] = renameShape(project, 'link', 0, 'pivot').studies
  expect([a.supports[2].at.on, b.input.at.on, c.supports[0].at.on]).toEqual(['pivot', 'pivot', 'hole 1'])
})

it('lists and removes what hangs on a shape', () => {
  const users = shapeUsers(project, 'link', 'hole 1')
  expect(users.map(({ label }) => label)).toEqual(['Support 1', 'Support 3', 'Input'])
  const [a, b] = withoutUsers(project, users).studies
  expect([a.supports, b.input]).toEqual([[{ at: { x: 0 } }], undefined])
})

it('repeats no name', () => {
  expect(withShapeNamed(project, 'link', 1).name).toBe('hole 2')
  expect(domain.shapes.map((shape) => freeShapeName(shape, domain.shapes))).toEqual([
    'hole 2',
    'hole 2',
    'ramp 2',
  ])
})

it('gives a bore a bearing load, an edge a pad, and a line of symmetry neither', () => {
  expect(toolOf(structure, 'Force').attach(onHole, drawn)).toEqual({
    at: onHole,
    force: [0, -1],
    bearing: true,
  })
  expect(toolOf(mechanism, 'Input').attach(onHole, drawn)).toMatchObject({ bearing: true })
  expect(toolOf(structure, 'Force').create({ x: 60, y: [2, 5] }, [60, 20])).toEqual({
    at: { face: 'right', y: [2, 5] },
    force: [0, -1],
    pad: true,
  })
  expect(toolOf(structure, 'Symmetry').attach({ face: 'left' }, drawn)).toEqual({
    at: { face: 'left' },
    fix: 'x',
    mirror: true,
  })
})

it('leaves a roller on a slanted edge only its slide', () => {
  const support = toolOf(structure, 'Roller').attach({ on: 'ramp', face: 2 }, drawn)
  const motions = structure.freeMotions(structure.schema.parse({ geometry: drawn, supports: [support] }))
  expect(motions).toEqual([
    { label: expect.any(String), slide: [expect.closeTo(Math.SQRT1_2), expect.closeTo(Math.SQRT1_2)] },
  ])
})

it('switches "Analyse as drawn" on and off', () => {
  const [asDrawn] = structure.switches
  const analysed = asDrawn.turn({ volume: 0.3 }, true)
  expect(analysed).toEqual({ volume: 0.3, start: '1', maxIterations: 0, verify: true })
  expect([analysed, asDrawn.turn(analysed, false)].map(asDrawn.isOn)).toEqual([true, false])
})
