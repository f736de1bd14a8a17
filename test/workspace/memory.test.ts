import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, expect, it, vi } from 'vitest'
import { resolveProject } from '@/model/project/resolve'
import { drive } from '@/solver/process/drive'
import { ResultStore } from '@/workspace/results/store'
import { runStudy } from '@/workspace/running/run'
import { forkSolvers } from '@/workspace/running/solver-process'
import { scratchFolder, smallBeam } from '../support/projects'

afterEach(() => void vi.unstubAllEnvs())

it.runIf(process.platform === 'linux')('ends a solver that outgrows the limit within one step', async () => {
  vi.stubEnv('FIELDFORM_MEMORY_LIMIT', '100')
  const entry = join(scratchFolder(), 'greedy.js')
  writeFileSync(entry, 'globalThis.held = new Uint8Array(2e8).fill(1); setTimeout(() => {}, 60_000)')
  const project = resolveProject(smallBeam())
  const store = new ResultStore(scratchFolder())
  const { run } = await runStudy(project, project.studies[0], store, { startSolver: forkSolvers(entry) })
  expect(run).toMatchObject({
    status: 'failed',
    error: expect.stringMatching(/limit of 100 MB.*coarser mesh/),
  })
})

it('stops any solver between two steps once its process is over the limit', async () => {
  function* endless() {
    for (;;) yield { message: 'Step' }
  }
  const driver = { send() {}, delivered: async () => {}, isCancelled: () => false, mostBytes: 2 ** 20 }
  await expect(drive(endless(), driver)).rejects.toThrow(/limit of 1 MB/)
})
