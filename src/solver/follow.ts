import type { Progress } from './solver'

/** Runs a generator to its end, turning each of its steps into progress. If abandoned, it lets the generator clean up. */
export function* follow<Step, Result>(
  running: Generator<Step, Result, void>,
  progressOf: (step: Step) => Progress,
): Generator<Progress, Result, void> {
  try {
    for (let step = running.next(); ; step = running.next()) {
      if (step.done) return step.value
      yield progressOf(step.value)
    }
  } finally {
    running.return(undefined as never)
  }
}
