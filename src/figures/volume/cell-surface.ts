import { axisIndices } from '@/model/geometry/grid-cells'
import { sampleUnit } from '../colours'
import type { Isosurface } from './isosurface'
import type { Block } from './section'

/** The corners of a face across an axis, as steps along the next two axes: anticlockwise from beyond it. */
const faceCorners = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
]

/** The outer faces of the cells that reach `level`. Each face has four vertices of its own, in order round it. */
export function cellSurface(
  { grid, bounds: { min, max }, paint = grid.values }: Block,
  level: number,
): Isosurface {
  const counts = grid.shape.toReversed()
  const strides = [1, counts[0], counts[0] * counts[1]]
  const threshold = level / sampleUnit(grid.values)
  const [positions, normals, values, triangles]: number[][] = [[], [], [], []]

  function addFace(cell: number, indices: number[], axis: number, side: number): void {
    const start = values.length
    for (const [first, second] of side ? faceCorners : faceCorners.toReversed()) {
      const steps = [side, first, second]
      for (let i = 0; i < 3; i++) {
        const share = (indices[i] + steps[(i - axis + 3) % 3]) / counts[i]
        positions.push(min[i] + share * (max[i] - min[i]))
        normals.push(i === axis ? 2 * side - 1 : 0)
      }
      values.push(sampleUnit(paint) * paint[cell])
    }
    triangles.push(start, start + 1, start + 2, start, start + 2, start + 3)
  }

  grid.values.forEach((value, cell) => {
    if (!(value >= threshold)) return
    const indices = axisIndices(cell, counts)
    for (let face = 0; face < 6; face++) {
      const [axis, side] = [face >> 1, face % 2]
      const isOnBounds = indices[axis] === side * (counts[axis] - 1)
      if (isOnBounds || !(grid.values[cell + (2 * side - 1) * strides[axis]] >= threshold))
        addFace(cell, indices, axis, side)
    }
  })
  return {
    positions: Float32Array.from(positions),
    normals: Float32Array.from(normals),
    values: Float32Array.from(values),
    triangles: Uint32Array.from(triangles),
    firstCap: triangles.length / 3,
  }
}
