import { seededRandom } from '@/solver/numerics/random'

export function randomValues(length, low, high, seed = 1) {
  const random = seededRandom(seed)
  return new Float64Array(length).map(() => low + (high - low) * random())
}

export const dotProduct = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0)

/**
 * For each response of `evaluate(x)`, a list of `{ value, gradient }`: the relative gap between its gradient and a
 * central difference, along a random direction.
 */
export function gradientErrors(evaluate, x, step = 1e-5) {
  const direction = randomValues(x.length, -1, 1, 7)
  const slopes = evaluate(x).map(({ gradient }) => dotProduct(gradient, direction))
  const [behind, ahead] = [-step, step].map((shift) =>
    evaluate(x.map((value, i) => value + shift * direction[i])),
  )
  return slopes.map((slope, i) => Math.abs((ahead[i].value - behind[i].value) / (2 * step * slope) - 1))
}
