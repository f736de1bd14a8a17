import type { RunRecord } from '../api/result'
import { differences } from '../core/json'
import { meaningOf } from './meaning'
import type { ResolvedProject, ResolvedStudy } from './resolve'

/** Whether a run solved the problem that the study poses now. Keys added since it was saved take their defaults. */
export function hasSameInput(run: Pick<RunRecord, 'kind' | 'input'>, study: ResolvedStudy): boolean {
  if (!study.input || study.kind?.name !== run.kind) return false
  if (differences(run.input, study.input).length === 0) return true
  return meaningOf(study.kind, run.input) === meaningOf(study.kind, study.input)
}

/** The study that a run belongs to. One of another kind, which was given its id by hand, is not it. */
export function ownerOf(run: Pick<RunRecord, 'study' | 'kind'>, project: ResolvedProject) {
  return project.studies.find(({ id, kind }) => id === run.study && (kind?.name ?? run.kind) === run.kind)
}

export function isStale(run: RunRecord, project: ResolvedProject): boolean {
  const study = ownerOf(run, project)
  return !study || run.units !== project.units || !hasSameInput(run, study)
}

/** The newest of a study's runs that ended by itself, or else the newest that was cancelled, with results if one has. */
export function bestRun<Run extends RunRecord>(oldestFirst: Run[], study: string): Run | undefined {
  const usable = oldestFirst.filter((run) => run.study === study && run.status !== 'failed')
  const hasNumbers = (run: Run) => Object.keys(run.results).length > 0
  return usable.findLast((run) => run.status !== 'cancelled') ?? usable.findLast(hasNumbers) ?? usable.at(-1)
}
