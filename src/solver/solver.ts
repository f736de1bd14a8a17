import type { Figure } from '@/model/api/figure'
import type { Checkpoint, Estimate, Outcome, StoredArray, StoredRun } from '@/model/api/result'
import { formatBytes } from '@/model/core/format'
import type { JsonObject } from '@/model/core/json'
import { limits } from '@/model/core/limits'
import { InputError } from '@/model/core/problem'

/**
 * What a solver yields, several times a second: only then can it be cancelled. The functions are called
 * rarely, and before the solver goes on, so they may read its working arrays.
 */
export interface Progress {
  /** From 0 to 1, if it can be told. */
  fraction?: number
  /** One short line, such as "Iteration 12, compliance 243.1". */
  message: string
  /** The live figures: the design and its convergence curve, say. */
  preview?: () => Figure[]
  /** The result so far, which is kept if the user cancels. Its status is ignored. */
  snapshot?: () => Outcome
  checkpoint?: () => Checkpoint
}

/** The results that a study starts from, by the ids under `earlier` in its input. */
export type EarlierResults = Record<string, Pick<StoredRun, 'status' | 'arrays'>>

export interface SolveOptions {
  /** A run that is resumed gets none. */
  earlier?: EarlierResults
  /** A checkpoint that this solver yielded for this same input. */
  resume?: Checkpoint
}

export type Solving = Generator<Progress, Outcome, void>

export interface InspectionRequest {
  query: JsonObject
  /** The arrays of the run whose figure asks, if any. */
  arrays: Record<string, StoredArray>
}

export interface Inspection {
  figures: Figure[]
  warnings?: string[]
}

/**
 * A study kind's solver: the default export of `studies/FAMILY/KIND/solver.ts`. Any of its functions may throw
 * an `InputError`, with a path that starts at the study, such as `loads[0].at` or `geometry.shapes[1].radius`.
 */
export interface Solver<Input = unknown> {
  /** Quick, and allocates nothing that grows with the problem. */
  estimate(input: Input): Estimate
  /** Refusals that need the mesh. It runs after `estimate` and before `solve`, and for `fieldform check`. */
  check?(input: Input): void
  solve(input: Input, options: SolveOptions): Solving
  /**
   * Quick questions from the window, answered by a process that stays warm. Figures name their own. The
   * editors ask `mesh` (the mesh over the drawing) and `live` (an answer that follows a drag; `query.sharp`
   * is true on release), if the kind has them.
   */
  inspect?: Record<string, (input: Input, request: InspectionRequest) => Inspection>
}

export function defineSolver<Input>(solver: Solver<Input>): Solver<Input> {
  return solver
}

/** The estimate of a run that fits in memory. A larger one is refused. */
export function estimateWithinLimit(solver: Solver, input: unknown): Estimate {
  const estimate = solver.estimate(input)
  if (estimate.bytes <= limits.memoryBytes) return estimate
  throw new InputError({
    field: estimate.field,
    problem: `This is too large: it needs about ${formatBytes(estimate.bytes)} of memory, and the limit is ${formatBytes(limits.memoryBytes)}.`,
    remedy: /shapes$|blocks$/.test(estimate.field)
      ? 'Draw fewer shapes, or give them fewer corners or pixels.'
      : 'Lower it.',
  })
}

/** Refuses what cannot be solved, and returns the size of what can. */
export function checkRun(solver: Solver, input: unknown): Estimate {
  const estimate = estimateWithinLimit(solver, input)
  solver.check?.(input)
  return estimate
}
