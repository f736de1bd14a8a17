import { differences } from '../json'
import type { RunRecord } from '../result'
import type { ResolvedProject, ResolvedStudy } from './resolve'
import { completedInput } from './varied'

/** Whether a run had the input that the study has now. Keys added since it was saved take their defaults. */
export function hasSameInput(run: Pick<RunRecord, 'kind' | 'input'>, study: ResolvedStudy): boolean {
  if (!study.input || study.kind?.name !== run.kind) return false
  if (differences(run.input, study.input).length === 0) return true
  return differences(completedInput(study.kind, run.input), study.input).length === 0
}

export function isStale(run: RunRecord, project: ResolvedProject): boolean {
  const study = project.studies.find(({ id }) => id === run.study)
  return !study || run.units !== project.units || !hasSameInput(run, study)
}

/** The newest of a study's runs that ended by itself, or else the newest that was cancelled. */
export function bestRun<Run extends RunRecord>(oldestFirst: Run[], study: string): Run | undefined {
  const usable = oldestFirst.filter((run) => run.study === study && run.status !== 'failed')
  return usable.findLast((run) => run.status !== 'cancelled') ?? usable.at(-1)
}
