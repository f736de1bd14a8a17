// A layout is optimized through two parts. A design turns variables into densities at material points, and a
// physics turns those into an objective and constraints. The points are the cells, or each cell's Gauss points.
import type { Response } from '@/solver/numerics/optimize/mma'
import type { Interpolation } from '../elasticity/elastic-grid'

/** Material points, the same number in every cell, cell after cell. */
export interface Sampling {
  /** The share of a cell that each of its points stands for. */
  shares: number[]
}

/** The material that some variables stand for. */
export interface Realization {
  density: Float64Array
  interpolation: Interpolation
  /** Carries a gradient with respect to the density back to the variables. */
  pullBack(gradient: Float64Array): Float64Array
  /** The same for the volume, which the sensitivity filter leaves alone. */
  volumeGradient(): Float64Array
  /** The density with a sharp boundary. */
  sharp(): Float64Array
  /** The filtered variables, where the design is a contour of them. They place its outline within the cells. */
  filtered?: Float64Array
  /** For a level set: Φ in each cell. */
  levels?(): Float64Array
}

export interface Design {
  bounds: [number, number]
  start(): Float64Array
  /** Continuation goes through stages from 0; the last is the problem itself. Each has this many iterations at most. */
  stageLengths: number[]
  realize(variables: Float64Array, stage: number): Realization
  /** The change of a variable that turns void into solid at a stage, where that is far less than its range. */
  resolution?(stage: number): number
  /** The volume as a quick function of the variables, if it is linear in them. */
  linearVolume?(variables: Float64Array): number
}

export interface Analysis {
  /** To be minimised, in any units; `scale` is its typical size. */
  objective: Response
  scale: number
  /** Each is of order 1, and met at or below 0. */
  constraints: Response[]
  /** The results that the history keeps. */
  measures: Record<string, number>
  /** Whether the equations were solved to their tolerance. */
  converged: boolean
}

/** Displacements at the grid's nodes, by component, and stresses in its cells. */
export interface Fields {
  displacements: Float64Array[]
  stress: Float64Array
  /** For each support, the force that it puts on the part in the first load case. */
  reactions: number[][]
}

export interface Physics extends Sampling {
  /** Nothing is returned if the design buckles. `stage` is that of the design's continuation. */
  analyse(density: Float64Array, interpolation: Interpolation, stage?: number): Analysis | undefined
  /** Those of the last analysis. */
  fields(): Fields
  /** What one analysis leaves as the first guess of the next. */
  guess: Float64Array
}

export function cellMeans(values: Float64Array, { shares }: Sampling): Float64Array {
  if (shares.length === 1) return values
  const means = new Float64Array(values.length / shares.length)
  for (let cell = 0, point = 0; cell < means.length; cell++) {
    for (const share of shares) means[cell] += share * values[point++]
  }
  return means
}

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
