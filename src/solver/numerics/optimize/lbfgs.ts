import type { Doubles } from '../arena-arrays'
import type { Operator } from '../conjugate-gradient'
import type { Arena } from '../heap'
import { addScaled, dot, scale, scaleThenAdd } from '../vector'

/** Returns the value at x, and writes the gradient. */
export type Objective = (x: Doubles, gradient: Doubles) => number

type Pair<Vector = Doubles> = { move: Vector; change: Vector; curvature: number }

export type SavedSearch = { pairs: Pair<Float64Array>[]; stretch: number }

/** Limited-memory BFGS with a preconditioner and a backtracking line search. `x`, an arena's array, moves in place. */
export class Lbfgs {
  value: number
  readonly gradient: Doubles
  private readonly pairs: Pair[] = []
  private readonly spare: Doubles[] = []
  private readonly work: Doubles
  /** What the preconditioner is multiplied by, to suit the last step. */
  private stretch = 1

  constructor(
    private readonly arena: Arena,
    private readonly objective: Objective,
    private readonly precondition: Operator,
    private readonly x: Doubles,
    private readonly memory = 20,
  ) {
    this.gradient = arena.doubles(x.length)
    this.work = arena.doubles(x.length)
    this.value = objective(x, this.gradient)
  }

  /** What a new search at the same x needs to go on as this one would. */
  save(): SavedSearch {
    const pairs = this.pairs.map((pair) => ({
      ...pair,
      move: pair.move.slice(),
      change: pair.change.slice(),
    }))
    return { pairs, stretch: this.stretch }
  }

  restore({ pairs, stretch }: SavedSearch): void {
    for (const { move, change, curvature } of pairs)
      this.pairs.push({ move: this.arena.doubles(move), change: this.arena.doubles(change), curvature })
    this.stretch = stretch
  }

  /** The two-loop recursion for −H g. */
  private findDirection(direction: Doubles): void {
    const { pairs, work } = this
    work.set(this.gradient)
    const weights = pairs.toReversed().map(({ move, change, curvature }) => {
      const weight = dot(move, work) / curvature
      addScaled(work, -weight, change)
      return weight
    })
    this.precondition(work, direction)
    scale(direction, this.stretch)
    for (const { move, change, curvature } of pairs)
      addScaled(direction, weights.pop()! - dot(change, direction) / curvature, move)
    scale(direction, -1)
  }

  step(): void {
    const { x, gradient, pairs, spare } = this
    const [move, change] = [0, 1].map(() => spare.pop() ?? this.arena.doubles(x.length))
    this.findDirection(move)
    const slope = dot(gradient, move)
    const before = this.value
    change.set(gradient)
    let length = 1
    addScaled(x, length, move)
    for (let trial = 0; ; trial++) {
      this.value = this.objective(x, gradient)
      // The slack lets the last steps through, whose gain is below the rounding of the value.
      if (this.value <= before + 1e-4 * length * slope + 1e-13 * Math.abs(before) || trial === 40) break
      length /= 2
      addScaled(x, -length, move)
    }
    scale(move, length)
    scaleThenAdd(change, -1, gradient)
    const curvature = dot(move, change)
    if (curvature > 0) {
      pairs.push({ move, change, curvature })
      this.precondition(change, this.work)
      this.stretch = curvature / dot(change, this.work)
    } else {
      // Where the function is concave the pairs mislead, and longer steps are in order.
      spare.push(move, change, ...pairs.splice(0).flatMap((pair) => [pair.move, pair.change]))
      this.stretch = Math.min(2 * Math.max(1, this.stretch), 1e4)
    }
    if (pairs.length > this.memory)
      spare.push(...pairs.splice(0, 1).flatMap((pair) => [pair.move, pair.change]))
  }
}
