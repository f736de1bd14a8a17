import { describe, expect, it } from 'vitest'
import { findKind } from '@/model/kinds'
import { finish } from '@/solver/generators'
import { prepare, projectOf } from '../../../support/solve'
import { variantOf } from './studies'

const kinds = [
  'quasicrystal-modes',
  'moire-modes',
  'bilayer-packet',
  'open-packet',
  'quasiperiodic-diffusion',
]
const valuesOf = (figure) => figure.grid?.values ?? figure.series?.[0].y ?? figure.strokes[0].points

describe.each(kinds)('%s', (kind) => {
  it.each(findKind(kind).templates)(
    'has a live picture and a finer run for "$title"',
    async ({ study, parameters }) => {
      const { solver, input } = await prepare(projectOf({ kind, ...study }, undefined, { parameters }))
      const { figures, warnings } = solver.inspect.live(input, { query: {}, arrays: {} })
      expect(warnings).toEqual([])
      expect(valuesOf(figures[0]).every(Number.isFinite)).toBe(true)
      expect(new Set(valuesOf(figures[0])).size).toBeGreaterThan(1)
      const finer = await prepare(
        projectOf({ kind, ...study, ...findKind(kind).refine(input) }, undefined, { parameters }),
      )
      expect(finer.input).not.toEqual(input)
    },
  )
})

it.each([
  ['quasicrystal-line', 'dominant', {}],
  ['moire-twist', 'twisted', { grid: 8 }],
  ['bilayer-twisted', 'strang', { measureError: false, snapshots: 3 }],
  ['diffusion-line', 'fading', { steps: 10 }],
])('draws each figure of %s afresh on the window that is asked for', async (name, id, keys) => {
  const { solver, input } = await prepare(variantOf(name, id, keys))
  const { figures, arrays } = finish(solver.solve(input, {}))
  const movable = figures.filter(({ onView }) => onView)
  expect(movable.length).toBeGreaterThanOrEqual(3)
  for (const figure of movable) {
    const { min, max } = figure.bounds ?? { min: [figure.x.range[0]], max: [figure.x.range[1]] }
    const ask = (shift) => {
      const query = {
        ...figure.onView.query,
        min: min.with(0, min[0] + shift),
        max: max.with(0, max[0] + shift),
      }
      return solver.inspect[figure.onView.inspection](input, { query, arrays }).figures[0]
    }
    expect(ask(0).name).toBe(figure.name)
    expect(valuesOf(ask(0))[0]).toBeCloseTo(valuesOf(figure)[0], 4)
    expect(valuesOf(ask(1000.3))[0]).not.toBe(valuesOf(figure)[0])
  }
})

it.each([
  [{ kind: 'quasicrystal-modes', epsilon: '1 + waves' }, /epsilon: .*must be positive/],
  [{ kind: 'quasicrystal-modes', epsilon: '5 + cos(x3)' }, /epsilon: .*projection has only 2/],
  [{ kind: 'quasicrystal-modes', projection: [[1], [0.6]] }, /projection: .*transposing/],
  [{ kind: 'quasicrystal-modes', q: [1, 2] }, /q: .*in 1D/],
  [{ kind: 'quasicrystal-modes', grid: 100000 }, /grid: This is too large/],
  [{ kind: 'moire-modes', potential: 'cos(x1/2)' }, /potential: .*not 2π-periodic in x1/],
  [{ kind: 'moire-modes', potential: '1/sin(x1)^2' }, /potential: /],
  [{ kind: 'moire-modes', projection: 'twisted', grid: 200 }, /grid: This is too large/],
  [{ kind: 'quasiperiodic-diffusion', conductivity: 'cos(x1)' }, /conductivity: .*must be positive/],
  [
    { kind: 'quasiperiodic-diffusion', conductivity: [{ index: [1, 0], value: 1 }] },
    /conductivity\[0\]: .*real/,
  ],
  [
    { kind: 'quasiperiodic-diffusion', projection: 'symmetric', conductivity: 2, grid: 128 },
    /grid: This is too large/,
  ],
  [
    { kind: 'bilayer-packet', layers: [{ period: 3, potential: 'cos(x)' }] },
    /layers\[0\].potential: .*not periodic/,
  ],
  [
    { kind: 'bilayer-packet', layers: [0, 9].map((angle) => ({ angle, potential: 1 })), cutoff: 1e6 },
    /cutoff: This is too large/,
  ],
  [{ kind: 'open-packet', initial: 'exp(-y^2)' }, /initial: .*in 1D/],
  [{ kind: 'open-packet', dimension: 2, points: 16384 }, /points: This is too large/],
])('refuses %j by name', async (study, message) => {
  await expect(prepare(projectOf(study))).rejects.toThrow(message)
})

it.each([
  { kind: 'moire-modes', projection: { type: 'twisted', angle: 'atan(3/4)*180/pi' } },
  { kind: 'quasicrystal-modes', projection: [[2, 3]] },
  { kind: 'quasiperiodic-diffusion', projection: { type: 'two-periods', ratio: 1.5 } },
  { kind: 'bilayer-packet', layers: [2, 3].map((period) => ({ period, potential: 1 })) },
])('warns that the lattice of %j is commensurate', async (study) => {
  const { solver, input } = await prepare(projectOf(study))
  expect(solver.inspect.live(input, { query: {}, arrays: {} }).warnings[0]).toMatch(/commensurate/)
})
