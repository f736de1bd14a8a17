import { expect, it } from 'vitest'
import { finish } from '@/solver/generators'
import { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'
import { prepare, solveStudy } from '../../../../support/solve'
import {
  brokenAndUnbroken,
  expectNear,
  expectWithin,
  resultsOf,
  variantOf,
} from '../../../physics/quasiperiodic/studies'

const quick = { rayleigh: { samples: 21 } }
const solve = async (keys) => (await solveStudy({ kind: 'quasicrystal-modes', ...quick, ...keys })).results

it('finds the paper’s mode on a line, 0.492125, by a regression value with more digits', async () => {
  const { eigenvalues, strongestIndices, labels } = await resultsOf('quasicrystal-line', 'published')
  expectNear(eigenvalues[0], 0.4921254648, 1e-9)
  expect(strongestIndices).toEqual([[-5, 5]])
  expect(labels).toEqual(['resolved'])
})

it('finds the published mode in the plane, and its Rayleigh quotient', async () => {
  const { eigenvalues, rayleigh, rayleighSpread, strongestIndices } = await resultsOf(
    'quasicrystal-plane',
    'published',
  )
  expectNear(eigenvalues[0], 0.025178, 2e-6)
  expectNear(rayleigh[0], 0.025178, 2e-6)
  expect(rayleighSpread[0]).toBeLessThan(1e-5)
  expect(strongestIndices).toEqual([[3, 3, 2, -5]])
})

it.each([
  [[[1, Math.SQRT2]], [0.35], 24],
  [[[1, Math.SQRT2]], [0], 4],
  [
    [
      [1, 0, Math.sqrt(5), 0],
      [0, 1, 0, Math.sqrt(5)],
    ],
    [0, 0],
    6,
  ],
])('gives the free waves of a uniform medium, with their multiplicities', async (projection, q, grid) => {
  const { eigenvalues } = await solve({ projection, q, grid, epsilon: 3, select: { lowest: 16 } })
  const free = new LiftedLattice(
    projection,
    projection[0].map(() => grid),
  )
    .squaredLengths(q)
    .sort()
  eigenvalues.forEach((value, i) => expectNear(value, free[i] / 3, 1e-12 * value + 1e-15))
})

it('follows the dominant branch', async () => {
  for (const n of [12, 32]) {
    const { eigenvalues, centralWeights } = await resultsOf('quasicrystal-line', 'dominant', quick, { n })
    expectNear(eigenvalues[0], 0.024921323982, 1e-10)
    expectNear(centralWeights[0], 0.947, 0.001)
  }
  const keys = { ...quick, path: undefined, supercell: undefined, q: [0.3, 0], select: 'dominant', grid: 6 }
  expectNear(
    (await resultsOf('quasicrystal-bands-plane', 'bands', keys)).eigenvalues[0],
    0.01124181066,
    1e-10,
  )
})

it.each([0.3, 0.5, 0.81, 1.3, 2.1])(
  'picks the mode of most central weight in a strong medium, at q = %d',
  async (q) => {
    const medium = { epsilon: '2.1 + cos(x1) + sin(x2 - x1)', grid: 12, q: [q] }
    const all = await solve({ ...medium, select: { lowest: 144 } })
    const best = all.centralWeights.indexOf(Math.max(...all.centralWeights))
    expectNear((await solve({ ...medium, select: 'dominant' })).eigenvalues[0], all.eigenvalues[best], 1e-10)
    const nearest = all.eigenvalues
      .toSorted((a, b) => Math.abs(a - q) - Math.abs(b - q))
      .slice(0, 3)
      .sort((a, b) => a - b)
    const near = await solve({ ...medium, select: { near: q, count: 3 } })
    near.eigenvalues.forEach((value, i) => expectNear(value, nearest[i], 1e-10))
  },
)

it.each([
  [0.04, -1.64e-4],
  [0.02, -4.1e-5],
  [0.01, -1.03e-5],
])('has the error of the stencil in its Rayleigh quotient at h = %d', async (step, error) => {
  const keys = { rayleigh: { step, samples: Math.round(400 / step) + 1 } }
  expectWithin(
    (await resultsOf('quasicrystal-line', 'published', keys, { n: 32 })).rayleighError[0],
    error,
    0.03,
  )
})

it.each([
  [13, 0.0108605],
  [34, 0.0108649],
  [89, 0.0108661],
])('is approached by the supercell of denominator %i', async (b, value) => {
  const { eigenvalues, supercell } = await resultsOf('quasicrystal-bands', 'approximants', quick, { b })
  expectNear(eigenvalues[0], 0.010866198, 1e-9)
  expectNear(supercell.eigenvalues[0], value, 1e-7)
})

it('gives the shell spectrum of the smooth medium', async () => {
  const { shells } = await resultsOf('quasicrystal-two-materials', 'smooth', quick)
  ;[5.033, 4.093e-2, 7.697e-4, 2.023e-5].forEach((value, shell) => expectWithin(shells[shell], value, 1e-3))
})

it('labels a mode on the edge of the grid as unresolved', async () => {
  const { labels, edgeWeights } = await resultsOf('quasicrystal-plane', 'published', quick, { n: 10 })
  expect(labels).toEqual(['unresolved'])
  expect(edgeWeights[0]).toBeGreaterThan(1e-4)
})

it('resumes a path to the same bands, and shows the mode of a point on them', async () => {
  const project = variantOf('quasicrystal-bands', 'zone', { path: { through: [[0], [0.2]], points: 5 } })
  const [resumed, unbroken] = await brokenAndUnbroken(project, 150)
  expect(resumed.results).toEqual(unbroken.results)
  const { solver, input } = await prepare(project)
  const series = finish(solver.solve(input, {})).figures[0].series.find(({ label }) => label === 'Modes')
  const query = { ...series.query, index: 20, y: series.y[20] }
  const [mode] = solver.inspect.band(input, { query, arrays: {} }).figures
  expect(mode.caption).toContain(String(series.y[20]).slice(0, 8))
})
