// What the studies of periodic media share in running: batches on all threads, and the choice of degree.
import { Arena } from '@/solver/numerics/heap'
import { inParallel, threadCount, type Task } from '@/solver/numerics/parallel'

/**
 * Appends to `done` the task's answers for the items that it lacks, in batches of about a fifth of a second on
 * every thread. It yields after each batch.
 */
export function* inBatches<Shared, Item, Answer>(
  task: Task<{ shared: Shared; items: Item[] }, Answer[]>,
  shared: Shared,
  items: Item[],
  done: Answer[],
): Generator<void, void, void> {
  for (let length = 1; done.length < items.length;) {
    const start = performance.now()
    const parts = Array.from({ length: 4 * threadCount() }, (_, part) =>
      items.slice(done.length + part * length, done.length + (part + 1) * length),
    )
    const inputs = parts.filter((part) => part.length > 0).map((part) => ({ shared, items: part }))
    for (const answers of inParallel(task, inputs)) done.push(...answers)
    length = Math.max(
      1,
      Math.min(4 * length, 500, Math.floor((200 * length) / (performance.now() - start + 1))),
    )
    yield
  }
}

/** Keeps the last thing that `make` made on this thread, and frees it when another is asked for. */
export function keepingLast<Key, Made>(make: (arena: Arena, key: Key) => Made): (key: Key) => Made {
  let last: { text: string; arena: Arena; made: Made } | undefined
  return (key) => {
    const text = JSON.stringify(key)
    if (last?.text === text) return last.made
    last?.arena.dispose()
    last = undefined
    const arena = new Arena()
    last = { text, arena, made: make(arena, key) }
    return last.made
  }
}

export type Ladder = { degree: number; error: number; changes: { degree: number; change: number }[] }

/**
 * Raises the degree until the error of what `measure` returns is under the tolerance. The error is the last
 * change, times the rate at which the changes fall, which counts as 0.1 at best.
 */
export function* climbDegrees(
  degrees: number[],
  tolerance: number,
  measure: (degree: number) => number[],
): Generator<void, Ladder, void> {
  const changes: Ladder['changes'] = []
  let previous = measure(degrees[0])
  let error = Infinity
  for (const degree of degrees.slice(1)) {
    yield
    const current = measure(degree)
    const change = Math.max(1e-14, ...current.map((value, i) => Math.abs(value - previous[i])))
    const rate = changes.length > 0 ? change / changes.at(-1)!.change : 1
    error = change * Math.min(1, Math.max(0.1, 2 * rate))
    changes.push({ degree, change })
    previous = current
    if (error <= tolerance) break
  }
  return { degree: changes.at(-1)!.degree, error, changes }
}

/** The advice for a ladder that ended above its tolerance. `otherwise` is for a degree that was free to rise. */
export function degreeRemedy({ degree }: { degree?: number }, otherwise: string): string {
  return degree === undefined
    ? `${otherwise}, or accept a larger tolerance.`
    : `Raise "Polynomial degree" (mesh.degree) from ${degree}, or leave it out so that it rises by itself.`
}

/** Up to `count` of some values, spread evenly, with the first and the last. */
export function spread<Value>(values: Value[], count: number): Value[] {
  if (values.length <= count) return values
  return Array.from({ length: count }, (_, i) => values[Math.round((i * (values.length - 1)) / (count - 1))])
}
