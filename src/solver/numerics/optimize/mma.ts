// The method of moving asymptotes (Svanberg, 1987), and its globally convergent form (Svanberg, 2002).
import { Subproblem } from './mma-subproblem'

/** A function's value and gradient at the present design. Scale each function to order 1. */
export interface Response {
  value: number
  gradient: Float64Array
}

/** What the method remembers between steps: plain data, for checkpoints. Start with `{}`. */
export type MmaMemory = {
  lastMove?: Float64Array
  moveBefore?: Float64Array
  /** The distance σ from each variable to its asymptotes. */
  distances?: Float64Array
  multipliers?: number[]
}

export interface MmaOptions {
  /** The bounds, for all variables or for each. */
  lower: number | Float64Array
  upper: number | Float64Array
  /** As a share of each variable's range. */
  moveLimit: number
  /** The least distance of an asymptote, as a share of the range. Lower it if steep functions oscillate. */
  closest?: number
  /**
   * Makes it GCMMA: gives every function's value at a trial design, or nothing if it cannot be evaluated. The
   * step is shortened until no model lies below its function.
   */
  valuesAt?: (x: Float64Array) => number[] | undefined
}

const mostTrials = 12

function moveAsymptotes(
  { lastMove, moveBefore, distances }: MmaMemory,
  ranges: Float64Array,
  closest: number,
) {
  if (!lastMove || !moveBefore || !distances) return ranges.map((range) => range / 2)
  return ranges.map((range, i) => {
    const agreement = lastMove[i] * moveBefore[i]
    const factor = agreement > 0 ? 1.2 : agreement < 0 ? 0.7 : 1
    return Math.max(closest * range, Math.min(10 * range, factor * distances[i]))
  })
}

/**
 * The next design for: minimise `responses[0]`, with the other responses ≤ 0. `memory` is updated. Where the
 * constraints cannot be met within the move limit, the step comes as near as it can.
 */
export function mmaStep(
  x: Float64Array,
  responses: Response[],
  memory: MmaMemory,
  { lower, upper, moveLimit, closest = 0.01, valuesAt }: MmaOptions,
): Float64Array {
  const spread = (bound: number | Float64Array) => (typeof bound === 'number' ? x.slice().fill(bound) : bound)
  const [lows, highs] = [spread(lower), spread(upper)]
  const ranges = highs.map((high, i) => high - lows[i])
  const distances = moveAsymptotes(memory, ranges, closest)
  const reach = distances.map((distance, i) => Math.min(0.9 * distance, moveLimit * ranges[i]))
  const box = {
    distances,
    ranges,
    least: reach.map((length, i) => Math.max(-length, lows[i] - x[i])),
    most: reach.map((length, i) => Math.min(length, highs[i] - x[i])),
  }
  // The gradients of functions of order 1 are of order 1/n, and so must this be.
  const convexities = responses.map(() => 1e-5 / x.length)
  let multipliers = memory.multipliers ?? responses.slice(1).map(() => 1)
  for (let trial = 1; ; trial++) {
    const subproblem = new Subproblem(responses, convexities, box)
    multipliers = subproblem.solve(multipliers)
    const { move, models } = subproblem
    const next = x.map((value, i) => Math.max(lows[i], Math.min(highs[i], value + move[i])))
    const values = valuesAt && trial < mostTrials ? valuesAt(next) : models
    const shortfalls = models.map((model, index) => (values ? values[index] - model : 0.1))
    if (shortfalls.every((shortfall) => shortfall <= 1e-5)) {
      Object.assign(memory, { moveBefore: memory.lastMove, lastMove: move, distances, multipliers })
      return next
    }
    const gain = subproblem.gainOfConvexity()
    shortfalls.forEach((shortfall, index) => {
      if (shortfall > 0) convexities[index] = 1.5 * (convexities[index] + shortfall / gain)
    })
  }
}
