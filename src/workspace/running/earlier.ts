// Finds the results that a study starts from. A study that has no current one is run first.
import { once } from 'node:events'
import type { RunRecord, StoredRun } from '@/model/api/result'
import { quote } from '@/model/core/format'
import { InputError } from '@/model/core/problem'
import {
  locateProblem,
  runnableStudy,
  type ResolvedProject,
  type RunnableStudy,
} from '@/model/project/resolve'
import { isStale } from '@/model/project/staleness'
import type { EarlierResults } from '@/solver/solver'
import { CheckpointFile } from '../results/checkpoints'
import type { ResultStore } from '../results/store'
import { Inspector } from './inspector'
import type { Ending, RunOptions } from './run-options'
import { findUnderWay } from './under-way'

export interface EarlierSource {
  project: ResolvedProject
  /** They are searched in turn. A missing result is saved in the last. */
  stores: ResultStore[]
  run(study: RunnableStudy, store: ResultStore, options: RunOptions): Promise<{ run: StoredRun }>
}

const isComplete = ({ status }: RunRecord) => status !== 'cancelled' && status !== 'failed'

/** The newest current result that ended by itself. A damaged one counts as none. */
async function findSaved({ project, stores }: EarlierSource, id: string): Promise<StoredRun | undefined> {
  for (const store of stores) {
    const { records } = await store.list()
    const newest = records.findLast((run) => run.study === id && isComplete(run) && !isStale(run, project))
    const run = newest && (await store.read(newest.name).catch(() => undefined))
    if (run) return run
  }
  return undefined
}

/** Undefined as soon as the signal is aborted. */
async function unlessAborted<Value>(
  waiting: Promise<Value>,
  signal?: AbortSignal,
): Promise<Value | undefined> {
  if (!signal) return waiting
  if (signal.aborted) return undefined
  const settled = new AbortController()
  const aborted = once(signal, 'abort', { signal: settled.signal }).then(() => undefined)
  return Promise.race([waiting, aborted]).finally(() => settled.abort())
}

/** Bad input is refused before any time goes into the studies before it. Other faults are left to the run. */
async function checkFirst(study: RunnableStudy, { startSolver }: RunOptions): Promise<void> {
  const inspector = new Inspector(startSolver)
  try {
    await inspector.check({ kind: study.kind.name, input: study.input })
  } catch (error) {
    if (error instanceof InputError)
      throw new InputError(error.problems.map((problem) => locateProblem(study, problem)))
  } finally {
    inspector.dispose()
  }
}

/** Undefined if it is cancelled before it starts. */
async function runMissing(source: EarlierSource, earlier: RunnableStudy, options: RunOptions) {
  const { name, label, onProgress, signal, ...shared } = options
  const store = source.stores.at(-1)!
  const subject = `The earlier study ${quote(earlier.id)}`
  const resume = options.resume && store.isOnDisk && (await new CheckpointFile(store, earlier).exists())
  const underWay = findUnderWay(store, earlier)
  if (underWay) {
    onProgress?.({ message: `${subject} is still running` })
    const run = await unlessAborted(underWay, signal)
    if (run && run.status !== 'cancelled') return run
  }
  if (signal?.aborted) return undefined
  const { run } = await source.run(earlier, store, {
    ...shared,
    signal,
    resume,
    onProgress: ({ message, figures }) => onProgress?.({ message: `${subject}: ${message}`, figures }),
  })
  return run
}

/** How a study ends whose earlier one has given no result. */
function endingWithout(id: string, run: StoredRun | undefined): Ending {
  if (run?.status === 'failed')
    return { type: 'failed', error: `The earlier study ${quote(id)} failed. ${run.error}` }
  const warnings = [`The run was cancelled before the earlier study ${quote(id)} had ended.`]
  return {
    type: 'done',
    outcome: { status: 'cancelled', results: {}, figures: [], warnings },
    seconds: 0,
    peakBytes: 0,
  }
}

/** What a study starts from, or else how it ends for want of that. */
export async function gatherEarlier(
  source: EarlierSource,
  study: RunnableStudy,
  options: RunOptions,
): Promise<{ earlier?: EarlierResults; ending?: Ending }> {
  const found: [string, EarlierResults[string]][] = []
  for (const id of Object.keys(study.input.earlier ?? {})) {
    let run = await findSaved(source, id)
    if (!run) {
      await checkFirst(study, options)
      // Another run may have saved it during the check.
      run =
        (await findSaved(source, id)) ??
        (await runMissing(source, runnableStudy(source.project, id), options))
    }
    if (!run || !isComplete(run)) return { ending: endingWithout(id, run) }
    found.push([id, { status: run.status, arrays: run.arrays }])
  }
  return { earlier: Object.fromEntries(found) }
}
