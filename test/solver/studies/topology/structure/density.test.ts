import { describe, expect, it } from 'vitest'
import { withArena } from '@/solver/numerics/heap'
import { bodyOf } from '@/solver/physics/elasticity/body'
import { densityLayout, levelSetLayout } from '@/solver/studies/topology/layout/methods'
import { complianceAnalyser } from '@/solver/studies/topology/structure/compliance'
import { gradientErrors, randomValues } from '../../../../support/gradient'
import {
  asymmetry,
  box,
  cantilever,
  largestGap,
  mbbBeam,
  rectangle,
  relativeError,
  responsesOf,
} from '../../../../support/layouts'
import { exampleProject, prepare, projectOf, solveProject } from '../../../../support/solve'

describe('the MBB beam on 60 × 20', () => {
  const beams = exampleProject('mbb-filters')

  it.each([
    // The published run ends at a volume of 0.49987, and the compliance is about inversely proportional to it.
    ['sensitivity', (216.81 * 0.49987) / 0.5, 0.05],
    ['density', 233.71, 0.05],
    ['pde', 237.6, 0.05],
    ['mma', 233.49, 0.1],
  ])('gives the known compliance with "%s"', async (id, compliance, tolerance) => {
    const { status, results, warnings } = await solveProject(beams, id)
    expect(status).toBe('converged')
    expect(results.initialCompliance).toBeCloseTo(1007.0221, 3)
    expect(Math.abs(results.compliance - compliance)).toBeLessThan(tolerance)
    expect(results.volume).toBeCloseTo(0.5, 3)
    expect(warnings.join()).toMatch(/thresholded design.*10 %/)
  })

  it.each([
    ['exponential', 189.14],
    ['tanh', 189.29],
  ])('is crisp with %s projection', async (id, compliance) => {
    const { results, warnings } = await solveProject(beams, id)
    expect(relativeError(results.compliance, compliance)).toBeLessThan(0.005)
    expect(results.grey).toBeLessThan(0.01)
    expect(warnings).toEqual([])
  })

  it('survives the steepest exponential projection under MMA', async () => {
    const { status, results } = await solveProject(
      mbbBeam({ radius: 1.8, projection: 'exponential', optimizer: 'mma' }),
    )
    expect(status).toBe('converged')
    expect(relativeError(results.compliance, 189.14)).toBeLessThan(0.05)
  })

  it('grows into the void of a drawn start', async () => {
    const { results } = await solveProject(cantilever([40, 20], { cellSize: 1, start: 'abs(y - 10) < 5' }))
    expect(results.compliance).toBeLessThan(results.initialCompliance / 2)
  })

  it('is the same in SI units', async () => {
    const plain = await solveProject(mbbBeam({ radius: 2.4 }, { maxIterations: 15 }))
    const supports = [
      { at: { x: 0 }, fix: 'x' },
      { at: { x: 0.06, y: 0 }, fix: 'y' },
    ]
    const loads = [{ at: { x: 0, y: 0.02 }, force: [0, -1000] }]
    const study = {
      kind: 'structure',
      cellSize: 0.001,
      material: { E: 2e11, thickness: 0.005 },
      supports,
      loads,
    }
    const steel = await solveProject(
      projectOf({ ...study, method: { radius: 0.0024 }, maxIterations: 15 }, box([0.06, 0.02])),
    )
    expect(largestGap(steel.arrays.density.data, plain.arrays.density.data)).toBeLessThan(1e-6)
    expect(relativeError(steel.results.compliance, 1e-3 * plain.results.compliance)).toBeLessThan(1e-6)
    expect(steel.status).toBe('capped')
    expect(steel.warnings[0]).toMatch(/not converged after 15/)
  })

  it('ends at the full penalty when that rises gradually, with as good a layout', async () => {
    const { status, results } = await solveProject(mbbBeam({ radius: 2.4, continuation: true }))
    expect(status).toBe('converged')
    expect(results.initialCompliance).toBeCloseTo(1007.0221 / 4, 3)
    expect(results.compliance).toBeGreaterThan(233)
    expect(relativeError(results.sharp.compliance, 189.14)).toBeLessThan(0.02)
  })
})

it('is symmetric under two mirrored load cases, and weighs them as asked', async () => {
  const project = exampleProject('two-load-cases')
  const { results, arrays } = await solveProject(project)
  expect(relativeError(results.compliance, 63.92)).toBeLessThan(0.01)
  expect(asymmetry(arrays.density)).toBeLessThan(1e-6)
  project.studies[0].weights = { up: 4 }
  const { compliance, caseCompliance } = (await solveProject(project)).results
  expect(caseCompliance.up).toBeLessThan(0.8 * caseCompliance.down)
  expect(compliance).toBeCloseTo(4 * caseCompliance.up + caseCompliance.down, 8)
})

it('leaves a void disc empty', async () => {
  const { results, arrays } = await solveProject(exampleProject('cantilever-with-hole'))
  expect(relativeError(results.compliance, 52.43)).toBeLessThan(0.01)
  const inside = arrays.density.data.filter(
    (_, cell) => Math.hypot((cell % 75) - 24.5, Math.floor(cell / 75) - 24.5) < 50 / 3,
  )
  expect(Math.max(...inside)).toBe(0)
})

it('optimizes the 3D cantilever', async () => {
  const { results } = await solveProject(exampleProject('cantilever-3d'))
  expect(relativeError(results.initialCompliance, 27494.27)).toBeLessThan(1e-4)
  expect(relativeError(results.compliance, 3761.2)).toBeLessThan(0.01)
})

describe.each([
  [
    [11, 6],
    [13, 7],
  ],
  [
    [8, 6, 3],
    [7, 5, 4],
  ],
])('in a box of %j on %j cells', (size, cells) => {
  it.each([
    { name: 'density', radius: 2.2 },
    { name: 'density', radius: 2.2, projection: 'exponential' },
    { name: 'density', radius: 2.2, projection: 'tanh', threshold: 0.4 },
    { name: 'density', radius: 2.2, projection: 'tanh', preserveVolume: true },
    { name: 'density', radius: 2.2, projection: 'tanh', filter: 'pde' },
    { name: 'level-set', kernel: 'C2', supportRadius: 2.5 },
    { name: 'level-set', knots: [6, 4, 3].slice(0, size.length), supportRadius: 2 },
  ])('the gradients of %j match central differences', async (method) => {
    const shapes = [rectangle('solid', [1, 1], [2, 2]), rectangle('void', [5, 5], [2, 2])]
    const project = cantilever(size, { cells, method, weights: { side: 2.5 } }, shapes)
    project.studies[0].loads.push({ at: { x: [3, 6.4], y: 0 }, force: size.map(() => 1), case: 'side' })
    const { input } = await prepare(project)
    withArena((arena) => {
      const body = bodyOf(input)
      const { design } = (method.name === 'density' ? densityLayout : levelSetLayout)(
        arena,
        body,
        input.method,
        {},
      )
      const variables = randomValues(design.start().length, method.name === 'density' ? 0.2 : -0.3, 0.7)
      const responses = responsesOf(design, complianceAnalyser(arena, body, input), method.projection ? 2 : 0)
      expect(Math.max(...gradientErrors(responses, variables))).toBeLessThan(1e-5)
    })
  })
})
