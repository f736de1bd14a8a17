// A bore is a concave cylindrical wall, of one face or several, that goes all the way round and holds no material.
import type { Point } from '@/model/geometry/schema'
import { polygonContains } from '@/model/geometry/shapes'
import { cylinderAxes, difference, dot, magnitude, shifted } from '@/model/geometry/space'
import { distanceToSegment } from '../outlines/path'
import { angleSpans, least, most, radial, roundness, type Wall } from './cylinders'
import type { Surface } from './mending'

export type Bore = Omit<Wall, 'triangles' | 'isConcave'>

/** The chords of faces that end on a bore's wall cut into it by less than this share of its radius. */
const chordAllowance = 0.03

function continues(wall: Wall, other: Wall): boolean {
  const slack = roundness * wall.radius
  const ends = [other.from, other.to].map((height) => shifted(other.origin, other.axis, height))
  const heights = ends.map((end) => dot(end, wall.axis))
  return (
    Math.abs(wall.radius - other.radius) < slack &&
    ends.every((end) => magnitude(radial(wall, end)) < slack) &&
    wall.from <= most(heights) + slack &&
    least(heights) <= wall.to + slack
  )
}

/** Whether a wall goes all the way round, as that of a fillet or of a slot's end does not. */
function isWhole(wall: Wall): boolean {
  let reached = -Math.PI
  for (const [from, to] of angleSpans(wall, cylinderAxes(wall)).sort((a, b) => a[0] - b[0])) {
    if (from <= reached + roundness) reached = Math.max(reached, to)
  }
  return reached >= Math.PI
}

/** The part of a convex polygon in which `height` is not negative (Sutherland and Hodgman). */
function clipped(polygon: number[][], height: (point: number[]) => number): number[][] {
  return polygon.flatMap((point, i) => {
    const next = polygon[(i + 1) % polygon.length]
    const [own, ahead] = [height(point), height(next)]
    const crossing = own * ahead < 0 ? [shifted(point, difference(next, point), own / (own - ahead))] : []
    return own >= 0 ? [point, ...crossing] : crossing
  })
}

/** The ranges along a bore's axis in which facets of a surface reach into it. */
export function intrusions(
  { origin, axis, radius, from, to }: Bore,
  { vertices, triangles }: Surface,
): number[][] {
  const frame = cylinderAxes({ axis })
  const reach = (1 - chordAllowance) * radius
  const slack = roundness * Math.min(radius, to - from)
  const [lows, highs] = [
    [-reach, -reach, from + slack],
    [reach, reach, to - slack],
  ]
  const local = new Float64Array(vertices.length)
  // A bit for each side of the bore's box that a vertex lies beyond.
  const beyond = new Uint8Array(vertices.length / 3)
  frame.forEach(([x, y, z], part) => {
    const offset = dot([x, y, z], origin)
    for (let vertex = 0; vertex < beyond.length; vertex++) {
      const value =
        x * vertices[3 * vertex] + y * vertices[3 * vertex + 1] + z * vertices[3 * vertex + 2] - offset
      local[3 * vertex + part] = value
      if (value < lows[part]) beyond[vertex] |= 1 << part
      if (value > highs[part]) beyond[vertex] |= 8 << part
    }
  })
  const ranges: number[][] = []
  for (let slot = 0; slot < triangles.length; slot += 3) {
    if (beyond[triangles[slot]] & beyond[triangles[slot + 1]] & beyond[triangles[slot + 2]]) continue
    const corners = triangles
      .slice(slot, slot + 3)
      .map((vertex) => [...local.subarray(3 * vertex, 3 * vertex + 3)])
    const within = clipped(
      clipped(corners, (point) => point[2] - lows[2]),
      (point) => highs[2] - point[2],
    )
    const shadow = within.map(([x, y]): Point => [x, y])
    const isNear = (point: Point, i: number) =>
      distanceToSegment([0, 0], point, shadow[(i + 1) % shadow.length]) < reach
    if (!shadow.some(isNear) && !polygonContains(shadow, [0, 0])) continue
    const heights = corners.map((point) => point[2])
    ranges.push([least(heights), most(heights)])
  }
  return ranges
}

/** The longest stretch of a bore that holds no material, unless that is under half: a ring groove is no bore. */
function clearStretch(bore: Bore, body: Surface): Bore[] {
  const blocked = [...intrusions(bore, body).sort((a, b) => a[0] - b[0]), [bore.to, bore.to]]
  let [start, from, to] = [bore.from, 0, 0]
  for (const [low, high] of blocked) {
    if (low - start > to - from) [from, to] = [start, low]
    start = Math.max(start, high)
  }
  return to - from > (bore.to - bore.from) / 2 ? [{ ...bore, from, to }] : []
}

export function findBores(faces: Wall[], body: Surface): Bore[] {
  let walls: Wall[] = []
  for (const face of faces.filter(({ isConcave }) => isConcave)) {
    const parts = [...walls.filter((other) => continues(face, other)), face]
    const triangles = parts.flatMap((part) => part.triangles)
    const heights = triangles.flat().map((corner) => dot(corner, parts[0].axis))
    const joined = { ...parts[0], from: least(heights), to: most(heights), triangles }
    walls = [...walls.filter((other) => !parts.includes(other)), joined]
  }
  return walls.filter(isWhole).flatMap((wall) => clearStretch(wall, body))
}
