import { expect, it } from 'vitest'
import {
  brokenAndUnbroken,
  expectNear,
  expectWithin,
  resultsOf,
  variantOf,
} from '../../../physics/quasiperiodic/studies'

const schemes = ['semi-implicit', 'backward-euler', 'crank-nicolson', 'lie', 'strang', 'yoshida']
const line = ['bilayer-schemes', 'strang']
const twisted = ['bilayer-twisted', 'strang']
const shared = ['bilayer-shared', 'published']
const run = (example, method, keys = {}) =>
  resultsOf(...example, { method, snapshots: 1, measureError: true, ...keys })
const fine = (example, keys = {}, form = 'matrix') =>
  run(example, { name: 'yoshida', step: 0.005, form }, { measureError: false, ...keys })
const expectAmplitude = ({ meanAmplitude }, expected, tolerance) =>
  meanAmplitude.forEach((part, i) => expectNear(part, expected[i], tolerance))

it.each([
  [line, [51, 31], 3.335986742, 5.0081653399, [0.18869669, -0.7660899]],
  [twisted, [37, 37], 1.563760419, 0.8567540897, [0.88906567, -0.44958342]],
  [shared, [23, 15, 9], 8.0800997368, 18.7161841521, [0.77310715, -0.51743134]],
])('agrees with the exact exponential on %s', async (example, basis, mass, energy, amplitude) => {
  const results = await fine(example)
  expect(results.basis).toEqual(basis)
  expectNear(results.history.mass[0], mass, 1e-8)
  expectNear(results.history.energy[0], energy, 1e-8)
  expectAmplitude(results, amplitude, 1e-7)
})

it.each(schemes.map((name, i) => [name, i]))(
  'gives %s its error, order and drift of mass',
  async (name, i) => {
    const [coarse, finer] = [await run(line, { name, step: 0.01 }), await run(line, { name, step: 0.005 })]
    expectWithin(coarse.error, [1.219e-2, 1.296e-2, 3.879e-5, 5.842e-3, 1.85e-5, 3.945e-9][i], 0.02)
    expectNear(Math.log2(coarse.error / finer.error), [1, 1, 2, 1, 2, 4][i], name === 'yoshida' ? 0.1 : 0.05)
    if (i < 2) expectWithin(coarse.massDrift, [1.557e-2, -1.735e-2][i], 0.01)
    else expectNear(coarse.massDrift, 0, 1e-11)
    const { error } = await run(twisted, { name, step: 0.01 })
    expectWithin(error, [1.073e-2, 6.74e-3, 3.252e-5, 2.535e-3, 1.642e-5, 8.575e-9][i], 0.02)
  },
)

it('makes the random batch of all waves the semi-implicit scheme', async () => {
  const keys = { measureError: false }
  const whole = await run(line, { name: 'random-batch', batch: [51, 31] }, keys)
  expectAmplitude(whole, (await run(line, { name: 'semi-implicit' }, keys)).meanAmplitude, 1e-12)
})

it('needs no fine cut-off for a uniform start, in either form', async () => {
  for (const [cutoff, form] of [
    [50, 'matrix'],
    [500, 'matrix'],
    [500, 'fft'],
  ]) {
    const results = await fine(line, { initial: 'uniform', cutoff }, form)
    expectAmplitude(results, [0.18869676, -0.76608997], 1e-8)
    expectNear(results.energy, 1.5, 1e-8)
  }
})

it.each([
  [twisted, 200],
  [shared, 200],
])('gives the same wave by FFTs as by matrices on %s', async (example, cutoff) => {
  const keys = { initial: 'uniform', cutoff, endTime: 0.05 }
  expectAmplitude(await fine(example, keys, 'fft'), (await fine(example, keys)).meanAmplitude, 1e-9)
})

it('takes coefficients for a potential that is not even, and for the start', async () => {
  const second = { period: 'pi*sqrt(2)', potential: 'cos(sqrt(2)*x + 1)' }
  const modes = [
    { index: [1], value: '-i/2' },
    { index: [-1], value: 'i/2' },
  ]
  // To first order in time, Φ₀ gains −i t v̂₋₁ Φ₁ = t/2.
  const keys = {
    initial: { type: 'coefficients', values: [{ index: [1, 0], value: 1 }] },
    endTime: 1e-3,
    cutoff: 50,
  }
  for (const name of schemes) {
    for (const potential of [modes, 'sin(2*x)']) {
      const layers = [{ period: 'pi', potential }, second]
      expectAmplitude(await run(line, { name, step: 1e-4 }, { ...keys, layers }), [5e-4, 0], 2e-6)
    }
  }
})

it('keeps its order with three layers, and with shared layers that do not commute', async () => {
  const three = {
    layers: [2, 'pi', 'e'].map((period) => ({ period, potential: `sin(2*pi*x/${period})` })),
    cutoff: 30,
    initial: 'uniform',
  }
  const mixed = {
    layers: [
      { period: 2, potential: 'cos(pi*(x + y))' },
      { period: 'pi', potential: 'cos(2*x)*sin(pi*y)' },
    ],
    cutoff: 12,
  }
  for (const [example, keys] of [
    [line, three],
    [shared, mixed],
  ]) {
    for (const name of ['strang', 'crank-nicolson']) {
      const [coarse, finer] = [
        await run(example, { name, step: 0.02 }, keys),
        await run(example, { name, step: 0.01 }, keys),
      ]
      expectNear(Math.log2(coarse.error / finer.error), 2, 0.05)
    }
  }
})

it('measures the drift of an energy that is zero', async () => {
  const layers = [2, 'pi'].map((period) => ({ period, potential: `cos(2*pi*x/${period})` }))
  const { energy, energyDrift } = await fine(line, { layers, initial: 'uniform', cutoff: 100 })
  expectNear(energy, 0, 1e-6)
  expectNear(energyDrift, 0, 1e-5)
})

it('resumes a random run to the same wave', async () => {
  const [resumed, unbroken] = await brokenAndUnbroken(
    variantOf('bilayer-schemes', 'random-batch', { snapshots: 7 }),
    40,
  )
  expect(resumed.results).toEqual(unbroken.results)
  expect(resumed.arrays.film).toEqual(unbroken.arrays.film)
})
