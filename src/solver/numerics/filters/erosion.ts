import type { Filter } from './filter'
import type { Projected } from './projection'

/**
 * Wears the edges of a design away by a harmonic mean, 1/(ρₑ + δ) = filter(1/(ρ + δ)) (Svanberg and Svärd, "Density
 * filters for topology optimization based on the Pythagorean means"). It leaves an even grey as it is.
 */
export function erode(filter: Filter, density: Float64Array, softness: number): Projected {
  const inverses = density.map((value) => 1 / (value + softness))
  const means = filter.apply(inverses)
  return {
    values: means.map((value) => Math.max(0, 1 / value - softness)),
    pullBack: (gradient) =>
      filter
        .transpose(gradient.map((value, i) => value / means[i] ** 2))
        .map((value, i) => value * inverses[i] ** 2),
  }
}
