import { expect, it } from 'vitest'
import { solveProject, solveStudy } from '../../../../support/solve'
import { brokenAndUnbroken, expectNear, resultsOf, variantOf } from '../../../physics/quasiperiodic/studies'

const euler = (step, padding = false) => ({ name: 'exponential-euler', step, padding })

it('moves a free packet exactly, in steps of any length', async () => {
  const { largestError } = await resultsOf('packet-free', 'fixed', { endTime: 2, method: euler(0.7) })
  expect(largestError).toBeLessThan(1e-12)
})

it('converges faster than any power as the window and the grid grow together', async () => {
  const errorAt = async (n) => (await resultsOf('packet-free', 'fixed', {}, { n })).error
  for (const [n, error] of [
    [64, 3.8e-2],
    [128, 6e-4],
    [256, 1.5e-6],
    [512, 4.6e-11],
  ])
    expectNear(Math.log2((await errorAt(n)) / error), 0, 1)
  expect(await errorAt(1024)).toBeLessThan(1e-12)
})

it.each([800, 801])('doubles the window once at the published time, on %i points', async (points) => {
  const { extensions, error, halfWidth } = await resultsOf('packet-free', 'doubling', { points })
  expect(extensions).toHaveLength(1)
  expectNear(extensions[0], 3.2344, 0.01)
  expect(halfWidth).toBe(40)
  expect(error).toBeLessThan(2e-3)
})

it('doubles at the published times behind a barrier', async () => {
  const { extensions } = await resultsOf('packet-tunnelling', 'doubling')
  expectNear(extensions[0], 0.9452, 0.015)
  expectNear(extensions[1], 1.7411, 0.015)
  expectNear((await resultsOf('packet-rough', 'doubling')).extensions[0], 1.3, 0.06)
})

it('transmits the share that stationary scattering gives', async () => {
  expectNear((await resultsOf('packet-tunnelling', 'tunnelling')).transmitted, 0.7569, 5e-4)
  const { transmitted, massDrift } = await resultsOf('packet-tunnelling', 'strang')
  expectNear(transmitted, 0.756895, 5e-5)
  expectNear(massDrift, 0, 1e-10)
})

it('gives the same wave with exact products, once nothing folds back', async () => {
  const keys = {
    potential: '50*exp(-4*x^2)',
    halfWidth: 20,
    points: 1024,
    endTime: 0.4,
    method: euler(2 ** -12, true),
    reference: { method: euler(2 ** -12) },
  }
  expect((await resultsOf('packet-tunnelling', 'tunnelling', keys)).relativeError).toBeLessThan(1e-9)
})

it('watches every edge, and keeps x apart from y', async () => {
  const exact = 'exp((-(x - 1)^2 - y^2 - 3*i*y - 9*i*t)/(1 + 4*i*t))/(1 + 4*i*t)'
  const study = {
    kind: 'open-packet',
    dimension: 2,
    potential: [],
    halfWidth: 8,
    points: 64,
    threshold: 1e-5,
    endTime: 0.75,
    method: euler(0.01),
  }
  for (const reference of [exact, { halfWidth: 20, points: 150 }]) {
    const { results } = await solveStudy({
      ...study,
      initial: { center: [1, 0], waveVector: [0, -3] },
      reference,
    })
    expect(results.extensions.length).toBeGreaterThan(0)
    expect(results.relativeError).toBeLessThan(1e-4)
    expect(results.transmitted).toBeGreaterThan(0.7)
  }
})

it('stops with its results when the window would outgrow its limit', async () => {
  const { status, results, warnings, figures } = await solveProject(
    variantOf('packet-free', 'doubling', { maxPoints: 1000 }),
  )
  expect(status).toBe('capped')
  expect(warnings[0]).toMatch(/maxPoints/)
  expectNear(results.time, 3.2344, 0.01)
  expect(figures[0].grid.shape[0]).toBeGreaterThan(50)
})

it('warns of a coarse barrier and of a drifting mass', async () => {
  const { warnings } = await solveProject(
    variantOf('packet-tunnelling', 'tunnelling', { points: 3200 }, { tau: 2 ** -8 }),
  )
  expect(warnings.join()).toMatch(/Only 7 points.*The mass changed by 17 %/)
})

it('stops at once when the steps are unstable', async () => {
  const run = solveStudy({ kind: 'open-packet', potential: '1e5*exp(-x^2)', points: 256 })
  await expect(run).rejects.toThrow(/Shorten "Time step" \(method.step\)/)
})

it('resumes after a doubling to the same wave', async () => {
  const [resumed, unbroken] = await brokenAndUnbroken(
    variantOf('packet-tunnelling', 'doubling', { method: euler(2 ** -9) }),
    600,
  )
  expect(resumed.results).toEqual(unbroken.results)
})
