import { describe, expect, it } from 'vitest'
import { finish } from '@/solver/generators'
import { withArena } from '@/solver/numerics/heap'
import { speedSquared, totalOf } from '@/solver/physics/flow/energy'
import { problemOf } from '@/solver/physics/flow/problem'
import { Scheme } from '@/solver/studies/topology/flow/scheme'
import { startPhase } from '@/solver/studies/topology/flow/start'
import { prepare, projectOf } from '../../../../support/solve'
import { box, diffuser, inlet, manifold, outlet, run, straight, within } from './cases'

const methods = ['first-order', 'second-order', 'decoupled']
const analysis = { start: 0, maxIterations: 0 }
const wavy = '0.4 + 0.1*(sin(2*pi*x) + cos(2*pi*y))'
const pillar = { type: 'circle', center: [0.5, 0.5], radius: 0.1, role: 'solid' }
const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length)
const prepared = (study, geometry) => prepare(projectOf({ kind: 'flow', ...study }, geometry))

describe('the flow', () => {
  it("gives Poiseuille's loss 6μU²L/H at second order, and his pressure", async () => {
    const outcomes = await Promise.all(
      [16, 32, 64].map((n) => run({ ...analysis, cells: [n, n], ports: straight })),
    )
    const errors = outcomes.map(({ results }) => 6 - results.parts.viscous)
    within(errors[2], 0, 0.006)
    within(Math.log2(errors[0] / errors[1]), 2, 0.2)
    within(Math.log2(errors[1] / errors[2]), 2, 0.2)
    const { results, arrays } = outcomes[2]
    expect(results.divergence).toBeLessThan(1e-9)
    within(results.pressureDrop, 12, 0.012)
    within(arrays.pressure.data[32 * 64 + 16] - arrays.pressure.data[32 * 64 + 48], 6, 0.006)
  })

  it('gives the same upwards, on cells that are not square, with its Reynolds number', async () => {
    const ports = [inlet('bottom', 0.25, 0.5, 2), outlet('top', 0.25, 0.5, 2)]
    const study = { ...analysis, cells: [41, 50], ports, viscosity: 3, density: 30 }
    const { results, warnings } = await run(study, box([0.5, 2]))
    within(results.loss / ((6 * 3 * 2 ** 2 * 2) / 0.5), 1, 0.002)
    expect(results.reynolds).toBeCloseTo(10, 12)
    expect(warnings).toEqual([expect.stringMatching(/too high for Stokes flow/)])
  })

  it('loses between solid walls what a channel of that width does, while the design leaks', async () => {
    const ports = [inlet('left', 0.5, 0.5), outlet('right', 0.5, 0.5)]
    const study = { cells: [64, 64], start: 'abs(y - 0.5) > 0.25', maxIterations: 0 }
    const { results } = await run({ ...study, ports })
    const narrow = [inlet('left', 0.25, 0.5), outlet('right', 0.25, 0.5)]
    const channel = await run({ ...analysis, cells: [64, 32], ports: narrow }, box([1, 0.5]))
    within(results.sharp.loss / channel.results.loss, 1, 1e-5)
    expect(results.loss).toBeLessThan(0.8 * 12)
    // Ports twice as wide, and half covered, force twice the flow through the same channel. The grid's
    // error is 0.2 % for 32 cells across.
    within((await run({ ...study, ports: straight })).results.sharp.loss, 48, 48 * 0.003)
  })

  it('says when solid walls leave no channel', async () => {
    const { results, warnings } = await run({ ...diffuser, start: 'abs(x - 0.5) < 0.1', maxIterations: 0 })
    expect(results.sharp).toBeUndefined()
    expect(warnings).toEqual([
      expect.stringMatching(/no channel serves Port 1 \(ports\[0\]\) and Port 2 \(ports\[1\]\)/),
    ])
  })

  it("gives Hagen and Poiseuille's pressure drop 8μUL/R² in a round pipe", async () => {
    const ports = [inlet('back', [0.5, 0.5], 0.8), outlet('front', [0.5, 0.5], 0.8)]
    const study = { cells: [32, 32, 15], ports, start: 'hypot(x - 0.5, y - 0.5) > 0.4', maxIterations: 0 }
    const { results } = await run(study, box([1, 1, 0.5]))
    // The wall is a staircase, true to a fraction of a cell, and the drop goes as R⁻⁴.
    within(results.sharp.pressureDrop / 25, 1, 0.05)
  })

  it('takes about as many MINRES iterations on a finer grid and with more drag', async () => {
    const counts = []
    for (const [n, drag] of [
      [12, 1e2],
      [24, 1e2],
      [24, 1e4],
    ]) {
      const { results } = await run({ ...manifold, cells: [n, n, n], drag, maxIterations: 0 }, box([1, 1, 1]))
      counts.push(results.flowIterations)
    }
    expect(Math.max(...counts)).toBeLessThan(1.6 * Math.min(...counts))
  })
})

it.each([
  [{ ...diffuser, cells: [20, 24] }, box([1, 1], pillar), [40, -70]],
  [{ ...manifold, cells: [9, 10, 11] }, box([1, 1, 1]), [40, -70, 20]],
])('has the gradient that differences of the objective give (%#)', async (study, geometry, density) => {
  const bodyForces = [{ at: { x: [0.1, 0.6], y: [0, 0.5] }, density }]
  const { input } = await prepared({ ...study, start: wavy, bodyForces, obstaclePenalty: 1e4 }, geometry)
  const problem = problemOf(input)
  const { layout } = problem
  const phase = layout.toField(startPhase(problem).map((value) => 0.9 * value))
  const direction = layout.toField(Array.from(layout.places, (place) => 1 + Math.sin(place)))
  withArena((arena) => {
    const scheme = new Scheme(arena, problem)
    const stateAt = (step) =>
      finish(scheme.begin(phase.map((value, place) => value + step * direction[place])))
    // The step is long enough that the error of an iterative solve does not count.
    const step = layout.dimension === 2 ? 1e-5 : 1e-3
    const difference = (totalOf(stateAt(step).history[0]) - totalOf(stateAt(-step).history[0])) / (2 * step)
    const push = scheme.push(phase, phase, speedSquared(layout, stateAt(0).flow))
    const slope =
      -layout.grid.cellVolume * push.reduce((sum, value, place) => sum + value * direction[place], 0)
    within(difference / slope, 1, layout.dimension === 2 ? 1e-6 : 1e-5)
  })
})

describe('the schemes', () => {
  it.each([0.1 / 48, 100])('never go uphill at first order, with a step of %f', async (step) => {
    const { arrays, results } = await run({ ...diffuser, method: { step }, maxIterations: 150, tolerance: 0 })
    const history = arrays.objective.data
    expect(history).toHaveLength(151)
    history.slice(1).forEach((value, index) => expect(value).toBeLessThan(history[index] * (1 + 1e-9)))
    within(results.phaseRange[0], 0, 1e-15)
    within(results.phaseRange[1], 1, 1e-15)
  })

  it.each([
    [{ name: 'first-order' }, 0.96, 8.49e-4],
    [{ name: 'second-order', innerTolerance: 1e-18 }, 1.98, 3.82e-5],
    [{ name: 'decoupled' }, 1.96, 9.17e-5],
  ])('converge in time at the order of %j', async (method, rate, lastGap) => {
    const study = { cells: [32, 32], ports: straight, start: wavy, interfaceWidth: 0.03, volumePenalty: 200 }
    const phases = []
    for (const steps of [8, 16, 32])
      phases.push(
        (await run({ ...study, endTime: 1e-3, method: { ...method, step: 1e-3 / steps } })).arrays.phase.data,
      )
    const gaps = [0, 1].map((index) =>
      rms(phases[index].map((value, cell) => value - phases[index + 1][cell])),
    )
    within(Math.log2(gaps[0] / gaps[1]), rate, 0.1)
    within(gaps[1] / lastGap, 1, 0.05)
  })

  it('have the published errors in space', async () => {
    const study = {
      ports: straight,
      start: wavy,
      interfaceWidth: 0.003752,
      volumePenalty: 200,
      endTime: 4e-6,
    }
    for (const [n, published] of [
      [32, 1.199e-4],
      [64, 2.991e-5],
    ]) {
      const method = { name: 'second-order', step: 0.001 / n }
      const { results } = await run({ ...study, cells: [n, n], method, compareWith: 'finer-grid' })
      within(results.errors.phase / published, 1, 0.04)
    }
  })

  it('compare with half the step', async () => {
    const study = { cells: [32, 32], ports: straight, start: wavy, interfaceWidth: 0.03, volumePenalty: 200 }
    const { results } = await run({
      ...study,
      endTime: 1e-3,
      method: { step: 1e-3 / 16 },
      compareWith: 'shorter-step',
    })
    within(results.errors.phase / 8.49e-4, 1, 0.05)
  })

  it.each(methods.flatMap((name) => [0.1 / 48, 100].map((step) => ({ name, step }))))(
    'find the diffuser by %j',
    async (method) => {
      const { results } = await run({ ...diffuser, method, maxIterations: 100 })
      within(results.objective, 42.86, 0.4286)
      within(results.solidVolume, 0.51, 0.003)
    },
  )

  it('end alike with any stabilizer', async () => {
    const outcomes = await Promise.all(
      [0.25, 0.5, 1].map((stabilizer) => run({ ...diffuser, method: { stabilizer } })),
    )
    for (const { results, status } of outcomes) {
      expect(status).toBe('converged')
      within(results.objective / outcomes[1].results.objective, 1, 1e-4)
    }
  })

  it('explain their failure without bounds', async () => {
    await expect(run({ ...diffuser, method: { bounds: 'none' } })).rejects.toThrow(
      /Brinkman term was negative/,
    )
  })

  it.each([
    [{ ...diffuser, method: 'second-order' }, box([1, 1])],
    [{ ...manifold, cells: [12, 12, 12] }, box([1, 1, 1])],
  ])('resume to the same end (%#)', async (study, geometry) => {
    const { solver, input } = await prepared({ ...study, maxIterations: 8 }, geometry)
    const solving = solver.solve(input, {})
    let progress = solving.next().value
    while (!progress.message.startsWith('Step 3')) progress = solving.next().value
    const resume = structuredClone(progress.checkpoint())
    const [unbroken, resumed] = [finish(solving), finish(solver.solve(input, { resume }))]
    expect(resumed.results).toEqual(unbroken.results)
    expect([resumed.status, resumed.warnings[0]]).toEqual(['capped', expect.stringMatching(/limit of 8/)])
  })
})

it('finds the same design in other units, with its weights left automatic', async () => {
  const designOf = (side, speed, viscosity) => {
    const ports = [
      inlet('left', 0.7 * side, 0.3 * side, speed),
      outlet('bottom', 0.6 * side, 0.3 * side, speed),
    ]
    return run({ cells: [32, 32], ports, viscosity, maxIterations: 10 }, box([side, side]))
  }
  const [plain, scaled] = [await designOf(1, 1, 1), await designOf(40, 50, 1e-9)]
  within(scaled.results.objective / plain.results.objective / (1e-9 * 50 ** 2), 1, 1e-8)
  within(scaled.results.sharp.loss / plain.results.sharp.loss / (1e-9 * 50 ** 2), 1, 1e-6)
})

describe('the drawing', () => {
  it.each([
    [-150, 52.4],
    [150, 31.8],
  ])('takes a body force of %i', async (force, objective) => {
    const bodyForces = [{ at: { x: 0.5, y: 0.5 }, radius: 0.1, density: [force, 0] }]
    within((await run({ ...diffuser, bodyForces })).results.objective / objective, 1, 0.02)
  })

  it('keeps obstacles solid and voids fluid, and gives both parts', async () => {
    const pocket = { type: 'rectangle', center: [0.9, 0.9], size: [0.1, 0.1], role: 'void' }
    const [centre, corner] = [24 * 48 + 24, 43 * 48 + 43]
    const { arrays, parts } = await run(diffuser, box([1, 1], pillar, pocket))
    expect([arrays.phase.data[centre], arrays.phase.data[corner]]).toEqual([1, 0])
    expect(parts.map(({ name, grid }) => [name, grid.values[centre]])).toEqual([
      ['channel', 0],
      ['solid', 1],
    ])
    const soft = await run({ ...diffuser, obstaclePenalty: 1e4 }, box([1, 1], pillar))
    expect(soft.arrays.phase.data[centre]).toBeGreaterThan(0.96)
    expect(soft.results.parts.obstacle).toBeGreaterThan(0)
  })
})

const wall = (x, width) => ({ type: 'rectangle', center: [x, 0.5], size: [width, 1], role: 'solid' })

it.each([
  [{ ports: [straight[0]] }, [], /ports: There is no outlet/],
  [{ ports: [straight[0], outlet('right', 0.5, 0.5)] }, [], /ports\[1\].speed: The inflow, 1, differs/],
  [
    { ports: [...straight, inlet('left', 0.5, 0.2)] },
    [],
    /ports\[2\]: This port overlaps Port 1 \(ports\[0\]\)/,
  ],
  [{ ports: [inlet('left', 0.6, 1), straight[1]] }, [], /ports\[0\]: This port leaves its side/],
  [{ ports: [inlet('front', 0.5, 1), straight[1]] }, [], /ports\[0\].side/],
  [{ ports: [inlet('left', 0.5, 0.01, 100), straight[1]] }, [], /narrower than a cell/],
  [{}, [wall(1, 0.2)], /shapes\[0\]: .*blocks Port 2 \(ports\[1\]\)/],
  [{}, [wall(0.5, 0.1)], /obstacles block the way/],
  [{ solidVolume: 55 }, [], /solidVolume: .*out of reach/],
  [{ solidVolume: 0.01 }, [pillar], /solidVolume: .*out of reach/],
  [{ start: 'sqrt(x - 0.5)' }, [], /start: .*not finite/],
  [{ compareWith: 'finer-grid' }, [], /compareWith: .*end time/],
  [{ cells: [1e5, 1e5] }, [], /cells: This is too large/],
])('refuses %j', async (study, shapes, message) => {
  await expect(run({ ...diffuser, ...study }, box([1, 1], ...shapes))).rejects.toThrow(message)
})
