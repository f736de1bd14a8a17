import { it } from 'vitest'
import { expectNear, expectWithin, resultsOf } from '../../../physics/quasiperiodic/studies'

it('is of first order in the step', async () => {
  const keys = { points: 3200, threshold: 'off', reference: { method: { name: 'strang', step: 2 ** -13 } } }
  for (const [power, error] of [
    [10, 2.54e-2],
    [11, 1.26e-2],
    [12, 6.26e-3],
  ])
    expectWithin(
      (await resultsOf('packet-tunnelling', 'tunnelling', keys, { tau: 2 ** -power })).relativeError,
      error,
      0.03,
    )
})

it.each([
  ['two-derivatives', 3.5e-3, 7.6e-4],
  ['one-derivative', 4.6e-2, 2.2e-2],
])('has the order of a start with %s', async (id, coarse, fine) => {
  expectWithin((await resultsOf('packet-rough', id, {}, { n: 1024 })).error, coarse, 0.2)
  expectWithin((await resultsOf('packet-rough', id, {}, { n: 4096 })).error, fine, 0.2)
})

it('scatters in the plane', async () => {
  expectWithin((await resultsOf('packet-scatterers', 'smooth')).relativeError, 1.19e-2, 0.05)
  expectWithin(
    (await resultsOf('packet-scatterers', 'smooth', {}, { tau: 2 ** -9 })).relativeError,
    5.94e-3,
    0.05,
  )
  expectNear((await resultsOf('packet-scatterers', 'doubling', { endTime: 0.625 })).extensions[0], 0.57, 0.03)
})
