// A sweep's points as Slurm job arrays. Each array is a folder with a batch.json, written before it is submitted,
// so that a later command can pick it up by the job's name.
import { randomBytes } from 'node:crypto'
import { readdir, readFile } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { hasResult, type PointResult } from '@/figures/sweep/figures'
import type { ClusterSettings } from '@/model/api/requests'
import { InputError } from '@/model/core/problem'
import type { ProjectDocument } from '@/model/project/document'
import { meaningOf } from '@/model/project/meaning'
import { findStudy } from '@/model/project/resolve'
import { projectAt, type SweepPlan, type SweepPoint } from '@/model/sweep/plan'
import { ensureFolder, writeAtomically } from '../files/atomic'
import { discard } from '../files/locks'
import { ResultStore } from '../results/store'
import { Inspector } from '../running/inspector'
import type { StartSolver } from '../running/solver-process'
import {
  cancelArray,
  hasSlurm,
  isActive,
  largestArray,
  shellWord,
  submitArray,
  taskStates,
} from './slurm-commands'
import { Sweep, type PointRunner } from './sweep'

interface Batch {
  name: string
  document: ProjectDocument
  /** Its points are the array's tasks, in order. */
  plan: SweepPlan
  threads: number
}

export interface SlurmOptions extends ClusterSettings {
  /** How a node starts Fieldform. */
  command: string[]
  startSolver: StartSolver
  threads?: number
}

const batchesFolder = (sweep: Sweep) => join(sweep.store.folder, '.slurm')
/** How long a shared folder may take to show a finished task's result, and the cluster to answer again. */
const [folderDelay, patience] = [60_000, 600_000]
/** Results are looked for in the folder. The controller serves everyone, and is asked only for what has failed. */
const [folderInterval, firstQueueInterval, longestQueueInterval] = [1000, 10_000, 60_000]

const endings: Record<string, string | undefined> = {
  TIMEOUT: 'The job timed out. Give it more with --time.',
  OUT_OF_MEMORY: 'The job ran out of memory. Give it more with --memory.',
  CANCELLED: 'The job was cancelled.',
  COMPLETED: 'The job ended, but its result did not appear. Check that the nodes share this folder.',
}

async function readBatch(folder: string): Promise<Batch> {
  return JSON.parse(await readFile(join(folder, 'batch.json'), 'utf8')) as Batch
}

/** What one task of an array does, on its node. */
export async function runTask(folder: string, index: number, startSolver: StartSolver): Promise<void> {
  const { document, plan, threads } = await readBatch(folder)
  const sweep = new Sweep(document, plan, new ResultStore(resolve(folder, '../../../..')))
  await sweep.runPoint(plan.points[index], { startSolver, threads })
}

/** Twice the largest estimate among the first, middle and last point, and room for the command itself. */
async function defaultMemory(sweep: Sweep, points: SweepPoint[], startSolver: StartSolver): Promise<string> {
  const inspector = new Inspector(startSolver)
  let bytes = 0
  for (const point of [points[0], points[points.length >> 1], points.at(-1)!]) {
    const { kind, input } = findStudy(projectAt(sweep.document, point), sweep.plan.study)
    const checked =
      kind && input && (await inspector.check({ kind: kind.name, input }).catch(() => undefined))
    bytes = Math.max(bytes, checked?.estimate.bytes ?? 0)
  }
  inspector.dispose()
  return `${Math.ceil((2 * bytes) / 2 ** 20) + 200}M`
}

async function submit(
  sweep: Sweep,
  points: SweepPoint[],
  options: SlurmOptions,
  batches: Batch[],
  signal: AbortSignal,
) {
  const { partition, account, time, command, threads = 1 } = options
  const mem = options.memory || (await defaultMemory(sweep, points, options.startSolver))
  const size = await largestArray()
  for (const { name } of points) await sweep.store.remove(name)
  for (let first = 0; first < points.length && !signal.aborted; first += size) {
    const plan = { ...sweep.plan, points: points.slice(first, first + size) }
    const batch = {
      name: `fieldform-${randomBytes(6).toString('hex')}`,
      document: sweep.document,
      plan,
      threads,
    }
    const folder = join(batchesFolder(sweep), batch.name)
    const script = [
      '#!/bin/sh',
      `exec >${shellWord(folder)}/"$SLURM_ARRAY_TASK_ID".log 2>&1`,
      `exec ${[...command, 'sweep-task', folder].map(shellWord).join(' ')} "$SLURM_ARRAY_TASK_ID"\n`,
    ]
    await ensureFolder(await sweep.store.admit(folder))
    await writeAtomically(join(folder, 'batch.json'), JSON.stringify(batch))
    await writeAtomically(join(folder, 'job.sh'), script.join('\n'))
    const settings = { partition, account, time, mem, 'cpus-per-task': String(threads) }
    await submitArray(batch.name, plan.points.length, settings, join(folder, 'job.sh'))
    batches.push(batch)
  }
}

function inputAt(document: ProjectDocument, { study }: SweepPlan, point: SweepPoint): string | undefined {
  const { kind, input } = findStudy(projectAt(document, point), study)
  return kind && input && meaningOf(kind, input)
}

/** The arrays that an earlier command left, and the names of the points that they are still working on. */
async function pickUp(sweep: Sweep) {
  const batches: Batch[] = []
  const underWay = new Set<string>()
  const names = await readdir(await sweep.store.admitAll(batchesFolder(sweep))).catch(() => [])
  const queue = await taskStates(names.filter((name) => !name.startsWith('.')))
  for (const name of names) {
    const batch = await readBatch(join(batchesFolder(sweep), name)).catch(() => undefined)
    const active = batch?.plan.points.filter((_, index) => isActive(queue.get(name)?.get(index))) ?? []
    const isCurrent = (point: SweepPoint) =>
      inputAt(batch!.document, batch!.plan, point) === inputAt(sweep.document, sweep.plan, point)
    if (batch && active.length > 0 && active.every(isCurrent)) {
      batches.push(batch)
      for (const point of active) underWay.add(point.name)
      continue
    }
    if (batch && active.length > 0) await cancelArray(batch.name)
    await discard(join(batchesFolder(sweep), name))
  }
  return { batches, underWay }
}

async function failureOf(
  sweep: Sweep,
  batch: Batch,
  index: number,
  state: string | undefined,
): Promise<string> {
  const log = await sweep.store
    .admit(join(batchesFolder(sweep), batch.name, `${index}.log`))
    .then((path) => readFile(path, 'utf8'))
    .catch(() => undefined)
  // Slurm keeps no record of a task that is cancelled while it waits.
  if (state === undefined && log === undefined) return 'The job was cancelled before it started.'
  const cause =
    endings[state ?? ''] ?? `The job ended without a result${state ? `, in the state ${state}` : ''}.`
  return `${cause} ${log?.trim().slice(-400) ?? ''}`.trim()
}

async function follow(
  sweep: Sweep,
  batches: Batch[],
  open: Set<string>,
  signal: AbortSignal,
  onPoint: (point: PointResult) => void,
) {
  // A point that was submitted twice belongs to the later array.
  const tasks = new Map(
    batches.flatMap((batch) =>
      batch.plan.points.map((point, index) => [point.name, { batch, point, index }]),
    ),
  )
  const endedAt = new Map<string, number>()
  let answeredAt = Date.now()
  let [askedAt, interval] = [Date.now(), firstQueueInterval]
  const seen = new Set<string>()
  while (open.size > 0 && !signal.aborted) {
    await pause(folderInterval, undefined, { signal }).catch(() => {})
    for (const name of await sweep.store.names()) {
      if (!open.has(name) || seen.has(name)) continue
      seen.add(name)
      const result = await sweep.read(tasks.get(name)!.point)
      if (hasResult(result) && open.delete(name)) onPoint(result)
    }
    if (open.size === 0 || Date.now() - askedAt < interval) continue
    askedAt = Date.now()
    interval = Math.min(longestQueueInterval, 1.2 * interval)
    let states: Map<string, Map<number, string>>
    try {
      states = await taskStates(batches.map(({ name }) => name))
      answeredAt = Date.now()
    } catch (error) {
      if (Date.now() - answeredAt > patience) throw error
      continue
    }
    for (const name of open) {
      const { batch, point, index } = tasks.get(name)!
      const state = states.get(batch.name)!.get(index)
      if (isActive(state)) continue
      const result = await sweep.read(point)
      if (!endedAt.has(name)) endedAt.set(name, Date.now())
      if (!result.run && state === 'COMPLETED' && Date.now() - endedAt.get(name)! < folderDelay) continue
      open.delete(name)
      // A solver that Slurm ends may be seen to crash first; Slurm knows the cause.
      const isSound = hasResult(result) || (result.run && (state === 'COMPLETED' || state === undefined))
      onPoint(isSound ? result : await sweep.markFailed(point, await failureOf(sweep, batch, index, state)))
    }
  }
}

export function slurmRunner(options: SlurmOptions): PointRunner {
  if (!hasSlurm()) {
    const remedy = 'Run this on a login node of the cluster, or leave out --slurm.'
    throw new InputError({ field: '--slurm', problem: 'There is no sbatch on the PATH.', remedy })
  }
  return async (sweep, points, signal, onPoint) => {
    const { batches, underWay } = await pickUp(sweep)
    const fresh: SweepPoint[] = []
    const open = new Set(points.map(({ name }) => name))
    for (const point of points.filter(({ name }) => !underWay.has(name))) {
      // Its task may have ended between the look at the folder and the look at the queue.
      const result = await sweep.read(point)
      if (!result.run || result.run.status === 'failed' || result.run.status === 'cancelled')
        fresh.push(point)
      else if (open.delete(point.name)) onPoint(result)
    }
    if (fresh.length > 0) await submit(sweep, fresh, options, batches, signal)
    await follow(sweep, batches, open, signal, onPoint)
    if (signal.aborted) for (const { name } of batches) await cancelArray(name)
    else for (const { name } of batches) await discard(join(batchesFolder(sweep), name))
  }
}
