import { chmodSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { expect, it, vi } from 'vitest'
import { renameParameter } from '@/model/project/usage'
import { projectAt } from '@/model/sweep/plan'
import { ResultStore } from '@/workspace/results/store'
import { recordOf } from '@/workspace/running/run'
import { slurmRunner } from '@/workspace/sweeps/slurm'
import { taskStates } from '@/workspace/sweeps/slurm-commands'
import { runSweep, Sweep } from '@/workspace/sweeps/sweep'
import { scratchFolder, smallBeam } from '../../support/projects'

const document = smallBeam(
  {},
  { sweeps: [{ id: 's', study: 'beam', vary: { load: [1, 2], share: [0.3, 0.4] } }] },
)
const { signal } = new AbortController()

function savePoint(sweep, point) {
  const project = projectAt(sweep.document, point)
  const arrays = { density: { shape: [100], data: new Float64Array(100) } }
  const figures = [{ type: 'table', name: 't', columns: [], rows: [new Float64Array(2000)] }]
  const run = { ...recordOf(project, project.studies[0], new Date()), status: 'converged', arrays, figures }
  return sweep.store.save(run, point.name)
}

/** Runs the sweep, and gives the names of the points that had to be computed. */
async function computed(sweep) {
  const names = []
  const runner = async (_, points) => {
    for (const point of points) names.push(await savePoint(sweep, point))
  }
  await runSweep(sweep, runner, signal, () => {})
  return names
}

async function finishedSweep() {
  const sweep = Sweep.saved(document, 's', new ResultStore(scratchFolder()))
  return { sweep, names: await computed(sweep) }
}

it('keeps its points when its parameters are renamed or reordered, and not when the study changes', async () => {
  const { results } = (await finishedSweep()).sweep
  const renamed = renameParameter(document, 'load', 'force')
  const reordered = {
    ...renamed,
    sweeps: [{ id: 's', study: 'beam', vary: { share: [0.3, 0.4], force: [1, 2, 3] } }],
  }
  expect(await computed(Sweep.saved(renamed, 's', results))).toEqual([])
  expect(await computed(Sweep.saved(reordered, 's', results))).toEqual([
    'share=0.3,force=3',
    'share=0.4,force=3',
  ])
  const changed = { ...renamed, studies: [{ ...renamed.studies[0], maxIterations: 7 }] }
  expect(await computed(Sweep.saved(changed, 's', results))).toHaveLength(4)
})

it('computes a point again, whichever of its files is damaged', async () => {
  const { sweep, names } = await finishedSweep()
  await sweep.readAll()
  const fileOf = (index, name) => join(sweep.store.pathOf(names[index]), name)
  truncateSync(fileOf(0, 'density.npy'), 300)
  truncateSync(fileOf(1, 'figures.json'), 10)
  rmSync(fileOf(2, 'figures/0.npy'))
  expect((await sweep.present()).summary).toMatch(/1 of 4 points.*Damaged.*: 3/)
  expect(await computed(sweep)).toEqual(names.slice(0, 3))
})

it('never replaces a point that a newer program saved', async () => {
  const { sweep, names } = await finishedSweep()
  const file = join(sweep.store.pathOf(names[0]), 'run.json')
  const newer = readFileSync(file, 'utf8').replace('"version": 1', '"version": 2')
  writeFileSync(file, newer)
  expect(await computed(sweep)).toEqual([])
  expect((await sweep.present()).summary).toMatch(/newer Fieldform, and left untouched: 1/)
  await expect(savePoint(sweep, sweep.plan.points[0])).rejects.toThrow(/newer Fieldform/)
  expect(readFileSync(file, 'utf8')).toBe(newer)
})

it("follows a cluster's points in the folder, and asks the queue only about the user's own jobs", async () => {
  const folder = scratchFolder()
  const log = join(folder, 'log')
  for (const name of ['sbatch', 'squeue', 'scontrol']) {
    writeFileSync(join(folder, name), `#!/bin/sh\necho ${name} "$@" >>'${log}'\necho '0-1 PENDING a'\n`)
    chmodSync(join(folder, name), 0o755)
  }
  writeFileSync(log, '')
  vi.stubEnv('PATH', `${folder}${delimiter}${process.env.PATH}`)
  const sweep = Sweep.saved(document, 's', new ResultStore(scratchFolder()))
  const running = runSweep(sweep, slurmRunner({ command: ['fieldform'], memory: '1G' }), signal, () => {})
  await expect.poll(() => readFileSync(log, 'utf8'), { timeout: 30_000 }).toContain('sbatch')
  for (const point of sweep.plan.points) await savePoint(sweep, point)
  expect((await running).map(({ run }) => run.status)).toEqual(Array(4).fill('converged'))
  expect(readFileSync(log, 'utf8')).not.toContain('squeue')
  expect([...(await taskStates(['a', 'b'])).values()].map(({ size }) => size)).toEqual([2, 0])
  expect(readFileSync(log, 'utf8')).toContain(`--user=${process.getuid()} --name=a,b`)
})
