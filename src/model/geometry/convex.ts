// Convex pieces: a segment, or a flat polygon, in two or three dimensions.
import { cross, minus } from './plane'
import type { Point } from './schema'
import { crossProduct, difference, dot, magnitude, scaled, shifted, type Vector } from './space'

export type Convex = number[][]

export function centroidOf(points: readonly Vector[]): number[] {
  return scaled(
    points.reduce((sum, point) => shifted(sum, point)),
    1 / points.length,
  )
}

/** What is left of a piece where normal · x ≥ offset. Corners within `slack` of that plane count as on it. */
export function clipped(piece: Convex, normal: Vector, offset: number, slack = 0): Convex {
  const heights = piece.map((corner) => dot(corner, normal) - offset)
  if (heights.every((height) => height >= -slack)) return piece
  const kept: Convex = []
  piece.forEach((corner, index) => {
    const next = (index + 1) % piece.length
    const [here, there] = [heights[index], heights[next]]
    if (here >= -slack) kept.push(corner)
    const isCrossing = here * there < 0 && Math.min(Math.abs(here), Math.abs(there)) > slack
    // A segment has one edge, and does not come round to its start.
    if (isCrossing && (piece.length > 2 || index === 0))
      kept.push(shifted(corner, difference(piece[next], corner), here / (here - there)))
  })
  return kept
}

/** What is left of a piece within a range on each axis. It may be just an edge or a corner. */
export function clippedToRanges(piece: Convex, ranges: readonly Vector[], slack = 0): Convex {
  return ranges.reduce<Convex>((rest, [from, to], axis) => {
    const along = ranges.map((_, each) => Number(each === axis))
    return clipped(clipped(rest, along, from, slack), scaled(along, -1), -to, slack)
  }, piece)
}

/** A piece as segments in 2D, or as triangles in 3D. One that has too few corners repeats its last. */
export function simplicesOf(piece: Convex): Convex[] {
  if (piece.length === 0) return []
  const dimension = piece[0].length
  if (piece.length <= dimension) return [piece[0].map((_, index) => piece[index] ?? piece.at(-1))]
  return piece.slice(2).map((corner, index) => [piece[0], piece[index + 1], corner])
}

/** The length of a segment, or the area of a triangle. */
export function simplexSize([first, second, third]: Convex): number {
  const edge = difference(second, first)
  return third ? magnitude(crossProduct(edge, difference(third, first))) / 2 : magnitude(edge)
}

/** The convex hull, anticlockwise, by Andrew's monotone chain. */
export function convexHull(points: readonly Point[]): Point[] {
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1])
  return [sorted, sorted.toReversed()].flatMap((order) => {
    const chain: Point[] = []
    for (const point of order) {
      while (chain.length > 1 && cross(minus(chain.at(-1)!, chain.at(-2)!), minus(point, chain.at(-2)!)) <= 0)
        chain.pop()
      chain.push(point)
    }
    return chain.slice(0, -1)
  })
}
