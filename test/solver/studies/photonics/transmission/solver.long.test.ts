import { expect, it } from 'vitest'
import { expectNear, expectWithin } from '../../../physics/quasiperiodic/studies'
import { expectAllNear, slab } from '../../../physics/scattering/studies'

const thicknesses = [3, 7, 20, 50, 100]

/** Frequency, angle, the dominant Bloch phase, and T for each thickness, from a multipole solution. */
const table = [
  [0.215, 0, [2.812719, 0], [0.1292231, 0.1576456, 0.5493762, 0.1863401, 0.094563]],
  [0.3, 0, [Math.PI, 0.696456], [0.0581639, 2.279204e-4, 3.11668e-12, 2.2165e-30, 1.256e-60]],
  [0.625, 0, undefined, [0.5946973, 0.5535357, 0.9744324, 0.5278829, 0.084117]],
  [0.23, 30, [Math.PI, 0.290012], [0.0593428, 4.350359e-3, 2.242101e-6, 6.2175e-14, 1.5797e-26]],
  [0.23, 45, [3.101517, 0], [0.0470877, 9.213469e-3, 1.381229e-3, 8.66351e-4, 1.22888e-3]],
  [0.23, 60, [2.814436, 0], [0.030214, 0.0369544, 0.2426714, 0.0553547, 0.0227156]],
  [0.23, 75, [2.696994, 0], [0.0103687, 0.939545, 0.0375282, 0.1463328, 0.0441666]],
]

function referenceOf(frequency, angle, periods) {
  return table.find((row) => row[0] === frequency && row[1] === angle)[3][thicknesses.indexOf(periods)]
}

async function multiscale(frequency, angle, periods, settings) {
  const method = { name: 'multiscale', modes: frequency > 0.6 ? 4 : 2, ...settings }
  return (await slab({ periods, frequencies: [frequency], angles: [angle], method })).results
}

it.each(table)(
  'matches the multipole solution at frequency %f and %i°',
  async (frequency, angle, phase, values) => {
    for (const [i, periods] of thicknesses.entries()) {
      const keys = { periods, frequencies: [frequency], angles: [angle] }
      const doubled = (await slab(keys)).results
      const resolved = (await slab({ ...keys, method: { name: 'resolved' }, mesh: { degree: 14 } })).results
      expectAllNear([doubled.T, resolved.T], [values[i], values[i]], 1e-5)
      expectWithin(doubled.T[0][0], values[i], 1e-3)
      expect(Math.max(doubled.energyBalance, resolved.energyBalance)).toBeLessThan(1e-6)
      if (phase) expectAllNear(resolved.blochPhases[0][0].map(Math.abs), phase, 1e-5)
    }
  },
)

it.each([
  ...[3, 7, 50, 100].map((periods) => [0.215, 0, periods, 7, 1e-5]),
  ...[3, 7].map((periods) => [0.3, 0, periods, 7, 1e-5]),
  ...[30, 45, 60].map((angle) => [0.23, angle, 20, 7, 1e-5]),
  ...[3, 7, 100].map((periods) => [0.625, 0, periods, 9, 3e-4]),
])(
  'matches it by multiscale elements at frequency %f, %i° and %i periods',
  async (frequency, angle, periods, macroDegree, tolerance) => {
    const { T, energyBalance } = await multiscale(frequency, angle, periods, { macroDegree })
    expectNear(T[0][0], referenceOf(frequency, angle, periods), tolerance)
    expect(energyBalance).toBeLessThan(1e-6)
  },
)

it.each([
  [0.215, 7],
  [0.3, 7],
  [0.625, 9],
])(
  'has a field error that does not grow with the thickness at frequency %f',
  async (frequency, macroDegree) => {
    const thin = (await multiscale(frequency, 0, 3, { macroDegree })).multiscaleError.field
    const thick = (await multiscale(frequency, 0, 100, { macroDegree })).multiscaleError.field
    expect(Math.max(thin, thick)).toBeLessThan(1e-3)
    if (frequency !== 0.3) expect(thick).toBeLessThan(thin)
  },
)

it('needs the growing mode in a gap, as rules D1 and D3 keep it and D2 does not', async () => {
  const errorBy = async (rule) => (await multiscale(0.23, 30, 20, { rule })).multiscaleError.field
  const kept = Math.max(await errorBy('D1'), await errorBy('D3'))
  expect(kept).toBeLessThan(2e-4)
  expect(await errorBy('D2')).toBeGreaterThan(3 * kept)
})

it('fits the inside of a slab by Bloch modes alone, and its surface only with polynomials', async () => {
  const { approximation } = (await slab({ periods: 100, frequencies: [0.625], approximation: true })).results
  expect(approximation.middle[0]).toBeLessThan(1e-6)
  expect(approximation.inner[0]).toBeLessThan(1e-4)
  expect(approximation.first[4]).toBeLessThan(approximation.first[0] / 100)
  expect(approximation.whole[4]).toBeGreaterThan(approximation.inner[4])
})
