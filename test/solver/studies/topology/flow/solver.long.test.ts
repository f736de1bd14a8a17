import { expect, it } from 'vitest'
import { templates } from '@/model/kinds/flow/templates'
import { box, diffuser, inlet, manifold, outlet, run, within } from './cases'

it('keeps MINRES iterations level from 24³ to 48³, and from a drag of 100 to 10 000', async () => {
  const counts = []
  for (const n of [24, 48]) {
    for (const drag of [1e2, 1e4]) {
      const { results } = await run({ ...manifold, cells: [n, n, n], drag, maxIterations: 1 }, box([1, 1, 1]))
      counts.push(results.flowIterations)
    }
  }
  expect(Math.max(...counts)).toBeLessThan(1.5 * Math.min(...counts))
})

const pipes = [0.25, 0.75].flatMap((y) => [inlet('left', y, 1 / 6, 1 / 3), outlet('right', y, 1 / 6, 1 / 3)])
const bend = {
  ports: [inlet('left', 0.75, 0.2), outlet('bottom', 0.75, 0.2)],
  solidVolume: 0.5,
  start: 'abs(hypot(x, y) - 0.75) > 0.15',
}

// The values are those of an independent implementation of the same equations.
it.each([
  [{ cells: [64, 64] }, 42.7, 0.5102],
  [{ perimeterWeight: 100 }, 65.52, 0.508],
  [{ perimeterWeight: 1000 }, 277.9, 0.507],
  [{ ports: pipes, start: 'abs(abs(y - 0.5) - 0.25) > 0.11' }, 6.27, 0.549],
  [{ ports: pipes }, 4.21, 0.548],
  [{ ...bend, volumePenalty: 500 }, 8.34, 0.487],
  [{ ...bend, volumePenalty: 0 }, 5.6, 0],
])('finds the design of case %#', async (study, objective, volume) => {
  const { results } = await run({ ...diffuser, ...study })
  within(results.objective / objective, 1, 0.01)
  within(results.solidVolume, volume, 0.003)
})

it.each(templates)('settles from the template $title', async ({ study, geometry }) => {
  const { status, results } = await run(study, geometry)
  expect(status).toBe('converged')
  expect(results.objective).toBeLessThan(results.initialObjective)
  expect(results.sharp.loss).toBeGreaterThan(results.loss)
})
