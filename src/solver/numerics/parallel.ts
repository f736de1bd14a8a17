/**
 * Work that threads can share: the default export of a file `NAME.task.ts`, where a thread finds it by name.
 * Inputs and outputs are structured clones, except that an arena's arrays are shared, not copied.
 */
export interface Task<Input, Output> {
  name: string
  run(input: Input): Output
}

export function defineTask<Input, Output>(name: string, run: (input: Input) => Output): Task<Input, Output> {
  return { name, run }
}

export interface ThreadPool {
  /** The number of threads, the caller's included. */
  size: number
  map<Input, Output>(task: Task<Input, Output>, inputs: Input[]): Output[]
}

let pool: ThreadPool | undefined

/** The solver process installs its pool here. Without one, as in unit tests, tasks run in turn. */
export function useThreadPool(threads: ThreadPool | undefined): void {
  pool = threads
}

export function threadCount(): number {
  return pool?.size ?? 1
}

/**
 * Runs the task on each input, on whichever threads are free, and returns when all are done. A call costs
 * about 0.1 ms. The answer must not depend on which thread takes an input. Calls from within a task run in turn.
 */
export function inParallel<Input, Output>(task: Task<Input, Output>, inputs: Input[]): Output[] {
  const threads = pool
  if (!threads || inputs.length < 2) return inputs.map((input) => task.run(input))
  pool = undefined
  try {
    return threads.map(task, inputs)
  } finally {
    pool = threads
  }
}
