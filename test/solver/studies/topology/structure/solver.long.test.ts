import { expect, it } from 'vitest'
import { mbbBeam, relativeError } from '../../../../support/layouts'
import { exampleProject, solveProject } from '../../../../support/solve'

it.each([
  [{ filter: 'sensitivity', radius: 6 }, 219.52, 0.002],
  [{ filter: 'density', radius: 6 }, 235.73, 0.002],
  [{ filter: 'pde', radius: 6 }, 235.36, 0.002],
  [{ projection: 'exponential', radius: 4.5 }, 191.49, 0.005],
])('the MBB beam on 150 × 50 with %j has the published compliance', async (method, compliance, tolerance) => {
  const { results } = await solveProject(mbbBeam(method, { cells: [150, 50] }))
  expect(relativeError(results.compliance, compliance)).toBeLessThan(tolerance)
})

it.each([
  [20, 12.2],
  [40, 5.65],
  [60, 4.06],
])(
  'the phase-field bridge with %d per cent of material keeps its regression value',
  async (percent, energy) => {
    const { results } = await solveProject(exampleProject('phase-bridge'), `budget-${percent}`)
    expect(relativeError(results.compliance / 2, energy)).toBeLessThan(0.07)
    expect(Math.abs(results.volume - percent / 100)).toBeLessThan(0.01)
  },
)
