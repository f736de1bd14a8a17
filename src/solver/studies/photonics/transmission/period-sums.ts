// Sums over the periods of a macro cell. The paper's closed forms lose all digits near q = 1, so runs of periods
// are doubled instead.
import { add, exp, multiply, scale, type Complex } from '@/model/core/complex'
import { chebyshevLobatto, LagrangeBasis } from '@/solver/numerics/polynomials'

/** Σ weights[j] · h(offsets[j]) stands for the sum over the periods. */
export interface PeriodRule {
  offsets: number[]
  weights: Complex[]
}

/** The rule for Σ exp(start + rate · ℓ) h(ℓ) over ℓ = 0 … count − 1, with a point in every period. */
export function directRule(start: Complex, rate: Complex, count: number): PeriodRule {
  const offsets = Array.from({ length: count }, (_, period) => period)
  return { offsets, weights: offsets.map((period) => exp(add(start, scale(rate, period)))) }
}

/** The same sum for any polynomial h up to `degree`, from degree + 1 points, in O(log count) steps. */
export function fastRule(start: Complex, rate: Complex, count: number, degree: number): PeriodRule {
  if (count <= degree + 1) return directRule(start, rate, count)
  if (rate[0] > 0) {
    // Summed from the far end, a growing factor cannot overflow.
    const { offsets, weights } = fastRule(add(start, scale(rate, count - 1)), scale(rate, -1), count, degree)
    return { offsets: offsets.map((offset) => count - 1 - offset), weights }
  }
  const basis = new LagrangeBasis(chebyshevLobatto(degree).map((node) => (1 + node) / 2))
  const values = new Float64Array(degree + 1)
  /** A run's rule has its points from its first period to its last. */
  function periodRule(length: number): PeriodRule {
    if (length === 1) return { offsets: [0], weights: [[1, 0]] }
    const half = Math.floor(length / 2)
    const { offsets, weights } = periodRule(half)
    const sums = Array.from(values, (): Complex => [0, 0])
    function gather(offset: number, [re, im]: Complex): void {
      basis.valuesAt(offset / (length - 1), values)
      for (let j = 0; j <= degree; j++) {
        sums[j][0] += re * values[j]
        sums[j][1] += im * values[j]
      }
    }
    const later = exp(scale(rate, half))
    offsets.forEach((offset, i) => {
      gather(offset, weights[i])
      gather(offset + half, multiply(later, weights[i]))
    })
    if (length % 2) gather(length - 1, exp(scale(rate, length - 1)))
    return { offsets: Array.from(basis.nodes, (node) => node * (length - 1)), weights: sums }
  }
  const { offsets, weights } = periodRule(count)
  return { offsets, weights: weights.map((weight) => multiply(exp(start), weight)) }
}
