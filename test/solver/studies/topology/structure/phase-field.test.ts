import { describe, expect, it } from 'vitest'
import { areaInside } from '@/solver/mesh/contours'
import { regularGrid, sampleCells } from '@/solver/mesh/grid'
import { withArena } from '@/solver/numerics/heap'
import { bodyOf } from '@/solver/physics/elasticity/body'
import { complianceAnalyser } from '@/solver/studies/topology/structure/compliance'
import { Interface, profile } from '@/solver/studies/topology/structure/interface'
import { gradientErrors, randomValues } from '../../../../support/gradient'
import { asymmetry, cantilever, changed, largestGap, relativeError } from '../../../../support/layouts'
import { exampleProject, prepare, solveProject } from '../../../../support/solve'

const sum = (values) => values.reduce((a, b) => a + b)

it.each([
  ['plane-strain', 18.2043],
  ['plane-stress', 19.871],
])('a solid cantilever in %s has the known strain energy', async (law, energy) => {
  const study = { cells: [80, 40], material: { law }, method: 'phase-field', start: '1', maxIterations: 0 }
  expect((await solveProject(cantilever([2, 1], study))).results.compliance / 2).toBeCloseTo(energy, 3)
})

it('the drive is the gradient of the compliance', async () => {
  const { input } = await prepare(cantilever([2, 1], { cells: [14, 9], method: 'phase-field' }))
  withArena((arena) => {
    const analyser = complianceAnalyser(arena, bodyOf(input), input)
    const responses = (phase) => [analyser.analyse(phase, { penalty: 3, floor: 1e-4 }).objective]
    expect(gradientErrors(responses, randomValues(126, 0.2, 0.9))[0]).toBeLessThan(1e-5)
  })
})

describe('the edge of a disc', () => {
  const grid = regularGrid([1, 1], [100, 100])
  const edge = new Interface(grid, new Uint8Array(grid.count), 0.03)
  const disc = (width) => sampleCells(grid, ([x, y]) => profile(0.25 - Math.hypot(x - 0.5, y - 0.5), width))
  const radiusOf = (values) =>
    Math.sqrt(areaInside({ shape: grid.shape, values }, grid.bounds, 0.5) / Math.PI)
  const evolved = (step) => Array.from({ length: 600 }).reduce((phase) => step(phase, 1 / 30), disc(0.03))

  it('stays put without curvature, and keeps its mass', () => {
    const phase = evolved((before, timeStep) => edge.curvatureFreeStep(before, timeStep, 1e-10))
    expect(Math.abs(radiusOf(phase) - 0.25)).toBeLessThan(0.001)
    expect(relativeError(sum(phase), sum(disc(0.03)))).toBeLessThan(1e-12)
  })

  it('shrinks in the classical model', () => {
    const phase = evolved((before, timeStep) => edge.classicalStep(before, timeStep))
    expect(Math.abs(radiusOf(phase) - 0.156)).toBeLessThan(0.01)
  })

  it.each([0.06, 0.015])('regains its profile from a width of %f', (width) => {
    const phase = edge.redistance(disc(width))
    expect(largestGap(phase, disc(0.03))).toBeLessThan(0.02)
    expect(Math.abs(radiusOf(phase) - 0.249)).toBeLessThan(0.002)
    expect(Math.max(...edge.defect(phase))).toBeLessThan(0.01)
  })
})

it('no material crosses into a void shape, in 3D', () => {
  const grid = regularGrid([9, 7, 5], [9, 7, 5])
  const roles = Uint8Array.from(sampleCells(grid, ([x, y, z]) => (x + y + z > 14 ? 2 : 0)))
  const start = randomValues(grid.count, 0.3, 0.7).map((value, cell) => (roles[cell] ? 0 : value))
  const phase = new Interface(grid, roles, 1).curvatureFreeStep(start, 0.15, 0.03)
  expect(sum(phase)).toBeCloseTo(sum(start), 10)
  expect(sum(phase.filter((_, cell) => roles[cell]))).toBe(0)
})

it('the curvature-free cantilever is symmetric, and stiffer than the classical one', async () => {
  const project = exampleProject('phase-cantilever')
  const free = await solveProject(project, 'redistanced')
  const classical = await solveProject(project, 'classical')
  expect(relativeError(free.results.compliance / 2, 31.8)).toBeLessThan(0.01)
  expect(relativeError(classical.results.compliance / 2, 33.94)).toBeLessThan(0.01)
  expect(free.results.volume).toBeCloseTo(0.506, 2)
  expect(asymmetry(free.arrays.density)).toBeLessThan(1e-3)
})

it('the normalised drive ignores the size of the load, and the raw one does not', async () => {
  async function underLoads(drive) {
    const study = (force) => ({
      cells: [40, 20],
      maxIterations: 90,
      method: { name: 'phase-field', drive },
      loads: [{ at: { x: 2, y: 0.5 }, force: [0, force] }],
    })
    return Promise.all(
      [1, 2].map((force) =>
        solveProject(changed(exampleProject('phase-cantilever'), 'classical', study(force))),
      ),
    )
  }
  const [single, double] = await underLoads('normalised')
  expect(largestGap(single.arrays.density.data, double.arrays.density.data)).toBeLessThan(1e-6)
  expect(double.results.compliance / single.results.compliance).toBeCloseTo(4, 5)
  const raw = await underLoads('raw')
  expect(largestGap(raw[0].arrays.density.data, raw[1].arrays.density.data)).toBeGreaterThan(0.1)
})
