// The runs that are under way, so that a study which starts from one of them waits for it, and does not repeat it.
import type { StoredRun } from '@/model/api/result'
import type { RunnableStudy } from '@/model/project/resolve'
import { hasSameInput } from '@/model/project/staleness'
import type { ResultStore } from '../results/store'

interface Entry {
  study: RunnableStudy
  /** Undefined if it is refused. */
  ending: Promise<StoredRun | undefined>
}

const entriesByStore = new WeakMap<ResultStore, Set<Entry>>()

export function markUnderWay(
  store: ResultStore,
  study: RunnableStudy,
  running: Promise<{ run: StoredRun }>,
): void {
  const entries = entriesByStore.get(store) ?? new Set()
  const ending = running.then(
    ({ run }) => run,
    () => undefined,
  )
  const entry = { study, ending: ending.finally(() => entries.delete(entry)) }
  entriesByStore.set(store, entries.add(entry))
}

/** The end of a run of this study, with this input, that is under way in a store. */
export function findUnderWay(store: ResultStore, wanted: RunnableStudy): Entry['ending'] | undefined {
  const isWanted = ({ study: { id, kind, input } }: Entry) =>
    id === wanted.id && hasSameInput({ kind: kind.name, input }, wanted)
  return [...(entriesByStore.get(store) ?? [])].find(isWanted)?.ending
}
