import { onScopeDispose, ref, shallowRef, watch } from 'vue'
import { problemsOf, type Problem } from '@/model/core/problem'

/**
 * The newest answer to a question that keeps changing, asked at most once in `interval` ms. A late answer never
 * replaces a newer one. While the question is undefined, the last answer stays.
 */
export function useAnswer<Question, Answer>(
  question: () => Question | undefined,
  ask: (question: Question) => Promise<Answer | null>,
  interval = 0,
) {
  const answer = shallowRef<Answer>()
  const problems = shallowRef<Problem[]>([])
  const isWaiting = ref(false)
  let [asked, shown, askedAt] = [0, 0, -Infinity]
  let timer: ReturnType<typeof setTimeout> | undefined

  async function send(): Promise<void> {
    timer = undefined
    askedAt = performance.now()
    const current = question()
    const number = ++asked
    isWaiting.value = current !== undefined
    const outcome =
      current === undefined
        ? { value: answer.value, faults: [] }
        : await ask(current).then(
            (value) => ({ value, faults: [] }),
            (error: unknown) => ({ value: answer.value, faults: problemsOf(error) }),
          )
    if (number === asked) isWaiting.value = false
    if (number < shown || outcome.value === null) return
    shown = number
    answer.value = outcome.value
    problems.value = outcome.faults
  }

  function schedule(): void {
    timer ??= setTimeout(send, Math.max(0, askedAt + interval - performance.now()))
  }
  watch(question, schedule, { immediate: true })
  onScopeDispose(() => clearTimeout(timer))
  return { answer, problems, isWaiting, askAgain: schedule }
}
