import { expect, it } from 'vitest'
import { withArena } from '@/solver/numerics/heap'
import { multiscaleMatrix } from '@/solver/studies/photonics/transmission/multiscale'
import { fastRule } from '@/solver/studies/photonics/transmission/period-sums'
import { incidentWaves, buildSlab, stripsAt } from '@/solver/studies/photonics/transmission/slab'
import { prepare, projectOf, solveStudy } from '../../../../support/solve'
import { expectNear, expectWithin } from '../../../physics/quasiperiodic/studies'
import { rods, slab, slabStudy } from '../../../physics/scattering/studies'

const multiscale = (macroDegree, keys = {}) => ({ name: 'multiscale', macroDegree, modes: 2, ...keys })

/** The real part of Σ exp(rate · ℓ) ℓ^power over ℓ = 0 … count − 1. */
function fastSum(rate, power, count) {
  const { offsets, weights } = fastRule([0, 0], rate, count, power)
  return weights.reduce((sum, [re], j) => sum + re * offsets[j] ** power, 0)
}

it('sums over periods, also where the closed forms lose all digits', () => {
  expectNear(fastSum([-Math.LN2, 0], 2, 5), 29 / 8, 1e-13)
  expectNear(fastSum([-Math.LN2, 0], 6, 5), 2909 / 8, 1e-11)
  for (const count of [48, 100_000]) {
    const terms = Array.from({ length: count }, (_, period) => Math.cos(1e-5 * period) * period ** 6)
    expectWithin(
      fastSum([0, 1e-5], 6, count),
      terms.reduce((sum, term) => sum + term),
      1e-11,
    )
  }
})

it.each([0.215, 0.3])('assembles one matrix by either quadrature at frequency %f', async (frequency) => {
  const study = slabStudy({ periods: 50, frequencies: [frequency], method: multiscale(7) })
  const { input } = await prepare(projectOf(study, rods))
  const meshed = buildSlab({ input, degree: 8 })
  withArena((arena) => {
    const strip = stripsAt(arena, meshed, frequency)(arena, incidentWaves(meshed, frequency, 0)[0])
    const [fast, direct] = ['fast', 'direct'].map(
      (quadrature) => multiscaleMatrix(meshed, strip, { ...input.method, quadrature }).matrix,
    )
    expect(fast.addScaled(direct, -1).largest()).toBeLessThan(1e-10 * direct.largest())
  })
})

it.each([
  [1, 5, 8],
  [3, 1e6, 78],
])(
  'has as many unknowns at macro degree %i for %i periods as published',
  async (degree, periods, unknowns) => {
    const { results } = await slab({
      periods,
      frequencies: [0.215],
      method: multiscale(degree),
      mesh: { degree: 6 },
    })
    expect(results.unknowns).toBe(unknowns)
    expect(results.energyBalance).toBeLessThan(1e-6)
  },
)

it('solves 100 periods with 434 unknowns, and measures its error', async () => {
  const { results } = await slab({ periods: 100, frequencies: [0.215], method: multiscale(7) })
  expect(results.unknowns).toBe(434)
  expectNear(results.T[0][0], 0.094563, 1e-5)
  expect(results.multiscaleError.T).toBeLessThan(1e-5)
  expect(results.multiscaleError.field).toBeLessThan(1e-4)
})

it('warns when a low macro degree is far off in a high band', async () => {
  const method = multiscale(3, { modes: 4 })
  const { warnings } = await slab({ periods: 100, frequencies: [0.625], method, tolerance: 1e-3 })
  expect(warnings).toEqual([expect.stringMatching(/Raise the macro degree/)])
})

it('has a condition number that grows as exp(2 Im k₂ n) with rule D1, unless the basis is scaled', async () => {
  const [thin, thick] = await Promise.all(
    [20, 30].map(async (periods) => {
      const light = { frequencies: [0.23], angles: [30], tolerance: 1e-3 }
      const study = {
        kind: 'transmission',
        ...light,
        periods,
        approximation: true,
        method: multiscale(1, { rule: 'D1' }),
      }
      return (await solveStudy(study, rods)).results.logConditionNumbers
    }),
  )
  // Im k₂ = 0.290012, by a multipole method. The two modes live at opposite surfaces, so they are nearly orthogonal.
  expectNear(thick.plain[0] - thin.plain[0], (2 * 0.290012 * 10) / Math.LN10, 0.01)
  expect(thick.scaled[0]).toBeLessThan(0.01)
})
