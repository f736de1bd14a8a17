// Cuts a drawing's curves where they meet, and keeps the pieces that part two regions inside the frame.
import {
  angleBetween,
  between,
  combine,
  cross,
  distance,
  lengthOf,
  minus,
  plus,
  times,
} from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import {
  arcPoint,
  arcTangent,
  areSameEllipse,
  ellipsePoint,
  extentOf,
  isLine,
  meetingPoints,
  parameterOf,
  partOfArc,
  type Arc,
  type Curve,
  type Line,
} from './curves'
import { frameCoordinates, TooFineError, type Drawing, type Frame } from './drawing'

/** A straight or curved edge between two vertices. */
export interface Edge {
  from: number
  to: number
  arc?: Arc
}

export interface Arrangement {
  points: Point[]
  /** The interfaces within the frame. None crosses another. */
  pieces: Edge[]
  /** Points closer than this are one. */
  tolerance: number
}

export function reversed({ from, to, arc }: Edge): Edge {
  return { from: to, to: from, arc: partOfArc(arc, 1, 0) }
}

export function edgePoint(points: Point[], { from, to, arc }: Edge, share: number): Point {
  return arc ? arcPoint(arc, share) : between(points[from], points[to], share)
}

export function edgeTangent(points: Point[], { from, to, arc }: Edge, share: number): Point {
  return arc ? arcTangent(arc, share) : minus(points[to], points[from])
}

/** Gives points within a tolerance of each other one index. */
export class PointSet {
  readonly points: Point[] = []
  private readonly buckets = new Map<number, number[]>()

  constructor(private readonly tolerance: number) {}

  indexOf(point: Point): number {
    // Buckets are strips across a direction that no drawing favours.
    const key = Math.round((0.8 * point[0] + 0.5731 * point[1]) / (2 * this.tolerance))
    for (let near = key - 1; near <= key + 1; near++) {
      const found = this.buckets.get(near)?.find((i) => distance(this.points[i], point) <= this.tolerance)
      if (found !== undefined) return found
    }
    this.buckets.set(key, [...(this.buckets.get(key) ?? []), this.points.length])
    return this.points.push(point) - 1
  }
}

export function framePoint(frame: Frame, coordinates: Point): Point {
  return plus(frame.origin, combine(frame.sides, coordinates))
}

export function frameOutline(frame: Frame): Point[] {
  const unit: Point[] = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ]
  return unit.map((corner) => framePoint(frame, corner))
}

/** The distances from a point in the frame to its left, right, bottom and top edges; negative outside. */
export function frameDistances(frame: Frame, point: Point): number[] {
  const [s, t] = frameCoordinates(frame, point)
  const area = cross(frame.sides[0], frame.sides[1])
  const [width, height] = [area / lengthOf(frame.sides[1]), area / lengthOf(frame.sides[0])]
  return [s * width, (1 - s) * width, t * height, (1 - t) * height]
}

/** The points at which each curve meets the others, by a sweep along x. */
function findCuts(curves: Curve[], tolerance: number): Map<Curve, Point[]> {
  const boxes = curves
    .map((curve) => ({ curve, x: extentOf(curve, [1, 0]), y: extentOf(curve, [0, 1]) }))
    .sort((a, b) => a.x[0] - b.x[0])
  const cuts = new Map(
    curves.map((curve): [Curve, Point[]] => [curve, isLine(curve) ? [curve.from, curve.to] : []]),
  )
  let count = 0
  boxes.forEach(({ curve, x, y }, i) => {
    for (let j = i + 1; j < boxes.length && boxes[j].x[0] <= x[1] + tolerance && cuts.has(curve); j++) {
      const other = boxes[j].curve
      if (boxes[j].y[0] > y[1] + tolerance || boxes[j].y[1] < y[0] - tolerance || !cuts.has(other)) continue
      if (!isLine(curve) && !isLine(other) && areSameEllipse(curve, other, tolerance)) {
        cuts.delete(other)
        continue
      }
      for (const point of meetingPoints(curve, other, tolerance)) {
        cuts.get(curve)!.push(point)
        cuts.get(other)!.push(point)
        if (++count > 200_000) throw new TooFineError(point, 'The shapes cross too often to mesh')
      }
    }
  })
  return cuts
}

function piecesOf(curve: Curve, cuts: Point[], vertices: PointSet): Edge[] {
  if (!isLine(curve) && cuts.length === 0) cuts = [ellipsePoint(curve, 0)]
  const stops = [...new Set(cuts.map((point) => vertices.indexOf(point)))]
    .map((vertex) => ({ vertex, at: parameterOf(curve, vertices.points[vertex]) }))
    .sort((a, b) => a.at - b.at)
  if (!isLine(curve)) stops.push({ vertex: stops[0].vertex, at: stops[0].at + 2 * Math.PI })
  return stops.slice(1).map((stop, i) => ({
    from: stops[i].vertex,
    to: stop.vertex,
    arc: isLine(curve) ? undefined : { ellipse: curve, start: stops[i].at, end: stop.at },
  }))
}

/** Joins pairs of pieces that continue one another at a vertex which nothing else needs. */
function joinPieces(points: Point[], pieces: Edge[], isNeeded: (vertex: number) => boolean): Edge[] {
  const kept = new Set(pieces)
  const incident = points.map((): Edge[] => [])
  for (const piece of pieces) for (const end of [piece.from, piece.to]) incident[end].push(piece)
  incident.forEach((pair, vertex) => {
    if (pair.length !== 2 || pair[0] === pair[1] || isNeeded(vertex)) return
    const before = pair[0].to === vertex ? pair[0] : reversed(pair[0])
    const after = pair[1].from === vertex ? pair[1] : reversed(pair[1])
    const turn = angleBetween(edgeTangent(points, before, 1), edgeTangent(points, after, 0))
    if (before.arc?.ellipse !== after.arc?.ellipse || Math.abs(turn) > (before.arc ? 1 : 1e-10)) return
    const arc = before.arc && { ...before.arc, end: before.arc.end + after.arc!.end - after.arc!.start }
    const joined = { from: before.from, to: after.to, arc }
    for (const old of pair) kept.delete(old)
    kept.add(joined)
    for (const end of [joined.from, joined.to]) {
      incident[end] = incident[end].map((piece) => (pair.includes(piece) ? joined : piece))
    }
  })
  return [...kept]
}

export function arrange({ frame, curves, regionAt }: Drawing): Arrangement {
  const tolerance = 2e-8 * Math.sqrt(cross(...frame.sides))
  const border = frameOutline(frame).map((from, i, all): Line => ({ from, to: all[(i + 1) % 4] }))
  const proper = curves.filter((curve) => !isLine(curve) || distance(curve.from, curve.to) > tolerance)
  const vertices = new PointSet(2 * tolerance)
  const { points } = vertices
  const depth = (point: Point) => Math.min(...frameDistances(frame, point))

  function isInterface(piece: Edge): boolean {
    if (depth(edgePoint(points, piece, 0.5)) < -2 * tolerance) return false
    // Not at the middle, where a symmetric drawing may have a third region touch the piece.
    const middle = edgePoint(points, piece, 0.4637)
    const [x, y] = edgeTangent(points, piece, 0.4637)
    const step = times([-y, x], (3 * tolerance) / Math.hypot(x, y))
    return regionAt(plus(middle, step)) !== regionAt(minus(middle, step))
  }

  const pieces: Edge[] = []
  const straight = new Set<string>()
  for (const [curve, cuts] of findCuts([...border, ...proper], tolerance)) {
    if (isLine(curve) && border.includes(curve)) continue
    if (!isLine(curve) && Math.min(...curve.axes.map(lengthOf)) < 50 * tolerance)
      throw new TooFineError(curve.center)
    for (const piece of piecesOf(curve, cuts, vertices)) {
      const key = String([piece.from, piece.to].sort())
      if (!piece.arc && straight.has(key)) continue
      if (!piece.arc) straight.add(key)
      if (isInterface(piece)) pieces.push(piece)
    }
  }
  const isOnFrame = (vertex: number) => depth(points[vertex]) <= 2 * tolerance
  return { points, pieces: joinPieces(points, pieces, isOnFrame), tolerance: 2 * tolerance }
}

/** The interfaces of a drawing as polylines, for pictures. */
export function interfaceLines({ points, pieces }: Arrangement): Point[][] {
  return pieces.map((piece) => {
    const steps = piece.arc ? Math.ceil(Math.abs(piece.arc.end - piece.arc.start) * 10) : 1
    return Array.from({ length: steps + 1 }, (_, i) => edgePoint(points, piece, i / steps))
  })
}
