import { expect, it } from 'vitest'
import { expectWithin, resultsOf } from '../../../physics/quasiperiodic/studies'

const rayleigh = { step: 0.04, samples: 601 }

async function thirtiethMode(keys, tau) {
  const results = await resultsOf('quasicrystal-two-materials', 'two-materials', keys, { tau })
  return { value: results.eigenvalues[29], quotient: results.rayleigh[29] }
}

it.each([
  [0.2, 0.049, 0.0493],
  [0.8, 0.0455, 0.0499],
])('gives the 30th mode of two materials at a smoothing of %d', async (tau, value, quotient) => {
  const mode = await thirtiethMode({ rayleigh }, tau)
  // The references have three digits, and the quotient of so rough a mode depends on its faintest waves.
  expectWithin(mode.value, value, 2e-3)
  expectWithin(mode.quotient, quotient, 0.02)
})

// 864 of the 12⁴ points lie exactly on the interface, and rounding puts some of them inside in the reference. An
// eigenvalue falls as ε rises, so the reference must lie between those with none of them inside and with all.
it('brackets the 30th mode of the sharp medium', async () => {
  const withLevel = (level) =>
    thirtiethMode(
      { rayleigh, epsilon: { levelSet: 'waves', level, inside: 12, outside: 1, smoothing: 0 } },
      0,
    )
  const [none, all] = [await withLevel(1), await withLevel(1 - 1e-9)]
  expect(all.value).toBeLessThan(0.0517)
  expect(none.value).toBeGreaterThan(0.0517)
  for (const { quotient } of [none, all]) expectWithin(quotient, 0.049, 0.02)
})
