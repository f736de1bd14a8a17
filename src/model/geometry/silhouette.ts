// Shapes in space, as they are seen along z.
import { containment } from './containment'
import { clippedToRanges, convexHull } from './convex'
import { cornersOfFacet, facetNormal, facetsOf } from './facets'
import { chained } from './rim'
import { flattenOutline } from './arcs'
import type { DomainShape, PlaneShape, Point } from './schema'
import { corners, isPlaneShape } from './shapes'
import { cylinderAxes, type ShapeOf, type Vector } from './space'

const pointsOf = (positions: number[]) =>
  Array.from({ length: positions.length / 3 }, (_, i): Point => [positions[3 * i], positions[3 * i + 1]])

function extrusionSilhouette(shape: ShapeOf<'extrusion'>): PlaneShape {
  const { points, bulges, axis, range, role } = shape
  if (axis === 'z') return { type: 'polygon', points, bulges, role }
  const across = flattenOutline(shape, () => 96).points.map(([first]) => first)
  const [low, high] = [Math.min(...across), Math.max(...across)]
  const outline =
    axis === 'x' ? corners(range[0], low, range[1], high) : corners(low, range[0], high, range[1])
  return { type: 'polygon', points: outline, role }
}

function cylinderSilhouette(shape: ShapeOf<'cylinder'>, size: Vector): PlaneShape {
  const { center, radius, length, role } = shape
  const along = cylinderAxes(shape)[2]
  if (!along[0] && !along[1]) return { type: 'circle', center: [center[0], center[1]], radius, role }
  const facets = facetsOf(shape, size)
  if (length) return { type: 'polygon', points: convexHull(pointsOf(facets.positions)), role }
  const box = size.map((side) => [0, side])
  const within = facets.faces.flatMap((_, facet) => clippedToRanges(cornersOfFacet(facets, facet), box))
  // The corners of the box that the cylinder swallows lie on none of its facets.
  const swallowed = [0, size[2]]
    .flatMap((z) => corners(0, 0, size[0], size[1]).map((corner) => [...corner, z]))
    .filter((corner) => containment(shape)(corner[0], corner[1], corner[2]))
  const points = convexHull(pointsOf([...within, ...swallowed].flat()))
  return points.length
    ? { type: 'polygon', points, role }
    : { type: 'circle', center: [center[0], center[1]], radius, role }
}

/** A shape seen along z in a domain of this size. An endless one ends with the domain; a closed surface gives its convex hull. */
export function silhouetteOf(shape: DomainShape, size: Vector): PlaneShape {
  if (isPlaneShape(shape)) return shape
  const { role } = shape
  const space = [size[0], size[1], size[2] ?? 0]
  if (shape.type === 'extrusion') return extrusionSilhouette(shape)
  if (shape.type === 'cylinder') return cylinderSilhouette(shape, space)
  if (shape.type === 'surface') return { type: 'polygon', points: convexHull(pointsOf(shape.vertices)), role }
  const center: Point = [shape.center[0], shape.center[1]]
  if (shape.type === 'sphere') return { type: 'circle', center, radius: shape.radius, role }
  if (shape.type === 'ellipsoid')
    return { type: 'ellipse', center, angle: 0, radii: [shape.radii[0], shape.radii[1]], role }
  const [aboutX, aboutY, angle] = shape.rotation ?? [0, 0, 0]
  if (!aboutX && !aboutY)
    return { type: 'rectangle', center, angle, size: [shape.size[0], shape.size[1]], role }
  return { type: 'polygon', points: convexHull(pointsOf(facetsOf(shape, space).positions)), role }
}

/** The rings round what a closed surface turns towards +z. Its true silhouette is all that they wind round. */
export function contoursOf({ vertices, triangles }: ShapeOf<'surface'>, size: Vector): number[][][] {
  const facets = { dimension: 3, positions: vertices, corners: triangles, faces: [] }
  const edges = new Map<number, number[]>()
  for (let facet = 0; 3 * facet < triangles.length; facet++) {
    const [x, y, z] = facetNormal(facets, facet)
    if (!(z > 1e-6 * Math.hypot(x, y))) continue
    for (let corner = 0; corner < 3; corner++) {
      const [from, to] = [triangles[3 * facet + corner], triangles[3 * facet + ((corner + 1) % 3)]]
      if (!edges.delete(to * vertices.length + from)) edges.set(from * vertices.length + to, [from, to])
    }
  }
  const segments = [...edges.values()].map((ends) =>
    ends.map((vertex) => vertices.slice(3 * vertex, 3 * vertex + 2)),
  )
  return chained(segments, Math.max(...size))
}
