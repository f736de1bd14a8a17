import { expect, it } from 'vitest'
import { studyPath, studyZone } from '@/model/kinds/bands/wave-vectors'
import { mainPolarization, originOfRun, withPolarization } from '@/model/project/next-study'
import { resolveProject } from '@/model/project/resolve'
import { combine } from '@/model/geometry/plane'
import { projectOf } from '../../support/solve'

const holes = {
  type: 'cell',
  lattice: 'triangular',
  background: 12,
  shapes: [{ type: 'circle', radius: 'r', epsilon: 1 }],
}
const projectAt = (r, keys) =>
  resolveProject(
    projectOf({ kind: 'bands', geometry: 'g', polarizations: ['TE'], ...keys }, holes, { parameters: { r } }),
  )
const runAt = (r) => ({ study: 's', kind: 'bands', input: projectAt(r).studies[0].input, results: {} })

it("follows a run on the project's drawing, and a sweep's point on one with that point's numbers", () => {
  expect(originOfRun(runAt(0.3), projectAt(0.3))).toEqual({ geometry: 'g', polarization: 'TE' })
  const { geometry, drawn } = originOfRun(runAt(0.42), projectAt(0.3))
  expect(geometry).not.toBe('g')
  const next = resolveProject(
    withPolarization(projectOf({ kind: 'transmission', geometry: 'g' }, drawn), 'TE'),
  )
  expect(next.studies[0].input).toMatchObject({
    polarization: 'TE',
    geometry: { shapes: [{ radius: 0.42 }] },
  })
})

it('takes of two polarizations the one with the wider gap', () => {
  const input = { polarizations: ['TE', 'TM'] }
  expect(mainPolarization(input, { gaps: { TE: [{ ratio: 0.1 }], TM: [{ ratio: 0.3 }] } })).toBe('TM')
  expect(mainPolarization(input, { gaps: { TE: [], TM: [] } })).toBeUndefined()
})

it.each([
  [
    [1, 7],
    [0.5, 0],
  ],
  [
    [1, 2],
    [0.5, 0],
  ],
  [
    [6, 1],
    [0.25, Math.sqrt(3) / 4],
  ],
])('puts X along the line defect of a %j supercell', (repeat, expected) => {
  const { input } = projectAt(0.3, { supercell: { repeat }, path: { points: ['X'] } }).studies[0]
  const zone = studyZone(input)
  expect(combine(zone.reciprocal, studyPath(input, zone).reduced[0])).toEqual(
    expected.map((part) => expect.closeTo(part, 12)),
  )
})
