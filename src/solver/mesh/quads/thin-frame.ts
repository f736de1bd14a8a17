// A thin frame without shapes, such as a film. Triangles would cut it into hundreds of squares, where a few long
// elements hold its field as well.
import { cross, lengthOf } from '@/model/geometry/plane'
import { framePoint } from './arrangement'
import type { Drawing, Frame } from './drawing'
import type { Quad, QuadMesh } from './mesh'

/** From this ratio of length to thickness, a frame counts as thin. */
const thinAspect = 8

export function isThin({ sides }: Frame): boolean {
  return Math.max(...sides.map(lengthOf)) ** 2 >= thinAspect * cross(...sides)
}

/**
 * A tensor grid of elements no longer than `size`. `cuts` are the frame's coordinates, between 0 and 1 and rising,
 * at which the region may change.
 */
export function meshThinFrame(
  { frame, regionAt }: Drawing,
  size: number,
  cuts: number[][] = [[], []],
): QuadMesh {
  const [across, up] = frame.sides.map((side, axis) => {
    const ends = [0, ...cuts[axis], 1]
    // Two elements at least, so that none is its own periodic neighbour.
    const longest = Math.min(0.5, size / lengthOf(side))
    const starts = ends.slice(1).flatMap((end, i) => {
      const count = Math.ceil((end - ends[i]) / longest - 1e-9) || 1
      return Array.from({ length: count }, (_, part) => ends[i] + ((end - ends[i]) * part) / count)
    })
    return [...starts, 1]
  })
  const points = up.flatMap((t) => across.map((s) => framePoint(frame, [s, t])))
  const quads = up.slice(1).flatMap((top, row) =>
    across.slice(1).map((right, column): Quad => {
      const first = row * across.length + column
      return {
        vertices: [first, first + 1, first + 1 + across.length, first + across.length],
        arcs: [undefined, undefined, undefined, undefined],
        region: regionAt(framePoint(frame, [(across[column] + right) / 2, (up[row] + top) / 2])),
      }
    }),
  )
  return { frame, points, quads, corners: new Set() }
}
