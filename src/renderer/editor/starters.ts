import { roundToDigits } from '@/model/core/format'
import type { JsonObject } from '@/model/core/json'
import { tidy } from '@/model/geometry/handles'
import type { Geometry } from '@/model/geometry/schema'
import { blankPixels } from './tools'

/** One shape of each type that suits a geometry, in its middle, for adding without a mouse. */
export function starterShapes(geometry: Geometry): JsonObject[] {
  const size = geometry.type === 'domain' ? geometry.size : [1, 1]
  const middle = size.map((length) => (geometry.type === 'domain' ? length / 2 : 0))
  const radius = roundToDigits(Math.min(...size) / 5, 2)
  const lengths = (...factors: number[]) => factors.map((factor) => tidy(factor * radius))
  const center = middle.slice(0, 2)
  const points = [
    [-1, -1],
    [1, -1],
    [0, 1],
  ].map((corner) => corner.map((side, axis) => tidy(center[axis] + side * radius)))
  const plane = [
    { type: 'circle', center, radius },
    { type: 'rectangle', center, size: lengths(2, 2) },
    { type: 'ellipse', center, radii: lengths(1.5, 1) },
    { type: 'polygon', points },
    blankPixels(geometry),
  ]
  if (size.length === 2) return plane
  return [
    { type: 'box', center: middle, size: lengths(2, 2, 2) },
    { type: 'sphere', center: middle, radius },
    { type: 'cylinder', center: middle, radius },
    { type: 'ellipsoid', center: middle, radii: lengths(1.5, 1, 1) },
    { type: 'extrusion', points, range: [tidy(middle[2] - radius), tidy(middle[2] + radius)] },
    ...plane.slice(3),
  ]
}
