// What the smooth part is. The picture, the verification and every export are all made from this.
import type { Domain, DomainShape } from '@/model/geometry/schema'
import type { RegularGrid } from '../grid'

/** A design with a smooth outline: material is where a quadratic B-spline, with one coefficient for each cell, is positive. */
export interface DesignField {
  grid: RegularGrid
  coefficients: Float64Array
}

/**
 * A point of the domain's box takes the role of the last shape that holds it, or else the background's. It is
 * material if that role is solid, or if it is design and the point lies in `design` or in one of `kept`.
 */
export interface PartDefinition {
  domain: Domain
  /** Without it, the whole design space is material: the drawing itself. */
  design?: DesignField
  /** Collars and pads that have an exact shape. */
  kept: DomainShape[]
}

/** The spline as a function of position. Beyond the grid's sides, the outermost coefficients repeat. */
export function designFunction({ grid, coefficients }: DesignField): (point: ArrayLike<number>) => number {
  const { cells, spacing, dimension } = grid
  const strides = [1, cells[0], cells[0] * cells[1]]
  // Three offsets and weights for each axis. In 2D the third axis has one, of weight 1.
  const offsets = new Int32Array(9)
  const weights = Float64Array.of(0, 0, 0, 0, 0, 0, 1, 0, 0)
  const layers = dimension === 3 ? 3 : 1
  return (point) => {
    for (let axis = 0; axis < dimension; axis++) {
      const position = point[axis] / spacing[axis]
      const cell = Math.floor(position)
      const share = position - cell
      weights[3 * axis] = (1 - share) ** 2 / 2
      weights[3 * axis + 1] = 0.5 + share * (1 - share)
      weights[3 * axis + 2] = share ** 2 / 2
      for (let step = 0; step < 3; step++)
        offsets[3 * axis + step] = strides[axis] * Math.max(0, Math.min(cells[axis] - 1, cell + step - 1))
    }
    let value = 0
    for (let k = 0; k < layers; k++) {
      for (let j = 0; j < 3; j++) {
        const row = offsets[6 + k] + offsets[3 + j]
        let alongRow = 0
        for (let i = 0; i < 3; i++) alongRow += weights[i] * coefficients[row + offsets[i]]
        value += weights[6 + k] * weights[3 + j] * alongRow
      }
    }
    return value
  }
}
