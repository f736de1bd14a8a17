// The edges that a triangulation must contain: the interfaces and the frame, ready to be split.
import { angleBetween, distance, lengthOf, minus } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import {
  edgePoint,
  edgeTangent,
  frameDistances,
  frameOutline,
  framePoint,
  PointSet,
  reversed,
  type Arrangement,
  type Edge,
} from './arrangement'
import { partOfArc } from './curves'
import { frameCoordinates, type Frame } from './drawing'

export interface Segment extends Edge {
  /** The segment on the opposite edge of a periodic frame, which runs the same way and is split with this. */
  twin?: Segment
}

export class Outline {
  readonly points: Point[]
  readonly segments = new Set<Segment>()
  /** The vertices at which an interface bends, branches or ends. */
  readonly corners = new Set<number>()
  /** For each point, the length of the shortest original edge near it: the scale of the field there. */
  readonly featureSizes: number[] = []
  private readonly vertices: PointSet

  constructor(
    readonly frame: Frame,
    private readonly arrangement: Arrangement,
  ) {
    this.vertices = new PointSet(arrangement.tolerance)
    this.points = this.vertices.points
    const own = (vertex: number) => this.vertices.indexOf(arrangement.points[vertex])
    for (const corner of frameOutline(frame)) this.vertices.indexOf(corner)
    const pieces = arrangement.pieces.map(({ from, to, arc }) => ({ from: own(from), to: own(to), arc }))
    for (const piece of pieces) {
      const alongFrame = !piece.arc && this.edgesAt(edgePoint(this.points, piece, 0.5)).includes(true)
      if (!alongFrame) this.segments.add(piece)
    }
    this.addFrameEdges(0)
    this.addFrameEdges(1)
    this.findCorners(pieces)
    this.points.forEach(() => this.featureSizes.push(Infinity))
    const incident = this.points.map((): Segment[] => [])
    for (const segment of this.segments)
      for (const end of [segment.from, segment.to]) incident[end].push(segment)
    for (const segment of [...this.segments])
      this.divideArc(segment, [...incident[segment.from], ...incident[segment.to]])
    for (const segment of [...this.segments]) this.divideLongEdge(segment)
    for (const { from, to } of this.segments) {
      const length = distance(this.points[from], this.points[to])
      for (const end of [from, to]) this.featureSizes[end] = Math.min(this.featureSizes[end], length)
    }
  }

  addPoint(point: Point, featureSize: number): number {
    this.featureSizes.push(featureSize)
    return this.points.push(point) - 1
  }

  /** Splits a segment and its twin, unless that has been done. */
  split(segment: Segment, share = this.splittingShare(segment)): Segment[] {
    if (!this.segments.has(segment)) return []
    const halves = this.cut(segment, share)
    if (!segment.twin) return halves
    this.cut(segment.twin, share).forEach((twin, i) => {
      twin.twin = halves[i]
      halves[i].twin = twin
    })
    return halves
  }

  /**
   * Edges from a corner are cut at distances that are powers of two, so that two which meet at a sharp angle
   * end up equally long and stop splitting each other (Ruppert's concentric shells).
   */
  private splittingShare(segment: Segment): number {
    const { from, to, arc } = segment
    if (this.corners.has(from) === this.corners.has(to)) return 0.5
    const outward = this.corners.has(from) ? segment : reversed(segment)
    const length = distance(this.points[from], this.points[to])
    const radius = 2 ** Math.round(Math.log2(length / 2))
    let share = radius / length
    // Where three edges leave a corner side by side, the middle one is hidden unless all end exactly on the shell.
    for (let step = 0; arc && step < 12; step++) {
      const reached = distance(this.points[outward.from], edgePoint(this.points, outward, share))
      share = Math.max(0.2, Math.min(0.8, (share * radius) / reached))
    }
    return this.corners.has(from) ? share : 1 - share
  }

  private cut(segment: Segment, share: number): Segment[] {
    const { from, to, arc } = segment
    const featureSize = Math.max(this.featureSizes[from], this.featureSizes[to])
    const middle = this.addPoint(edgePoint(this.points, segment, share), featureSize)
    const halves = [
      { from, to: middle, arc: partOfArc(arc, 0, share) },
      { from: middle, to, arc: partOfArc(arc, share, 1) },
    ]
    this.segments.delete(segment)
    for (const half of halves) this.segments.add(half)
    return halves
  }

  /** Into equal parts of a quarter turn at most, and halves if another edge may join the same two ends. */
  private divideArc(segment: Segment, neighbours: Segment[]): void {
    if (!segment.arc) return
    const quarters = Math.abs(segment.arc.end - segment.arc.start) / (Math.PI / 2)
    const ends = [segment.from, segment.to]
    const isDoubled = neighbours.some(
      (other) =>
        other !== segment && this.segments.has(other) && ends.includes(other.from) && ends.includes(other.to),
    )
    for (let parts = Math.max(Math.ceil(quarters - 1e-6), isDoubled ? 2 : 1); parts > 1; parts--) {
      segment = this.split(segment, 1 / parts)[1]
    }
  }

  /** A long frame is likely to be a row of cells, so its edges start in parts as long as it is wide. */
  private divideLongEdge(segment: Segment): void {
    if (!segment.twin || !this.segments.has(segment)) return
    const length = distance(this.points[segment.from], this.points[segment.to])
    const count = Math.round(length / Math.min(...this.frame.sides.map(lengthOf)))
    for (let parts = Math.min(count, 200); parts > 1; parts--) segment = this.split(segment, 1 / parts)[1]
  }

  /** Whether a point is on the left, right, bottom and top edge. */
  private edgesAt(point: Point): boolean[] {
    return frameDistances(this.frame, point).map((gap) => Math.abs(gap) <= this.arrangement.tolerance)
  }

  /** The two edges on which the frame's coordinate `axis` is 0 and 1. */
  private addFrameEdges(axis: number): void {
    const periodic = this.frame.periodic[axis]
    const chains = [0, 1].map((side) => {
      const onEdge = this.points.filter((point) => {
        const edges = this.edgesAt(point)
        return edges[2 * axis + side] || (periodic && edges[2 * axis + 1 - side])
      })
      const stops = onEdge.map((point) => frameCoordinates(this.frame, point)[1 - axis]).sort((a, b) => a - b)
      const points = stops.map((stop) => framePoint(this.frame, axis === 0 ? [side, stop] : [stop, side]))
      const chain = [...new Set(points.map((point) => this.vertices.indexOf(point)))]
      return chain.slice(1).map((to, i): Segment => ({ from: chain[i], to }))
    })
    chains.forEach((chain, side) =>
      chain.forEach((segment, i) => {
        if (periodic) segment.twin = chains[1 - side][i]
        this.segments.add(segment)
      }),
    )
  }

  /** Copies of a vertex on a periodic frame are judged together. */
  private findCorners(pieces: Edge[]): void {
    const originals = this.points.map((point) => {
      const edges = this.edgesAt(point)
      for (const axis of [0, 1]) {
        if (this.frame.periodic[axis] && edges[2 * axis + 1]) point = minus(point, this.frame.sides[axis])
      }
      return point
    })
    const copies = new PointSet(2 * this.arrangement.tolerance)
    const classes = originals.map((point) => copies.indexOf(point))
    const leaving = copies.points.map((): Point[] => [])
    for (const piece of pieces.flatMap((edge) => [edge, reversed(edge)])) {
      leaving[classes[piece.from]].push(edgeTangent(this.points, piece, 0))
    }
    classes.forEach((index, vertex) => {
      const directions = leaving[index]
      const isSmooth =
        directions.length === 2 && Math.abs(angleBetween(directions[0], directions[1])) > Math.PI - 1e-6
      if (directions.length > 0 && !isSmooth) this.corners.add(vertex)
    })
  }
}
