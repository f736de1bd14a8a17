import { nextTick } from 'vue'
import { isWithin } from '@/model/core/problem'

/** Scrolls to the control of a field, or of the nearest field that holds it, and marks it for a moment. */
export async function revealField(field: string, takeFocus = false): Promise<void> {
  await nextTick()
  const root = document.querySelector('dialog[open]') ?? document
  const holders = [...root.querySelectorAll<HTMLElement>('[data-path]')].filter(({ dataset }) =>
    isWithin(field, dataset.path!),
  )
  const element = holders.at(-1)
  element?.scrollIntoView({ block: 'nearest' })
  element?.animate({ background: ['var(--chosen)', 'transparent'] }, 1400)
  if (takeFocus) element?.querySelector<HTMLElement>('input, select')?.focus()
}
