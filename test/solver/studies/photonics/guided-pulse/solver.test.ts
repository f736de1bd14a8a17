import { expect, it } from 'vitest'
import { exp, multiply, scale } from '@/model/core/complex'
import { besselExponentials } from '@/solver/studies/photonics/guided-pulse/kernel'
import { projectOf, solveStudy } from '../../../../support/solve'
import { expectNear, expectWithin } from '../../../physics/quasiperiodic/studies'
import { box, expectAllNear, expectRefusal, expectResumable } from '../../../physics/scattering/studies'

const pulse = (keys) => ({
  kind: 'guided-pulse',
  geometry: 'g',
  source: 'exp(-4*(t - 2)^2)*sin(8*t)*sin(2*pi*y)',
  medium: { period: 0.5, epsilon: '2 - cos(4*pi*x)' },
  frames: 2,
  ...keys,
})

/** The field at the nodes of the first `columns` cells. */
function leftPart({ arrays: { field } }, columns) {
  return field.data.filter((_, node) => node % field.shape[1] <= columns)
}

const normOf = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0))
const distance = (values, exact) => normOf(values.map((value, i) => value - exact[i])) / normOf(exact)

it('writes J₁(τ)/τ as a short sum of exponentials', () => {
  const terms = besselExponentials(2000)
  expect(terms.length).toBeLessThanOrEqual(64)
  const angles = Array.from({ length: 4000 }, (_, i) => (Math.PI * (i + 0.5)) / 4000)
  for (const tau of [0.01, 1, 7, 30, 400, 2000]) {
    const bessel = angles.reduce((sum, angle) => sum + Math.cos(angle - tau * Math.sin(angle)), 0) / 4000
    const sum = terms.reduce(
      (total, { weight, rate }) => total + multiply(weight, exp(scale(rate, tau)))[0],
      0,
    )
    expectNear(sum, bessel / tau, 1e-7)
  }
})

it('stands for a long guide beside a cavity, the better with more modes', async () => {
  const keys = { source: 'sin(pi*y)*exp(-160*(mod(t, 1) - 0.5)^2)', endTime: 6, opening: [0, 1] }
  const corner = { center: [0.5, 1.5], size: [1, 1] }
  const long = await solveStudy(
    pulse({ ...keys, cells: [300, 100], epsilon: '1 + (x > 2)*(0.2 - 0.2*cos(2*pi*x))', modes: 0 }),
    box([6, 2], corner, { center: [4, 1.5], size: [4, 1] }),
  )
  const exact = leftPart(long, 100)
  expectNear(0.02 * normOf(exact), 0.274, 0.003)
  const errorWith = async (modes) => {
    const medium = { period: 1, epsilon: '1.2 - 0.2*cos(2*pi*x)' }
    const cut = await solveStudy(
      pulse({ ...keys, cells: [100, 100], medium, modes, factors: 10 }),
      box([2, 2], corner),
    )
    return distance(leftPart(cut, 100), exact)
  }
  expect(await errorWith(10)).toBeLessThan(0.015)
  expectWithin(await errorWith(0), 0.13, 0.1)
})

it('converges with the square of the spacing', async () => {
  const probes = [0.25, 0.5, 0.75].map((x) => [x, 0.25])
  const found = []
  for (const count of [40, 80, 160])
    found.push(
      (await solveStudy(pulse({ cells: [count, count], endTime: 8, probes }), box([1, 1]))).results.probes,
    )
  expectNear(Math.log2(distance(found[0], found[1]) / distance(found[1], found[2])), 2, 0.15)
  expectAllNear(found[2], [0.04716, -0.36449, -0.1836], 0.005)
})

it('stays stable in a long run, and lets the pulse leave', async () => {
  const source = 'exp(-(t - 6)^2/4)*sin(7.5*t)*sin(pi*y)'
  const { results, figures } = await solveStudy(pulse({ cells: [30, 30], source, endTime: 300 }), box([1, 1]))
  const energies = figures.find(({ name }) => name === 'energy').series[0].y
  // The part of the pulse that lies in a stop band rings on, and must not grow.
  expect(results.energyLeft).toBeLessThan(0.01)
  expect(Math.max(...energies.slice(150))).toBeLessThan(1.01 * Math.max(...energies.slice(50, 100)))
})

it('resumes with the memory of its boundary', () =>
  expectResumable(pulse({ cells: [12, 12], endTime: 6, probes: [[0.9, 0.25]] }), box([1, 1]), 'probes'))

it('refuses an unsymmetric period, and a probe or an opening outside the drawing', async () => {
  const refuses = (keys, field, cause) => expectRefusal(projectOf(pulse(keys), box([1, 1])), field, cause)
  await refuses(
    { medium: { period: 1, epsilon: '2 + sin(2*pi*x)' } },
    'medium.epsilon',
    /period with mirror symmetry/,
  )
  await refuses({ probes: [[2, 0.5]] }, 'probes[0]', /outside/)
  await refuses({ opening: [0.5, 3] }, 'opening', /right side/)
})

it("shows the source's frequency as the peak of a probe's spectrum", async () => {
  const source = 'exp(-(t - 3)^2)*sin(10*t)*sin(pi*y)'
  const keys = {
    source,
    medium: { period: 0.5, epsilon: '1' },
    endTime: 10,
    cells: [40, 40],
    probes: [[0.5, 0.5]],
  }
  const { figures } = await solveStudy(pulse(keys), box([1, 1]))
  const [{ x, y }] = figures.find(({ name }) => name === 'spectrum').series
  const top = y.indexOf(Math.max(...y))
  expect(x[top]).toBeCloseTo(10 / (2 * Math.PI), 1)
  // A uniform guide passes the burst whole, and its transform peaks at √π / 2.
  expect(y[top]).toBeCloseTo(Math.sqrt(Math.PI) / 2, 1)
})
