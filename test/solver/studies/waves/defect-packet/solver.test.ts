import { expect, it } from 'vitest'
import { projectOf, solveProject, solveStudy } from '../../../../support/solve'
import { expectNear, variantOf } from '../../../physics/quasiperiodic/studies'
import { expectAllNear, expectRefusal, expectResumable } from '../../../physics/scattering/studies'
import { freeErrors } from './free-packet'

const packet = (keys) => ({ kind: 'defect-packet', cell: [10], initial: 'exp(-x^2 + 2*i*x)', ...keys })

it('has the published errors of a free packet, with the published inversion', async () => {
  const errors = freeErrors(await solveProject(variantOf('defect-line', 'free')), { a: 1, k: 2, cell: 10 })
  const published = [1.83e-8, 2.12e-8, 2.66e-8, 3.14e-8, 3.56e-8, 3.92e-8]
  errors.forEach((error, i) => expectNear(Math.log2(error / published[i]), 0, 1))
})

it('chooses an inversion that holds the packet between barriers', async () => {
  const { results, status } = await solveStudy(packet({ potential: '10*exp(-x^2)', times: [4, 0] }))
  expect(status).toBe('converged')
  expectAllNear(results.held, [0.530083, 1], 1e-5)
  expectAllNear(results.center[0], [0.239261, -0.267586], 1e-5)
})

it('sends a packet round a torus in the plane', async () => {
  const keys = {
    cell: [1, 1],
    torus: 3,
    initial: 'exp(-40*(x^2 + y^2) + 6*i*x)',
    times: [0.08],
    tolerance: 1e-2,
  }
  const [error] = freeErrors(await solveStudy(packet(keys)), { a: 40, k: 6, cell: 1, torus: 3 })
  expect(error).toBeLessThan(1e-2)
})

it('says so when a fixed inversion is too coarse', async () => {
  const { status, warnings } = await solveStudy(
    packet({ times: [2], inversion: { damping: 1, reach: 10, count: 32 } }),
  )
  expect(status).toBe('capped')
  expect(warnings).toEqual([expect.stringMatching(/inversion's settings/)])
})

it('resumes', () =>
  expectResumable(
    packet({ times: [1], inversion: { damping: 3, reach: 100, count: 128 } }),
    undefined,
    'held',
  ))

it('refuses a packet that does not fit its cell', async () => {
  await expectRefusal(projectOf(packet({ cell: [2] })), 'initial', /does not fit its cell/)
  await expectRefusal(projectOf(packet({ cell: [10, 10] })), 'initial', /does not fit its cell/)
})
