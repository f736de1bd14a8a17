import Constrainautor from '@kninnug/constrainautor'
import Delaunator from 'delaunator'
import type { TriangleMesh } from '@/model/drawing/isosurface'
import { boundsOf, spansOf } from '@/model/drawing/projection'
import type { Point } from '@/model/geometry/schema'
import { corners } from '@/model/geometry/shapes'

const nextHalfEdge = (edge: number) => (edge % 3 === 2 ? edge - 2 : edge + 1)

/** The triangles inside closed rings, anticlockwise. `following[i]` is the point after i, with the inside on the left. */
function triangulate(points: Point[], following: number[]): number[] {
  // A frame far outside keeps the rings off the convex hull.
  const { min, max } = boundsOf(points)
  const margin = Math.max(...spansOf({ min, max }))
  const frame = corners(min[0] - margin, min[1] - margin, max[0] + margin, max[1] + margin)
  const delaunay = Delaunator.from([...points, ...frame])
  new Constrainautor(
    delaunay,
    following.map((next, index): [number, number] => [index, next]),
  )
  const { triangles, halfedges } = delaunay
  // Delaunator's triangles run clockwise when y points up, so those inside meet a ring's edge backwards.
  const isBorder = (edge: number) => following[triangles[nextHalfEdge(edge)]] === triangles[edge]
  const inside = new Set<number>()
  for (let edge = 0; edge < triangles.length; edge++) if (isBorder(edge)) inside.add(Math.floor(edge / 3))
  for (const triangle of inside) {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (!isBorder(edge) && halfedges[edge] >= 0) inside.add(Math.floor(halfedges[edge] / 3))
    }
  }
  return [...inside].flatMap((triangle) => [2, 1, 0].map((corner) => triangles[3 * triangle + corner]))
}

/** The closed solid over a region, from z = 0 to `thickness`. Each ring has the region on its left. */
export function extrude(rings: Point[][], thickness: number): TriangleMesh {
  const points = rings.flat().map(([x, y]): Point => [Math.fround(x), Math.fround(y)])
  const following: number[] = []
  for (const ring of rings) {
    const start = following.length
    for (const index of ring.keys()) following.push(start + ((index + 1) % ring.length))
  }
  const cap = triangulate(points, following)
  const top = points.length
  const walls = following.flatMap((next, index) => [index, next, top + next, index, top + next, top + index])
  return {
    positions: Float32Array.from([0, thickness].flatMap((z) => points.flatMap(([x, y]) => [x, y, z]))),
    triangles: Uint32Array.from([...cap.toReversed(), ...cap.map((index) => top + index), ...walls]),
  }
}
