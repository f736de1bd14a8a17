import { expect, it } from 'vitest'
import { expectNear, resultsOf } from '../../../physics/quasiperiodic/studies'

it('gives the paper’s tail with 810,000 unknowns, and a regression value of its eigenvalue 0.496123', async () => {
  const keys = { grid: 30, cutoff: undefined, diagnostics: { tail: true } }
  const { eigenvalues, tail } = await resultsOf('moire-plane', 'sum', keys)
  expectNear(eigenvalues[0], 0.49612309, 1e-8)
  ;[1.54e-5, 1.19e-7, 2.66e-9].forEach((weight, i) =>
    expect(Math.abs(Math.log2(tail.weights[0][i] / weight))).toBeLessThan(1),
  )
})

it('finds the fourfold cluster above it', async () => {
  const { eigenvalues } = await resultsOf('moire-plane', 'cluster')
  for (const value of eigenvalues.slice(1)) expectNear(value, 0.4975, 5e-5)
})
