// What a call returns is plain data, as `--json` prints it. Where it came from is remembered here, beside it.
import type { NamedRecord } from '@/model/api/requests'
import type { RunRecord } from '@/model/api/result'
import { isObject } from '@/model/core/json'
import { InputError } from '@/model/core/problem'
import { readRun } from '@/workspace/results/run-folder'
import type { ResultStore } from '@/workspace/results/store'
import type { ProjectOptions, ProjectSource, ResultArray, ResultSource, Run } from './api'
import { openProject, type OpenedProject } from './project'

/** With neither `records` nor `sweep`, it stands for the project's newest results. */
export interface Origin extends OpenedProject {
  /** The runs that it stands for, by their names in `store`. */
  records?: NamedRecord[]
  /** The id of the sweep in `document` that it stands for. */
  sweep?: string
}

const origins = new WeakMap<object, Origin>()

export function withOrigin<Result extends object>(result: Result, origin: Origin): Result {
  origins.set(result, origin)
  return result
}

/** All that is known of a run that a call has returned. */
export function fullRecord(run: Run): NamedRecord {
  return origins.get(run)!.records![0]
}

/** A run as `--json` prints it: no key is undefined, and a number that is not finite is null. */
export function runAsJson(record: RunRecord, store: ResultStore, name: string): Run {
  const { study, kind, status, seconds, peakBytes, error, warnings, results } = record
  const folder = store.isOnDisk ? store.pathOf(name) : undefined
  const run = { study, kind, status, folder, seconds, peakBytes, error, warnings, results }
  return JSON.parse(JSON.stringify(run)) as Run
}

function unknownResult(): InputError {
  return new InputError({
    field: '',
    problem: 'This is not a result that "run" or "sweep" has returned.',
    remedy: 'Give that object itself, or one of its runs, and not a copy.',
  })
}

export async function openSource(source: ResultSource, options: ProjectOptions): Promise<Origin> {
  const origin = typeof source === 'object' ? origins.get(source) : undefined
  if (!origin) {
    if (isObject(source) && !('format' in source) && ('runs' in source || 'results' in source))
      throw unknownResult()
    return openProject(source as ProjectSource, options)
  }
  const chooser = (['set', 'out'] as const).find((key) => options[key] !== undefined)
  if (!chooser) return origin
  const problem = `The option "${chooser}" chooses among a project's results, but a result is given.`
  throw new InputError({ field: `--${chooser}`, problem, remedy: 'Leave it out, or give the project.' })
}

/** A run that the command has printed will do too, since it names its folder. */
export async function readRunArrays(run: Run<unknown>): Promise<Record<string, ResultArray>> {
  if (!isObject(run) || !('status' in run)) {
    throw new InputError({
      field: '',
      problem: 'This is not a run.',
      remedy: 'Give one of the "runs" of a result.',
    })
  }
  if (run.folder !== undefined) return (await readRun(run.folder)).arrays
  const origin = origins.get(run)
  if (!origin) throw unknownResult()
  const { arrays } = await origin.store.read(origin.records![0].name)
  // The caller may write to them, and later exports read the same run.
  return structuredClone(arrays)
}
