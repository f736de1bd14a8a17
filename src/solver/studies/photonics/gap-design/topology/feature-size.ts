// The smallest feature. Under a cone filter of radius R, a strip as wide as R reaches ¾ along its middle, and a slit
// as wide falls to ¼. So ridges of the smoothed density under ¾, and valleys over ¼, are features that are too thin.
import { inner } from '@/model/geometry/plane'
import { reciprocalBasis } from '@/model/geometry/zone'
import type { Projected } from '@/solver/numerics/filters/projection'
import type { Layout } from './layout'

const [ridge, valley] = [0.75, 0.25]
/** How sharply ridges and valleys are told from slopes. */
const selectivity = 16

/**
 * The mean of exp(−c R² |∇s|²) [ρ (¾ − s)₊² + (1 − ρ)(s − ¼)₊²] for the smoothed density s and its projection ρ,
 * with the gradient with respect to s.
 */
export function thinness(
  { sides, resolution, filterRadius }: Layout,
  smoothed: Float64Array,
  projected: Projected,
): { value: number; gradient: Float64Array } {
  const [first, second] = reciprocalBasis(sides)
  const factor = selectivity * ((filterRadius * resolution) / 2) ** 2
  const metric = [inner(first, first), inner(first, second), inner(second, second)].map(
    (each) => factor * each,
  )
  const count = smoothed.length
  const gradient = new Float64Array(count)
  const byDensity = new Float64Array(count)
  let value = 0
  for (let node = 0; node < count; node++) {
    const column = node % resolution
    const right = node - column + ((column + 1) % resolution)
    const left = node - column + ((column + resolution - 1) % resolution)
    const above = (node + resolution) % count
    const below = (node + count - resolution) % count
    const across = smoothed[right] - smoothed[left]
    const up = smoothed[above] - smoothed[below]
    const slopeAcross = metric[0] * across + metric[1] * up
    const slopeUp = metric[1] * across + metric[2] * up
    const weight = Math.exp(-across * slopeAcross - up * slopeUp) / count
    const density = projected.values[node]
    const lack = Math.max(0, ridge - smoothed[node])
    const excess = Math.max(0, smoothed[node] - valley)
    const cost = weight * (density * lack * lack + (1 - density) * excess * excess)
    value += cost
    byDensity[node] = weight * (lack * lack - excess * excess)
    gradient[node] += 2 * weight * ((1 - density) * excess - density * lack)
    gradient[right] -= 2 * cost * slopeAcross
    gradient[left] += 2 * cost * slopeAcross
    gradient[above] -= 2 * cost * slopeUp
    gradient[below] += 2 * cost * slopeUp
  }
  projected.pullBack(byDensity).forEach((part, node) => (gradient[node] += part))
  return { value, gradient }
}

/** The share of the cell, in either material, that lies well away from any disc of this diameter within that material. */
export function shareTooThin(layout: Layout, smoothed: Float64Array, diameter: number): number {
  const [disc, wider] = [0.5, 0.75].map((share) => layout.cone(share * diameter))
  let lost = 0
  for (const isHigh of [true, false]) {
    const inside = smoothed.map((value) => Number(value >= 0.5 === isHigh))
    const reached = wider.apply(disc.apply(inside).map((mean) => Number(mean > 1 - 1e-9)))
    lost += inside.filter((value, node) => value > 0 && reached[node] < 1e-12).length
  }
  return lost / smoothed.length
}
