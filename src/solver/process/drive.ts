import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Outcome } from '@/model/api/result'
import { describeMemoryStop } from '@/model/core/limits'
import { messageOf } from '@/model/core/problem'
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
  /** The run fails once its process holds more than this. */
  mostBytes: number
}

/** The result so far may take long, or fail. So what is quick goes out first. */
async function cancelledAt(progress: Progress, { send, delivered }: Driver): Promise<Outcome> {
  const { message, checkpoint, preview, snapshot } = progress
  const figures = preview?.() ?? []
  if (checkpoint) send({ type: 'checkpoint', checkpoint: checkpoint() })
  if (preview) send({ type: 'progress', message: 'Saving the last state', figures })
  await delivered()
  const warnings = [`The run was cancelled at: ${message}. It has not converged.`]
  const previewOnly: Outcome = { status: 'cancelled', results: {}, figures, warnings, evidence: [] }
  try {
    return { ...previewOnly, ...snapshot?.(), status: 'cancelled', warnings, evidence: [] }
  } catch (error) {
    return { ...previewOnly, warnings: [...warnings, `Only its preview is kept: ${messageOf(error)}`] }
  }
}

/** Steps a solver to its end, reporting as it goes and listening for a cancel between steps. */
export async function drive(solving: Solving, driver: Driver): Promise<Outcome> {
  const { previews, send, delivered, isCancelled, mostBytes } = driver
  const report = throttle(80, 0)
  // Where nobody watches, a rare preview is what remains of a run that is stopped within a step.
  const preview = previews ? throttle(120, 0) : throttle(10_000, 3000)
  const save = throttle(3000, 3000)
  let listened = performance.now()
  let step = solving.next()
  for (; !step.done; step = solving.next()) {
    const progress = step.value
    const { fraction, message, checkpoint } = progress
    report(() => send({ type: 'progress', fraction, message }))
    if (progress.preview) {
      preview(() => send({ type: 'progress', fraction, message, figures: progress.preview?.() }))
    }
    if (checkpoint) save(() => send({ type: 'checkpoint', checkpoint: checkpoint() }))
    if (performance.now() - listened < 20) continue
    await delivered()
    await nextTurn()
    listened = performance.now()
    if (isCancelled()) return cancelledAt(progress, driver)
    if (process.memoryUsage.rss() > mostBytes) throw new Error(describeMemoryStop(mostBytes))
  }
  return step.value
}
