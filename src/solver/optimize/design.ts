import type { Interpolation } from '@/solver/mesh/cell-material'
import type { RegularGrid } from '@/solver/mesh/grid'
import type { Variables } from './problem'

/** The cells to be designed, among those that are drawn solid or void. */
export interface DesignSpace {
  grid: RegularGrid
  roles: Uint8Array
}

export type PointFunction = (point: number[]) => number

/** The material that some variables stand for, at the cells or at each cell's Gauss points. */
export interface Realization {
  density: Float64Array
  interpolation: Interpolation
  /** Carries a gradient with respect to the density back to the variables. */
  pullBack(gradient: Float64Array): Float64Array
  /** The same for the volume, which the sensitivity filter leaves alone. */
  volumeGradient(): Float64Array
  /** The thresholded density. */
  sharp(): Float64Array
  /** The filtered variables, where the design is a contour of them. They place its outline within the cells. */
  filtered?: Float64Array
  /** For a level set: Φ in each cell. */
  levels?(): Float64Array
}

export interface Design extends Variables {
  realize(variables: Float64Array, stage: number): Realization
  /** The volume as a quick function of the variables, if it is linear in them. */
  linearVolume?(variables: Float64Array): number
}
