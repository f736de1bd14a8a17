import { shallowRef } from 'vue'
import { InputError, labelledProblemText, problemsOf } from '@/model/core/problem'

export interface Notice {
  text: string
  isError?: boolean
  /** It is offered while it `applies`, and never in another project. */
  action?: { label: string; perform(): void; applies?(): boolean }
}

export const notices = shallowRef<Notice[]>([])

export function dismiss(notice: Notice): void {
  notices.value = notices.value.filter((other) => other !== notice)
}

export function dismissActions(): void {
  notices.value = notices.value.filter(({ action }) => !action)
}

/** An error stays until it is closed. */
export function notify(notice: Notice): void {
  notices.value = [...notices.value.filter(({ text }) => text !== notice.text).slice(-2), notice]
  if (!notice.isError) setTimeout(() => dismiss(notice), 4000 + 40 * notice.text.length)
}

export function reportError(error: unknown): void {
  if (!(error instanceof InputError)) console.error(error)
  notify({ text: problemsOf(error).map(labelledProblemText).join('\n'), isError: true })
}
