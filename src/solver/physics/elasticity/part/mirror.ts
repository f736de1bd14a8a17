// The whole of a part that was modelled by half, or by a quarter.
import type { Bounds, Grid } from '@/model/api/figure'
import { mirrorSides } from '@/model/kinds/shared/elasticity/mirrors'
import { latticeIndices } from '@/solver/mesh/indices'
import type { Body } from '../body'

export interface Whole {
  bounds: Bounds
  /** A field of cells, with its mirror images. */
  gridOf(values: Float64Array): Grid
  /** A point and its mirror images. */
  imagesOf(point: number[]): number[][]
  /** For a point of the whole: the point that was modelled, and −1 on each axis along which it is mirrored. */
  sourceOf(point: number[]): { point: number[]; signs: number[] }
}

export function wholeOf({ input, grid }: Body): Whole {
  const planes = mirrorSides(input)
  const indices = grid.cells.map((count, axis) => {
    const own = Array.from({ length: count }, (_, index) => index)
    if (planes[axis] === undefined) return own
    return planes[axis] === 0 ? [...own.toReversed(), ...own] : [...own, ...own.toReversed()]
  })
  return {
    bounds: {
      min: grid.size.map((length, axis) => (planes[axis] === 0 ? -length : 0)),
      max: grid.size.map((length, axis) => (planes[axis] ? 2 * length : length)),
    },
    gridOf: (values) => ({
      shape: indices.map(({ length }) => length).reverse(),
      values: Float32Array.from(latticeIndices(indices, grid.cells), (cell) => values[cell]),
    }),
    imagesOf: (point) =>
      planes.reduce<number[][]>(
        (images, plane, axis) =>
          plane === undefined
            ? images
            : [...images, ...images.map((image) => image.with(axis, 2 * plane - image[axis]))],
        [point],
      ),
    sourceOf(point) {
      const signs = point.map((value, axis) =>
        planes[axis] !== undefined && (value < 0 || value > grid.size[axis]) ? -1 : 1,
      )
      return {
        point: point.map((value, axis) => (signs[axis] < 0 ? 2 * planes[axis]! - value : value)),
        signs,
      }
    },
  }
}
