// Lines of straight and circular sides, as the readers of plane drawings give them.
import { arcOfSide, type Arc } from '@/model/geometry/arcs'
import { boxAround, enclosingBox, type Box } from '@/model/geometry/box-tree'
import { angleBetween, between, distance, inner, minus } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'

/** A closed path repeats its first point. */
export interface Path {
  points: Point[]
  /** For the side from each point to the next, so one fewer than the points. */
  bulges: number[]
  /** `paper` is a white fill, which hides what lies under it; `hatch` is the border of a hatched area. */
  paint?: 'paper' | 'hatch'
}

/** x′ = a x + c y + e and y′ = b x + d y + f. */
export type Affine = readonly [a: number, b: number, c: number, d: number, e: number, f: number]

/** With these, chords miss a curve's area by about 0.01 %. */
export const chordsPerCircle = 256
const chordSag = 1e-4
/** The usual cubic for a quarter circle strays by 2 × 10⁻⁴ of its chord. */
const arcTolerance = 3e-4

export const startPath = (point: Point): Path => ({ points: [point], bulges: [] })

export const straightPath = (points: Point[]): Path => ({ points, bulges: points.slice(1).map(() => 0) })

export function extend(path: Path, point: Point, bulge = 0): Path {
  path.points.push(point)
  path.bulges.push(bulge)
  return path
}

export const closePath = (path: Path): Path => extend(path, path.points[0])

export const arcBetween = (from: Point, to: Point, bulge: number): Arc | undefined =>
  arcOfSide({ points: [from, to], bulges: [bulge] }, 0)

export function pointOnArc({ center, radius, start, sweep }: Arc, share: number): Point {
  const angle = start + share * sweep
  return [center[0] + radius * Math.cos(angle), center[1] + radius * Math.sin(angle)]
}

/** How far along an arc the direction of a point lies: from 0 to 1 on it, and above 1 elsewhere. */
export function shareOfArc({ center, start, sweep }: Arc, [x, y]: Point): number {
  const turns = (Math.sign(sweep) * (Math.atan2(y - center[1], x - center[0]) - start)) / (2 * Math.PI)
  return (2 * Math.PI * (turns - Math.floor(turns))) / Math.abs(sweep)
}

export function distanceToSegment(point: Point, from: Point, to: Point): number {
  const along = minus(to, from)
  const share = inner(minus(point, from), along) / inner(along, along) || 0
  return distance(point, between(from, to, Math.max(0, Math.min(1, share))))
}

/** An arc in sides of at most a half circle. Angles are in radians. */
export function arcPath(arc: Arc): Path {
  const count = Math.abs(arc.sweep) > Math.PI + 1e-9 ? 2 : 1
  const path = startPath(pointOnArc(arc, 0))
  for (let side = 1; side <= count; side++)
    extend(path, pointOnArc(arc, side / count), Math.tan(arc.sweep / count / 4))
  return path
}

export function withoutArcs(path: Path): Path {
  const points = path.points.flatMap((point, side) => {
    const arc = arcOfSide(path, side)
    if (!arc) return [point]
    const count = Math.max(4, Math.ceil((chordsPerCircle * Math.abs(arc.sweep)) / (2 * Math.PI)) || 0)
    return Array.from({ length: count }, (_, step) => (step ? pointOnArc(arc, step / count) : point))
  })
  return { ...path, ...straightPath(points) }
}

/** Arcs stay arcs unless the map stretches or shears them. */
export function transformed(path: Path, [a, b, c, d, e, f]: Affine): Path {
  const handedness = Math.sign(a * d - b * c)
  const keepsCircles = Math.hypot(a - handedness * d, b + handedness * c) <= 1e-6 * Math.hypot(a, b)
  const { points, bulges } = keepsCircles ? path : withoutArcs(path)
  return {
    ...path,
    points: points.map(([x, y]) => [a * x + c * y + e, b * x + d * y + f]),
    bulges: bulges.map((bulge) => handedness * bulge),
  }
}

/** Continues a path along a smooth curve from t = 0 to 1: by one arc if it is one, or else by chords. */
export function extendByCurve(path: Path, pointAt: (t: number) => Point): void {
  const samples = Array.from({ length: 9 }, (_, i) => pointAt(i / 8))
  const [from, middle, to] = [samples[0], samples[4], samples[8]]
  // Two chords of an arc turn by half of its angle.
  const bulge = Math.tan(angleBetween(minus(middle, from), minus(to, middle)) / 2)
  const arc = Math.abs(bulge) > 0.05 ? arcBetween(from, to, bulge) : undefined
  const isOnArc = (point: Point) =>
    arc && Math.abs(distance(point, arc.center) - arc.radius) < arcTolerance * distance(from, to)
  if (samples.every(isOnArc)) return void extend(path, to, bulge)
  const tolerance = chordSag * Math.max(...samples.map((point) => distance(point, from)))
  function follow(start: number, end: number): void {
    const [first, last] = [pointAt(start), pointAt(end)]
    const strays = (share: number) =>
      distanceToSegment(pointAt(start + share * (end - start)), first, last) > tolerance
    if (end - start < 1e-3 || ![0.25, 0.5, 0.75].some(strays)) return void extend(path, last)
    follow(start, (start + end) / 2)
    follow((start + end) / 2, end)
  }
  follow(0, 1)
}

/** De Casteljau's construction. */
export function bezierAt(controls: Point[], t: number): Point {
  if (controls.length === 1) return controls[0]
  return bezierAt(
    controls.slice(1).map((point, i) => between(controls[i], point, t)),
    t,
  )
}

/** The exact box of a side. */
export function sideBox(from: Point, to: Point, bulge: number, margin = 0): Box {
  const arc = arcBetween(from, to, bulge)
  if (!arc) return boxAround([from, to], margin)
  const {
    center: [x, y],
    radius,
  } = arc
  const extremes: Point[] = [
    [x + radius, y],
    [x, y + radius],
    [x - radius, y],
    [x, y - radius],
  ]
  return boxAround([from, to, ...extremes.filter((point) => shareOfArc(arc, point) < 1)], margin)
}

export function pathBox({ points, bulges }: Path): Box {
  return enclosingBox(bulges.map((bulge, side) => sideBox(points[side], points[side + 1], bulge)))
}
