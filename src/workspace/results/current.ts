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
  file: string,
  allowStale = false,
) {
  const { records, damaged } = await store.list()
  const { current, any } = newestResult(records, project, study)
  if (current || (any && allowStale)) return (current ?? any)!.name
  const command = `Run it first: fieldform run "${file}" --study "${study}".`
  throw new InputError({
    field: '',
    problem: [
      ...damaged,
      any
        ? `The result of "${study}" is stale: its input has changed since.`
        : `The study "${study}" has no result yet in ${store.folder}.`,
    ].join(' '),
    remedy: any
      ? `${command} Or add --allow-stale.`
      : `${command} If the project was moved or renamed, move its results too.`,
  })
}
