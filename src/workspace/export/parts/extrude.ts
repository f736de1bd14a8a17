import type { Point } from '@/model/geometry/schema'
import type { TriangleMesh } from '@/model/geometry/triangle-mesh'
import { triangulate } from '@/model/geometry/triangulate'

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
