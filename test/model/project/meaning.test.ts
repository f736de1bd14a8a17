import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { followPath, withValue } from '@/model/core/json'
import { applyFix } from '@/model/project/direct-edit'
import { withStudy } from '@/model/project/new-study'
import { redrawn } from '@/model/project/redrawn'
import { resolveProject } from '@/model/project/resolve'
import { hasSameInput } from '@/model/project/staleness'
import { captureFault, renameParameter } from '@/model/project/usage'
import { listExamples } from '@/workspace/examples'
import { smallBeam, smallCrystal } from '../../support/projects'

function isSame(first, second) {
  const [one, other] = [first, second].map((document) => resolveProject(document).studies)
  expect([...one, ...other].flatMap(({ problems }) => problems)).toEqual([])
  return one.every(({ kind, input }, index) => hasSameInput({ kind: kind.name, input }, other[index]))
}

describe('staleness', () => {
  it('takes the usual path as the same, however it is written', () => {
    const withPath = (path) => smallCrystal({ path })
    for (const path of [{}, { steps: 16 }, { points: ['gamma', [0.5, 0], 'M', 'Γ'] }])
      expect(isSame(withPath(undefined), withPath(path))).toBe(true)
    for (const path of [{ steps: 15 }, { points: ['Γ', 'M'] }])
      expect(isSame(withPath(undefined), withPath(path))).toBe(false)
  })

  it('reads formulas, not their spaces and brackets', () => {
    const from = (start) => smallBeam({ start })
    expect(isSame(from('share*(x<10)'), from('0.50 * ((x) < 1e1)'))).toBe(true)
    expect(isSame(from('(1-x/40)/2'), from('1-x/40/2'))).toBe(false)
  })

  it('follows a shape through a change of its name, and not a name to another shape', () => {
    const hole = (name, x) => ({ type: 'circle', name, center: [x, 6], radius: 2, role: 'void' })
    const heldOn = (on, names) =>
      smallBeam(
        { supports: [{ at: { on }, fix: 'all' }] },
        {
          geometries: {
            beam: { type: 'domain', size: [36, 12], shapes: [hole(names[0], 20), hole(names[1], 30)] },
          },
        },
      )
    expect(isSame(heldOn('a', ['a', 'b']), heldOn('bolt', ['bolt', undefined]))).toBe(true)
    expect(isSame(heldOn('a', ['a', 'b']), heldOn('a', ['b', 'a']))).toBe(false)
  })

  it('survives the renaming of every parameter, in every example', () => {
    for (const { name } of listExamples()) {
      const document = JSON.parse(readFileSync(`resources/examples/${name}.fieldform`, 'utf8'))
      const names = Object.keys(document.parameters ?? {})
      const renamed = names.reduce((changed, each) => renameParameter(changed, each, `${each}_new`), document)
      if (names.length) expect(isSame(document, renamed), name).toBe(true)
    }
  })

  it('sees a change in how a varied parameter enters the geometry', () => {
    const tuned = (radius) => {
      const study = { id: 'gap', kind: 'gap-design', method: { name: 'parameters', vary: { r: [0.1, 0.4] } } }
      return withValue(
        smallCrystal({}, { studies: [study] }),
        ['geometries', 'rods', 'shapes', 0, 'radius'],
        radius,
      )
    }
    expect(isSame(tuned('r'), renameParameter(tuned('(r)'), 'r', 'size'))).toBe(true)
    expect(isSame(tuned('r'), tuned('r/2 + 0.1'))).toBe(false)
  })
})

describe("a parameter's name", () => {
  it('is refused where a formula would capture it', () => {
    expect(captureFault(smallBeam({ start: 'x/36' }), 'x', 'idle')).toMatch(/x is a variable/)
    expect(captureFault(smallBeam({ start: 'share' }), 'y', 'share')).toMatch(/y is a variable/)
    expect(captureFault(smallBeam({ volume: '1/e' }), 'e')).toMatch(/already stands for/)
    expect(captureFault(smallBeam({ volume: 'missing' }), 'missing')).toBeUndefined()
    expect(captureFault(smallBeam(), 'x', 'share')).toBeUndefined()
  })

  it('does not capture the constant e when a study is added', () => {
    const [withConstant, withParameter] = [
      smallBeam({ volume: '1/e' }),
      smallBeam({ volume: 'e' }, { parameters: { e: 0.2, load: 1 } }),
    ]
    const volumes = (document) => resolveProject(document).studies.map(({ input }) => input.volume.toFixed(4))
    expect(volumes(withStudy(withConstant, withParameter))).toEqual(['0.3679', '0.2000'])
    expect(volumes(withStudy(withParameter, withConstant))).toEqual(['0.2000', '0.3679'])
  })

  it("is changed in a sweep's range, but not where it is a formula's own variable", () => {
    const sweeps = [{ id: 's', study: 'beam', vary: { load: { from: 'x', to: '2*x', count: 2 } } }]
    const document = smallBeam({ start: 'x/36', volume: 'x' }, { parameters: { x: 0.5, load: 1 }, sweeps })
    expect(renameParameter(document, 'x', 'q')).toMatchObject({
      studies: [{ start: 'x/36', volume: 'q' }],
      sweeps: [{ vary: { load: { from: 'q', to: '2*q' } } }],
    })
  })
})

it('rescales an outflow by multiplying its formulas, and leaves all others alone', () => {
  const port = (side, center, direction, speed) => ({ side, center, width: 'w', direction, speed })
  const ports = [
    port('left', 0.5, 'in', 'q'),
    port('right', 0.25, 'out', 'q'),
    port('right', 0.75, 'out', '2*q - 1'),
  ]
  const document = {
    parameters: { q: 1, w: 0.2 },
    geometries: { box: { type: 'domain', size: [1, 1] } },
    studies: [{ kind: 'flow', ports }],
  }
  const project = resolveProject(document)
  const fixed = applyFix(document, project, project.problems[0])
  expect(fixed.studies[0].ports).toEqual([
    ports[0],
    { ...ports[1], speed: '0.5*q' },
    { ...ports[2], speed: '0.5*(2*q - 1)' },
  ])
  expect(resolveProject(fixed).problems).toEqual([])
})

it('keeps what was set for a port that is drawn anew, but a bearing load off its bore', () => {
  const previous = { at: { on: 'eye' }, force: ['f', 0], spring: 3, bearing: true }
  const fresh = { at: { x: 0 }, force: [1, 0], pad: true }
  expect(redrawn(previous, fresh)).toEqual({ at: { x: 0 }, force: ['f', 0], spring: 3, pad: true })
  expect(redrawn(undefined, fresh)).toBe(fresh)
})

it('follows a selected entry through edits of its list, and loses it only with the entry', () => {
  const [a, b, c] = [{ x: 1 }, { x: 2 }, { x: 3 }]
  const after = (list) => followPath({ list: [a, b, c] }, { list }, ['list', 1])?.[1]
  expect([[b, c], [a, c], [a, { x: 5 }, c], [a, c, b], [a, b], undefined].map(after)).toEqual([
    0,
    undefined,
    1,
    2,
    1,
    undefined,
  ])
})
