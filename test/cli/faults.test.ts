import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { ResultStore } from '@/workspace/results/store'
import { builtCommand, runProgram } from '../support/programs.js'
import { childrenOf, fieldform, isAlive, savedProject, smallBeam, startFieldform } from '../support/projects'

const patience = { timeout: 60_000, interval: 20 }
const longBeam = (maxIterations) =>
  smallBeam({ cells: [180, 60], maxIterations, method: { name: 'density', radius: 0.6, tolerance: 1e-9 } })

async function startRun(file, until) {
  const started = startFieldform(['run', file, '--json', '--threads', '1'])
  await expect.poll(() => until(started.printed.errors), patience).toBe(true)
  return { ...started, solver: childrenOf(started.child.pid)[0] }
}

it('shows a killed solver as a failed run', async () => {
  const { ended, solver } = await startRun(savedProject(longBeam(5000)).file, Boolean)
  process.kill(solver, 'SIGKILL')
  const { status, output } = await ended
  expect(status).toBe(1)
  expect(JSON.parse(output).runs).toMatchObject([
    { status: 'failed', error: expect.stringMatching(/stopped without a result/) },
  ])
})

it('keeps the last state of an interrupted run', async () => {
  const { child, ended } = await startRun(savedProject(longBeam(5000)).file, (errors) =>
    /Iteration/.test(errors),
  )
  child.kill('SIGINT')
  const [run] = JSON.parse((await ended).output).runs
  expect(run).toMatchObject({ status: 'cancelled', results: { compliance: expect.any(Number) } })
  expect(existsSync(join(run.folder, 'density.npy'))).toBe(true)
})

it('resumes a killed command to the result of an unbroken run, and leaves no solver behind', async () => {
  const { file, results } = savedProject(longBeam(220))
  const checkpoints = join(results, '.checkpoints')
  const hasCheckpoint = () =>
    existsSync(checkpoints) && readdirSync(checkpoints).some((name) => !name.startsWith('.'))
  const { child, solver } = await startRun(file, hasCheckpoint)
  child.kill('SIGKILL')
  await expect.poll(() => isAlive(solver), patience).toBe(false)
  const [resumed, unbroken] = [['--resume'], []].map(
    (flags) => fieldform('run', file, '--json', ...flags).json.runs[0],
  )
  expect(resumed.warnings).toEqual(unbroken.warnings)
  expect(Math.abs(resumed.results.compliance / unbroken.results.compliance - 1)).toBeLessThan(1e-9)
})

it('leaves whole runs only, whenever the command is killed', async () => {
  const { file, results } = savedProject(smallBeam({ maxIterations: 3 }))
  const text = readFileSync(file, 'utf8')
  const { seconds } = runProgram(process.execPath, [builtCommand, 'run', file])
  const isSaving = () => readdirSync(results).some((name) => name.startsWith('.partial'))
  for (const [round, share] of fc.sample(fc.nat(100), { seed: 7, numRuns: 10, unbiased: true }).entries()) {
    const { child, ended } = startFieldform(['run', file])
    const before = readdirSync(results).join()
    // Every other kill waits for the moment of saving.
    if (round % 2) await pause(10 * seconds * share)
    else
      while (child.exitCode === null && !(isSaving() && readdirSync(results).join() !== before))
        await pause(1)
    child.kill('SIGKILL')
    await ended
  }
  expect(fieldform('run', file).status).toBe(0)
  const store = new ResultStore(results)
  const { records, damaged } = await store.list()
  for (const { name } of records) expect((await store.read(name)).arrays.density.shape).toEqual([12, 36])
  expect([damaged, isSaving(), readFileSync(file, 'utf8')]).toEqual([[], false, text])
})

it('keeps the file that an export would replace when the disk fills up', () => {
  const { file, folder } = savedProject(smallBeam({ maxIterations: 3 }))
  const target = join(folder, 'figure.png')
  fieldform('run', file)
  fieldform('export', file, '--to', target, '--width', '100')
  const before = [readFileSync(target), readdirSync(folder)]
  // The shell's limit on the size of files stands in for a full disk.
  const script = 'trap "" XFSZ; ulimit -f 8; exec "$@"'
  const limited = () =>
    runProgram('sh', ['-c', script, 'sh', process.execPath, builtCommand, 'export', file, '--to', target])
  expect(limited).toThrow(/the disk is full/)
  expect([readFileSync(target), readdirSync(folder)]).toEqual(before)
})

it('waits for a step of any length after Ctrl+C, even one that is passed on twice, and stops at the next', async () => {
  const interrupt = async (isImpatient) => {
    const { file, folder } = savedProject(longBeam(5000))
    const { child, ended, printed, solver } = await startRun(file, (errors) =>
      isImpatient ? errors !== '' : /Iteration/.test(errors),
    )
    // A solver that is paused stands in for one within a long step.
    process.kill(solver, 'SIGSTOP')
    child.kill('SIGINT')
    await expect.poll(() => printed.errors, patience).toMatch(/Finishing the step/)
    child.kill('SIGINT')
    await pause(700)
    if (isImpatient) child.kill('SIGINT')
    else process.kill(solver, 'SIGCONT')
    const [run] = JSON.parse((await ended).output).runs
    return { run, exportStatus: () => fieldform('export', file, '--to', join(folder, 'a.vti')).status }
  }
  const waited = await interrupt(false)
  expect([waited.run.status, waited.run.results.compliance > 0, waited.exportStatus()]).toEqual([
    'cancelled',
    true,
    0,
  ])
  expect((await interrupt(true)).run).toMatchObject({
    status: 'cancelled',
    warnings: [expect.stringMatching(/middle of a step/)],
  })
})

it.runIf(process.platform === 'linux')('runs and exports under ulimit -v', () => {
  const { file, folder } = savedProject(smallBeam({ maxIterations: 3 }))
  const limited = (...args) =>
    runProgram('sh', ['-c', 'ulimit -v 4000000; exec "$@"', 'sh', process.execPath, builtCommand, ...args])
  expect(
    JSON.parse(limited('run', file, '--json', '--threads', '8').output).runs[0].results.compliance,
  ).toBeGreaterThan(0)
  expect(limited('export', file, '--to', join(folder, 'a.png'), '--width', '100').output).toMatch(/^Wrote/)
})

it('stops a run that outgrows the memory limit, and names the remedy', async () => {
  const { file } = savedProject(smallBeam({ cells: [600, 200], method: 'density' }))
  const env = { ...process.env, FIELDFORM_MEMORY_LIMIT: '120' }
  const { status, output } = await startFieldform(['run', file, '--json', '--threads', '1'], { env }).ended
  expect([status, JSON.parse(output).runs[0].error]).toEqual([
    1,
    expect.stringMatching(/limit of 120 MB of memory.*coarser mesh/),
  ])
})
