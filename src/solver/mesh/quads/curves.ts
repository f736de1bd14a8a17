// The curves that bound shapes, and the points where they meet.
import {
  between,
  combine,
  coordinatesIn,
  cross,
  distance,
  inner,
  lengthOf,
  minus,
  plus,
  type Basis,
} from '@/model/geometry/plane'
import type { PlaneShape, Point } from '@/model/geometry/schema'
import { outlinesOf, rotate } from '@/model/geometry/shapes'

export interface Line {
  from: Point
  to: Point
}

/** The points center + axes[0] cos θ + axes[1] sin θ. The axes are perpendicular. */
export interface Ellipse {
  center: Point
  axes: Basis
}

export type Curve = Line | Ellipse

/** The part of an ellipse from θ = start to θ = end, in either direction. */
export interface Arc {
  ellipse: Ellipse
  start: number
  end: number
}

export const isLine = (curve: Curve): curve is Line => 'from' in curve

export function curvesOf(shape: PlaneShape): Curve[] {
  if (shape.type === 'circle' || shape.type === 'ellipse') {
    // A circle starts at 45°, so that its quarters face the sides of a square cell.
    const [a, b] = shape.type === 'circle' ? [shape.radius, shape.radius] : shape.radii
    const angle = shape.type === 'circle' ? 45 : shape.angle
    return [{ center: shape.center, axes: [rotate([a, 0], angle), rotate([0, b], angle)] }]
  }
  return outlinesOf(shape).flatMap((points) =>
    points.map((from, i) => ({ from, to: points[(i + 1) % points.length] })),
  )
}

export function shiftCurve(curve: Curve, shift: Point): Curve {
  if (isLine(curve)) return { from: plus(curve.from, shift), to: plus(curve.to, shift) }
  return { center: plus(curve.center, shift), axes: curve.axes }
}

/** The least and greatest value of direction · x on a curve. */
export function extentOf(curve: Curve, direction: Point): Point {
  if (isLine(curve)) {
    const [first, second] = [inner(curve.from, direction), inner(curve.to, direction)]
    return [Math.min(first, second), Math.max(first, second)]
  }
  const middle = inner(curve.center, direction)
  const reach = Math.hypot(inner(curve.axes[0], direction), inner(curve.axes[1], direction))
  return [middle - reach, middle + reach]
}

export function ellipsePoint({ center, axes }: Ellipse, angle: number): Point {
  return plus(center, combine(axes, [Math.cos(angle), Math.sin(angle)]))
}

export function arcPoint({ ellipse, start, end }: Arc, share: number): Point {
  return ellipsePoint(ellipse, start + share * (end - start))
}

/** The derivative of `arcPoint` by the share. */
export function arcTangent({ ellipse, start, end }: Arc, share: number): Point {
  const angle = start + share * (end - start)
  return combine(ellipse.axes, [(start - end) * Math.sin(angle), (end - start) * Math.cos(angle)])
}

export function partOfArc(arc: Arc | undefined, from: number, to: number): Arc | undefined {
  if (!arc) return undefined
  const span = arc.end - arc.start
  return { ellipse: arc.ellipse, start: arc.start + from * span, end: arc.start + to * span }
}

/** The share along a line, or the angle θ on an ellipse, of a point on it. */
export function parameterOf(curve: Curve, point: Point): number {
  if (isLine(curve)) {
    const along = minus(curve.to, curve.from)
    return inner(minus(point, curve.from), along) / inner(along, along)
  }
  const [cos, sin] = coordinatesIn(curve.axes, minus(point, curve.center))
  return Math.atan2(sin, cos)
}

function liesOnLine(line: Line, point: Point, tolerance: number): boolean {
  const share = Math.max(0, Math.min(1, parameterOf(line, point)))
  return distance(between(line.from, line.to, share), point) <= tolerance
}

/** The distance to an ellipse to first order, negative inside. */
function offsetFrom({ center, axes }: Ellipse, point: Point): number {
  const [x, y] = coordinatesIn(axes, minus(point, center))
  const radius = Math.sqrt(x * x + y * y)
  const slope = Math.sqrt((x * x) / inner(axes[0], axes[0]) + (y * y) / inner(axes[1], axes[1]))
  return radius === 0 ? -Infinity : ((radius - 1) * radius) / slope
}

function linesMeet(first: Line, second: Line, tolerance: number): Point[] {
  const touching = [
    ...[first.from, first.to].filter((end) => liesOnLine(second, end, tolerance)),
    ...[second.from, second.to].filter((end) => liesOnLine(first, end, tolerance)),
  ]
  if (touching.length) return touching
  const basis: Basis = [minus(first.to, first.from), minus(second.from, second.to)]
  if (Math.abs(cross(...basis)) < 1e-13 * lengthOf(basis[0]) * lengthOf(basis[1])) return []
  const shares = coordinatesIn(basis, minus(second.from, first.from))
  return shares.every((share) => share > 0 && share < 1) ? [between(first.from, first.to, shares[0])] : []
}

function lineMeetsEllipse(line: Line, ellipse: Ellipse, tolerance: number): Point[] {
  const start = coordinatesIn(ellipse.axes, minus(line.from, ellipse.center))
  const along = coordinatesIn(ellipse.axes, minus(line.to, line.from))
  const nearest = -inner(start, along) / inner(along, along)
  const touches = Math.abs(offsetFrom(ellipse, between(line.from, line.to, nearest))) <= tolerance
  const halfChord = Math.sqrt(nearest ** 2 - (inner(start, start) - 1) / inner(along, along))
  const shares = touches ? [nearest] : [nearest - halfChord, nearest + halfChord]
  const ends = [line.from, line.to].filter((end) => Math.abs(offsetFrom(ellipse, end)) <= tolerance)
  const within = shares.filter((share) => share > 0 && share < 1)
  return [...ends, ...within.map((share) => between(line.from, line.to, share))]
}

function bisect(value: (x: number) => number, low: number, high: number): number {
  const rising = value(low) < 0
  for (let step = 0; step < 54; step++) {
    const middle = (low + high) / 2
    if (value(middle) < 0 === rising) low = middle
    else high = middle
  }
  return (low + high) / 2
}

/** In the second ellipse's coordinates q, |q(θ)|² − 1 has one root at most between two of its extremes. */
function ellipsesMeet(first: Ellipse, second: Ellipse, tolerance: number): Point[] {
  const arc = { ellipse: first, start: 0.1, end: 0.1 + 2 * Math.PI }
  const offset = (share: number) => offsetFrom(second, arcPoint(arc, share))
  const slope = (share: number) =>
    inner(
      coordinatesIn(second.axes, minus(arcPoint(arc, share), second.center)),
      coordinatesIn(second.axes, arcTangent(arc, share)),
    )
  const samples = 96
  const extremes: number[] = []
  for (let i = 0; i < samples; i++) {
    const [low, high] = [i / samples, (i + 1) / samples]
    if (slope(low) < 0 !== slope(high) < 0) extremes.push(bisect(slope, low, high))
  }
  const shares = extremes.flatMap((share, i) => {
    const next = extremes[i + 1] ?? extremes[0] + 1
    if (Math.abs(offset(share)) <= tolerance) return [share]
    const crosses = Math.abs(offset(next)) > tolerance && offset(share) * offset(next) < 0
    return crosses ? [bisect(offset, share, next)] : []
  })
  return shares.map((share) => arcPoint(arc, share))
}

export function areSameEllipse(first: Ellipse, second: Ellipse, tolerance: number): boolean {
  if (distance(first.center, second.center) > tolerance) return false
  return [0, 1, 2].every((angle) => Math.abs(offsetFrom(second, ellipsePoint(first, angle))) <= tolerance)
}

/** Where two distinct curves cross or touch. Lines that overlap meet at the ends of the overlap. */
export function meetingPoints(first: Curve, second: Curve, tolerance: number): Point[] {
  if (isLine(first)) {
    return isLine(second) ? linesMeet(first, second, tolerance) : lineMeetsEllipse(first, second, tolerance)
  }
  return isLine(second) ? lineMeetsEllipse(second, first, tolerance) : ellipsesMeet(first, second, tolerance)
}
