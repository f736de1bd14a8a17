import { computed, onScopeDispose, watchEffect } from 'vue'
import { formatBytes, formatCount, formatSeconds } from '@/model/core/format'
import type { ResolvedStudy } from '@/model/project/resolve'
import { useAnswer } from '../state/answer'
import { call } from '../state/bridge'
import type { Editing } from '../state/editing'

/** What changes only when the solver's input does, and is undefined while there is none. */
export const inputKey = (study: ResolvedStudy | undefined): string | undefined =>
  study?.input && JSON.stringify(study.input)

/** The solver's own verdict on a study as it is edited: its size, its refusals, and the questions that it answers. */
export function useStudyCheck(editing: Editing, study: () => ResolvedStudy | undefined) {
  const key = computed(() => inputKey(study()))
  const { answer, problems } = useAnswer(
    () => key.value,
    () => call('check', { document: editing.document, study: study()!.id }),
    500,
  )
  watchEffect(() => (editing.furtherProblems.value = problems.value))
  onScopeDispose(() => (editing.furtherProblems.value = []))
  const faults = computed(() => [
    ...new Set([...editing.project.generalProblems, ...(study()?.problems ?? []), ...problems.value]),
  ])
  const size = computed(() => {
    if (!answer.value || faults.value.length) return ''
    const { unknowns, bytes, seconds } = answer.value.estimate
    return `${formatCount(unknowns)} unknowns · ${formatBytes(bytes)} · about ${formatSeconds(Math.max(0.1, seconds))}`
  })
  return { faults, size, inspections: computed(() => answer.value?.inspections ?? []) }
}
