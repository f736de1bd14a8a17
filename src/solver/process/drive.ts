import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Outcome } from '@/model/result'
import type { Progress, Solving } from '../solver'
import type { FromSolver } from './messages'

/** Runs an action at most once in `interval` ms, and so rarely that it takes at most a twentieth of the time. */
function throttle(interval: number, firstDelay: number): (action: () => void) => void {
  let due = performance.now() + firstDelay
  return (action) => {
    const start = performance.now()
    if (start < due) return
    action()
    const end = performance.now()
    due = end + Math.max(interval, 20 * (end - start))
  }
}

export interface Driver {
  previews: boolean
  send(message: FromSolver): void
  /** Resolves when all that was sent has left. A pipe takes only a little in each turn of the event loop. */
  delivered(): Promise<void>
  isCancelled(): boolean
}

function cancelledAt(progress: Progress, send: Driver['send']): Outcome {
  if (progress.checkpoint) send({ type: 'checkpoint', checkpoint: progress.checkpoint() })
  const state = progress.snapshot?.() ?? { results: {}, figures: progress.preview?.() ?? [] }
  const warnings = [`The run was cancelled at: ${progress.message}. It has not converged.`]
  return { ...state, status: 'cancelled', warnings, evidence: [] }
}

/** Steps a solver to its end, reporting as it goes and listening for a cancel between steps. */
export async function drive(
  solving: Solving,
  { previews, send, delivered, isCancelled }: Driver,
): Promise<Outcome> {
  const report = throttle(80, 0)
  const preview = throttle(120, 0)
  const save = throttle(3000, 3000)
  let listened = performance.now()
  let step = solving.next()
  for (; !step.done; step = solving.next()) {
    const progress = step.value
    const { fraction, message, checkpoint } = progress
    report(() => send({ type: 'progress', fraction, message }))
    if (previews && progress.preview) {
      preview(() => send({ type: 'progress', fraction, message, figures: progress.preview?.() }))
    }
    if (checkpoint) save(() => send({ type: 'checkpoint', checkpoint: checkpoint() }))
    if (performance.now() - listened < 20) continue
    await delivered()
    await nextTurn()
    listened = performance.now()
    if (isCancelled()) return cancelledAt(progress, send)
  }
  return step.value
}
