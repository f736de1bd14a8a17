// Triangles are paired into quadrilaterals where those are well shaped. Each face then becomes one
// quadrilateral for each of its corners, so that the mesh conforms however many triangles are left over.
import { angleBetween, cross, meanOf, minus, times } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { edgePoint, edgeTangent, type Edge } from './arrangement'
import { partOfArc } from './curves'
import type { Quad } from './mesh'
import type { Segment } from './outline'

/** An edge as its face runs along it, anticlockwise. */
export interface Side extends Edge {
  segment?: Segment
}

export type Face = Side[]

export const edgeKey = (from: number, to: number): number => from * 2 ** 24 + to

/** The directions in which the two sides leave each corner: forward, then backward. */
function cornerTangents(points: Point[], face: Edge[]): [Point, Point][] {
  return face.map((side, i) => [
    edgeTangent(points, side, 0),
    times(edgeTangent(points, face.at(i - 1)!, 1), -1),
  ])
}

/** The inner angle at the start of each side, from −90° to 270°. */
export function cornerAngles(points: Point[], face: Edge[]): number[] {
  return cornerTangents(points, face).map((tangents) => {
    const degrees = (angleBetween(tangents[0], tangents[1]) * 180) / Math.PI
    return degrees < -90 ? degrees + 360 : degrees
  })
}

/** How far a quadrilateral's worst corner is from a right angle; infinite if it tapers too much. */
function distortionOf(points: Point[], face: Face): number {
  const areas = cornerTangents(points, face).map((tangents) => cross(tangents[0], tangents[1]))
  if (!(Math.min(...areas) > 0.2 * Math.max(...areas))) return Infinity
  return Math.max(...cornerAngles(points, face).map((angle) => Math.abs(angle - 90)))
}

export function pairTriangles(points: Point[], triangles: Face[]): Face[] {
  const open = new Map<number, { triangle: Face; rest: Side[] }>()
  const candidates: { parts: Face[]; face: Face; distortion: number }[] = []
  for (const triangle of triangles) {
    triangle.forEach(({ from, to, segment }, i) => {
      if (segment) return
      const rest = [triangle[(i + 1) % 3], triangle[(i + 2) % 3]]
      const other = open.get(edgeKey(to, from))
      if (!other) return open.set(edgeKey(from, to), { triangle, rest })
      const face = [...rest, ...other.rest]
      const distortion = distortionOf(points, face)
      if (distortion < 52) candidates.push({ parts: [triangle, other.triangle], face, distortion })
    })
  }
  const single = new Set(triangles)
  const pairs: Face[] = []
  for (const { parts, face } of candidates.sort((a, b) => a.distortion - b.distortion)) {
    if (!parts.every((part) => single.has(part))) continue
    for (const part of parts) single.delete(part)
    pairs.push(face)
  }
  return [...pairs, ...single]
}

/** The centre of a face's transfinite map. */
export function centreOf(points: Point[], face: Face): Point {
  const middles = meanOf(face.map((side) => edgePoint(points, side, 0.5)))
  const corners = meanOf(face.map((side) => points[side.from]))
  const weight = face.length === 4 ? 1 : 1 / 3
  return minus(times(middles, 1 + weight), times(corners, weight))
}

/** Cuts faces from their centres to the middles of their sides. Vertex 0 of each quad is its face's corner. */
export function subdivide(points: Point[], faces: Face[], regions: number[]): Quad[] {
  const known = new Map<number, number>()
  function middleOf(side: Side): number {
    const key = edgeKey(Math.min(side.from, side.to), Math.max(side.from, side.to))
    if (!known.has(key)) known.set(key, points.push(edgePoint(points, side, 0.5)) - 1)
    return known.get(key)!
  }
  return faces.flatMap((face, index) => {
    const centre = points.push(centreOf(points, face)) - 1
    return face.map((side, i) => {
      const previous = face.at(i - 1)!
      return {
        vertices: [side.from, middleOf(side), centre, middleOf(previous)],
        arcs: [partOfArc(side.arc, 0, 0.5), undefined, undefined, partOfArc(previous.arc, 0.5, 1)],
        region: regions[index],
      }
    })
  })
}
