import Constrainautor from '@kninnug/constrainautor'
import Delaunator from 'delaunator'
import { boundsOf, spansOf } from './bounds'
import type { Point } from './schema'
import { corners } from './shapes'

const nextHalfEdge = (edge: number) => (edge % 3 === 2 ? edge - 2 : edge + 1)

/** The triangles inside closed rings, anticlockwise. `following[i]` is the point after i, with the inside on the left. */
export function triangulate(points: Point[], following: number[]): number[] {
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
