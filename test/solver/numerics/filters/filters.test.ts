import { describe, expect, it } from 'vitest'
import { coneFilter } from '@/solver/numerics/filters/cone'
import { convolveByTaps, convolveByTransform } from '@/solver/numerics/filters/convolution'
import { projectKeepingMean } from '@/solver/numerics/filters/projection'
import { withArena } from '@/solver/numerics/heap'
import { helmholtzFilter } from '@/solver/optimize/helmholtz-filter'
import { dotProduct, randomValues } from '../../../support/gradient'

const plane = { cells: [13, 7], spacing: [1, 1.3], radius: 3.1 }
const space = { cells: [7, 5, 3], spacing: [1, 1.3, 0.8], radius: 2.6 }

describe.each([
  ['cone', coneFilter, plane],
  ['cone in 3D', coneFilter, space],
  ['cone wider than the grid', coneFilter, { ...plane, radius: 40 }],
  ['periodic, skew cone', coneFilter, { ...plane, periodic: true, skew: 0.5 }],
  ['cone of many taps', coneFilter, { cells: [61, 43], spacing: [1, 1.3], radius: 14 }],
  ['PDE', helmholtzFilter, plane],
  ['PDE in 3D', helmholtzFilter, space],
])('the %s filter', (_, create, options) => {
  const count = options.cells.reduce((a, b) => a * b)

  it('keeps a constant, and has a true transpose', () => {
    withArena((arena) => {
      const filter = create(arena, options)
      for (const value of filter.apply(new Float64Array(count).fill(0.3))) expect(value).toBeCloseTo(0.3, 8)
      const [x, y] = [1, 2].map((seed) => randomValues(count, 0, 1, seed))
      expect(dotProduct(filter.apply(x), y)).toBeCloseTo(dotProduct(x, filter.transpose(y)), 7)
    })
  })
})

it('a periodic cone wraps round, and measures distance on the skew lattice', () => {
  withArena((arena) => {
    const impulse = new Float64Array(36).fill(1, 0, 1)
    const spread = coneFilter(arena, {
      cells: [6, 6],
      spacing: [1, 1],
      radius: 1.5,
      periodic: true,
      skew: 0.5,
    }).apply(impulse)
    // The six nearest neighbours of a triangular lattice each weigh 0.5, and the centre 1.5.
    for (const cell of [1, 5, 6, 30, 11, 31]) expect(spread[cell]).toBeCloseTo(0.5 / 4.5, 12)
    expect(spread[7]).toBe(0)
  })
})

it.each([
  [[13, 7, 1], [4, 2, 0], false],
  [[13, 1, 1], [12, 0, 0], false],
  [[13, 7, 1], [4, 9, 0], true],
  [[7, 5, 3], [2, 4, 1], false],
  [[7, 5, 3], [2, 1, 3], true],
])('transforms give the sums that taps give, on %j cells with reach %j', (cells, reach, periodic) => {
  const taps = Array.from(randomValues(20, 0, 1), (weight, tap) => ({
    offset: reach.map((most, axis) => ((tap * (2 * axis + 11)) % (2 * most + 1)) - most),
    weight,
  }))
  const values = randomValues(cells[0] * cells[1] * cells[2], -1, 1, 3)
  withArena((arena) => {
    const stencil = { cells, reach, taps, periodic }
    const expected = convolveByTaps(arena, stencil)(values)
    const found = convolveByTransform(arena, stencil)(values)
    expected.forEach((sum, cell) => expect(found[cell]).toBeCloseTo(sum, 12))
  })
})

it('a projection can keep the mean', () => {
  const values = randomValues(200, 0, 0.7)
  const sum = (list) => list.reduce((a, b) => a + b)
  expect(sum(projectKeepingMean(values, 16).values)).toBeCloseTo(sum(values), 9)
})
