// A design is a chain of maps from its variables to densities. A gradient goes back through them by the chain rule.
import { overrideDrawn } from '@/solver/mesh/cell-material'
import type { Filter } from '@/solver/numerics/filters/filter'
import type { Projected } from '@/solver/numerics/filters/projection'

/** A map remembers where it was applied, so each design takes new ones. Neither function changes its argument. */
export interface DesignMap {
  apply(input: Float64Array): Float64Array
  /** Carries a gradient with respect to the last output back to the input. */
  pullBack(gradient: Float64Array): Float64Array
}

export function chain(...maps: DesignMap[]): DesignMap {
  return {
    apply: (input) => maps.reduce((values, map) => map.apply(values), input),
    pullBack: (gradient) => maps.reduceRight((values, map) => map.pullBack(values), gradient),
  }
}

/** Cells that are drawn solid or void take 1 or 0, whatever the variables. */
export function passiveCells(roles: Uint8Array): DesignMap {
  return {
    apply: (input) => overrideDrawn(input.slice(), roles),
    pullBack: (gradient) => overrideDrawn(gradient.slice(), roles, 0, 0),
  }
}

export function linearMap(filter: Filter): DesignMap {
  return { apply: (input) => filter.apply(input), pullBack: (gradient) => filter.transpose(gradient) }
}

/** Keeps the quotient of the sensitivity filter finite in void. */
const leastDensity = 1e-3

/** Sigmund's heuristic: ρ = x, and the gradient g becomes W(x g) / x. That is the gradient of nothing. */
export function sensitivityFilter(filter: Filter): DesignMap {
  let x: Float64Array
  return {
    apply: (input) => (x = input),
    pullBack(gradient) {
      const smooth = filter.apply(gradient.map((value, cell) => value * x[cell]))
      return smooth.map((value, cell) => value / Math.max(leastDensity, x[cell]))
    },
  }
}

/** From a function that gives its own pull-back with its values, as projections and erosion do. */
export function nonlinearMap(project: (input: Float64Array) => Projected): DesignMap {
  let last: Projected
  return {
    apply(input) {
      last = project(input)
      return last.values
    },
    pullBack: (gradient) => last.pullBack(gradient),
  }
}

export function pointwise(valueAt: (value: number) => number, slopeAt: (value: number) => number): DesignMap {
  return nonlinearMap((input) => ({
    values: input.map(valueAt),
    pullBack: (gradient) => gradient.map((value, i) => value * slopeAt(input[i])),
  }))
}

/** Each cell takes the mean of the samples in it. `cellOf` gives each sample's cell, and all cells have as many. */
export function sampleMeans(cellOf: Int32Array, cells: number): DesignMap {
  const share = cells / cellOf.length
  return {
    apply(samples) {
      const sums = new Float64Array(cells)
      for (let sample = 0; sample < samples.length; sample++) sums[cellOf[sample]] += samples[sample]
      return sums.map((sum) => sum * share)
    },
    pullBack(gradient) {
      const spread = new Float64Array(cellOf.length)
      for (let sample = 0; sample < spread.length; sample++) spread[sample] = gradient[cellOf[sample]] * share
      return spread
    },
  }
}
