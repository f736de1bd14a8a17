import { describe, expect, it } from 'vitest'
import { finish } from '@/solver/generators'
import { prepare, projectOf, solveStudy } from '../../../../support/solve'

const disc = (x, y, radius) => ({ type: 'circle', center: [x, y], radius })
const square = (...shapes) => ({ type: 'domain', size: [1, 1], shapes })
const move = (study, geometry) => solveStudy({ kind: 'moving-front', ...study }, geometry)
const radiusOf = ({ results }) => Math.sqrt(results.area / Math.PI)
const within = (value, expected, tolerance) =>
  expect(Math.abs(value - expected), `${value}`).toBeLessThan(tolerance)
const vortex = ['sin(pi*x)^2*sin(2*pi*y)*cos(pi*t/2)', '-sin(pi*y)^2*sin(2*pi*x)*cos(pi*t/2)']

describe('motion by curvature', () => {
  it('shrinks a disc as √(R² − 2bt), by the paper preset unless told otherwise', async () => {
    const study = { cells: [64, 64], curvature: 1, endTime: 0.03 }
    const outcome = await move(study, square(disc(0.5, 0.5, 0.35)))
    within(radiusOf(outcome), 0.25, 0.003)
    expect((await move({ ...study, method: 'paper' }, square(disc(0.5, 0.5, 0.35)))).results).toEqual(
      outcome.results,
    )
  })

  it('follows a coefficient that grows in time', async () => {
    const study = { cells: [64, 64], curvature: 't/0.015', endTime: 0.03, method: 'sharp' }
    within(radiusOf(await move(study, square(disc(0.5, 0.5, 0.35)))), 0.25, 0.003)
  })

  it('gives the time at which a disc vanishes, R²/(2b)', async () => {
    const { status, results } = await move(
      { cells: [96, 96], curvature: 1, endTime: 0.1 },
      square(disc(0.5, 0.5, 0.3)),
    )
    expect([status, results.area, results.pieces]).toEqual(['finished', 0, 0])
    within(results.vanishTime, 0.045, 0.001)
  })

  it('pinches off an eighth of the dumbbell at the published 1.12', async () => {
    const shapes = [
      { type: 'sphere', center: [6.5, 0, 0], radius: 3 },
      { type: 'cylinder', center: [0, 0, 0], radius: 1.5, length: 13, axis: 'x' },
    ]
    const study = { cells: [100, 35, 35], curvature: 1, snapshots: 1 }
    const geometry = { type: 'domain', size: [10, 3.5, 3.5], shapes }
    const axis = async (endTime) =>
      (await move({ ...study, endTime }, geometry)).arrays.phase.data.subarray(0, 65)
    expect(Math.min(...(await axis(1.06)))).toBeGreaterThan(0)
    expect(Math.min(...(await axis(1.18)))).toBeLessThan(0)
  })
})

describe('growth', () => {
  it.each([
    [{ name: 'paper', unknown: 'distance' }, 0.35, 0.0005],
    [{ name: 'paper', unknown: 'distance', speedForm: 'substituted' }, 0.35, 0.0005],
    [{ name: 'paper' }, 0.347, 0.002],
    [{ name: 'sharp' }, 0.35, 0.0005],
  ])('takes a disc from 0.15 to 0.35 with %j', async (method, radius, tolerance) => {
    const study = { cells: [100, 100], normalSpeed: 1, endTime: 0.2, method }
    within(radiusOf(await move(study, square(disc(0.5, 0.5, 0.15)))), radius, tolerance)
  })

  it('moves a cosine as its first arrivals do', async () => {
    const study = { cells: [100, 120], start: 'y < 0.1 + (1 + cos(2*pi*x))/4', normalSpeed: 1, endTime: 0.2 }
    const { arrays } = await move(
      { ...study, method: { name: 'paper', unknown: 'distance' } },
      { type: 'domain', size: [1, 1.2] },
    )
    const errors = Array.from({ length: 100 }, (_, i) => {
      const column = arrays.distance.data.filter((_, cell) => cell % 100 === i)
      const j = column.findIndex((value) => value > 0) - 1
      const height = (j + 0.5 + column[j] / (column[j] - column[j + 1])) / 100
      const arrivals = Array.from({ length: 4001 }, (_, index) => {
        const share = index / 2000 - 1
        return (
          0.1 +
          (1 + Math.cos(2 * Math.PI * ((i + 0.5) / 100 + 0.2 * share))) / 4 +
          0.2 * Math.sqrt(1 - share ** 2)
        )
      })
      return Math.abs(height - Math.max(...arrivals))
    })
    expect(errors.reduce((a, b) => a + b) / 100).toBeLessThan(3e-4)
    expect(Math.max(...errors)).toBeLessThan(6e-3)
  })

  it('grows a sphere on cells that are not cubes', async () => {
    const geometry = {
      type: 'domain',
      size: [1, 1, 1],
      shapes: [{ type: 'sphere', center: [0.5, 0.5, 0.5], radius: 0.2 }],
    }
    const { results } = await move({ cells: [40, 48, 34], normalSpeed: 1, endTime: 0.15 }, geometry)
    within(results.area / ((4 / 3) * Math.PI * 0.35 ** 3), 1, 0.01)
  })

  it('times the merging of two discs', async () => {
    const { results } = await move(
      { normalSpeed: 1, endTime: 0.15 },
      square(disc(0.3, 0.5, 0.1), disc(0.7, 0.5, 0.1)),
    )
    expect([results.pieces, results.mergeTimes.length, results.splitTimes]).toEqual([1, 1, []])
    // The two fronts meet to within the time that each takes to cross a cell.
    within(results.mergeTimes[0], 0.1, 1 / 128)
  })

  it.each([1, -1])('keeps the corners of merged fronts clean, at speed %d', async (normalSpeed) => {
    const seeds = [
      [0.3, 0.35, 0.08],
      [0.68, 0.4, 0.1],
      [0.5, 0.72, 0.06],
    ]
    const distances = seeds.map(([x, y, r]) => `sqrt((x-${x})^2+(y-${y})^2)-${r}-t`)
    const grown = `min(${distances.join(', ')})`
    const inside = normalSpeed > 0 ? `${grown} < 0` : `${grown} > 0`
    const study = { normalSpeed, endTime: 0.19, start: inside.replaceAll('-t', ''), exactFront: inside }
    const { results } = await move(study, square())
    expect(results.positionError.max).toBeLessThan(0.5 / 128)
    expect(results.pieces).toBe(1)
    if (normalSpeed > 0) expect(results.splitTimes).toEqual([])
  })

  it('times the splitting of a waist, and the vanishing of what is left', async () => {
    const waist = { type: 'rectangle', center: [0.5, 0.5], size: [0.5, 0.1] }
    const { results } = await move(
      { normalSpeed: -1, endTime: 0.3 },
      square(disc(0.25, 0.5, 0.15), disc(0.75, 0.5, 0.15), waist),
    )
    within(results.splitTimes[0], 0.05, 1 / 128)
    within(results.vanishTime, 0.15, 1 / 128)
  })
})

describe('a still front', () => {
  it('keeps a circle of 20 widths in place until t′ = 40', async () => {
    // W = 0.02 and b = b′W = 0.01, so t′ = tb/W² = 25 t.
    const study = { cells: [100, 100], endTime: 1.6, method: { name: 'paper', unknown: 'distance' } }
    const { results } = await move(
      { ...study, exactFront: 'hypot(x - 0.5, y - 0.5) < 0.4' },
      square(disc(0.5, 0.5, 0.4)),
    )
    expect(results.positionError.max).toBeLessThan(0.005 * 0.02)
  })

  it('relaxes a step to the tanh profile, and stops when steady', async () => {
    const study = {
      cells: [64, 4],
      start: 'x < 0.5',
      startProfile: 'step',
      endTime: 50,
      steadyTolerance: 1e-7,
      method: 'paper',
    }
    const { status, arrays } = await move(study, { type: 'domain', size: [1, 1 / 16] })
    expect(status).toBe('converged')
    arrays.phase.data
      .subarray(0, 64)
      .forEach((phase, i) => within(phase, -Math.tanh((i - 31.5) / (2 * Math.SQRT2)), 0.01))
  })
})

describe('a flow', () => {
  const thereAndBack = { cells: [80, 80], velocity: [1, 1], reverseAt: 0.5, returnsToStart: true }

  it('returns a disc with its mass by Heun, and with 4.4 % more by Euler', async () => {
    const geometry = square(disc(0.25, 0.25, 0.15))
    const heun = await move({ ...thereAndBack, method: { name: 'paper', stepping: 'heun' } }, geometry)
    within(heun.results.massLossPercent, 0, 0.3)
    expect(heun.results.positionError.max).toBeLessThan(0.2 / 80)
    within((await move({ ...thereAndBack, method: 'paper' }, geometry)).results.massLossPercent, -4.4, 1)
  })

  it("keeps the slot of Zalesak's disc open", async () => {
    const slot = { type: 'rectangle', center: [0.5, 0.7], size: [0.05, 0.3], role: 'void' }
    const study = { cells: [100, 100], velocity: ['2*y - 1', '1 - 2*x'], endTime: 'pi' }
    const { results, arrays } = await move(study, square(disc(0.5, 0.75, 0.15), slot))
    within(results.massLossPercent, 0, 2)
    for (const cell of [6949, 6950, 7049, 7050]) expect(arrays.phase.data[cell]).toBeLessThan(-0.9)
  })

  it('closes a thin gap at rest, by the attraction of its sides, and warns of that', async () => {
    // With W = 0.02 and B = W/2, a gap of 5 W closes at W²/(48 B) · exp(5√2).
    const theory = (0.02 / 24) * Math.exp(5 * Math.SQRT2)
    const lags = []
    for (const width of [2, 4]) {
      const n = 50 * width
      const study = {
        cells: [n, 8],
        start: 'abs(x - 0.5) - 0.05',
        endTime: 2.5,
        method: { name: 'paper', width },
      }
      const { results, warnings } = await move(study, { type: 'domain', size: [1, 8 / n] })
      expect(warnings[0]).toMatch(/closes from about t = /)
      lags.push(results.mergeTimes[0] / theory - 1)
    }
    // The grid's lag is of first order in h/W.
    within(lags[0] / lags[1], 2, 0.3)
  })

  it('unwinds the vortex', async () => {
    const study = { velocity: vortex, endTime: 2, returnsToStart: true }
    const fine = await move({ ...study, cells: [128, 128] }, square(disc(0.5, 0.75, 0.15)))
    within(fine.results.massLossPercent, 0, 1.3)
    expect(fine.results.positionError.mean).toBeLessThan(0.15 / 128)
    within(
      (await move({ ...study, cells: [64, 64] }, square(disc(0.5, 0.75, 0.15)))).results.massLossPercent,
      0,
      5,
    )
  })

  it('moves alike by a velocity, its stream function, and a formula that does not separate', async () => {
    const flows = [
      { velocity: vortex },
      { streamFunction: '(sin(pi*x)*sin(pi*y))^2/pi*cos(pi*t/2)' },
      { velocity: vortex.map((text) => `${text} + 0`) },
    ]
    const [first, ...others] = await Promise.all(
      flows.map((flow) => move({ cells: [48, 48], endTime: 0.3, ...flow }, square(disc(0.5, 0.75, 0.15)))),
    )
    for (const other of others) expect(radiusOf(other)).toBeCloseTo(radiusOf(first), 5)
  })

  it.each(['sharp', 'paper'])('carries a disc over periodic sides as one piece, by %s', async (name) => {
    const study = {
      cells: [90, 90],
      sides: 'periodic',
      velocity: [1, -1],
      returnsToStart: true,
      method: { name, stepping: 'heun' },
    }
    const { results } = await move(study, square(disc(0.95, 0.5, 0.2)))
    expect([results.pieces, results.splitTimes]).toEqual([1, []])
    within(results.initialArea, Math.PI * 0.04, 2e-4)
    expect(results.positionError.max).toBeLessThan(0.3 / 90)
  })
})

it.each(['paper', 'sharp'])('resumes a run by %s to the same end', async (method) => {
  const study = { kind: 'moving-front', cells: [96, 96], velocity: vortex, endTime: 0.2, method }
  const { solver, input } = await prepare(projectOf(study, square(disc(0.5, 0.75, 0.15))))
  const solving = solver.solve(input, {})
  for (let leg = 0; leg < 20; leg++) solving.next()
  const resume = solving.next().value.checkpoint()
  const [unbroken, resumed] = [finish(solving), finish(solver.solve(input, { resume }))]
  expect(resumed.results).toEqual(unbroken.results)
  expect(resumed.arrays.phase.data).toEqual(unbroken.arrays.phase.data)
})

it('warns of features that the front is too wide for, and of an unstable bulk', async () => {
  const method = { name: 'paper', speedForm: 'substituted' }
  const { warnings } = await move(
    { cells: [64, 64], normalSpeed: 1, endTime: 0.01, method },
    square(disc(0.5, 0.5, 0.08)),
  )
  expect(warnings).toEqual([expect.stringMatching(/4.2 interface widths/), expect.stringMatching(/unstable/)])
})

it.each([
  [{ velocity: ['1/x', 0] }, /velocity\[0\]: .*not finite/],
  [{ velocity: [0, 'sqrt(0.5 - t)'] }, /velocity\[1\]: .*not finite/],
  [{ velocity: [1, 0, 0] }, /velocity: .*2D/],
  [{ curvature: 1, method: { name: 'paper', step: 0.01 } }, /method.step: .*stability limit/],
  [{ curvature: 'x - 0.5' }, /curvature: .*negative/],
  [{ start: 'x > 2' }, /start: There is no front/],
  [{ startProfile: 'step' }, /startProfile/],
])('refuses %j', async (study, message) => {
  await expect(move(study, square(disc(0.5, 0.5, 0.2)))).rejects.toThrow(message)
})
