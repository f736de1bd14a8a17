import { inject, provide, ref, watch, type InjectionKey, type Ref } from 'vue'
import { followPath } from '@/model/core/json'
import { formatPath, parsePath } from '@/model/core/problem'
import type { Editing } from '../state/editing'

const key: InjectionKey<Ref<string | undefined>> = Symbol('selection')

/** The selection of the view around a form, which the form's rows share with the drawing. */
export const useSharedSelection = (): Ref<string | undefined> => inject(key, ref<string>())

/** The path of what is selected on a drawing. It follows that thing through every edit, and ends with it. */
export function useSelection(editing: Editing): Ref<string | undefined> {
  const selected = ref<string>()
  watch(
    () => editing.document,
    (after, before) => {
      const path = selected.value && followPath(before, after, parsePath(selected.value))
      selected.value = path ? formatPath(path) : undefined
    },
    { flush: 'sync' },
  )
  provide(key, selected)
  return selected
}
