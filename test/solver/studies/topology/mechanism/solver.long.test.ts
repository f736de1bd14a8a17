import { expect, it } from 'vitest'
import { changed, relativeError } from '../../../../support/layouts'
import { exampleProject, solveProject } from '../../../../support/solve'

const inverter = exampleProject('inverter')
const withThickness = (thickness) =>
  solveProject(changed(inverter, 'half', { material: { E: 110_000, thickness } }))
const largeStroke = (id, changes = {}) =>
  solveProject(changed(exampleProject('inverter-large-stroke'), id, { maxIterations: 90, ...changes }))

it('the level-set inverter works when made sharp, and much the same on finer grids', async () => {
  const { results } = await solveProject(inverter)
  expect(results.sharp.efficiency).toBeGreaterThan(0.45)
  expect(relativeError(results.sharp.efficiency, results.efficiency)).toBeLessThan(0.05)
  expect(Math.abs(results.volume - 0.25)).toBeLessThan(0.003)
  expect(results.inputStroke).toBeLessThan(12)
  for (const id of ['cells-9800', 'cells-12800']) {
    const finer = await solveProject(exampleProject('inverter-meshes'), id)
    expect(relativeError(finer.results.efficiency, results.efficiency)).toBeLessThan(0.1)
  }
})

it('a thickness of 2 µm, which is fitted to it, gives the paper’s efficiency', async () => {
  const { results } = await withThickness(2)
  expect(Math.abs(results.efficiency - 0.76)).toBeLessThan(0.07)
})

it('the stroke limit binds in a thin inverter', async () => {
  const { results } = await withThickness(0.02)
  expect(Math.abs(results.inputStroke - 12)).toBeLessThan(0.1)
  expect(results.efficiency).toBeGreaterThan(0.19)
})

it('the meshless inverter with a soft output keeps its regression value, above the paper’s stroke of 0.46', async () => {
  const { results } = await largeStroke('soft-output')
  expect(Math.abs(results.outputStroke - 0.77)).toBeLessThan(0.08)
  expect(relativeError(results.sharp.outputStroke, results.outputStroke)).toBeLessThan(0.05)
  expect(Math.abs(results.volume - 0.225)).toBeLessThan(0.003)
})

it('the meshless inverter with a stiff output travels far without buckling', async () => {
  const { results } = await largeStroke('stiff-output')
  expect(results.iterations).toBe(90)
  expect(Math.abs(results.outputStroke - 0.8)).toBeLessThan(0.1)
  expect(Math.abs(results.inputStroke - 4.75)).toBeLessThan(1.25)
})

it('scattered nodes give much the same inverter', async () => {
  const method = { name: 'meshless', holes: [4, 2], jitter: 0.25 }
  const { results } = await largeStroke('soft-output', { cells: [30, 15], method })
  expect(relativeError(results.outputStroke, 0.723)).toBeLessThan(0.1)
})

it('a smallest hinge width keeps the gripper in one piece when its edges are worn', async () => {
  const { status, results, warnings } = await solveProject(exampleProject('gripper'))
  expect([status, warnings]).toEqual(['converged', []])
  expect(results.eroded.outputStroke).toBeGreaterThan(0.9 * results.outputStroke)
})
