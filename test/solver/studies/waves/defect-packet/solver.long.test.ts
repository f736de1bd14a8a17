import { it } from 'vitest'
import { solveProject } from '../../../../support/solve'
import { expectNear, expectWithin, resultsOf, variantOf } from '../../../physics/quasiperiodic/studies'
import { expectAllNear } from '../../../physics/scattering/studies'
import { freeErrors } from './free-packet'

it('has the published errors of a free packet in the plane', async () => {
  const keys = {
    times: [1, 1.5, 2, 2.5, 3].map((times) => 0.0125 * times),
    inversion: { damping: 100, reach: 40_000, count: 1024 },
    mesh: { elements: 4, degree: 14 },
  }
  const errors = freeErrors(await solveProject(variantOf('defect-plane', 'free', keys)), {
    a: 100,
    k: 20,
    cell: 1,
    torus: 9,
  })
  const published = [4.05e-5, 6.21e-5, 8.65e-5, 1.19e-4, 1.51e-4]
  errors.forEach((error, i) => expectWithin(error, published[i], 0.1))
})

it('holds a part of the packet in a vacancy, by regression values', async () => {
  const { held, center } = await resultsOf('defect-plane', 'bumps', { times: [0.0375], tolerance: 1e-4 })
  expectNear(held[0], 0.07744, 3e-4)
  expectAllNear(center, [-0.03121, -0.02992], 3e-4)
})
