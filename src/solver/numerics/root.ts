export interface RootSearch {
  guess: number
  /** The first stride away from the guess. It triples until the root is bracketed. */
  stride: number
  lowest?: number
  highest?: number
  /** The search ends when |f| is no larger. */
  tolerance: number
}

/**
 * The root of a continuous function that never rises, by false position with the Illinois rule. If there is none
 * between the bounds, the bound that comes nearest.
 */
export function fallingRoot(
  f: (x: number) => number,
  { guess, stride, lowest = -1e300, highest = 1e300, tolerance }: RootSearch,
): number {
  let latest = guess
  let latestValue = f(latest)
  let other = latest
  let otherValue = latestValue
  for (let step = Math.sign(latestValue) * stride; latestValue * otherValue > 0; step *= 3) {
    const next = Math.max(lowest, Math.min(highest, latest + step))
    if (Math.abs(latestValue) <= tolerance || next === latest) return latest
    other = latest
    otherValue = latestValue
    latest = next
    latestValue = f(latest)
  }
  for (let pass = 0; pass < 100 && Math.abs(latestValue) > tolerance; pass++) {
    const next = latest - (latestValue * (latest - other)) / (latestValue - otherValue)
    if (next === latest) break
    const value = f(next)
    if (value * latestValue < 0) {
      other = latest
      otherValue = latestValue
    } else otherValue /= 2
    latest = next
    latestValue = value
  }
  return latest
}
