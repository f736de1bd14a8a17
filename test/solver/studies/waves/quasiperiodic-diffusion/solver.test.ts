import fc from 'fast-check'
import { expect, it } from 'vitest'
import { withArena } from '@/solver/numerics/heap'
import { seededRandom } from '@/solver/numerics/random'
import { addScaled, dot, norm } from '@/solver/numerics/vector'
import { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'
import { diffusionOperator } from '@/solver/studies/waves/quasiperiodic-diffusion/operator'
import { solveStudy } from '../../../../support/solve'
import {
  brokenAndUnbroken,
  expectNear,
  expectWithin,
  resultsOf,
  variantOf,
} from '../../../physics/quasiperiodic/studies'

const solve = (keys) => solveStudy({ kind: 'quasiperiodic-diffusion', snapshots: 4, ...keys })
const errorOf = async (name, id, keys, parameters) =>
  (await resultsOf(`diffusion-convergence-${name}`, id, { snapshots: 1, ...keys }, parameters)).error
const manyWaves = { coefficients: 'exp(-abs(k1) - abs(k2))', grid: 32 }

it('gives the published errors of the steps on a line', async () => {
  for (const [m, error] of [
    [10, 3.882e-9],
    [20, 9.705e-10],
    [40, 2.426e-10],
    [80, 6.065e-11],
  ])
    expectWithin(await errorOf('line', 'time', {}, { m }), error, 0.005)
  expect(await errorOf('line', 'time', {}, { m: 1000 })).toBeLessThan(1e-12)
})

it('gives the published errors of the steps in the plane', async () => {
  for (const [m, error, share] of [
    [10, 4.886e-11, 0.005],
    [20, 1.221e-11, 0.005],
    [40, 3.045e-12, 0.05],
    [80, 7.516e-13, 0.05],
  ])
    expectWithin(await errorOf('plane', 'many-waves', {}, { m }), error, share)
})

it('counts the modes that the grid cannot hold', async () => {
  for (const [n, error] of [
    [4, 0.2502],
    [8, 0.03401],
    [16, 6.23e-4],
  ])
    expectWithin(await errorOf('line', 'space', {}, { n }), error, 0.01)
})

it('is of second order with either first step, on any grid that holds the waves', async () => {
  for (const firstStep of ['implicit', 'explicit']) {
    for (const [m, error] of [
      [10, 1.013e-5],
      [20, 2.534e-6],
      [40, 6.335e-7],
      [80, 1.584e-7],
    ])
      expectWithin(await errorOf('plane', 'three-waves', { method: { firstStep } }, { m }), error, 0.01)
  }
  for (const grid of [8, 16]) {
    const keys = { grid, endTime: 0.01, method: { firstStep: 'explicit' } }
    expectWithin(await errorOf('plane', 'three-waves', keys, { m: 100 }), 1.061e-10, 0.02)
  }
})

it('agrees with the matrix exponential, however the fields are given', async () => {
  const cosines = (...indices) =>
    indices
      .flatMap((index) => [index, index.map((entry) => 0 - entry)])
      .map((index) => ({ index, value: 0.5 }))
  const listed = {
    conductivity: [{ index: [0, 0], value: 6 }, ...cosines([1, 0], [0, 1])],
    initial: cosines([1, 0]),
  }
  for (const keys of [{}, listed, { method: { form: 'transform' } }]) {
    const results = await resultsOf('diffusion-line', 'fading', keys)
    expectNear(results.norm, 0.0709106, 2e-6)
    expectNear(results.probes[0], 0.101624, 2e-6)
  }
})

it('damps a wave in a uniform medium at its own rate, to second order', async () => {
  const exact = Math.exp(-0.5 * (1 - Math.sqrt(5)) ** 2) * Math.cos(2 * (1 - Math.sqrt(5)))
  const errorAt = async (steps) =>
    (await solve({ conductivity: 0.5, initial: 'cos(x1 - x2)', grid: 4, steps, probes: [[2]] })).results
      .probes[0] - exact
  expectNear(Math.log2((await errorAt(80)) / (await errorAt(160))), 2, 0.1)
})

it('keeps the mean, and never raises the norm', async () => {
  const { results, figures } = await solve({
    conductivity: 'exp(waves)',
    initial: '2 + exp(sin(x1))*cos(x2)',
    steps: 20,
    snapshots: 20,
  })
  expectNear(results.mean, 2, 1e-13)
  const norms = figures.find(({ name }) => name === 'history').series[0].y
  expect(Math.max(...norms)).toBe(norms[0])
})

it('takes a source as a formula in time or as a field with a factor', async () => {
  // u = sin t · cos x solves u_t − u_xx = (cos t + sin t) cos x.
  for (const source of ['(cos(t) + sin(t))*cos(x1)', { field: 'cos(x1)', factor: 'cos(t) + sin(t)' }]) {
    const { results } = await solve({ conductivity: 1, initial: 0, source, grid: 4, probes: [[0]] })
    expectNear(results.probes[0], Math.sin(1), 1e-5)
  }
  expectNear((await solve({ initial: 0, source: '3 + cos(x2)', grid: 8 })).results.mean, 3, 1e-13)
})

it('has one Hermitian operator in both forms', () => {
  const shapes = fc.array(fc.integer({ min: 2, max: 6 }), { minLength: 1, maxLength: 4 })
  const property = fc.property(shapes, fc.integer({ min: 1, max: 3 }), fc.nat(), (shape, dimension, seed) =>
    withArena((arena) => {
      const random = seededRandom(seed)
      const noise = (length) => Array.from({ length }, random)
      const lattice = new LiftedLattice(
        Array.from({ length: dimension }, () => noise(shape.length)),
        shape,
      )
      const conductivity = Float64Array.from(noise(lattice.size))
      const [a, b, imageA, imageB, other] = [0, 1, 2, 3, 4].map(() => arena.doubles(noise(2 * lattice.size)))
      const [stencil, transform] = ['stencil', 'transform'].map(
        (form) => diffusionOperator(arena, lattice, conductivity, form).apply,
      )
      stencil(a, imageA)
      stencil(b, imageB)
      transform(a, other)
      expectNear(dot(imageA, b), dot(a, imageB), 1e-12 * norm(imageA) * norm(b))
      addScaled(other, -1, imageA)
      expect(norm(other)).toBeLessThan(1e-12 * norm(imageA))
    }),
  )
  fc.assert(property, { seed: 3, numRuns: 30 })
})

it.each([16, 32, 128])('needs few iterations on a grid of %i', async (grid) => {
  const { mostIterations } = await resultsOf('diffusion-line', 'fading', {
    initial: manyWaves,
    grid,
    endTime: 0.05,
    steps: 5,
  })
  expect(mostIterations).toBeLessThanOrEqual(25)
})

it('warns that an explicit first step is unstable', async () => {
  expect((await solve({ steps: 10, method: { firstStep: 'explicit' } })).warnings[0]).toMatch(
    /explicit first step/,
  )
})

it('resumes to the same field', async () => {
  const [resumed, unbroken] = await brokenAndUnbroken(
    variantOf('diffusion-line', 'driven', { steps: 30, grid: 16 }),
    11,
  )
  expect(resumed.results).toEqual(unbroken.results)
})
