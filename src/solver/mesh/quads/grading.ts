import { between } from '@/model/geometry/plane'
import { edgePoint } from './arrangement'
import { partOfArc, type Arc } from './curves'
import { edgeKey } from './faces'
import { jacobianRatio, mapLength, mapQuad, type Quad, type QuadMesh } from './mesh'

/** Each layer is this much smaller than the one round it. */
const shrink = 0.2

/**
 * Grades a mesh geometrically toward its corners. Each layer cuts every quad at a corner into a small quad
 * there and two that wrap round it; neighbours are cut at the same point, so the mesh still conforms.
 */
export function gradeCorners(mesh: QuadMesh, layers: number): QuadMesh {
  if (layers === 0 || mesh.corners.size === 0) return mesh
  const points = [...mesh.points]
  const cuts = new Map<number, number>()
  const mapped = new Float64Array(mapLength)

  function cutOf(from: number, to: number, arc: Arc | undefined): number {
    const key = edgeKey(from, to)
    if (!cuts.has(key)) {
      // An arc may miss its vertices by the snapping tolerance, which the smallest layers would notice.
      const chord = between(points[from], points[to], shrink)
      const [start, middle, end] = [0, shrink, 1].map((share) => edgePoint(points, { from, to, arc }, share))
      const base = between(start, end, shrink)
      cuts.set(key, points.push([chord[0] + (middle[0] - base[0]), chord[1] + (middle[1] - base[1])]) - 1)
    }
    return cuts.get(key)!
  }

  function grade(quad: Quad, remaining: number): Quad[] {
    const { vertices, arcs, region } = quad
    const [corner, next, opposite, previous] = vertices
    if (remaining === 0 || !mesh.corners.has(corner)) return [quad]
    const forward = cutOf(corner, next, arcs[0])
    const backward = cutOf(corner, previous, partOfArc(arcs[3], 1, 0))
    mapQuad(points, quad, 2 * shrink - 1, 2 * shrink - 1, mapped)
    const middle = points.push([mapped[0], mapped[1]]) - 1
    const parts: Quad[] = [
      {
        vertices: [corner, forward, middle, backward],
        arcs: [partOfArc(arcs[0], 0, shrink), undefined, undefined, partOfArc(arcs[3], 1 - shrink, 1)],
        region,
      },
      {
        vertices: [forward, next, opposite, middle],
        arcs: [partOfArc(arcs[0], shrink, 1), arcs[1], undefined, undefined],
        region,
      },
      {
        vertices: [backward, middle, opposite, previous],
        arcs: [undefined, undefined, arcs[2], partOfArc(arcs[3], 0, 1 - shrink)],
        region,
      },
    ]
    if (arcs.some(Boolean)) placeMiddle(quad, parts, middle)
    return [...grade(parts[0], remaining - 1), parts[1], parts[2]]
  }

  /** In a thin, bent quad the straight cuts may fold a part, so the best of several places is taken. */
  function placeMiddle(quad: Quad, parts: Quad[], middle: number): void {
    const worst = () => Math.min(...parts.map((part) => jacobianRatio(points, part)))
    let best = { point: points[middle], ratio: worst() }
    if (best.ratio > 0.08) return
    const shares = [0.12, 0.2, 0.28, 0.36, 0.45, 0.55]
    for (const across of shares) {
      for (const up of shares) {
        mapQuad(points, quad, 2 * across - 1, 2 * up - 1, mapped)
        points[middle] = [mapped[0], mapped[1]]
        if (worst() > best.ratio) best = { point: points[middle], ratio: worst() }
      }
    }
    points[middle] = best.point
  }

  return { ...mesh, points, quads: mesh.quads.flatMap((quad) => grade(quad, layers)) }
}
