import { describe, expect, it } from 'vitest'
import { withArena } from '@/solver/numerics/heap'
import { spectrumOfValues } from '@/solver/physics/phase-field/states'
import { Box } from '@/solver/studies/crystals/crystal-growth/box'
import { Flow } from '@/solver/studies/crystals/crystal-growth/flow'
import { Stepper } from '@/solver/studies/crystals/crystal-growth/schemes'
import { startValues } from '@/solver/studies/crystals/crystal-growth/start'
import { prepare, projectOf, solveProject } from '../../../support/solve'
import { figureOf, interrupted, largestRise, seriesOf, solveExample, studyOf } from './studies'

const growth = (keys) => projectOf({ kind: 'crystal-growth', snapshots: 1, ...keys })
const solve = (keys) => solveProject(growth(keys))
const schemes = ['lagrange-1', 'lagrange-2', 'crank-nicolson', 'ieq', 'sav']
const models = ['eighth-order', 'tenth-order']
const hexagons = {
  box: ['4*pi', '4*pi/sqrt(3)'],
  grid: [32, 16],
  start: '0.1*(cos(x) + 2*cos(x/2)*cos(sqrt(3)*y/2))',
  endTime: 10,
}

describe('the schemes', () => {
  it.each([
    ['lagrange-1', 9.17e-5],
    ['lagrange-2', 9.44e-5],
    ['crank-nicolson', 1.004e-4],
    ['sav', 4.18e-5],
    ['ieq', 3.55e-5],
  ])('%s has the known error of a forced solution, and order 2', async (name, error) => {
    const errorAt = async (step) =>
      (await solveExample('growth-convergence', name, { method: { name, step, dampedStart: false } })).results
        .error
    const [coarse, fine] = [await errorAt(0.05), await errorAt(0.025)]
    expect(Math.abs(coarse / error - 1)).toBeLessThan(0.03)
    expect(Math.abs(Math.log2(coarse / fine) - 2)).toBeLessThan(0.1)
  })

  it.each(schemes)('%s grows the known hexagons in both models, and keeps the mass', async (method) => {
    const expected = [
      [-9.21914e-4, 0.447656],
      [-9.22526e-4, 0.44686],
    ]
    for (const [i, model] of models.entries()) {
      const { results } = await solve({ ...hexagons, model, method })
      expect(Math.abs(results.energy - expected[i][0])).toBeLessThan(2e-8)
      expect(Math.abs(results.maximum - expected[i][1])).toBeLessThan(1e-5)
      const shifted = await solve({ ...hexagons, model, method, mean: 0.1, endTime: 3 })
      expect(shifted.results.mean).toBeCloseTo(0.1, 13)
      expect(shifted.results.massError).toBeLessThan(1e-13)
    }
  })

  it.each(models)('stops at the steady state of the %s model', async (model) => {
    for (const method of [{ step: 0.2 }, 'relaxation']) {
      const { status, results } = await solve({ ...hexagons, model, method, endTime: 5000 })
      expect(status).toBe('converged')
      expect(Math.abs(results.energy + 1.0033687e-3)).toBeLessThan(1e-9)
      expect(Math.abs(results.maximum - 0.517657)).toBeLessThan(1e-5)
    }
  })

  it('meets the energy law to rounding on every step that has a multiplier', async () => {
    const { input } = await prepare(growth({ ...hexagons, method: { step: 0.2, dampedStart: false } }))
    withArena((arena) => {
      const box = new Box(arena, input)
      const flow = new Flow(box, input, startValues(input))
      const stepper = new Stepper(flow, input.method, false)
      for (let step = 0; step < 50; step++) {
        const [before, fallbacks] = [box.energy(flow.field), stepper.tally.fallbacks]
        stepper.advance(0.2 * step, 0.2)
        const dissipated = flow.change.reduce((sum, change) => sum + change ** 2, 0) / box.points / 0.2
        if (stepper.tally.fallbacks === fallbacks)
          expect(Math.abs(box.energy(flow.field) - before + dissipated)).toBeLessThan(1e-15)
      }
      expect(stepper.tally.fallbacks).toBeLessThan(5)
    })
  })

  it.each([
    [{ model: 'eighth-order' }, 1.524425],
    [{ model: 'tenth-order' }, 1.565129],
    [{ model: 'tenth-order', mobility: 2, endTime: 5, method: { step: 0.025 } }, 1.565129],
  ])('grows a faint wave at its linear rate with %j', async (keys, factor) => {
    const { arrays } = await solve({
      box: ['8*pi', '8*pi'],
      grid: 32,
      start: '1e-6*cos(x + y/4)',
      endTime: 10,
      ...keys,
    })
    const spectrum = spectrumOfValues(arrays.values.data, arrays.values.shape)
    expect(Math.abs(2e6 * spectrum[2 * (17 + 4)] - factor)).toBeLessThan(5e-5)
  })

  it('gives stripes the energy −ε²/6 and the amplitude √(4ε/3)', async () => {
    const stripes = {
      box: ['2*pi', '2*pi'],
      alpha: 0,
      epsilon: 0.06,
      start: { type: 'pattern', pattern: 'stripes' },
    }
    const { results } = await solve({ ...stripes, method: { step: 0.5 } })
    expect(Math.abs(results.energy / -6e-4 - 1)).toBeLessThan(1e-4)
    expect(Math.abs(results.maximum / Math.sqrt(0.08) - 1)).toBeLessThan(1e-4)
  })

  it.each(['ieq', 'sav'])('never raises the modified energy of %s', async (name) => {
    const outcome = await solve({ ...hexagons, method: { name, step: 0.5 }, endTime: 40 })
    expect(largestRise(seriesOf(outcome, 'history', 'Modified energy').y)).toBeLessThan(1e-14)
  })
})

describe('noise', () => {
  it.each(models)('orders in the %s model, and the energy never rises', async (model) => {
    const outcome = await solve({ box: [32, 32], model, endTime: 150 })
    expect(largestRise(seriesOf(outcome, 'history', 'Energy').y)).toBeLessThanOrEqual(0)
    expect(outcome.results.energy).toBeLessThan(-2e-4)
    expect(outcome.warnings).toEqual([])
  })

  it('orders in 3D', async () => {
    const outcome = await solve({
      box: [25, 25, 25],
      grid: 50,
      alpha: 0.22,
      epsilon: 0.064,
      endTime: 150,
      method: { step: 0.5 },
    })
    expect(largestRise(seriesOf(outcome, 'history', 'Energy').y)).toBeLessThanOrEqual(0)
    expect(outcome.results.energy).toBeLessThan(0)
    expect(figureOf(outcome, 'film').type).toBe('volume')
  })

  it('stays rough without the damped start, and says so', async () => {
    const { results, warnings } = await solve({
      box: [32, 32],
      endTime: 10,
      method: { dampedStart: false, guard: false },
    })
    expect(results.energy).toBeGreaterThan(20)
    expect(warnings.at(-1)).toMatch(/dampedStart/)
  })

  it('halves the long steps in which the energy would rise', async () => {
    const run = (guard) => solve({ box: [32, 32], alpha: 0.5, endTime: 400, method: { step: 5, guard } })
    const guarded = await run(true)
    expect(guarded.results.halvings).toBeGreaterThan(0)
    expect(largestRise(seriesOf(guarded, 'history', 'Energy').y)).toBeLessThan(1e-12)
    await expect(run(false)).rejects.toThrow(/diverged.*"Time step" \(method.step\)/)
  })

  it('is warned of where it cannot grow', async () => {
    const warningOf = async (keys) => (await solve({ box: [32, 32], endTime: 0, ...keys })).warnings[0]
    expect(await warningOf({ alpha: 0.01, epsilon: 0.04, mean: -0.25 })).toMatch(
      /cannot grow: F″.* is 0.1525/,
    )
    expect(await warningOf({ box: [2, 2] })).toMatch(/cannot grow: no wave/)
  })

  it('is not taken for a steady state while it is faint', async () => {
    const { results } = await solve({
      box: [32, 32],
      start: { type: 'noise', amplitude: 1e-9 },
      endTime: 600,
      method: { step: 1 },
    })
    expect(results.energy).toBeLessThan(-2e-4)
  })

  it.each(schemes)('resumes %s as an unbroken run', async (name) => {
    const project = growth({
      box: [16, 12],
      grid: [25, 15],
      endTime: 4,
      snapshots: 4,
      method: { name, step: 0.2 },
    })
    const { snapshot, unbroken, resumed } = await interrupted(project, 8)
    expect(snapshot.results.time).toBeCloseTo(1.4, 12)
    expect(resumed).toEqual(unbroken)
  })
})

describe('states and paths', () => {
  it('puts the 12-fold state just below the hexagons', async () => {
    const energyOf = async (id) =>
      (await solveExample('growth-twelvefold', id, { snapshots: 1 })).results.energy
    expect(Math.abs((await energyOf('quasicrystal')) / -4.52e-4 - 1)).toBeLessThan(0.002)
    expect(Math.abs((await energyOf('hexagons')) / -4.424e-4 - 1)).toBeLessThan(0.002)
  })

  it('melts a small nucleus, and fills the box from a large one', async () => {
    const keys = { method: 'relaxation', endTime: 1000, snapshots: 1 }
    expect((await solveExample('growth-nucleus', 'melts', keys)).results.maximum).toBeLessThan(1e-3)
    expect((await solveExample('growth-nucleus', 'grows', keys)).results.energy).toBeLessThan(-5e-4)
  })

  it('finds the barrier between the liquid and hexagons, also when resumed', async () => {
    const project = studyOf('growth-barrier', 'cell')
    for (const yields of [100, 420]) {
      const { unbroken, resumed } = await interrupted(project, yields)
      expect(unbroken.status).toBe('converged')
      expect(Math.abs(unbroken.results.endEnergy / -1.605727e-4 - 1)).toBeLessThan(1e-3)
      expect(Math.abs(unbroken.results.barrier / 8.0847e-7 - 1)).toBeLessThan(1e-3)
      expect(resumed.results).toEqual(unbroken.results)
    }
  })

  it('starts from a stationary state of the same energy, and goes on from its own result', async () => {
    const model = { name: 'lifshitz-petrich', c: 1, epsilon: -0.07, kappa: 0.26, r: 0.01 }
    const from = (study) => ({
      kind: 'crystal-growth',
      ...hexagons,
      start: { type: 'result', study },
      endTime: 0,
    })
    const studies = [
      { id: 'phase', kind: 'crystal-phase', model },
      { id: 'box', ...from('phase') },
      { id: 'larger', ...from('box'), box: ['8*pi', '4*pi/sqrt(3)'], grid: [60, 20] },
    ]
    const project = { format: 'fieldform', version: 1, studies }
    for (const { id } of studies)
      expect((await solveProject(project, id)).results.energy).toBeCloseTo(-1.0033687e-3, 9)
  })
})

describe('bad input', () => {
  it.each([
    [{ mobility: 2 }, /mobility: The eighth-order model/],
    [{ start: { type: 'pattern', pattern: 'bcc' } }, /start.pattern: .*is 3D/],
    [{ start: 'cos(z)' }, /start: .*uses z/],
    [{ start: { type: 'nucleus' }, grid: 16 }, /grid: The grid is too coarse for the initial condition/],
    [{ box: [500, 500, 500] }, /box: This is too large/],
    [{ grid: [8, 8, 8] }, /grid: This has 3 entries/],
  ])('refuses %j by name', async (keys, message) => {
    await expect(prepare(growth(keys))).rejects.toThrow(message)
  })

  it('stops a run that diverges, and names the step', async () => {
    const run = solve({
      ...hexagons,
      epsilon: 1,
      endTime: 1e4,
      method: { name: 'relaxation', step: 50, stabilizer: 0 },
    })
    await expect(run).rejects.toThrow(/diverged at t = \d{2,3}\. Reduce "Time step" \(method.step\) from 50/)
  })

  it('refuses a path whose ends are one state', async () => {
    const run = solve({ ...hexagons, epsilon: -0.1, start: 0, path: {} })
    await expect(run).rejects.toThrow(/path.to: It relaxes to the same state/)
  })
})
