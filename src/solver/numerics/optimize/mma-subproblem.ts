import { Matrix, solve } from 'ml-matrix'
import { fallingRoot } from '../root'

interface Box {
  distances: Float64Array
  ranges: Float64Array
  /** The bounds on each variable's move. */
  least: Float64Array
  most: Float64Array
}

/** The cap on the multipliers, which keeps an infeasible subproblem solvable. */
const largestMultiplier = 1000
const tolerance = 1e-10

/**
 * MMA's convex, separable model, solved through its dual. For a move d, function i is modelled as
 * fᵢ + Σ σ d [pᵢ/(σ − d) − qᵢ/(σ + d)], where p and q are the gradient's positive and negative parts, plus a little.
 */
export class Subproblem {
  /** The minimiser, and each function's model there, for the multipliers last tried. */
  readonly move: Float64Array
  models: number[] = []
  private readonly rising: Float64Array[] = []
  private readonly falling: Float64Array[] = []
  private readonly values: number[]
  /** Minus the dual's Hessian, with a row and a column for the objective too. */
  private readonly curvature: Float64Array

  constructor(
    responses: { value: number; gradient: Float64Array }[],
    convexities: number[],
    private readonly box: Box,
  ) {
    const { length } = box.ranges
    this.move = new Float64Array(length)
    this.values = responses.map(({ value }) => value)
    this.curvature = new Float64Array(responses.length ** 2)
    responses.forEach(({ gradient }, index) => {
      const rising = (this.rising[index] = new Float64Array(length))
      const falling = (this.falling[index] = new Float64Array(length))
      for (let j = 0; j < length; j++) {
        const size = Math.abs(gradient[j])
        const extra = 0.001 * size + convexities[index] / box.ranges[j]
        rising[j] = (size + gradient[j]) / 2 + extra
        falling[j] = (size - gradient[j]) / 2 + extra
      }
    })
  }

  /** Maximises the dual by projected Newton steps with a line search, and returns the multipliers. */
  solve(guess: number[]): number[] {
    let multipliers = guess
    this.minimise(multipliers)
    for (let pass = 0; pass < 50 + 5 * guess.length; pass++) {
      const direction = this.ascent(multipliers)
      if (!direction) break
      const start = multipliers
      const rooms = direction.map(
        (rate, i) => (rate > 0 ? largestMultiplier - start[i] : start[i]) / Math.abs(rate),
      )
      const room = Math.min(...rooms.filter((_, i) => direction[i] !== 0))
      const slope = () => direction.reduce((sum, rate, i) => sum + rate * this.models[i + 1], 0)
      const firstSlope = slope()
      const slopeAt = (length: number) => {
        if (length === 0) return firstSlope
        multipliers = start.map((value, i) => {
          if (length >= rooms[i]) return direction[i] > 0 ? largestMultiplier : 0
          return value + length * direction[i]
        })
        this.minimise(multipliers)
        return slope()
      }
      // A Newton step may be vast where the dual is flat, so the search starts no farther than the multipliers are large.
      const stride = Math.min(1, Math.max(0.1, ...start) / Math.hypot(...direction))
      fallingRoot(slopeAt, { guess: 0, stride, lowest: 0, highest: room, tolerance: 0.1 * firstSlope })
    }
    return multipliers
  }

  /** How much a model rises at the present move for each unit of added convexity. */
  gainOfConvexity(): number {
    const { distances, ranges } = this.box
    const gain = this.move.reduce(
      (sum, move, j) => sum + (2 * distances[j] * move ** 2) / ((distances[j] ** 2 - move ** 2) * ranges[j]),
      0,
    )
    return Math.max(gain, 1e-12)
  }

  /** The Newton direction of the multipliers that are free to move, or nothing at the maximum. */
  private ascent(multipliers: number[]): number[] | undefined {
    const slopes = this.models.slice(1)
    const canMove = (i: number, rate: number) =>
      rate > 0 ? multipliers[i] < largestMultiplier : multipliers[i] > 0
    let free = slopes.map((_, i) => i).filter((i) => canMove(i, slopes[i]))
    while (free.some((i) => Math.abs(slopes[i]) > tolerance)) {
      const entry = (i: number, k: number) =>
        this.curvature[(Math.max(i, k) + 1) * this.values.length + Math.min(i, k) + 1]
      const hessian = free.map((i) =>
        free.map((k) => (i === k ? entry(i, i) * (1 + 1e-8) + 1e-12 : entry(i, k))),
      )
      const rates = solve(new Matrix(hessian), Matrix.columnVector(free.map((i) => slopes[i]))).getColumn(0)
      const movable = free.filter((i, position) => canMove(i, rates[position]))
      if (movable.length === free.length) return slopes.map((_, i) => rates[free.indexOf(i)] ?? 0)
      free = movable
    }
    return undefined
  }

  /** Minimises the Lagrangian, which has a closed form for each variable. */
  private minimise(multipliers: number[]): void {
    const { rising, falling, move, curvature } = this
    const { distances, least, most } = this.box
    const count = rising.length
    const weights = Float64Array.of(1, ...multipliers)
    const models = Float64Array.from(this.values)
    const slopes = new Float64Array(count)
    curvature.fill(0)
    for (let j = 0; j < move.length; j++) {
      let p = 0
      let q = 0
      for (let i = 0; i < count; i++) {
        p += weights[i] * rising[i][j]
        q += weights[i] * falling[i][j]
      }
      const distance = distances[j]
      const ratio = Math.sqrt(q / p)
      const unbounded = (distance * (ratio - 1)) / (ratio + 1)
      const step = unbounded < least[j] ? least[j] : unbounded > most[j] ? most[j] : unbounded
      const above = distance / (distance - step)
      const below = distance / (distance + step)
      move[j] = step
      for (let i = 0; i < count; i++) models[i] += step * (rising[i][j] * above - falling[i][j] * below)
      if (step !== unbounded) continue
      const softness = distance / (2 * (p * above * above * above + q * below * below * below))
      for (let i = 1; i < count; i++) {
        slopes[i] = rising[i][j] * above * above - falling[i][j] * below * below
        for (let k = 1; k <= i; k++) curvature[i * count + k] += softness * slopes[i] * slopes[k]
      }
    }
    this.models = Array.from(models)
  }
}
