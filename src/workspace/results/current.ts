import type { NamedRecord } from '@/model/api/requests'
import { InputError } from '@/model/core/problem'
import type { ResolvedProject } from '@/model/project/resolve'
import { bestRun, isStale, ownerOf } from '@/model/project/staleness'
import type { ResultStore } from './store'

/** The newest result of a study that is current, or else its newest stale one. */
export function newestResult(records: NamedRecord[], project: ResolvedProject, study: string) {
  const current = bestRun(
    records.filter((record) => !isStale(record, project)),
    study,
  )
  return {
    current,
    any:
      current ??
      bestRun(
        records.filter((record) => ownerOf(record, project)),
        study,
      ),
  }
}

/** The name of the run to export. If there is none, the message says what to run. */
export async function runToExport(
  store: ResultStore,
  project: ResolvedProject,
  study: string,
  file: string | undefined,
  allowStale = false,
) {
  const { records, damaged } = await store.list()
  const { current, any } = newestResult(records, project, study)
  if (current || (any && allowStale)) return (current ?? any)!.name
  const command = file ? `Run it first: fieldform run "${file}" --study "${study}".` : 'Run it first.'
  const where = store.isOnDisk ? ` in ${store.folder}` : ''
  const elsewhere = file
    ? 'If the project was moved or renamed, move its results too.'
    : 'Or give the result that "run" has returned.'
  throw new InputError({
    field: '',
    problem: [
      ...damaged,
      any
        ? `The result of "${study}" is stale: its input has changed since.`
        : `The study "${study}" has no result yet${where}.`,
    ].join(' '),
    remedy: `${command} ${any ? 'Or add --allow-stale.' : elsewhere}`,
  })
}
