export interface Trial {
  point: number[]
  value: number
}

export interface SimplexOptions {
  /** The size of the first simplex. */
  step: number
  /** Stop when the values at the simplex's corners differ by less than this. */
  tolerance: number
  /** Stop as soon as a value is below this. */
  goal?: number
  maxIterations?: number
}

/** A local minimum by the simplex method of Nelder and Mead, which needs no slopes and copes with kinks. */
export function nelderMead(
  valueOf: (point: number[]) => number,
  start: number[],
  options: SimplexOptions,
): Trial {
  const { step, tolerance, goal = -Infinity, maxIterations = 300 } = options
  const trial = (point: number[]): Trial => ({ point, value: valueOf(point) })
  const toward = (from: number[], to: number[], share: number) =>
    trial(from.map((x, i) => x + share * (to[i] - x)))
  let simplex = [start, ...start.map((_, axis) => start.map((x, i) => (i === axis ? x + step : x)))].map(
    trial,
  )
  // Corners may agree by chance while they straddle the minimum, so they must agree twice running.
  for (let iteration = 0, agreed = 0; ; iteration++) {
    simplex.sort((a, b) => a.value - b.value)
    const [best] = simplex
    const worst = simplex.pop()!
    agreed = worst.value - best.value <= tolerance ? agreed + 1 : 0
    if (agreed === 2 || best.value < goal || iteration === maxIterations) return best
    const centre = start.map((_, i) => simplex.reduce((sum, { point }) => sum + point[i], 0) / simplex.length)
    let next = toward(centre, worst.point, -1)
    if (next.value < best.value) {
      const farther = toward(centre, worst.point, -2)
      if (farther.value < next.value) next = farther
    } else if (next.value >= simplex.at(-1)!.value) {
      const bar = Math.min(next.value, worst.value)
      next = toward(centre, worst.point, next.value < worst.value ? -0.5 : 0.5)
      if (next.value >= bar) {
        simplex = [best, ...simplex.slice(1).map(({ point }) => toward(best.point, point, 0.5))]
        next = toward(best.point, worst.point, 0.5)
      }
    }
    simplex.push(next)
  }
}
