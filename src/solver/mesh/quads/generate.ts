// Delaunay refinement after Ruppert, in rounds: triangulate, pair the triangles, and add points wherever an
// interface is missing or a face is too large, too thin or too bent for a safely positive Jacobian.
import Delaunator from 'delaunator'
import { boxAround, boxSearch, type Box } from '@/model/geometry/box-tree'
import { between, cross, distance, inner, lengthOf, meanOf, minus, plus, times } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { arrange, edgePoint, framePoint, reversed } from './arrangement'
import { hole, TooFineError, type Drawing } from './drawing'
import { centreOf, cornerAngles, edgeKey, pairTriangles, subdivide, type Face, type Side } from './faces'
import { gradeCorners } from './grading'
import { jacobianRatio, type QuadMesh } from './mesh'
import { Outline, type Segment } from './outline'

export interface MeshOptions {
  /** The longest edge wanted of an element in a region. */
  size(region: number): number
  /** Points near which elements are smaller. Their size grows with the distance. */
  refine?: { at: Point; size: number }[]
}

const mostPoints = 12_000
const mostRounds = 80

/** The Delaunay triangles within the frame, and the segments that are none of their sides. */
function triangulate({ points, segments, frame }: Outline): { triangles: Face[]; missing: Segment[] } {
  // Far points keep the frame's edges off the convex hull, where rounding would leave slivers.
  const reach = 8 * (lengthOf(frame.sides[0]) + lengthOf(frame.sides[1]))
  const far = [1, 3, 5].map((third) => {
    const angle = (third * Math.PI) / 3 + 0.1
    return plus(framePoint(frame, [0.5, 0.5]), times([Math.cos(angle), Math.sin(angle)], reach))
  })
  const indices = new Delaunator(Float64Array.from([...points, ...far].flat())).triangles
  const sides = new Map<number, Side>()
  for (const segment of segments) {
    sides.set(edgeKey(segment.from, segment.to), { ...segment, segment })
    sides.set(edgeKey(segment.to, segment.from), { ...reversed(segment), segment })
  }
  const missing = new Set(segments)
  const triangles: Face[] = []
  for (let first = 0; first < indices.length; first += 3) {
    const vertices = [indices[first], indices[first + 2], indices[first + 1]]
    if (Math.max(...vertices) >= points.length) continue
    const triangle = vertices.map((from, i): Side => {
      const to = vertices[(i + 1) % 3]
      return sides.get(edgeKey(from, to)) ?? { from, to }
    })
    for (const { segment } of triangle) if (segment) missing.delete(segment)
    triangles.push(triangle)
  }
  return { triangles, missing: [...missing] }
}

function circumcentre(a: Point, b: Point, c: Point): Point {
  const [u, v] = [minus(b, a), minus(c, a)]
  const offset: Point = [v[1] * inner(u, u) - u[1] * inner(v, v), u[0] * inner(v, v) - v[0] * inner(u, u)]
  return plus(a, times(offset, 0.5 / cross(u, v)))
}

/** One round's changes to the outline. */
class Refinement {
  private readonly splits = new Set<Segment>()
  private readonly insertions: { point: Point; radius: number; featureSize: number }[] = []
  private readonly points: Point[]
  private readonly scale: number
  private search?: (box: Box) => Segment[]

  constructor(private readonly outline: Outline) {
    this.points = outline.points
    this.scale = Math.sqrt(cross(...outline.frame.sides))
  }

  /** Asks for whatever would mend a face. Returns whether it is sound. */
  inspect(face: Face, size: number): boolean {
    const longest = this.longestOf(face)
    if (this.lengthOf(longest) > 2 * size) {
      if (longest.segment) this.splits.add(longest.segment)
      else this.insertInto(face)
      return false
    }
    return this.inspectBending(face) && (face.length === 4 || this.inspectAngles(face))
  }

  apply(): void {
    for (const segment of this.splits) this.outline.split(segment)
    const insertions = this.insertions.sort((a, b) => b.radius - a.radius)
    const insertionsIn = boxSearch(insertions.map(({ point }) => boxAround([point])))
    const placed = new Set<number>()
    insertions.forEach(({ point, radius, featureSize }, index) => {
      const isCrowding = (other: number) =>
        placed.has(other) && distance(insertions[other].point, point) < radius
      if (insertionsIn(boxAround([point], radius)).some(isCrowding)) return
      placed.add(index)
      this.outline.addPoint(point, featureSize)
    })
  }

  /** In the outline's order, the segments whose diametral circles may reach into a box. */
  private segmentsNear(box: Box): Segment[] {
    if (!this.search) {
      const segments = [...this.outline.segments]
      const indicesNear = boxSearch(
        segments.map((segment) =>
          boxAround(
            [between(this.points[segment.from], this.points[segment.to], 0.5)],
            0.51 * this.lengthOf(segment),
          ),
        ),
      )
      this.search = (near) =>
        indicesNear(near)
          .sort((a, b) => a - b)
          .map((index) => segments[index])
    }
    return this.search(box)
  }

  private lengthOf({ from, to }: Side): number {
    return distance(this.points[from], this.points[to])
  }

  private longestOf(sides: Side[]): Side {
    return sides.reduce((best, side) => (this.lengthOf(side) > this.lengthOf(best) ? side : best))
  }

  private inspectBending(face: Face): boolean {
    const curved = face.filter((side) => side.arc)
    if (curved.length === 0) return true
    const angles = cornerAngles(this.points, face)
    const chordAngles = cornerAngles(
      this.points,
      face.map(({ from, to }) => ({ from, to })),
    )
    const flat = angles.findIndex((angle, i) => angle > 140 && 180 - angle < 0.6 * (180 - chordAngles[i]))
    const pinched = angles.findIndex((angle, i) => angle < 0.4 * chordAngles[i])
    if (flat < 0 && pinched < 0 && !this.folds(face)) return true
    const corner = pinched >= 0 ? pinched : flat
    const culprits = corner < 0 ? curved : [face[corner], face.at(corner - 1)!].filter((side) => side.arc)
    const worst = this.longestOf(culprits)
    if (pinched < 0 && flat >= 0 && face[flat].segment && face.at(flat - 1)!.segment) this.insertInto(face)
    else if (this.sliceArea(worst) > 1e-11 * this.scale ** 2) this.splits.add(worst.segment!)
    // Where two curves touch, no splitting opens the angle. The last, tiny arc gives way to its chord.
    else worst.segment!.arc = undefined
    return false
  }

  /** The area between an arc and its chord. */
  private sliceArea({ arc }: Side): number {
    return arc ? Math.abs(cross(...arc.ellipse.axes) * (arc.end - arc.start) ** 3) / 12 : 0
  }

  private folds(face: Face): boolean {
    const points = face.map((side) => this.points[side.from])
    const local = face.map(({ arc }, i) => ({ from: i, to: (i + 1) % face.length, arc }))
    const quads = subdivide(points, [local], [0])
    if (quads.some((quad) => !(jacobianRatio(points, quad) > 0.15))) return true
    // Nor may it fold when it is graded later.
    const corners = new Set(face.flatMap(({ from }, i) => (this.outline.corners.has(from) ? [i] : [])))
    if (corners.size === 0) return false
    const graded = gradeCorners({ frame: this.outline.frame, points, quads, corners }, 3)
    return graded.quads.some((quad) => !(jacobianRatio(graded.points, quad) > 0.02))
  }

  /** Thin triangles may stay in a thin gap, along which the field changes slowly. */
  private inspectAngles(face: Face): boolean {
    const angles = cornerAngles(
      this.points,
      face.map(({ from, to }) => ({ from, to })),
    )
    const sharpest = angles.indexOf(Math.min(...angles))
    const isGiven = face[sharpest].segment && face.at(sharpest - 1)!.segment
    if (Math.max(...angles) < 130 && (angles[sharpest] > 16 || isGiven)) return true
    const floor = Math.min(0.06 * this.scale, 2 * this.featureSizeOf(face))
    if (this.lengthOf(this.longestOf(face)) < floor) return true
    this.insertInto(face)
    return false
  }

  private featureSizeOf(face: Face): number {
    return Math.min(...face.map((side) => this.outline.featureSizes[side.from]))
  }

  /** Inserts the circumcentre, or splits the nearest segment that hides it or that it would crowd. */
  private insertInto(face: Face): void {
    const corners = face.map((side) => this.points[side.from])
    const inside = meanOf(corners)
    const point =
      face.length === 3 ? circumcentre(corners[0], corners[1], corners[2]) : centreOf(this.points, face)
    const path = minus(point, inside)
    let obstacle: Segment | undefined
    let nearest = Infinity
    for (const segment of this.segmentsNear(boxAround([inside, point]))) {
      const from = minus(this.points[segment.from], point)
      const to = minus(this.points[segment.to], point)
      const along = minus(to, from)
      const beyond = cross(from, along) / cross(path, along)
      const hides = cross(path, from) * cross(path, to) <= 0 && beyond <= 0 && beyond >= -1
      const crowds = inner(from, to) < -0.2 * lengthOf(from) * lengthOf(to)
      const rank = hides ? beyond : crowds ? 1 : Infinity
      if (rank < nearest) [obstacle, nearest] = [segment, rank]
    }
    if (obstacle) return void this.splits.add(obstacle)
    const radius = Math.min(...corners.map((corner) => distance(corner, point)))
    this.insertions.push({ point, radius, featureSize: Math.max(radius, this.featureSizeOf(face)) })
  }
}

function sizeFor(points: Point[], face: Face, region: number, { size, refine = [] }: MeshOptions): number {
  if (refine.length === 0) return size(region)
  const centre = centreOf(points, face)
  const reach = Math.max(...face.map((side) => distance(points[side.from], centre)))
  const local = refine.map((spot) => spot.size + 0.5 * Math.max(0, distance(spot.at, centre) - reach))
  return Math.min(size(region), ...local)
}

/** A little off a face's centre, which in a symmetric drawing may lie on a seam between two equal materials. */
function probeOf(points: Point[], face: Face): Point {
  return between(between(centreOf(points, face), points[face[0].from], 0.0137), points[face[1].from], 0.0071)
}

function finestPlace({ points, segments }: Outline): Point {
  const length = ({ from, to }: Segment) => distance(points[from], points[to])
  const shortest = [...segments].reduce((best, segment) => (length(segment) < length(best) ? segment : best))
  return edgePoint(points, shortest, 0.5)
}

/** Meshes a drawing with quadrilaterals whose edges follow its interfaces exactly. Throws a `TooFineError`. */
export function meshDrawing(drawing: Drawing, options: MeshOptions): QuadMesh {
  const outline = new Outline(drawing.frame, arrange(drawing))
  const { points, corners, frame } = outline
  for (let round = 0; round < mostRounds && points.length <= mostPoints; round++) {
    const { triangles, missing } = triangulate(outline)
    for (const segment of missing) outline.split(segment)
    if (missing.length > 0) continue
    const all = pairTriangles(points, triangles)
    const regionOf = new Map(all.map((face) => [face, drawing.regionAt(probeOf(points, face))]))
    const refinement = new Refinement(outline)
    const faces = all.filter((face) => regionOf.get(face) !== hole)
    const regions = faces.map((face) => regionOf.get(face)!)
    // The centre of a badly bent face may lie outside it, so the faces of holes are mended too.
    const sound = all.map((face) => {
      const region = regionOf.get(face)!
      return refinement.inspect(face, region === hole ? Infinity : sizeFor(points, face, region, options))
    })
    if (sound.every(Boolean)) return { frame, points, corners, quads: subdivide(points, faces, regions) }
    refinement.apply()
  }
  throw new TooFineError(finestPlace(outline))
}
