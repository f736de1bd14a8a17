import { describe, expect, it } from 'vitest'
import { finish } from '@/solver/generators'
import { meanOf } from '@/solver/physics/quasiperiodic/sampling'
import { prepare, projectOf, solveStudy } from '../../../support/solve'
import { figureOf, interrupted, largestRise, seriesOf, solveExample, studyOf } from './studies'

const solve = (keys) => solveStudy({ kind: 'crystal-phase', ...keys })
const gyroid = (keys) => solveExample('crystal-gyroid', 'gyroid', { grid: 32, ...keys })
const sigma = (keys) => solveExample('crystal-sigma', 'sigma', { grid: [32, 32, 16], ...keys })
const twelvefold = (keys) => solveExample('crystal-dodecagonal', 'quasicrystal', { grid: 12, ...keys })
const cases = [
  { name: 'gyroid', run: gyroid, energy: -12.960431178588 },
  { name: 'sigma', run: sigma, energy: -0.930786566686 },
  { name: 'dodecagonal', run: twelvefold, energy: -15.974589776346 },
]

describe('starts', () => {
  it('has the energies that their coefficients give by hand', async () => {
    expect((await gyroid({ maxIterations: 0 })).results.energy).toBeCloseTo(-2.1789, 12)
    const { results, status } = await twelvefold({ maxIterations: 0 })
    expect(results.energy).toBeCloseTo(-9.9954, 12)
    expect(status).toBe('capped')
  })

  it('reaches one hexagonal state from a pattern, a formula, modes and spheres', async () => {
    const { energy } = (await solve({ pattern: 'hexagonal' })).results
    const box = ['4*pi', '4*pi/sqrt(3)']
    const indices = [
      [2, 0],
      [-2, 0],
      [1, 1],
      [-1, -1],
      [1, -1],
      [-1, 1],
    ]
    for (const start of [
      '0.5*cos(2*x1) + cos(x1)*cos(x2)',
      { type: 'modes', modes: indices.map((index) => ({ index, value: 0.3 })) },
      {
        type: 'spheres',
        centers: [
          [0.1, 0],
          [0.6, 0.5],
        ],
      },
    ])
      expect((await solve({ box, start, grid: [33, 21] })).results.energy).toBeCloseTo(energy, 10)
  })

  it('draws the same noise from the same seed', async () => {
    const energyOf = async (seed) =>
      (await solve({ box: [20, 20], start: { type: 'noise', seed }, maxIterations: 3 })).results.energy
    expect(await energyOf(1)).toBe(await energyOf(1))
    expect(await energyOf(1)).not.toBe(await energyOf(2))
  })
})

describe('one field', () => {
  it('gives stiff stripes the energy −τ² of a single wave', async () => {
    const { results } = await solve({
      model: { xi: 100, tau: -0.3, gamma: 0 },
      pattern: 'lamellar',
      grid: 16,
    })
    expect(Math.abs(results.energy + 0.09)).toBeLessThan(1e-7)
  })

  it('meets the paper’s energy of the σ phase, and a regression value of its peak', async () => {
    const { results } = await sigma({ grid: [64, 64, 32] })
    expect(results.energy).toBeCloseTo(-0.93081648457086, 10)
    expect(results.maxima[0]).toBeCloseTo(7.1436, 3)
    expect(results.state).toBe('sigma')
  })

  it.each(cases)(
    'ends in one $name state by both kernels, Newton and the default',
    async ({ run, energy }) => {
      const compare = ['bregman', { name: 'bregman', quarticWeight: 1 }]
      const outcome = await run({ method: 'hybrid', tolerance: 1e-10 })
      expect(outcome.status).toBe('converged')
      expect(outcome.results.newtonSteps).toBeLessThanOrEqual(8)
      expect(largestRise(seriesOf(outcome, 'history', 'Energy').y)).toBeLessThan(1e-13)
      expect(Math.abs(meanOf(outcome.arrays.values.data))).toBeLessThan(1e-13)
      const { comparison } = (await run({ compare })).results
      for (const each of [outcome.results.energy, ...comparison.energies]) expect(each).toBeCloseTo(energy, 9)
    },
  )

  it('takes the known number of steps by each scheme', async () => {
    const expected = [
      [{ name: 'sis', step: 0.2 }, 458, 5],
      [{ name: 'sav', step: 0.2 }, 458, 5],
      [{ name: 'ieq', step: 0.2 }, 458, 5],
      [{ name: 'ssis1' }, 842, 5],
      [{ name: 'ssis2', step: 0.1 }, 760, 20],
      [{ name: 'ssis2', step: 0.3 }, 215, 20],
    ]
    const outcome = await gyroid({ method: 'bregman', compare: expected.map(([method]) => method) })
    const { iterations, energies } = outcome.results.comparison
    expect(iterations[0]).toBeLessThanOrEqual(200)
    expected.forEach(([, count, margin], i) =>
      expect(Math.abs(iterations[i + 1] - count)).toBeLessThanOrEqual(margin),
    )
    for (const energy of energies) expect(energy).toBeCloseTo(cases[0].energy, 9)
    expect(seriesOf(outcome, 'history', 'Restarts').x.length).toBe(outcome.results.restarts)
  })

  it('reports a collapse as disordered', async () => {
    const { results, warnings } = await solve({ model: { tau: 0.2, gamma: 0.1 } })
    expect(results.state).toBe('disordered')
    expect(warnings[0]).toMatch(/collapsed to zero/)
  })

  it('gives the same energy when γ changes its sign', async () => {
    const [plus, minus] = await Promise.all(
      [1, -1].map((gamma) => solve({ model: { gamma }, pattern: 'bcc', grid: 16 })),
    )
    expect(minus.results.energy).toBeCloseTo(plus.results.energy, 12)
  })

  it('finds the gyroid a saddle and the σ phase stable', async () => {
    const { stability } = (await gyroid({ perturb: {} })).results
    expect(stability.stable).toBe(false)
    expect(stability.energy).toBeLessThan(-13.5)
    expect((await sigma({ perturb: {} })).results.stability.stable).toBe(true)
  })

  it('relaxes the cell to the size of least energy', async () => {
    const model = { xi: 0.5, tau: -0.5, gamma: 1 }
    const free = (await solve({ model, scale: 1.1, relaxCell: 'uniform' })).results
    const best = 1.1 / free.cellStretch[0]
    const energyAt = async (scale) => (await solve({ model, scale })).results.energy
    expect(await energyAt(best)).toBeCloseTo(free.energy, 11)
    for (const factor of [0.9999, 1.0001]) expect(await energyAt(factor * best)).toBeGreaterThan(free.energy)
    const squeezed = { model, box: [13, 7], start: '0.5*cos(2*x1) + cos(x1)*cos(x2)', relaxCell: 'axes' }
    expect((await solve(squeezed)).results.energy).toBeCloseTo(free.energy, 9)
  })

  it.each([
    'conjugate-gradient',
    { name: 'bregman', order: 'random', energyWindow: 2 },
    { name: 'hybrid', energyChange: 0.01 },
    ...['sis', 'ssis2', 'sav', 'ieq', 'adaptive-bdf2', 'adaptive-ssav'],
  ])('resumes %j as an unbroken run', async (method) => {
    const project = studyOf('crystal-chessboard', 'chessboard', { method, maxIterations: 30, compare: [] })
    for (const yields of [3, 7]) {
      const { unbroken, resumed } = await interrupted(project, yields)
      expect(resumed.results).toEqual(unbroken.results)
      expect(resumed.arrays).toEqual(unbroken.arrays)
    }
  })

  it('resumes from a checkpoint on a coarse grid', async () => {
    const project = studyOf('crystal-sigma', 'sigma', { grid: [48, 48, 24] })
    const { snapshot, preview, unbroken, resumed } = await interrupted(project, 20)
    expect(snapshot.results.iterations).toBe(19)
    expect(preview[0].type).toBe('volume')
    expect(resumed.results).toEqual(unbroken.results)
    expect(seriesOf(resumed, 'history', 'Energy').y[19]).toBe(snapshot.results.energy)
  })
})

describe('a phase diagram', () => {
  const diagram = {
    patterns: ['lamellar', 'hexagonal'],
    x: { parameter: 'gamma', from: 0, to: 1, count: 3 },
    y: { parameter: 'tau', from: -0.2, to: 0.2, count: 2 },
  }
  const project = projectOf({ kind: 'crystal-phase', diagram })

  it('holds the energies of single runs, and shows the state that is clicked', async () => {
    const { solver, input } = await prepare(project)
    const outcome = finish(solver.solve(input, {}))
    expect(outcome.results.diagram.winners).toEqual([
      [1, 2, 2],
      [0, 0, 0],
    ])
    const single = await solve({ model: { tau: -0.2, gamma: 1 } })
    expect(outcome.arrays.energies.data[6 + 2]).toBeCloseTo(single.results.energy, 11)
    const pick = (x, y) => solver.inspect.state(input, { query: { x, y }, arrays: outcome.arrays })
    expect(pick(0.9, -0.15).figures[0].title).toBe('Hexagonal at γ = 1, τ = -0.2')
    expect(pick(0.9, -0.15).figures[0].grid.values[0]).toBeCloseTo(
      figureOf(single, 'field').grid.values[0],
      4,
    )
    expect(pick(0, 0.2).figures[0].title).toMatch(/^Disordered/)
  })

  it('varies the coefficient of a product', async () => {
    const model = { name: 'coupled', c: 1, q: [1], bulk: 'u1^4/24 + 3*u1^2' }
    const x = { parameter: 'u1^3', from: -1 / 6, to: 0, count: 2 }
    const y = { parameter: 'u1^2', from: -0.1, to: 0.1, count: 2 }
    const { results } = await solve({ model, diagram: { ...diagram, x, y } })
    expect(results.diagram.winners).toEqual([
      [2, 1],
      [0, 0],
    ])
  })

  it('resumes as an unbroken run', async () => {
    const { unbroken, resumed } = await interrupted(project, 25)
    expect(resumed.arrays).toEqual(unbroken.arrays)
  })
})

describe('bad input', () => {
  const coupled = (bulk) => ({ model: { name: 'coupled', bulk } })
  const axis = (parameter) => ({ parameter, from: 0, to: 1 })
  it.each([
    [coupled('u1^5'), /model.bulk: .*not a polynomial of degree up to 4/],
    [coupled('u1^3*u2^2'), /model.bulk: .*higher degree/],
    [coupled('cos(u1)'), /model.bulk: .*applies "cos"/],
    [coupled('u1/u2'), /model.bulk: .*divides by a field/],
    [coupled('u3^4'), /model.bulk: .*uses u3/],
    [{ pattern: 'sigma', grid: 8 }, /grid: The grid is too coarse for the initial condition.*at least 11/],
    [{ box: [6], start: 'cos(9*x1)', grid: 16 }, /grid: The grid is too coarse for the initial condition/],
    [{ pattern: 'gyroid', grid: [32, 32] }, /grid: .*2 axes/],
    [{ pattern: 'dodecagonal', grid: 200 }, /grid: This is too large/],
    [
      {
        projection: [
          [1, 2],
          [2, 4],
        ],
      },
      /projection: .*not independent/,
    ],
    [{ start: [0, 0] }, /start: The number of initial conditions is 2/],
    [{ start: { type: 'result', study: 's' } }, /start.study: .*stands before this one/],
    [{ diagram: { x: axis('gama'), y: axis('tau') } }, /diagram.x.parameter: .*gamma/],
  ])('refuses %j by name', async (keys, message) => {
    await expect(prepare(projectOf({ kind: 'crystal-phase', ...keys }))).rejects.toThrow(message)
  })

  it('stops a run that diverges at once, and names the step', async () => {
    const run = twelvefold({ method: { name: 'sis', step: 0.2 } })
    await expect(run).rejects.toThrow(
      /diverged at iteration [1-6]\. Reduce "Time step" \(method.step\) from 0.2/,
    )
  })

  it('names the step of a run that swings', async () => {
    const { warnings } = await twelvefold({ method: { name: 'sis', step: 0.05 }, maxIterations: 100 })
    expect(warnings[0]).toMatch(/reduce "Time step" \(method.step\)/)
  })
})
