// Smooth steps that push filtered densities towards 0 and 1. Each maps 0 to 0 and 1 to 1.
import { fallingRoot } from '../root'

export interface Projected {
  values: Float64Array
  /** Carries a gradient with respect to the projected values back to the filtered ones. */
  pullBack(gradient: Float64Array): Float64Array
}

function withSlopes(values: Float64Array, slopes: Float64Array): Projected {
  function pullBack(gradient: Float64Array): Float64Array {
    const product = new Float64Array(slopes.length)
    for (let i = 0; i < slopes.length; i++) product[i] = gradient[i] * slopes[i]
    return product
  }
  return { values, pullBack }
}

/** ρ = 1 − exp(−β x) + x exp(−β), which keeps solid members as wide as the filter (Guest, Prévost and Belytschko). */
export function projectExponential(filtered: Float64Array, sharpness: number): Projected {
  const values = new Float64Array(filtered.length)
  const slopes = new Float64Array(filtered.length)
  const tail = Math.exp(-sharpness)
  for (let i = 0; i < filtered.length; i++) {
    const decay = Math.exp(-sharpness * filtered[i])
    values[i] = 1 - decay + filtered[i] * tail
    slopes[i] = sharpness * decay + tail
  }
  return withSlopes(values, slopes)
}

/** ρ = [tanh βη + tanh β(x − η)] / [tanh βη + tanh β(1 − η)]. A threshold η above ½ erodes, and one below dilates. */
export function projectTanh(filtered: Float64Array, sharpness: number, threshold = 0.5): Projected {
  const values = new Float64Array(filtered.length)
  const slopes = new Float64Array(filtered.length)
  const below = Math.tanh(sharpness * threshold)
  const span = below + Math.tanh(sharpness * (1 - threshold))
  for (let i = 0; i < filtered.length; i++) {
    const step = 1 - 2 / (1 + Math.exp(2 * sharpness * (filtered[i] - threshold)))
    values[i] = Math.max(0, (below + step) / span)
    slopes[i] = (sharpness * (1 - step * step)) / span
  }
  return withSlopes(values, slopes)
}

/** Tanh projection with the threshold that keeps the mean. The gradient allows for the threshold's change. */
export function projectKeepingMean(filtered: Float64Array, sharpness: number): Projected {
  const gainAt = (threshold: number) =>
    projectTanh(filtered, sharpness, threshold).values.reduce((sum, value, i) => sum + value - filtered[i], 0)
  const search = { guess: 0.5, stride: 0.05, lowest: 0, highest: 1, tolerance: 1e-13 * filtered.length }
  const threshold = fallingRoot(gainAt, search)
  const { values, pullBack } = projectTanh(filtered, sharpness, threshold)
  const slopes = pullBack(new Float64Array(values.length).fill(1))
  // ∂ρ/∂η is proportional to sinh βx sinh β(1 − x) / cosh² β(x − η), here written so that it cannot overflow.
  const shifts = slopes.map(
    (slope, i) =>
      slope * Math.expm1(-2 * sharpness * filtered[i]) * Math.expm1(-2 * sharpness * (1 - filtered[i])),
  )
  const totalShift = shifts.reduce((sum, shift) => sum + shift, 1e-300)
  return {
    values,
    pullBack(gradient) {
      const mean = gradient.reduce((sum, value, i) => sum + value * shifts[i], 0) / totalShift
      return gradient.map((value, i) => value * slopes[i] + mean * (1 - slopes[i]))
    },
  }
}
