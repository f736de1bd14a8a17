import { contours } from 'd3-contour'
import type { Bounds, Grid, Stroke } from '@/model/api/figure'
import type { Point } from '@/model/geometry/schema'
import { signedArea } from '@/model/geometry/shapes'

/** One piece of a region: its outline, anticlockwise, then its holes, clockwise. Rings do not repeat a point. */
export type Polygon = Point[][]

/** The grid with its outermost values repeated once all round, which carries contours square to the bounds. */
function padded({ shape: [ny, nx], values }: Grid): number[] {
  const result = new Array<number>((nx + 2) * (ny + 2))
  for (let j = -1, index = 0; j <= ny; j++) {
    const row = nx * Math.max(0, Math.min(ny - 1, j))
    for (let i = -1; i <= nx; i++) result[index++] = values[row + Math.max(0, Math.min(nx - 1, i))]
  }
  return result
}

function withoutRepeats(ring: Point[]): Point[] {
  return ring.filter(([x, y], index) => {
    const [nextX, nextY] = ring[(index + 1) % ring.length]
    return x !== nextX || y !== nextY
  })
}

/** The region where a 2D grid's values reach `level`, by marching squares, closed along the bounds. */
export function contourPolygons(grid: Grid, bounds: Bounds, level: number): Polygon[] {
  const counts = [grid.shape[1], grid.shape[0]]
  const onNodes = grid.at === 'nodes'
  // d3 puts the value of index i at i + ½, and the padding adds 1.
  const coordinate = (position: number, axis: number) => {
    const share = onNodes ? (position - 1.5) / (counts[axis] - 1) : (position - 1) / counts[axis]
    if (share >= 1) return bounds.max[axis]
    return bounds.min[axis] + Math.max(0, share) * (bounds.max[axis] - bounds.min[axis])
  }
  const { coordinates } = contours()
    .size([counts[0] + 2, counts[1] + 2])
    .contour(padded(grid), level)
  const polygons = coordinates.map((rings) =>
    rings.map((ring, index) => {
      const points = withoutRepeats(ring.map(([x, y]) => [coordinate(x, 0), coordinate(y, 1)]))
      return signedArea(points) > 0 === (index === 0) ? points : points.reverse()
    }),
  )
  return polygons
    .filter(([outline]) => outline.length >= 3)
    .map((rings) => rings.filter((ring) => ring.length >= 3))
}

/** The same as a plain list of closed rings, each with the region on its left. */
export function contourRings(grid: Grid, bounds: Bounds, level: number): Point[][] {
  return contourPolygons(grid, bounds, level).flat()
}

/** The area of the region where a 2D grid's values reach `level`. */
export function areaInside(grid: Grid, bounds: Bounds, level: number): number {
  return contourRings(grid, bounds, level).reduce((area, ring) => area + signedArea(ring), 0)
}

/** The level's contour lines as one stroke, without the stretches that run along the bounds. */
export function contourStroke(
  grid: Grid,
  bounds: Bounds,
  level: number,
  style: Omit<Stroke, 'points'> = {},
): Stroke {
  const alongBounds = (from: Point, to: Point) =>
    [0, 1].some(
      (axis) => from[axis] === to[axis] && (to[axis] === bounds.min[axis] || to[axis] === bounds.max[axis]),
    )
  const points: number[] = []
  for (const ring of contourRings(grid, bounds, level)) {
    let drawing = false
    ring.forEach((from, index) => {
      const to = ring[(index + 1) % ring.length]
      const visible = !alongBounds(from, to)
      if (visible && !drawing) points.push(...(points.length ? [NaN, NaN] : []), ...from)
      if (visible) points.push(...to)
      drawing = visible
    })
  }
  return { ...style, points: Float32Array.from(points) }
}
