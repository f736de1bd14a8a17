import fc from 'fast-check'
import { expect, it } from 'vitest'
import { randomOrder } from '@/solver/physics/phase-field/relaxation/bregman'
import { meanOf } from '@/solver/physics/quasiperiodic/sampling'
import { solveStudy } from '../../../support/solve'
import { largestRise, seriesOf, solveExample } from './studies'

const chessboard = (keys) => solveExample('crystal-chessboard', 'chessboard', keys)
const tenfold = (keys) => solveExample('crystal-decagonal', 'quasicrystal', { grid: 12, ...keys })
const coupled = (model, keys) =>
  solveStudy({ kind: 'crystal-phase', model: { name: 'coupled', ...model }, ...keys })

it('meets the published chessboard with every window, kernel, step and order', async () => {
  const compare = [
    ...[0, 5, 10].flatMap((energyWindow) =>
      [0, 0.1, 1].map((quarticWeight) => ({ name: 'bregman', energyWindow, quarticWeight })),
    ),
    { name: 'bregman', stepRule: 'long' },
    { name: 'bregman', order: 'random' },
    'hybrid',
    { name: 'ieq', step: 0.5 },
    'adaptive-sis',
  ]
  const { energies, iterations } = (await chessboard({ compare, maxIterations: 10_000 })).results.comparison
  for (const energy of energies) expect(energy).toBeCloseTo(-0.57163687783216, 10)
  expect(iterations[1]).toBeLessThanOrEqual(100)
  expect(iterations.at(-1)).toBeGreaterThan(20 * iterations[1])
})

it('meets the paper’s decagonal energy, in a regression value of iterations', async () => {
  const { results } = await tenfold({ grid: 16, method: 'bregman' })
  expect(Math.abs(results.energy + 0.0154929536256)).toBeLessThan(1e-9)
  expect(results.iterations).toBeLessThanOrEqual(60)
  expect(results.blockUpdates).toBe(2 * results.iterations)
})

it('reaches one decagonal state by the adaptive flows', async () => {
  const { results } = await tenfold({
    compare: ['adaptive-sis', 'adaptive-bdf2', 'adaptive-sav', 'adaptive-ssav'],
  })
  for (const energy of results.comparison.energies) expect(energy).toBeCloseTo(-0.01549291837, 10)
  expect(Math.abs(results.comparison.iterations[1] - 125)).toBeLessThanOrEqual(15)
  expect(Math.abs(results.comparison.iterations[2] - 115)).toBeLessThanOrEqual(15)
  expect(results.norms[0]).toBeCloseTo(0.2964, 4)
  expect(results.norms[1]).toBeCloseTo(0.25439, 4)
})

it('meets the paper’s energy of the ternary σ phase, and regression values of its norms', async () => {
  const { results } = await solveExample('crystal-ternary-sigma', 'sigma', { grid: [48, 48, 24] })
  expect(Math.abs(results.energy + 1.16910245253091)).toBeLessThan(2e-9)
  results.norms.forEach((norm, j) => expect(norm).toBeCloseTo([1.232, 1.3132, 1.1008][j], 3))
})

it('gives two stiff fields the energy of one wave each', async () => {
  const model = { c: 1e6, q: [1, 1], bulk: '-0.7*u1*u2 + 0.1*u1^4 + 0.1*u2^4' }
  const { results } = await coupled(model, {
    projection: [[1]],
    start: '0.6*cos(x1)',
    grid: 16,
    method: 'bregman',
  })
  expect(results.energy).toBeCloseTo(-(0.35 ** 2) / 0.3, 6)
})

it('holds the Landau–Brazovskii model as its case of one field', async () => {
  const model = { c: 0.01, q: [1], bulk: '-u1^2 - u1^3/3 + u1^4/24' }
  const { results } = await coupled(model, { pattern: 'gyroid', grid: 32 })
  expect(results.energy).toBeCloseTo(-12.960431178588, 9)
})

it('keeps the means at zero, and never raises the highest energy of the window', async () => {
  const plain = await chessboard({ method: 'bregman' })
  expect(largestRise(seriesOf(plain, 'history', 'Energy').y)).toBeLessThan(1e-13)
  const windowed = await chessboard({ method: { name: 'bregman', energyWindow: 10 } })
  expect(largestRise(seriesOf(windowed, 'history', 'Energy').y)).toBeGreaterThan(1e-6)
  expect(largestRise(seriesOf(windowed, 'history', 'Maximum in the window').y)).toBeLessThan(1e-13)
  for (let j = 0; j < 5; j++)
    expect(Math.abs(meanOf(windowed.arrays.values.data.subarray(256 * j, 256 * (j + 1))))).toBeLessThan(1e-13)
})

it.each(['conjugate-gradient', 'bregman'])(
  'warns of an energy with no lower bound, and stops %s',
  async (method) => {
    const own = [1, 2, 3].map((j) => `0.1*u${j}^4 - 0.3*u${j}^3 - 0.2*u${j}^2`).join(' + ')
    const model = { c: 1, q: [1, 1, 1], bulk: `${own} - 0.1*u1*u2*u3*(u1 + u2 + u3)` }
    const { status, warnings, results } = await coupled(model, { pattern: 'hexagonal', method })
    expect(status).toBe('capped')
    expect(warnings[0]).toMatch(/no lower bound.*\(0.58, 0.58, 0.58\)/)
    expect(warnings[1]).toMatch(/kept growing/)
    expect(Number.isFinite(results.energy)).toBe(true)
  },
)

it('visits every field within the period of a random order', () => {
  const property = fc.property(fc.integer({ min: 1, max: 8 }), fc.nat(6), fc.nat(), (count, spare, seed) => {
    const order = Array.from({ length: 100 }, randomOrder(count, count + spare, seed))
    for (let first = 0; first + count + spare <= order.length; first++)
      expect(new Set(order.slice(first, first + count + spare)).size).toBe(count)
  })
  fc.assert(property, { seed: 1, numRuns: 30 })
})
