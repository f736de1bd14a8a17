import { areaInside } from '@/solver/mesh/contours'
import { forEachEdge } from './distance'
import type { Plan } from './plan'

/** The depth below the front, −ψ, for either unknown: ψ = −√2 W artanh φ. */
export function depthOf({ method, width, cellSize }: Plan, unknown: Float32Array): Float32Array {
  const depth = new Float32Array(unknown.length)
  if (method.unknown === 'distance') {
    for (let cell = 0; cell < depth.length; cell++) depth[cell] = -cellSize * unknown[cell]
    return depth
  }
  const limit = 1 - 1e-6
  const scale = width / Math.SQRT2
  const deepest = scale * Math.log((1 + limit) / (1 - limit))
  for (let cell = 0; cell < depth.length; cell++) {
    const phase = unknown[cell]
    depth[cell] =
      Math.abs(phase) >= limit ? Math.sign(phase) * deepest : scale * Math.log((1 + phase) / (1 - phase))
  }
  return depth
}

/** (1 + φ)/2 at this depth, for a front of this width. */
export const shareAt = (depth: number, width: number): number =>
  1 / (1 + Math.exp((-Math.SQRT2 * depth) / width))

/** ∫ (1 + φ)/2. */
export function massOf({ grid, width }: Plan, depth: Float32Array): number {
  return grid.cellVolume * depth.reduce((sum, value) => sum + shareAt(value, width), 0)
}

/** The area inside the front; in 3D the volume, for which a cell near the front counts in part. */
export function sizeInside({ grid }: Plan, depth: Float32Array): number {
  if (grid.dimension === 2) return areaInside({ shape: grid.shape, values: depth }, grid.bounds, 0)
  if (depth.every((value) => value <= 0)) return 0
  const [nx, ny, nz] = grid.cells
  const change = (cell: number, index: number, length: number, stride: number) => {
    const before = index > 0 ? 1 : 0
    const after = index < length - 1 ? 1 : 0
    return Math.abs(depth[cell + after * stride] - depth[cell - before * stride]) / (before + after)
  }
  let cells = 0
  for (let k = 0, cell = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++, cell++) {
        const span = change(cell, i, nx, 1) + change(cell, j, ny, nx) + change(cell, k, nz, nx * ny)
        cells += 2 * Math.abs(depth[cell]) < span ? 0.5 + depth[cell] / span : Number(depth[cell] > 0)
      }
    }
  }
  return cells * grid.cellVolume
}

/** The distances from where the front crosses the lines between cell centres to the exact front. */
export function positionError({ grid, periodic }: Plan, depth: Float32Array, exactDistance: Float32Array) {
  let [count, sum, squares, max] = [0, 0, 0, 0]
  forEachEdge(grid, periodic, (cell, next) => {
    if (depth[cell] > 0 === depth[next] > 0) return
    const share = depth[cell] / (depth[cell] - depth[next])
    const error = Math.abs((1 - share) * exactDistance[cell] + share * exactDistance[next])
    count++
    sum += error
    squares += error ** 2
    max = Math.max(max, error)
  })
  return count ? { mean: sum / count, rms: Math.sqrt(squares / count), max } : undefined
}

/** ∫ |φ − φ_exact|/2. */
export function shapeError({ grid, width }: Plan, depth: Float32Array, exactDistance: Float32Array): number {
  const gap = (cell: number) => Math.abs(shareAt(depth[cell], width) - shareAt(-exactDistance[cell], width))
  return grid.cellVolume * depth.reduce((sum, _, cell) => sum + gap(cell), 0)
}
