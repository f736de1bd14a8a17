import { describe, expect, it } from 'vitest'
import kind from '@/model/kinds/structure/kind'
import { resolveProject, runnableStudy } from '@/model/project/resolve'
import solver from '@/solver/studies/topology/structure/solver'
import {
  box,
  cantilever,
  largestGap,
  mbbBeam,
  rectangle,
  relativeError,
  wholeAndResumed,
} from '../../../../support/layouts'
import { exampleProject, prepare, projectOf, solveProject } from '../../../../support/solve'

const cells = [24, 12]

describe('refusals', () => {
  const load = (at, force = [0, -1]) => ({ loads: [{ at, force }] })

  it.each([
    [{ supports: [] }, [], /supports: No support/],
    [{ supports: [{ at: { x: 0 }, fix: 'x' }] }, [], /free to slide along y/],
    [{ supports: [{ at: { x: 0, y: [2.8, 3.2] } }] }, [], /free to turn about \(0, 3\)/],
    [{ supports: [{ at: { x: 0 }, mirror: true }] }, [], /supports\[0\].mirror/],
    [{ loads: [] }, [], /no load/],
    [load({ x: 30 }), [], /loads\[0\].at.x: .*outside/],
    [load({ x: 0, y: 3 }), [], /loads\[0\].at: .*no work/],
    [load({ x: 24 }, [0, 0]), [], /loads\[0\].force: .*no work/],
    [load({ x: 24 }, [0, 1, 0]), [], /3 entries/],
    [{}, [rectangle('void', [24, 6], [4, 4])], /load lies on void/],
    [{}, [rectangle('void', [12, 6], [2, 20])], /No support holds the separate part/],
    [{ volume: 0.2 }, [rectangle('solid', [12, 6], [24, 4])], /volume: The solid shapes fill 0.333/],
    [{ weights: { man: 2 } }, [], /"main"/],
    [{ start: 'sqrt(x - 5)' }, [], /start: .*no value/],
    [{ start: '0' }, [], /no material/],
    [{ method: { radius: 0.9 } }, [], /method.radius: .*checkerboards/],
    [{ method: { filter: 'sensitivity', projection: 'tanh' } }, [], /method.projection/],
    [{ method: { name: 'phase-field', timeStep: 0.45 } }, [], /unstable/],
    [{ cells: [600_000, 200_000] }, [], /cells: This is too large/],
  ])('%j with %j', async (study, shapes, message) => {
    await expect(prepare(cantilever([24, 12], { cells, ...study }, shapes))).rejects.toThrow(message)
  })
})

it.each([
  ['projected MMA', [24, 12], { cells, method: { projection: 'tanh' }, maxIterations: 70 }],
  [
    'the level set',
    [24, 12],
    { cells, method: { name: 'level-set', optimizer: 'gcmma' }, maxIterations: 20 },
  ],
  ['the phase field', [24, 12], { cells, method: { name: 'phase-field', noise: true, endTime: 20 } }],
  ['multigrid', [10, 6, 4], { cellSize: 1, linearSolver: 'multigrid', maxIterations: 15 }],
])('resumes %s to the same result', async (_, size, study) => {
  const [whole, resumed] = await wholeAndResumed(cantilever(size, study), 9)
  expect(resumed.results).toEqual(whole.results)
  expect(largestGap(resumed.arrays.density.data, whole.arrays.density.data)).toBeLessThan(1e-9)
})

it('the level set reaches the stiffness of the projected density method', async () => {
  const { status, results } = await solveProject(mbbBeam({ name: 'level-set' }))
  expect(status).toBe('converged')
  expect(relativeError(results.sharp.compliance, 189.14)).toBeLessThan(0.04)
})

it('analyses a drawing beside the optimum as it would alone', async () => {
  const project = exampleProject('drawn-or-optimized')
  Object.assign(project.studies[0], { cellSize: 3, maxIterations: 60 })
  const { results } = await solveProject(project)
  expect(results.sharp.compliance).toBeLessThan(results.drawn.compliance)
  Object.assign(project.studies[0], { geometry: 'two-holes', start: '1', maxIterations: 0 })
  expect(
    relativeError((await solveProject(project)).results.compliance, results.drawn.compliance),
  ).toBeLessThan(1e-4)
})

it('warns of a design in pieces, and of a missed budget', async () => {
  const study = { cells, volume: 0.2, method: 'level-set', maxIterations: 1 }
  const { warnings } = await solveProject(
    cantilever([24, 12], { ...study, start: 'abs(abs(y - 6) - 3) > 1.5' }),
  )
  expect(warnings.join()).toMatch(/misses its target.*falls into 3 pieces/)
})

it('exports both halves of a mirrored part', async () => {
  const project = exampleProject('mbb-beam')
  Object.assign(project.studies[0], { cellSize: 2.5, maxIterations: 2 })
  const [{ bounds, grid, thickness, loads }] = (await solveProject(project)).parts
  expect([bounds.min, grid.shape, thickness, loads.length]).toEqual([[-150, 0], [20, 120], 5, 2])
  expect(grid.values[3]).toBe(grid.values[116])
})

it('shows the mesh of a half-drawn model, and warns of a shape that it loses', () => {
  const project = projectOf(
    { kind: 'structure', cells },
    box([24, 12], [rectangle('solid', [12, 6], [20, 0.4])]),
  )
  const { input } = runnableStudy(resolveProject(project), 's')
  const { figures, warnings } = solver.inspect.mesh(input)
  expect(figures[0].grid.shape).toEqual([12, 24])
  expect(warnings).toEqual([expect.stringMatching(/holds no cell centre/)])
  expect(kind.freeMotions(input)).toHaveLength(3)
})

it.each(kind.templates.filter(({ title }) => title !== 'Blank'))(
  'the template $title runs',
  async ({ study, geometry }) => {
    const { results } = await solveProject(
      projectOf({ kind: 'structure', ...study, maxIterations: 0 }, geometry),
    )
    expect(results.compliance).toBeGreaterThan(0)
  },
)

it("shows on a load case's figure the arrows of that case alone", async () => {
  const loads = ['up', 'down'].map((name, y) => ({
    at: { x: 8, y: 4 * y },
    force: [0, 1 - 2 * y],
    case: name,
  }))
  const { figures } = await solveProject(cantilever([8, 4], { cells: [8, 4], loads, maxIterations: 1 }))
  const arrows = (name) =>
    figures
      .find((figure) => figure.name === name)
      .markers.flatMap(({ type, label }) => (type === 'force' ? label : []))
  expect(['deformed', 'deformed-2', 'design'].map(arrows)).toEqual([['up'], ['down'], ['up', 'down']])
})
