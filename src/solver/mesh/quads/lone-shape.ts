import {
  between,
  combine,
  coordinatesIn,
  cross,
  distance,
  lengthOf,
  minus,
  plus,
  type Basis,
} from '@/model/geometry/plane'
import { frameOutline } from './arrangement'
import { ellipsePoint, type Ellipse } from './curves'
import type { Frame } from './drawing'
import { jacobianRatio, qualityOf, type Quad, type QuadMesh } from './mesh'

/**
 * Twenty elements for a periodic cell with one ellipse, which is region 1, in region 0: an outer ring, an inner
 * ring and a core, on a frame centred on it. Undefined if they would be badly shaped or well over `size`.
 */
export function meshLoneEllipse(
  ellipse: Ellipse,
  sides: Basis,
  size: (region: number) => number,
): QuadMesh | undefined {
  // The field of a thin or sharply curved shape varies over lengths that these elements would not resolve.
  const radii = ellipse.axes.map(lengthOf)
  if (Math.min(...radii) ** 2 / Math.max(...radii) < 0.09 * Math.sqrt(cross(...sides))) return undefined
  const frame: Frame = {
    origin: plus(ellipse.center, combine(sides, [-0.5, -0.5])),
    sides,
    periodic: [true, true],
  }
  const outer = frameOutline(frame).flatMap((corner, i, all) => [
    corner,
    between(corner, all[(i + 1) % 4], 0.5),
  ])
  const angles = outer.map((point) => {
    const [x, y] = coordinatesIn(ellipse.axes, minus(point, ellipse.center))
    return Math.atan2(y, x)
  })
  const rim = angles.map((angle) => ellipsePoint(ellipse, angle))
  const core = rim.map((point, i) => between(ellipse.center, point, i % 2 ? 0.5 : 0.62))
  const points = [...outer, ...rim, ...core, ellipse.center]
  const quads: Quad[] = []
  angles.forEach((start, i) => {
    const next = (i + 1) % 8
    const end = angles[next] + (angles[next] < start ? 2 * Math.PI : 0)
    quads.push(
      { vertices: [8 + next, 8 + i, i, next], arcs: [{ ellipse, start: end, end: start }], region: 0 },
      { vertices: [8 + i, 8 + next, 16 + next, 16 + i], arcs: [{ ellipse, start, end }], region: 1 },
    )
    if (i % 2) quads.push({ vertices: [24, 16 + i, 16 + next, 17 + next], arcs: [], region: 1 })
  })
  const isSound = (quad: Quad) =>
    jacobianRatio(points, quad) > 0.1 &&
    qualityOf(points, quad) > 0.35 &&
    quad.vertices.every(
      (from, i) => distance(points[from], points[quad.vertices[(i + 1) % 4]]) <= 1.35 * size(quad.region),
    )
  return quads.every(isSound) ? { frame, points, quads, corners: new Set() } : undefined
}
