import fc from 'fast-check'
import { expect, it } from 'vitest'
import { prepare, projectOf } from '../../../../support/solve'
import { expectNear, expectWithin } from '../../../physics/quasiperiodic/studies'
import {
  expectAllNear,
  expectRefusal,
  expectResumable,
  layeredTransmission,
  rods,
  slab,
  slabStudy,
} from '../../../physics/scattering/studies'

const layered = (thickness, epsilon, lattice = 'square') => ({
  type: 'cell',
  lattice,
  shapes: [{ type: 'rectangle', center: [0, 0], size: [4, thickness], epsilon }],
})
const namesOf = ({ figures }) => figures.map(({ name }) => name)

it('matches a multipole solution for seven rows of rods, and finds their Bloch waves', async () => {
  const { results, status } = await slab({ periods: 7, frequencies: [0.215, 0.3, 0.625] })
  expect(status).toBe('converged')
  expectAllNear(results.T, [0.1576456, 2.279204e-4, 0.5535357], 2e-6)
  expect(results.energyBalance).toBeLessThan(1e-10)
  const [first, gap, high] = results.blochPhases.map((phases) => phases.map((phase) => phase.map(Math.abs)))
  expectAllNear(first.slice(0, 2), [2.812719, 0, 2.812719, 0], 1e-5)
  expectAllNear(gap[0], [Math.PI, 0.696456], 1e-5)
  const travelling = high.filter(([, decay]) => decay < 1e-6).map(([phase]) => phase)
  expectAllNear(travelling.sort(), [0.237016, 0.237016, 2.572892, 2.572892], 1e-5)
})

it('finds the edges of the first gap, in frequency and in angle, and warns at one', async () => {
  const travels = async (frequencies, angle) =>
    (await slab({ frequencies, angles: [angle], mesh: { degree: 10 } })).results.blochPhases.map(
      ([[, decay]]) => Math.abs(decay) < 1e-6,
    )
  expect(await travels([0.220815, 0.220835, 0.336263, 0.336283], 0)).toEqual([true, false, false, true])
  expect([await travels([0.23], 44.74), await travels([0.23], 44.78)]).toEqual([[false], [true]])
  expect((await slab({ frequencies: [0.220825] })).warnings).toEqual([expect.stringMatching(/band edge/)])
})

it('keeps the relative accuracy of T deep in a gap', async () => {
  expectWithin((await slab({ periods: 100, frequencies: [0.3] })).results.T[0][0], 1.256e-60, 1e-3)
})

it.each(['doubling', 'resolved'])('transmits TE light by the method %s', async (name) => {
  const keys = { polarization: 'TE', frequencies: [0.215, 0.3], angles: [0, 30], method: { name } }
  const { T } = (await slab(keys)).results
  expectAllNear([T[0][0], T[1][1]], [0.9897606, 0.9906405], 1e-6)
})

it.each([
  ['TM', 'resolved', 1e-7],
  ['TE', 'resolved', 1e-7],
  ['TM', 'multiscale', 1e-4],
  ['TE', 'multiscale', 1e-4],
])(
  'gives a quarter-wave stack its exact T for %s by the method %s',
  async (polarization, name, tolerance) => {
    const keys = { polarization, periods: 4, frequencies: [0.375], method: { name }, mesh: { grading: 0 } }
    const { T, blochPhases } = (await slab(keys, layered(1 / 3, 4))).results
    expectNear(T[0][0], 4 / (2 ** 4 + 2 ** -4) ** 2, tolerance)
    expectAllNear(blochPhases[0][0].map(Math.abs), [Math.PI, Math.LN2], 1e-6)
  },
)

it('agrees with layer matrices for any shear, angle, coating and half-spaces', async () => {
  const between = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((value) => value / 100)
  const cases = fc.record({
    shear: between(-0.5, 0.5),
    epsilon: between(2, 9),
    frequency: between(0.1, 0.6),
    angle: between(-40, 40),
    below: between(1, 2),
    above: between(1, 3),
    polarization: fc.constantFrom('TM', 'TE'),
  })
  const agrees = async (drawn) => {
    const { shear, epsilon, frequency, angle, below, above, polarization } = drawn
    const keys = {
      polarization,
      periods: 2,
      frequencies: [frequency],
      angles: [angle],
      below: { epsilon: below, layers: [{ thickness: 0.2, epsilon: 3 }] },
      above: { epsilon: above },
    }
    const { T } = (
      await slab(
        keys,
        layered(0.3, epsilon, [
          [1, 0],
          [shear, 0.8],
        ]),
      )
    ).results
    const period = [
      [0.25, 1],
      [0.3, epsilon],
      [0.25, 1],
    ]
    expectNear(T[0][0], layeredTransmission({ ...drawn, layers: [[0.2, 3], ...period, ...period] }), 1e-6)
  }
  await fc.assert(fc.asyncProperty(cases, agrees), { seed: 8, numRuns: 5, endOnFailure: true })
})

it('shares the power among the orders that travel, and warns of one that grazes', async () => {
  const { results, warnings } = await slab({
    periods: 2,
    frequencies: [0.8, 2 / 3],
    angles: [30],
    tolerance: 1e-3,
  })
  const [[orders]] = results.orders
  expect(orders.map(({ order }) => order)).toEqual([-1, 0])
  expectNear(orders[0].T + orders[1].T, results.T[0][0], 1e-12)
  expect(results.energyBalance).toBeLessThan(1e-8)
  expect(warnings).toEqual([expect.stringMatching(/grazing at a\/λ = 0.666/)])
})

it('absorbs as Beer and Lambert say, if ε is complex', async () => {
  // The index is 1 + 0.001 i, which reflects about 1e-6.
  const cell = { type: 'cell', lattice: 'square', background: '(1 + 0.001*i)^2' }
  const { absorption } = (await slab({ periods: 100, frequencies: [0.4] }, cell)).results
  expectNear(absorption[0][0], 1 - Math.exp(-4 * Math.PI * 0.4 * 0.001 * 100), 2e-6)
})

it('does not chase the fringes of a million periods, and says so', async () => {
  const keys = { periods: 1e6, frequencies: { from: 0.1, to: 0.3, count: 20 }, mesh: { degree: 5 } }
  const { results, warnings } = await slab(keys)
  expect(results.refined).toBeUndefined()
  expect(results.energyBalance).toBeLessThan(1e-6)
  expect(warnings).toEqual([expect.stringMatching(/mesh.degree/), expect.stringMatching(/more fringes/)])
})

it('treats a wide beam like a plane wave', async () => {
  const keys = { periods: 2, frequencies: [0.17], angles: [20], tolerance: 1e-3 }
  const beam = (await slab({ ...keys, beam: { waist: 100, samples: 400 } })).results
  expectAllNear(beam.T, (await slab(keys)).results.T, 1e-3)
  expect(beam.energyBalance).toBeLessThan(1e-9)
})

it('refines a sweep at its resonances, and draws it beside the bands', async () => {
  const keys = { periods: 12, tolerance: 1e-4, frequencies: { from: 0.15, to: 0.35, count: 41 } }
  const outcome = await slab(keys)
  const { T, refined, stopBands } = outcome.results
  expect(T).toHaveLength(41)
  expectNear(T[13][0], (await slab({ ...keys, frequencies: [0.215] })).results.T[0][0], 1e-4)
  // The last peak below the gap is narrower than a step of the sweep.
  const peak = refined.T.filter((_, i) => Math.abs(refined.frequencies[i] - 0.219) < 0.002)
  expect(Math.max(...peak.flat())).toBeGreaterThan(0.98)
  expectAllNear(stopBands.map(Object.values), [0.2208, 0.3363], 0.003)
  expect(namesOf(outcome)).toEqual(
    expect.arrayContaining(['spectrum', 'spectrum-log', 'complex-bands', 'field']),
  )
  const [bands, spectrum] = outcome.figures[0].panels
  expect(spectrum.y).toEqual(bands.y)
})

it('resumes a map of frequency and angle', async () => {
  const sweeps = { frequencies: { from: 0.1, to: 0.3, count: 12 }, angles: { from: 0, to: 60, count: 3 } }
  const keys = { ...sweeps, mesh: { degree: 4 } }
  await expectResumable(slabStudy(keys), rods, 'T')
  expect(namesOf(await slab(keys))).toContain('map')
})

it('refuses a grazing angle, and a lossy cell for the multiscale method', async () => {
  await expectRefusal(projectOf(slabStudy({ angles: [0, -90] }), rods), 'angles[1]', /grazing/)
  const lossy = { ...rods, background: '2 + i' }
  await expectRefusal(projectOf(slabStudy({ method: { name: 'multiscale' } }), lossy), 'background', /real/)
  await expect(prepare(projectOf({ kind: 'bands', geometry: 'g' }, lossy))).rejects.toThrow(/transmission/i)
})
