import { EigenvalueDecomposition, Matrix } from 'ml-matrix'
import { expect, it } from 'vitest'
import { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'
import { reducedSet } from '@/solver/studies/photonics/moire-modes/hamiltonian'
import { solveStudy } from '../../../../support/solve'
import {
  brokenAndUnbroken,
  expectNear,
  expectWithin,
  resultsOf,
  variantOf,
} from '../../../physics/quasiperiodic/studies'

const plain = { diagnostics: {} }
const lineEnergy = async (n, cutoff) =>
  (await resultsOf('moire-line', 'lowest', plain, { n, cutoff })).eigenvalues[0]

it('keeps as many plane waves as the published tables', () => {
  const line = [[2 * Math.cos(Math.PI / 12), 2 * Math.sin(Math.PI / 12)]]
  const plane = [
    [1, 0, Math.sqrt(5), 0],
    [0, 1, 0, Math.sqrt(5)],
  ]
  const tables = [
    [line, 50, 5, [517, 777, 1034, 1295, 1552, 1811, 2048, 2236, 2373]],
    [line, 100, 5, [1035, 1551, 2069, 2587, 3106, 3623, 4141, 4659, 5177]],
    [line, 150, 5, [1552, 2328, 3106, 3881, 4658, 5434, 6210, 6990, 7766]],
    [plane, 20, 2, [32400, 46225, 62001, 78400, 94249, 108900, 123201, 135424, 145161, 152100, 156816]],
    [plane, 24, 2, [46656, 66564, 90601, 117649, 145924, 173889, 200704, 227529, 252004, 273529, 291600]],
    [plane, 28, 2, [63504, 91204, 123904, 160801, 202500, 247009, 291600, 335241, 379456, 421201, 459684]],
  ]
  for (const [projection, grid, step, counts] of tables) {
    const lattice = new LiftedLattice(
      projection,
      projection[0].map(() => grid),
    )
    expect(counts.map((_, i) => reducedSet(lattice, 10 + step * i).length)).toEqual(counts)
  }
})

it('gives a regression value of the paper’s 0.5945 by the plain method, with a tail that reaches rounding', async () => {
  const { eigenvalues, tail } = await resultsOf('moire-tail', 'plain')
  expectNear(eigenvalues[0], 0.5945221056, 1e-9)
  expect(tail.weights[0][tail.cutoffs.indexOf(35)]).toBeLessThan(1e-14)
})

it('converges in the grid and in the cut-off', async () => {
  const reference = await lineEnergy(60, 25)
  expectNear(reference, 0.59153006478, 1e-10)
  expectNear(await lineEnergy(30, 20), reference, 1e-10)
  expectWithin((await lineEnergy(50, 10)) - reference, 2.99e-7, 0.03)
  expectWithin((await lineEnergy(50, 15)) - reference, 3.81e-9, 0.03)
})

it('gives a regression value of the paper’s 0.4961 in the plane, in few iterations, with its checks', async () => {
  const { eigenvalues, iterations, conditionNumber, comparison } = await resultsOf('moire-plane', 'sum')
  expectNear(eigenvalues[0], 0.49612518, 1e-7)
  expect(iterations).toBeLessThan(35)
  // The largest eigenvalue is about that of the corner of the cut-off, d D²/2.
  expectWithin(conditionNumber, 100 / eigenvalues[0], 0.02)
  expect(comparison.eigenvalueChange).toBeLessThan(1e-8)
  expectNear((await resultsOf('moire-plane', 'product')).eigenvalues[0], 0.73906535, 1e-7)
})

it.each(['cos(x1)', 'sin(x1 + 1)'])("gives Mathieu's characteristic value for %s", async (potential) => {
  const hill = Matrix.from1DArray(
    21,
    21,
    Array.from({ length: 441 }, (_, i) => {
      const [row, column] = [Math.floor(i / 21), i % 21]
      return row === column ? (row - 10) ** 2 / 2 : Number(Math.abs(row - column) === 1) / 2
    }),
  )
  const expected = Math.min(...new EigenvalueDecomposition(hill).realEigenvalues)
  // a₀(4) = −4.28051882, from Abramowitz and Stegun's table.
  expectNear(expected, -4.28051882 / 8, 1e-9)
  const { results } = await solveStudy({
    kind: 'moire-modes',
    projection: [[1, 'sqrt(5)']],
    potential,
    grid: 32,
    cutoff: 20,
    modes: 3,
  })
  expectNear(results.eigenvalues[0], expected, 1e-9)
})

it('traps light as the depth rises', async () => {
  const localisation = async (depth) =>
    (await resultsOf('moire-trapping', 'deep', {}, { depth })).localisation[0]
  expectNear(await localisation(0.25), 1.022, 0.005)
  expectNear(await localisation(1), 1.19, 0.005)
  expect(await localisation(4)).toBeGreaterThan(20)
})

it.each(['waves/2', '3*cos(x1) + 3*sin(x2) + cos(x1 - x2 + 1)', '-6/(1 + waves^2)'])(
  'finds the same lowest mode of %s alone as in a block',
  async (potential) => {
    const lowest = async (modes) =>
      (await solveStudy({ kind: 'moire-modes', potential, grid: 24, modes })).results.eigenvalues[0]
    expectNear(await lowest(1), await lowest(8), 1e-9)
  },
)

it('says so when it runs out of iterations', async () => {
  const { status, warnings } = await solveStudy({ kind: 'moire-modes', maxIterations: 2 })
  expect(status).toBe('capped')
  expect(warnings[0]).toMatch(/did not converge/)
})

it('resumes to the same eigenvalues', async () => {
  const [resumed, unbroken] = await brokenAndUnbroken(variantOf('moire-line', 'modes', plain), 12)
  resumed.results.eigenvalues.forEach((value, i) => expectNear(value, unbroken.results.eigenvalues[i], 1e-9))
})
