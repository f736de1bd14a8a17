import { it } from 'vitest'
import { expectWithin, resultsOf } from '../../../lattice/studies'

it.each([
  [0, 0.0517, 0.049],
  [0.2, 0.049, 0.0493],
  [0.8, 0.0455, 0.0499],
])('gives the 30th mode of two materials at a smoothing of %d', async (tau, value, quotient) => {
  const keys = { rayleigh: { step: 0.04, samples: 601 } }
  const { eigenvalues, rayleigh } = await resultsOf('quasicrystal-two-materials', 'two-materials', keys, {
    tau,
  })
  // The references have three digits, and the quotient of so rough a mode depends on its faintest waves.
  expectWithin(eigenvalues[29], value, 2e-3)
  expectWithin(rayleigh[29], quotient, 0.02)
})
