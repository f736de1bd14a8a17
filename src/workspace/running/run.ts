import { availableParallelism } from 'node:os'
import type { Figure } from '@/model/api/figure'
import type { Checkpoint, StoredRun } from '@/model/api/result'
import type { JsonObject } from '@/model/core/json'
import { describeMemoryStop } from '@/model/core/limits'
import { InputError, messageOf } from '@/model/core/problem'
import {
  locateProblem,
  type ResolvedProject,
  type ResolvedStudy,
  type RunnableStudy,
} from '@/model/project/resolve'
import { memoryLimit } from '@/solver/process/memory'
import type { RunJob } from '@/solver/process/messages'
import { CheckpointFile } from '../results/checkpoints'
import type { ResultStore } from '../results/store'
import { program } from '../version'
import { gatherEarlier } from './earlier'
import type { Ending, RunOptions } from './run-options'
import { overMemoryLimit } from './solver-process'
import { markUnderWay } from './under-way'

export const defaultThreads = (): number => Math.min(availableParallelism(), 8)

/** Owns one solver process from its start to its end, whatever that is. */
function superviseSolver(
  job: RunJob,
  options: RunOptions,
  save: (state: Checkpoint) => void,
): Promise<Ending> {
  const { startSolver, signal, stopSignal, onProgress } = options
  const start = performance.now()
  let figures: Figure[] = []
  return new Promise((resolve) => {
    function end(ending: Ending): void {
      stopSignal?.removeEventListener('abort', endUnanswered)
      signal?.removeEventListener('abort', cancel)
      solver.kill()
      resolve(ending)
    }
    function endUnanswered(): void {
      const warnings = [
        'The run was stopped in the middle of a step, so only its last preview is kept. Resume it, and cancel once, for a result that can be exported in full.',
      ]
      const outcome = { status: 'cancelled' as const, results: {}, figures, warnings }
      end({ type: 'done', outcome, seconds: (performance.now() - start) / 1000, peakBytes: 0 })
    }
    function cancel(): void {
      solver.send({ type: 'cancel' })
    }
    const solver = startSolver({
      onMessage(message) {
        if (message.type === 'progress') {
          figures = message.figures ?? figures
          onProgress?.(message)
        } else if (message.type === 'checkpoint') save(message.checkpoint)
        else if (message.type !== 'answer') end(message)
      },
      onExit(how) {
        if (how === overMemoryLimit) return end({ type: 'failed', error: describeMemoryStop(memoryLimit()) })
        if (signal?.aborted) return endUnanswered()
        const advice = 'It may have run out of memory: resume the run, or make it smaller.'
        end({ type: 'failed', error: `The solver stopped without a result (${how}). ${advice}` })
      },
    })
    solver.send({ type: 'run', ...job })
    stopSignal?.addEventListener('abort', endUnanswered)
    if (stopSignal?.aborted) endUnanswered()
    else if (signal?.aborted) cancel()
    else signal?.addEventListener('abort', cancel)
  })
}

function parametersOf({ scope }: ResolvedProject): JsonObject {
  return Object.fromEntries([...scope].map(([name, [re, im]]) => [name, im === 0 ? re : [re, im]]))
}

/** The record of a run that has given nothing yet. */
export function recordOf(project: ResolvedProject, study: ResolvedStudy, started: Date): StoredRun {
  return {
    study: study.id,
    kind: study.kind?.name ?? '',
    program,
    started: started.toISOString(),
    seconds: (Date.now() - started.getTime()) / 1000,
    status: 'failed',
    warnings: [],
    evidence: [],
    units: project.units,
    parameters: parametersOf(project),
    input: study.input ?? {},
    results: {},
    figures: [],
    arrays: {},
    parts: [],
  }
}

async function runAndSave(
  project: ResolvedProject,
  study: RunnableStudy,
  store: ResultStore,
  options: RunOptions,
): Promise<{ name: string; run: StoredRun }> {
  await store.prepare()
  const job = { kind: study.kind.name, input: study.input }
  const checkpoint = store.isOnDisk ? new CheckpointFile(store, study) : undefined
  const resume = options.resume ? await checkpoint?.read() : undefined
  const notes = new Set<string>()
  if (options.resume && !resume) notes.add('There was no checkpoint for this input, so the run began afresh.')
  const source = { project, stores: options.earlierStores ?? [store], run: runStudy.bind(null, project) }
  // A checkpoint holds what the run took from earlier results.
  const { earlier, ending: unstarted } = resume ? {} : await gatherEarlier(source, study, options)
  const started = new Date()
  const ending =
    unstarted ??
    (await superviseSolver(
      {
        ...job,
        resume,
        earlier,
        threads: options.threads ?? defaultThreads(),
        previews: options.previews ?? false,
      },
      options,
      (state) =>
        checkpoint?.write(state, (error) => notes.add(`No checkpoint was kept. ${messageOf(error)}`)),
    ))
  await checkpoint?.settled()
  if (ending.type === 'refused') {
    throw new InputError(ending.problems.map((problem) => locateProblem(study, problem)))
  }
  const run: StoredRun = { ...recordOf(project, study, started), label: options.label }
  if (ending.type === 'failed') run.error = ending.error
  else {
    const given = Object.entries(ending.outcome).filter(([, value]) => value !== undefined)
    Object.assign(run, Object.fromEntries(given), {
      seconds: ending.seconds,
      peakBytes: ending.peakBytes || undefined,
    })
  }
  run.warnings = [...run.warnings, ...notes]
  const name = await store.save(run, options.name)
  if (run.status !== 'cancelled' && run.status !== 'failed') await checkpoint?.remove()
  return { name, run }
}

/** Runs a study in a process of its own and saves the run, a failed one too. Refused input throws. */
export function runStudy(
  project: ResolvedProject,
  study: RunnableStudy,
  store: ResultStore,
  options: RunOptions,
): Promise<{ name: string; run: StoredRun }> {
  const running = runAndSave(project, study, store, options)
  markUnderWay(store, study, running)
  return running
}
