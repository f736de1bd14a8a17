import { mmaStep, type MmaMemory, type Response } from '@/solver/numerics/optimize/mma'

/** A frequency, and the gradient of its logarithm. */
export type EdgeMode = { frequency: number; gradient: ArrayLike<number> }

export interface BoundOptions {
  moveLimit: number
  /** The least distance of an asymptote. */
  closest?: number
  /** The gradient of a cost that is taken off the gap. */
  penalty?: Float64Array
}

/** The bounds may shift by this much, which is more than any step asks, so that they enter almost linearly. */
const boundReach = 4

/**
 * One step of the bound formulation, for variables from 0 to 1: maximise u − l, with ln f ≤ l for each mode under
 * the gap and ln f ≥ u for each over it. The gap's ratio is 2 tanh((u − l)/2). Each frequency is a constraint of
 * its own, so bands may cross or coincide. The bounds start each step from the present edges.
 */
export function boundStep(
  x: Float64Array,
  [under, over]: EdgeMode[][],
  memory: MmaMemory,
  { moveLimit, closest, penalty }: BoundOptions,
): Float64Array {
  const count = x.length
  function extended(values: ArrayLike<number>, factor: number, lowerBound: number, upperBound: number) {
    const all = new Float64Array(count + 2)
    for (let i = 0; i < values.length; i++) all[i] = factor * values[i]
    all.set([lowerBound, upperBound], count)
    return all
  }
  const from = Math.max(...under.map(({ frequency }) => frequency))
  const to = Math.min(...over.map(({ frequency }) => frequency))
  const constraints: Response[] = [
    ...under.map((mode) => ({
      value: Math.log(mode.frequency / from),
      gradient: extended(mode.gradient, 1, -1, 0),
    })),
    ...over.map((mode) => ({
      value: Math.log(to / mode.frequency),
      gradient: extended(mode.gradient, -1, 0, 1),
    })),
  ]
  memory.distances?.fill(boundReach, count)
  // At the solution, the multipliers of each side sum to 1.
  memory.multipliers = [under, over].flatMap((side) => side.map(() => 1 / side.length))
  const objective = { value: 0, gradient: extended(penalty ?? [], 1, 1, -1) }
  return mmaStep(extended(x, 1, 0, 0), [objective, ...constraints], memory, {
    lower: extended([], 1, -boundReach, -boundReach),
    upper: new Float64Array(count + 2).fill(1).fill(boundReach, count),
    moveLimit,
    closest,
  }).slice(0, count)
}
