import fc from 'fast-check'
import { expect, it } from 'vitest'
import { finish } from '@/solver/generators'
import { prepare, projectOf, solveStudy } from '../../../../support/solve'
import { expectNear } from '../../../physics/quasiperiodic/studies'
import { expectAllNear, expectRefusal } from '../../../physics/scattering/studies'

const solve = (keys) => solveStudy({ kind: 'superlattice', z: [-1], ...keys })
const resultsOf = async (keys) => (await solve(keys)).results

const bumps = { period: 'pi', V: 'exp(-16*(x - pi/2)^2)' }
const cosine = { period: 2, V: '2 - 2*cos(pi*x)' }
const skew = { period: 'pi', m: '1 + cos(2*x)/5', rho: '1 + cos(2*x)/5', V: 'sin(2*x)' }

it.each([
  [
    bumps,
    [0.130811, 1.00842, 4.25428, 9.0601, 16.1965, 25.1111, 36.1574],
    [1.26431, 4.03081, 9.22586, 16.0886, 25.173, 36.126],
  ],
  [
    { period: 'pi', rho: '1 + cos(2*x)/5' },
    [0, 0.908164, 4.06748, 9.0401, 16.0896, 25.1315, 36.188],
    [1.10938, 3.98676, 9.06316, 16.0838, 25.1328, 36.1877],
  ],
  [
    cosine,
    [1.80087, 3.41926, 12.0349, 24.2294, 41.492, 63.6935],
    [5.41414, 11.8359, 24.2345, 41.4919, 63.6935],
  ],
])('has the published band edges of %o', async (medium, neumann, dirichlet) => {
  const { neumannEigenvalues, dirichletEigenvalues } = await resultsOf({ medium })
  neumann.forEach((value, r) => expectNear(neumannEigenvalues[r], value, 1e-5 * value + 1e-9))
  dirichlet.forEach((value, r) => expectNear(dirichletEigenvalues[r], value, 1e-5 * value))
})

it.each(['monodromy', 'product'])('finds the impedance by the %s form', async (name) => {
  const { impedance } = await resultsOf({ medium: bumps, z: ['2 + i', -1], method: { name } })
  expectAllNear(impedance, [-0.30437348, 1.57562267, -1.01749461, 0], 1e-7)
})

it('gives an unsymmetric period a real part in its pass bands', async () => {
  const { impedance } = await resultsOf({ medium: skew, z: ['2 + i', 2] })
  expectAllNear(impedance[0], [-0.2030901, 1.38196752], 1e-7)
  expectAllNear(impedance[1], [0.53553, 1.30657], 1e-5)
})

it('gives a uniform medium −√(m (V − ρ z)), also where every solution repeats', async () => {
  const { impedance } = await resultsOf({ medium: { period: 'pi', m: 2, V: 1, rho: 0.5 }, z: [-7, 6, 7] })
  expectAllNear(impedance, [-3, 0, 0, 2, 0, Math.sqrt(5)], 1e-7)
})

it('lists the paper’s three bound states, by regression values with more digits', async () => {
  const { boundStates, boundStateFactors } = await resultsOf({
    medium: cosine,
    well: { width: 2 },
    window: [-8, 15],
  })
  expectAllNear(boundStates, [0.64264687, 4.88650999, 12.0164188], 1e-6)
  expectAllNear(
    boundStateFactors.map(([, right]) => right),
    [0.10956, -0.58787, 0.98165],
    1e-5,
  )
})

it('finds every state of a square well between unlike barriers', async () => {
  const level = fc.integer({ min: 5, max: 60 })
  const findsAll = async (left, right, width) => {
    const top = Math.min(left, right)
    const phaseOf = (z) =>
      width * Math.sqrt(z) + Math.asin(Math.sqrt(z / left)) + Math.asin(Math.sqrt(z / right))
    const { boundStates } = await resultsOf({
      medium: { layers: [{ thickness: 1, V: right }] },
      leftMedium: { period: 0.7, V: left },
      well: { width },
      window: [-1, 70],
    })
    const turns = Array.from({ length: Math.floor(phaseOf(top) / Math.PI) }, (_, i) => (i + 1) * Math.PI)
    expectAllNear(boundStates.map(phaseOf), turns, 1e-8)
  }
  await fc.assert(fc.asyncProperty(level, level, fc.constantFrom(0.3, 1, 4), findsAll), {
    seed: 8,
    numRuns: 5,
  })
})

it("finds a quarter-wave stack's stop band, and warns at its edge", async () => {
  const edges = [-1, 1].map((side) => (1.5 * (Math.PI / 2 + side * Math.asin(1 / 3))) ** 2)
  const medium = { layers: [{ thickness: '1/3', rho: 4 }, { thickness: '2/3' }] }
  const { results, warnings } = await solve({ medium, window: [1, 10], z: [edges[0]] })
  expectAllNear(results.stopBands.map(Object.values), edges, 1e-9)
  expect(results.impedance.flat().every(Number.isFinite)).toBe(true)
  expect(warnings).toEqual([expect.stringMatching(/band edge/)])
})

it('ends in the same results from a checkpoint among its states, and among its impedances', async () => {
  const study = { kind: 'superlattice', medium: cosine, well: { width: 3 }, window: [-1, 13] }
  const { solver, input } = await prepare(projectOf(study))
  const unbroken = finish(solver.solve(input, {})).results
  const checkpoints = Array.from(solver.solve(input, {}), ({ checkpoint }) => checkpoint?.()).filter(Boolean)
  expect(unbroken.boundStates.length).toBeGreaterThan(1)
  expect(checkpoints.length).toBeGreaterThan(unbroken.boundStates.length)
  for (const resume of [checkpoints[0], checkpoints.at(-2)])
    expect(finish(solver.solve(input, { resume })).results).toEqual(unbroken)
})

it('refuses the product form on an unsymmetric period, and a mass that is not positive', async () => {
  const study = (keys) => projectOf({ kind: 'superlattice', ...keys })
  await expectRefusal(
    study({ medium: skew, method: { name: 'product' } }),
    'method',
    /period with mirror symmetry/,
  )
  await expectRefusal(study({ medium: { m: 'cos(2*x)' } }), 'medium.m', /This formula is/)
})
