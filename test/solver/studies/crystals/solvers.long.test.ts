import { expect, it } from 'vitest'
import { solveStudy } from '../../../support/solve'
import { solveExample } from './studies'

it.each([
  ['crystal-gyroid', 'gyroid', 128, -12.94291551898271, 1e-10],
  ['crystal-dodecagonal', 'quasicrystal', 38, -15.9748632381564, 5e-9],
  ['crystal-decagonal', 'quasicrystal', 38, -0.0154929536255898, 1e-11],
  ['crystal-ternary-sigma', 'sigma', [64, 64, 32], -1.16910245253091, 1e-10],
  ['crystal-sigma', 'sigma', [256, 256, 128], -0.93081648457086, 1e-10],
  ['crystal-chessboard', 'chessboard', 1024, -0.57163687783216, 1e-10],
])('meets the published energy of %s', async (example, id, grid, energy, tolerance) => {
  const { status, results } = await solveExample(example, id, { grid })
  expect(status).toBe('converged')
  expect(Math.abs(results.energy - energy)).toBeLessThan(tolerance)
})

it('keeps the regression value of the quinary BCC phase, whose printed energy cannot be reproduced', async () => {
  const { results } = await solveExample('crystal-quinary-bcc', 'bcc', { grid: 32 })
  expect(Math.abs(results.energy + 0.310464267288)).toBeLessThan(1e-10)
})

it('ends the ternary σ phase in one state by the default and by the block Bregman method', async () => {
  const { results } = await solveExample('crystal-ternary-sigma', 'sigma', {
    grid: [48, 48, 24],
    compare: ['bregman'],
  })
  expect(results.comparison.energies[1]).toBeCloseTo(results.energy, 10)
})

it('finds the 12-fold state stable against noise', async () => {
  const { results } = await solveExample('crystal-dodecagonal', 'quasicrystal', { grid: 16, perturb: {} })
  expect(results.stability.stable).toBe(true)
})

it.each([
  ['boundary-stripes', 'bend', 0.05138],
  ['boundary-stripes', 'folds', 0.5264],
  ['boundary-hexagons', 'boundary', 0.1373],
])("keeps the regression value of the energy of %s, %s, at the paper's size", async (example, id, energy) => {
  const { results } = await solveExample(example, id, { degree: 256 })
  expect(Math.abs(results.excessEnergy / energy - 1)).toBeLessThan(0.005)
})

it('solves a boundary of rank 4', async () => {
  const grains = { left: { pattern: 'dodecagonal', angle: 8 }, right: { pattern: 'dodecagonal', angle: -8 } }
  const keys = { epsilon: 0.05, alpha: 1.2, halfLength: '5*pi', tolerance: 1e-5 }
  const { status, results } = await solveStudy({ kind: 'crystal-interface', ...grains, ...keys })
  expect([status, results.rank]).toEqual(['converged', 4])
  expect(results.excessEnergy).toBeGreaterThan(0)
})

it('finds a critical nucleus, whose barrier is below that of the whole box at once', async () => {
  const { results, arrays } = await solveExample('growth-barrier', 'nucleus')
  const edge = Math.max(...arrays.values.data.subarray(0, 192).map(Math.abs))
  const middle = Math.max(...arrays.values.data.subarray(88 * 192, 104 * 192))
  expect(middle).toBeGreaterThan(4 * edge)
  const path = { to: { type: 'pattern', amplitude: 0.25 } }
  const uniform = await solveExample('growth-barrier', 'cell', { alpha: 0.8, epsilon: -0.032, path })
  expect(results.barrier).toBeLessThan(uniform.results.barrier / 2)
})

it('warns when another phase grows out of a boundary and fills the slab', async () => {
  const { warnings } = await solveExample('boundary-quasiperiodic', 'tilt-2', { method: 'minimize' })
  expect(warnings).toEqual([expect.stringMatching(/both crystals are disturbed/)])
})
