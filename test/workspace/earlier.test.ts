// A study that starts from another's result.
import { readdirSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, it } from 'vitest'
import { installedIn } from '@/library/installation'
import { resolveProject, runnableStudy } from '@/model/project/resolve'
import { ResultStore } from '@/workspace/results/store'
import { runStudy } from '@/workspace/running/run'
import { builtLibrary } from '../support/programs.js'
import { savedProject, scratchFolder } from '../support/projects'

const { check, run, sweep } = await import(builtLibrary)

/** The second study takes the state of the first, and changes nothing. */
const chain = (first = {}, second = {}) => ({
  format: 'fieldform',
  parameters: { cooling: -0.3, strength: 1 },
  studies: [
    { id: 'first', kind: 'crystal-phase', model: { tau: 'cooling' }, ...first },
    {
      id: 'second',
      kind: 'crystal-phase',
      model: { tau: 'cooling' },
      start: { type: 'result', study: 'first' },
      strength: 'strength',
      maxIterations: 0,
      ...second,
    },
  ],
})
const second = { study: 'second', threads: 1 }
const runsIn = (folder) => readdirSync(folder).filter((name) => !name.startsWith('.'))
const energyIn = ({ runs }, index = 0) => runs[index].results.energy

it('runs the earlier study only while it has no result that is current and whole', async () => {
  const { file, results } = savedProject(chain())
  const fresh = await run(file, second)
  expect(fresh.runs.map(({ study }) => study)).toEqual(['second'])
  expect(energyIn(fresh)).toBeCloseTo((await new ResultStore(results).read('first-001')).results.energy, 12)
  expect(energyIn(await run(file, second))).toBe(energyIn(fresh))
  expect(runsIn(results)).toEqual(['first-001', 'second-001', 'second-002'])
  expect(energyIn(await run(file, { ...second, set: { cooling: -0.4 } }))).toBeLessThan(energyIn(fresh))
  rmSync(join(results, 'first-001/values.npy'))
  expect(energyIn(await run(file, second))).toBe(energyIn(fresh))
  expect(runsIn(results).filter((name) => name.startsWith('first'))).toHaveLength(3)
})

it('gives each point of a sweep its own earlier result, and saves only the points', async () => {
  const { file, results } = savedProject(chain())
  const vary = { cooling: [-0.3, -0.4] }
  const [alone, after] = [
    await sweep(chain(), { study: 'first', vary, jobs: 1 }),
    await sweep(file, { ...second, vary, jobs: 2 }),
  ]
  for (const index of [0, 1]) expect(energyIn(after, index)).toBeCloseTo(energyIn(alone, index), 12)
  expect(runsIn(results)).toEqual(['sweeps'])
  expect(runsIn(join(results, 'sweeps', after.sweep))).toEqual(['cooling=-0.3', 'cooling=-0.4'])
})

it('waits for an earlier study that is under way, as when the window runs two at once', async () => {
  const project = resolveProject(chain())
  const store = new ResultStore(scratchFolder())
  const { startSolver } = installedIn(dirname(builtLibrary))
  const options = { startSolver, threads: 1, signal: new AbortController().signal }
  await Promise.all(
    ['first', 'second'].map((id) => runStudy(project, runnableStudy(project, id), store, options)),
  )
  expect(await store.names()).toEqual(['first-001', 'second-001'])
})

it('says that the earlier study did not converge, failed or was cancelled', async () => {
  const capped = await run(chain({ maxIterations: 1 }), second)
  expect(capped.runs[0].warnings).toContain('The earlier study "first" had not converged.')
  const diverging = { strength: 5, method: { name: 'sis', step: 10 } }
  expect((await run(chain(diverging), second)).runs).toMatchObject([
    { status: 'failed', error: expect.stringMatching(/^The earlier study "first" failed\. .*diverged/) },
  ])
  const controller = new AbortController()
  const slow = { grid: 256, method: { name: 'sis', step: 1e-4 } }
  const cancelled = await run(chain(slow), {
    ...second,
    signal: controller.signal,
    onProgress: () => controller.abort(),
  })
  expect(cancelled.runs).toMatchObject([
    { status: 'cancelled', warnings: [expect.stringContaining('"first"')] },
  ])
})

it('checks both studies before it runs either', async () => {
  const { file, results } = savedProject(chain({}, { grid: 30000 }))
  await expect(run(file, second)).rejects.toMatchObject({ problems: [{ field: 'studies[1].grid' }] })
  expect(runsIn(results)).toEqual([])
  await expect(check(chain({ grid: 30000 }), { study: 'second' })).rejects.toThrow(/"first" cannot run/)
  const { studies } = await check(chain())
  expect(studies[1].seconds).toBeGreaterThan(studies[0].seconds)
})
