// Sums over plain arrays, for code that is not hot enough to need a kernel.

export function mean(values: Float64Array): number {
  let sum = 0
  for (let i = 0; i < values.length; i++) sum += values[i]
  return sum / values.length
}

/** Σ factor · array, as a new array. */
export function combination(terms: [number, Float64Array][]): Float64Array {
  const sum = new Float64Array(terms[0][1].length)
  for (const [factor, values] of terms) {
    for (let i = 0; i < sum.length; i++) sum[i] += factor * values[i]
  }
  return sum
}
