import { fallingRoot } from '../root'

export interface CriteriaProblem {
  /** Of the objective, nowhere positive, and of the volume, nowhere negative. */
  gradient: Float64Array
  volumeGradient: Float64Array
  moveLimit: number
  /** By how much a design exceeds the budget. It must rise with every variable. */
  excess(x: Float64Array): number
}

/**
 * One step of the optimality criteria method for variables from 0 to 1: x √(−∂f/∂x / (Λ ∂V/∂x)) within the move
 * limit, with Λ such that the budget is met. Λ is sought on a logarithmic scale, so units do not matter.
 */
export function optimalityCriteriaStep(
  x: Float64Array,
  { gradient, volumeGradient, moveLimit, excess }: CriteriaProblem,
): Float64Array {
  const wanted = new Float64Array(x.length)
  let gain = 0
  let cost = 0
  for (let i = 0; i < x.length; i++) {
    wanted[i] = x[i] * Math.sqrt(Math.max(0, -gradient[i]) / Math.max(volumeGradient[i], 1e-300))
    if (x[i] === 1) continue
    gain -= x[i] * gradient[i]
    cost += x[i] * volumeGradient[i]
  }
  const next = new Float64Array(x.length)
  function designAt(logMultiplier: number): Float64Array {
    const factor = Math.exp(-logMultiplier / 2)
    for (let i = 0; i < x.length; i++) {
      const low = x[i] > moveLimit ? x[i] - moveLimit : 0
      const high = x[i] + moveLimit < 1 ? x[i] + moveLimit : 1
      const value = factor * wanted[i]
      next[i] = value < low ? low : value > high ? high : value
    }
    return next
  }
  const guess = gain > 0 && cost > 0 ? Math.log(gain / cost) : 0
  const search = { guess, stride: 0.1, lowest: guess - 80, highest: guess + 80, tolerance: 1e-7 }
  return designAt(fallingRoot((logMultiplier) => excess(designAt(logMultiplier)), search))
}
