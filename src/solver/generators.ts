/** Runs a generator to its end, and yields what `adapt` makes of each step. If abandoned, it lets the generator clean up. */
export function* follow<Step, Adapted, Result>(
  running: Generator<Step, Result, void>,
  adapt: (step: Step) => Adapted,
  onResume?: () => void,
): Generator<Adapted, Result, void> {
  try {
    for (let step = running.next(); ; step = running.next()) {
      if (step.done) return step.value
      yield adapt(step.value)
      onResume?.()
    }
  } finally {
    running.return(undefined as never)
  }
}

/** Runs any generator of progress to its end, without looking at the progress. */
export function finish<Result>(running: Generator<unknown, Result, void>): Result {
  let step = running.next()
  while (!step.done) step = running.next()
  return step.value
}
