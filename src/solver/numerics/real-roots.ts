// Polynomials of low degree, by their coefficients from the constant up.

export function polynomialAt(coefficients: number[], x: number): number {
  return coefficients.reduceRight((sum, coefficient) => sum * x + coefficient, 0)
}

export function slopeOf(coefficients: number[]): number[] {
  return coefficients.slice(1).map((coefficient, power) => (power + 1) * coefficient)
}

/** Newton's method from the end nearer to zero, with bisection whenever it would leave the bracket. */
function rootBetween(coefficients: number[], slope: number[], low: number, high: number): number {
  const isRising = polynomialAt(coefficients, low) < 0
  let x = Math.max(low, Math.min(high, 0))
  for (let pass = 0; pass < 200; pass++) {
    const value = polynomialAt(coefficients, x)
    if (value < 0 === isRising) low = x
    else high = x
    const next = x - value / polynomialAt(slope, x)
    if (Math.abs(next - x) <= 1e-15 * Math.abs(x)) return next
    x = next > low && next < high ? next : (low + high) / 2
    if (x === low || x === high) break
  }
  return x
}

/** Where a polynomial changes its sign between two bounds, in rising order. Its turning points part the roots. */
export function realRoots(coefficients: number[], low: number, high: number): number[] {
  if (coefficients.length < 2) return []
  const slope = slopeOf(coefficients)
  const ends = [low, ...realRoots(slope, low, high), high]
  const isNegative = ends.map((x) => polynomialAt(coefficients, x) < 0)
  return ends
    .slice(1)
    .flatMap((end, i) =>
      isNegative[i] === isNegative[i + 1] ? [] : [rootBetween(coefficients, slope, ends[i], end)],
    )
}
