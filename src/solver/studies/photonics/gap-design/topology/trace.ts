// From a smoothed density to ordinary shapes of two materials.
import { simplified } from '@/formats/outlines/simplify'
import { roundToDecimals } from '@/model/core/format'
import { selfCrossing } from '@/model/geometry/crossing'
import { between, combine, cross, distance, lengthOf, minus, plus, times } from '@/model/geometry/plane'
import type { Cell, CellShape, Point } from '@/model/geometry/schema'
import { signedArea, toLocal } from '@/model/geometry/shapes'
import { contourRings } from '@/solver/mesh/contours'
import type { Layout } from './layout'

/** How far an outline may stray from the contour, as a share of the cell's size. */
const stray = 0.003
const rounded = (value: number) => roundToDecimals(value, 5)
const totalArea = (rings: Point[][]) => rings.reduce((sum, ring) => sum + signedArea(ring), 0)

/** The contours over the cells from `first` to `last` along each side, in the lattice's coordinates. */
function ringsOver(
  { resolution }: Layout,
  smoothed: Float64Array,
  level: number,
  first: number,
  last: number,
) {
  const width = (last - first) * resolution + 1
  const values = Float64Array.from(
    { length: width * width },
    (_, index) =>
      smoothed[(Math.floor(index / width) % resolution) * resolution + ((index % width) % resolution)],
  )
  const bounds = { min: [first, first], max: [last, last] }
  return contourRings({ shape: [width, width], values, at: 'nodes' }, bounds, level)
}

/** The ellipse with a ring's area, centroid and axes of inertia. */
function fitEllipse(ring: Point[]): { center: Point; radii: Point; angle: number } {
  const area = signedArea(ring)
  const meanOver = (points: Point[], term: (a: Point, b: Point) => number) =>
    points.reduce((sum, b, i) => sum + cross(points.at(i - 1)!, b) * term(points.at(i - 1)!, b), 0) / area
  const center = [0, 1].map((axis) => meanOver(ring, (a, b) => (a[axis] + b[axis]) / 6)) as Point
  const centred = ring.map((point) => minus(point, center))
  const moment = (i: number, j: number) =>
    meanOver(centred, (a, b) => (2 * a[i] * a[j] + a[i] * b[j] + b[i] * a[j] + 2 * b[i] * b[j]) / 24)
  const [xx, xy, yy] = [moment(0, 0), moment(0, 1), moment(1, 1)]
  const spread = Math.hypot(xx - yy, 2 * xy)
  const stretch = ((xx + yy + spread) / (xx + yy - spread)) ** 0.25
  const radius = Math.sqrt(Math.abs(area) / Math.PI)
  const angle = (90 / Math.PI) * Math.atan2(2 * xy, xx - yy)
  return { center, radii: [radius * stretch, radius / stretch], angle }
}

/** A polygon with few corners and the ring's area. It starts far from the centre, which keeps most symmetries. */
function fitPolygon(ring: Point[], center: Point, tolerance: number): Point[] {
  const reaches = ring.map((point) => distance(point, center))
  const first = reaches.indexOf(Math.max(...reaches))
  const corners = simplified([...ring.slice(first), ...ring.slice(0, first)], tolerance)
  const chords = corners.map((_, i) => minus(corners[(i + 1) % corners.length], corners.at(i - 1)!))
  const offset =
    (2 * (signedArea(ring) - signedArea(corners))) / chords.reduce((sum, chord) => sum + lengthOf(chord), 0)
  const moved = corners.map((corner, i) =>
    plus(corner, times([chords[i][1], -chords[i][0]], offset / lengthOf(chords[i]))),
  )
  return corners.length < 3 || selfCrossing(moved) ? ring : moved
}

/** A circle or an ellipse if one fits, since those have no corners, and else a polygon. */
function fitShape(ring: Point[], epsilon: number, tolerance: number): CellShape {
  const fitted = fitEllipse(ring)
  const fits = (radii: Point) =>
    ring.every((point) => {
      const [x, y] = toLocal(fitted, point)
      return Math.hypot(x, y) * Math.abs(1 - 1 / Math.hypot(x / radii[0], y / radii[1])) < 1.2 * tolerance
    })
  const center = fitted.center.map(rounded) as Point
  const radius = Math.sqrt(fitted.radii[0] * fitted.radii[1])
  if (fits([radius, radius])) return { type: 'circle', center, radius: rounded(radius), epsilon }
  if (fits(fitted.radii)) {
    const radii = fitted.radii.map(rounded) as Point
    return { type: 'ellipse', center, radii, angle: roundToDecimals(fitted.angle, 2), epsilon }
  }
  const points = fitPolygon(ring, fitted.center, tolerance).map((point) => point.map(rounded) as Point)
  return { type: 'polygon', points, epsilon }
}

/** A ring that is cut by the cell's edges, with few corners. Where it meets them it stays, so that its images join. */
function fitCutPolygon(ring: Point[], tolerance: number): Point[] {
  const isOnEdge = (point: Point) => point.some((share) => share === 0 || share === 1)
  const isAlongEdge = (a: Point, b: Point) => isOnEdge(between(a, b, 0.5))
  const kept = new Set(simplified(ring, tolerance))
  return ring.filter((point, i) => {
    const sides = [ring.at(i - 1)!, ring[(i + 1) % ring.length]].map((other) => isAlongEdge(point, other))
    return kept.has(point) || sides[0] !== sides[1] || point.every((share) => share === 0 || share === 1)
  })
}

/** The cell whose high ε lies where the smoothed density reaches `level`, and the share of it that this fills. */
export function traceCell(
  { lattice, latticeConstant }: Cell,
  layout: Layout,
  smoothed: Float64Array,
  [low, high]: number[],
  level = 0.5,
): { cell: Cell; fill: number } {
  const pieces = ringsOver(layout, smoothed, level, 0, 1)
  const fill = totalArea(pieces)
  // The window is a little off centre, since islands of a symmetric design sit on the cell's edges.
  const islands = ringsOver(layout, smoothed, level, -2, 2).filter(
    (ring) =>
      ring.every((point) => point.every((share) => Math.abs(share) < 2)) &&
      fitEllipse(ring).center.every((share) => Math.abs(share - 0.0137) < 0.5),
  )
  // Islands of one material lie in a sea of the other, unless both run right through the crystal.
  const sea = fill - totalArea(islands)
  const hasSea = Math.abs(sea - Math.round(sea)) < 1e-6
  const placed = (ring: Point[]) => ring.map((point) => combine(layout.sides, point))
  const shapes = (hasSea ? islands : pieces)
    .filter((ring) => Math.abs(signedArea(ring)) > (hasSea ? 3e-4 : 1e-9))
    .sort((a, b) => Math.abs(signedArea(b)) - Math.abs(signedArea(a)))
    .map((ring): CellShape => {
      const epsilon = signedArea(ring) > 0 ? high : low
      if (hasSea) return fitShape(placed(ring), epsilon, stray * Math.sqrt(cross(...layout.sides)))
      const corners = fitCutPolygon(ring, stray)
      return { type: 'polygon', points: placed(corners.length < 3 ? ring : corners), epsilon }
    })
  const background = hasSea && sea > 0.5 ? high : low
  return {
    cell: { type: 'cell', lattice, background, ...(latticeConstant && { latticeConstant }), shapes },
    fill,
  }
}
