/** Runs a generator to its end, and yields what `adapt` makes of each step. If abandoned, it lets the generator clean up. */
export function* follow<Step, Adapted, Result>(
  running: Generator<Step, Result, void>,
  adapt: (step: Step) => Adapted,
): Generator<Adapted, Result, void> {
  try {
    for (let step = running.next(); ; step = running.next()) {
      if (step.done) return step.value
      yield adapt(step.value)
    }
  } finally {
    running.return(undefined as never)
  }
}
