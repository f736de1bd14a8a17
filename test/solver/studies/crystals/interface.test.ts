import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { commonFrequencies, sideLattice } from '@/model/kinds/crystal-interface/frequencies'
import { interfaceSchema } from '@/model/kinds/crystal-interface/schema'
import { finish } from '@/solver/generators'
import { seededRandom } from '@/solver/numerics/random'
import { relaxGrain } from '@/solver/studies/crystals/crystal-interface/grain'
import { prepare, projectOf, solveProject } from '../../../support/solve'
import { figureOf, interrupted, largestRise, seriesOf } from './studies'

const boundary = (keys) => projectOf({ kind: 'crystal-interface', ...keys })
const solve = (keys) => solveProject(boundary(keys))
const degrees = (radians) => (180 * radians) / Math.PI
const pair = (pattern, radians) => ({
  left: { pattern, angle: degrees(radians) },
  right: { pattern, angle: -degrees(radians) },
})
const stripes = (radians) => ({
  epsilon: 1,
  alpha: 0,
  ...pair('stripes', radians),
  degree: 128,
  tangentialModes: 7,
})
const tilt = Math.atan(Math.sqrt(3) / 4)
const hexagons = { ...pair('hexagonal', tilt), degree: 128, tangentialModes: 16 }

describe('the crystals', () => {
  it.each([
    ['stripes', [1, 1, 0], -0.16668751, [0.577404]],
    ['hexagonal', [1, 0.15, 1], -1.5325017e-2, [0.188211]],
    ['dodecagonal', [150, 0.015, 1], -3.5218552e-3, [0.058568, 0.058554]],
    ['dodecagonal', [1, 0.00833, 0.5], -2.718809e-4, []],
  ])('has the known %s bulk at %j', (pattern, [c, epsilon, alpha], energy, amplitudes) => {
    const input = interfaceSchema.parse({ c, epsilon, alpha, left: { pattern } })
    const grain = relaxGrain(input, 'left', commonFrequencies(input).maps[0])
    expect(Math.abs(grain.energy / energy - 1)).toBeLessThan(1e-6)
    amplitudes.forEach((amplitude, ring) => {
      const wave = grain.waves.find(
        ({ vector }) => Math.abs(Math.hypot(...vector) - [1, input.q][ring]) < 1e-9,
      )
      expect(wave.re).toBeCloseTo(amplitude, 6)
    })
    if (pattern === 'hexagonal') expect(grain.potential).toBeCloseTo(-0.121221, 6)
  })

  it.each([
    [pair('stripes', 0.5), 1],
    [pair('stripes', Math.PI / 2), 0],
    [pair('hexagonal', tilt), 1],
    [pair('hexagonal', 0.4086), 2],
    [{ left: {}, right: { scale: 2 * Math.cos(Math.PI / 12) } }, 2],
    [pair('dodecagonal', tilt), 2],
    [pair('dodecagonal', 0.2), 4],
    [{ left: {}, right: { pattern: 'dodecagonal' } }, 2],
    [
      {
        left: { pattern: 'bcc', twist: degrees(Math.atan(1 / 3)) },
        right: { pattern: 'bcc', twist: -degrees(Math.atan(1 / 3)) },
      },
      2,
    ],
  ])('finds the rank of %j', (sides, rank) => {
    expect(commonFrequencies(interfaceSchema.parse(sides)).generators).toHaveLength(rank)
  })

  it('writes every tangential wave vector as whole multiples of the common frequencies', () => {
    const side = fc.record({
      pattern: fc.constantFrom('stripes', 'hexagonal', 'dodecagonal'),
      angle: fc.constantFrom(0, 15, 30, 90, degrees(tilt), -degrees(tilt), 11.3),
      twist: fc.constantFrom(0, 90, 20),
    })
    const property = fc.property(side, side, (left, right) => {
      const input = interfaceSchema.parse({ left, right })
      const { generators, maps } = commonFrequencies(input)
      expect(maps.flat(2).every(Number.isInteger)).toBe(true)
      for (const [place, lattice] of [input.left, input.right].map(sideLattice).entries()) {
        for (const axis of [0, 1]) {
          const sums = lattice[0].map((_, j) =>
            generators.reduce((sum, generator, g) => sum + generator[axis] * maps[place][g][j], 0),
          )
          expect(sums).toEqual(lattice[axis + 1].map((entry) => expect.closeTo(entry, 9)))
        }
      }
    })
    fc.assert(property, { seed: 1, numRuns: 25 })
  })
})

describe('the boundary', () => {
  it('costs nothing between equal stripes, and leaves them as they are', async () => {
    const side = { pattern: 'stripes', angle: degrees(0.5) }
    const equal = { ...stripes(0), left: side, right: side, degree: 96, tolerance: 1e-10 }
    const guess = await solve({ ...equal, maxIterations: 0 })
    const stepped = await solve({ ...equal, method: { name: 'sav', step: 1, endTime: 20 } })
    expect(Math.abs(stepped.results.excessEnergy)).toBeLessThan(1e-8)
    const [before, after] = [guess, stepped].map(({ arrays }) => arrays.coefficients.data)
    expect(Math.hypot(...after.map((entry, i) => entry - before[i]))).toBeLessThan(1e-8)
  })

  it.each([0.1, 1, 10, 1000])(
    'never raises the modified energy with the step %d, and keeps the mass',
    async (step) => {
      const outcome = await solve({ ...hexagons, method: { name: 'sav', step }, maxIterations: 60 })
      expect(largestRise(seriesOf(outcome, 'history', 'Modified energy').y)).toBeLessThan(1e-11)
      expect(outcome.results.massError).toBeLessThan(1e-12)
      expect(outcome.status).toBe('capped')
    },
  )

  it.each([
    [0.2, 0.051376],
    [0.5, 0.526907],
  ])('has the known energy between stripes at ±%d, by both methods', async (angle, energy) => {
    const [direct, flowed] = [
      await solve(stripes(angle)),
      await solve({ ...stripes(angle), method: 'sav', tolerance: 1e-5 }),
    ]
    expect([direct.status, flowed.status]).toEqual(['converged', 'converged'])
    expect(Math.abs(direct.results.excessEnergy - energy)).toBeLessThan(2e-5)
    expect(Math.abs(flowed.results.excessEnergy - direct.results.excessEnergy)).toBeLessThan(1e-6)
  })

  it.each([0.2, 0.5])('comes back after a random disturbance at ±%d', async (angle) => {
    const { solver, input } = await prepare(boundary(stripes(angle)))
    const solving = solver.solve(input, {})
    const resume = Array.from({ length: 12 }, () => solving.next().value)
      .at(-1)
      .checkpoint()
    const random = seededRandom(1)
    // The mean mode stays real and keeps its mass. Higher basis functions are smaller.
    resume.y = resume.y.map((entry, i) =>
      i % 16 < 2 || i >= 121 * 16 ? entry : entry + 1e-3 * (random() - 0.5) * Math.min(1, (i / 16 / 50) ** 4),
    )
    const disturbed = finish(solver.solve(input, { resume }))
    expect(disturbed.results.excessEnergy).toBeCloseTo(finish(solving).results.excessEnergy, 7)
  })

  it('has the known energies between hexagons, on the way and at the end', async () => {
    const early = await solve({ ...hexagons, method: { name: 'sav', step: 0.1, endTime: 10 } })
    expect(early.results.iterations).toBe(100)
    expect(Math.abs(early.results.excessEnergy - 0.13942)).toBeLessThan(1e-4)
    expect(Math.max(...figureOf(early, 'auxiliary').series[0].y.map(Math.abs))).toBeLessThan(1e-4)
    const { results } = await solve(hexagons)
    expect(Math.abs(results.excessEnergy - 0.138372)).toBeLessThan(2e-5)
    expect(Math.abs(results.energy + 1.312539e-2)).toBeLessThan(3e-7)
  })

  it('has the known energy of a quasiperiodic boundary', async () => {
    const { results } = await solve({
      ...pair('hexagonal', 0.3),
      halfLength: '6*pi',
      degree: 64,
      tangentialModes: 8,
    })
    expect(results.rank).toBe(2)
    expect(Math.abs(results.excessEnergy / 0.1619 - 1)).toBeLessThan(0.01)
  })

  it('is the same when both crystals are twisted alike, or written as a custom lattice', async () => {
    const plain = stripes(0.5)
    const changed = (keys) => ({
      ...plain,
      left: { ...plain.left, ...keys },
      right: { ...plain.right, ...keys },
    })
    const { excessEnergy } = (await solve(plain)).results
    for (const keys of [{ twist: 40 }, { pattern: 'custom', projection: [[0], [1]] }, { shift: [0, 1.3] }])
      expect((await solve(changed(keys))).results.excessEnergy).toBeCloseTo(excessEnergy, 9)
  })

  it('turns a pattern anticlockwise, shifts it forwards, and draws it on any window', async () => {
    const side = { pattern: 'stripes', angle: 30, shift: [0.4, 1] }
    const { solver, input } = await prepare(boundary({ ...stripes(0), left: side, right: side }))
    const { arrays } = finish(solver.solve(input, {}))
    const query = { name: 'field', min: [-50, 1000], max: [50, 1010] }
    const { grid } = solver.inspect.view(input, { query, arrays }).figures[0]
    for (let i = 0; i < grid.shape[1]; i += 20) {
      const phase = -0.5 * (-50 + (100 * i) / (grid.shape[1] - 1) - 0.4) + (Math.sqrt(3) / 2) * 999
      // The third harmonic is below 1e-3.
      expect(grid.values[i]).toBeCloseTo(2 * 0.577404 * Math.cos(phase), 2)
    }
  })

  it('joins stripes that lie along it, with no tangential frequency', async () => {
    const { left, right } = pair('stripes', Math.PI / 2)
    const run = (halfLength) =>
      solve({ epsilon: 1, alpha: 0, left, right: { ...right, shift: [0.5, 0] }, halfLength })
    const runs = [await run('10*pi'), await run('20*pi'), await run('40*pi')]
    expect([runs[0].status, runs[0].results.rank]).toEqual(['converged', 0])
    // The shift spreads over the slab as an even strain, whose energy falls as 1/L.
    const [short, middle, long] = runs.map(({ results }) => results.excessEnergy)
    expect((middle - long) / (short - middle)).toBeCloseTo(0.5, 1)
  })

  it('resumes SAV and minimization as unbroken runs', async () => {
    const flowed = await interrupted(boundary({ ...stripes(0.5), method: { name: 'sav', endTime: 100 } }), 6)
    expect(flowed.resumed).toEqual(flowed.unbroken)
    expect(flowed.snapshot.results.iterations).toBe(4)
    const direct = await interrupted(boundary(stripes(0.5)), 6)
    expect(direct.resumed).toEqual(direct.unbroken)
  })
})

describe('bad input', () => {
  const live = async (keys) => {
    const { solver, input } = await prepare(boundary(keys))
    return solver.inspect.live(input, { query: {}, arrays: {} })
  }

  it('shows the rank and the memory before the run', async () => {
    const { figures, warnings } = await live(pair('hexagonal', 0.3))
    expect(Object.fromEntries(figures[1].rows)).toMatchObject({
      Rank: 2,
      Memory: expect.stringMatching(/MB/),
    })
    expect(warnings).toEqual([])
  })

  it.each([
    [{ c: 150, epsilon: 0.015 }, /wider than its box/],
    [pair('hexagonal', 0.02), /wider than its box: it varies along itself/],
    [{ degree: 64 }, /Raise "Polynomial degree" \(degree\) to 95/],
    [{ ...stripes(1.5), tangentialModes: 16 }, /only the wavenumber 1.13/],
    [{ epsilon: -0.5 }, /left crystal melts/],
  ])('warns of %j', async (keys, message) => {
    expect((await live(keys)).warnings[0]).toMatch(message)
  })

  it.each([
    [
      { ...pair('dodecagonal', 0.2), tangentialModes: 16 },
      /tangentialModes: .*4 independent frequencies.*GB/,
    ],
    [{ tangentialModes: 3 }, /tangentialModes: .*at least 5/],
    [{ left: { pattern: 'custom' } }, /left.projection: A custom lattice needs/],
    [{ right: { projection: [[1]] } }, /right.projection: .*own lattice/],
  ])('refuses %j by name', async (keys, message) => {
    await expect(prepare(boundary(keys))).rejects.toThrow(message)
  })
})
