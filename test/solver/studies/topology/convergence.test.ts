// "Converged" must be earned, by every method of layout.
import { expect, it } from 'vitest'
import { finish } from '@/solver/generators'
import { withArena } from '@/solver/numerics/heap'
import { bodyOf } from '@/solver/physics/elasticity/body'
import { densityLayout } from '@/solver/studies/topology/layout/methods'
import { optimize } from '@/solver/studies/topology/layout/optimize'
import { complianceAnalyser } from '@/solver/studies/topology/structure/compliance'
import { cantilever, relativeError } from '../../../support/layouts'
import { prepare, solveProject } from '../../../support/solve'

const beam = (method, rest) => cantilever([30, 10], { cells: [30, 10], method, ...rest })

it.each(['oc', 'mma'])('a small move limit leads %s to the optimum of the usual one', async (optimizer) => {
  const usual = await solveProject(beam({ name: 'density', optimizer }))
  const slow = await solveProject(beam({ name: 'density', optimizer, moveLimit: 0.005 }))
  expect(relativeError(slow.results.compliance, usual.results.compliance)).toBeLessThan(0.03)
})

it.each([
  { name: 'density', moveLimit: 0.001 },
  { name: 'density', moveLimit: 0.001, projection: 'tanh', sharpness: 1 },
  { name: 'level-set', moveLimit: 0.001, holes: [0, 0], volumeStep: 1 },
  { name: 'phase-field', timeStep: 1e-9, solveEvery: 1 },
])('does not take a tiny step for convergence: %j', async (method) => {
  const { status } = await solveProject(beam(method, { start: '0.5', maxIterations: 30 }))
  expect(status).toBe('capped')
})

it('does not stop while a step is as long as it may be', async () => {
  const { results } = await solveProject(beam({ name: 'density', tolerance: 0.5 }))
  expect(results.compliance).toBeLessThan(0.4 * results.initialCompliance)
})

it.each([
  ['capped', () => false, 'warnings', /the last among them/],
  ['converged', (count) => count > 3, 'evidence', /in 3 of \d+ analyses, but not in the last/],
])('is %s by whether its last linear solve converged', async (status, isSolved, where, sentence) => {
  const { input } = await prepare(beam({ name: 'density', tolerance: 0.05 }))
  const body = bodyOf(input)
  const reached = withArena((arena) => {
    const analyser = complianceAnalyser(arena, body, input)
    let count = 0
    const analyse = (...given) => ({ ...analyser.analyse(...given), converged: isSolved(++count) })
    const layout = densityLayout(arena, body, input.method, { optimizer: 'oc', moveLimit: 0.2 })
    return finish(optimize({ ...layout, analyser: { ...analyser, analyse }, budget: body.budget }))
  })
  expect(reached.status).toBe(status)
  expect(reached[where].join()).toMatch(sentence)
})
