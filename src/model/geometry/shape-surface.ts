// Which face of a shape a point lies on, and the true normal there.
import { arcOfSide } from './arcs'
import { FacetTree, nearestFacet, type Facet } from './facet-tree'
import { facetsOf, type Facets } from './facets'
import { inSpace, levelsOf, type Level } from './levels'
import type { Face } from './place'
import type { DomainShape } from './schema'
import { crossProduct, difference, dot, extrusionAxes, normalized, shifted, type Vector } from './space'

/** Points and normals have three entries, with z = 0 in 2D. */
export interface ShapeSurface {
  faces: Face[]
  /** The face that passes within `tolerance` of a point, and is roughly square to `normal` there. */
  faceAt(point: Vector, normal: Vector, tolerance: number): Face | undefined
  /** The unit outward normal of a face, beside a point. That of a curved face is the curve's, not a chord's. */
  normalAt(point: Vector, face: Face): number[]
}

/** Within 45°: enough to tell a face from those that meet it at an edge. */
const leastAlignment = Math.SQRT1_2
/** How far past its edge a face still takes a point, as a share of the tolerance across it. */
const overhang = 0.05

function smoothSurface(levels: Level[]): ShapeSurface {
  return {
    faces: levels.map(({ face }) => face),
    faceAt: (point, normal, tolerance) =>
      levels.find(
        (level) =>
          Math.abs(level.valueAt(point)) <= tolerance &&
          levels.every((other) => other === level || other.valueAt(point) <= overhang * tolerance) &&
          Math.abs(dot(normal, level.normalAt(point))) >= leastAlignment,
      )?.face,
    normalAt: (point, face) => levels.find((level) => level.face === face)!.normalAt(point),
  }
}

/** The chords of an arc lie within 2e-5 of its radius. */
const chordsInCircle = 512
const trees = new WeakMap<DomainShape, { facets: Facets; tree: FacetTree }>()

/** The facets of a polygon, pixels, an extrusion or an imported surface, made once for each shape. */
export function facetTreeOf(shape: DomainShape, size: Vector): { facets: Facets; tree: FacetTree } {
  if (!trees.has(shape)) {
    const facets = facetsOf(shape, size, () => chordsInCircle)
    trees.set(shape, { facets, tree: new FacetTree(facets) })
  }
  return trees.get(shape)!
}

/** From the centre of an outline's arc towards a point, if this face is an arc. */
function radialOf(shape: DomainShape, face: Face, point: Vector): number[] | undefined {
  if ((shape.type !== 'polygon' && shape.type !== 'extrusion') || typeof face !== 'number') return undefined
  const arc = arcOfSide(shape, face)
  const [across, up] = shape.type === 'extrusion' ? extrusionAxes(shape) : [0, 1]
  return arc && [0, 0, 0].with(across, point[across] - arc.center[0]).with(up, point[up] - arc.center[1])
}

/** Interpolates the normals at a triangle's corners, each the mean round it weighted by angle. */
function shadedNormal(own: Facet, face: Facet[], point: Vector, { corners }: Facets): number[] {
  return own.corners.reduce(
    (normal, _, corner) => {
      const vertex = corners[3 * own.index + corner]
      let mean = [0, 0, 0]
      for (const other of face) {
        const at = [0, 1, 2].find((slot) => corners[3 * other.index + slot] === vertex)
        if (at === undefined) continue
        const [first, second] = [1, 2].map((step) =>
          normalized(difference(other.corners[(at + step) % 3], other.corners[at])),
        )
        mean = shifted(mean, other.normal, Math.acos(Math.max(-1, Math.min(1, dot(first, second)))))
      }
      const [next, last] = [1, 2].map((step) => difference(own.corners[(corner + step) % 3], point))
      return shifted(normal, normalized(mean), Math.max(0, dot(crossProduct(next, last), own.normal)))
    },
    [0, 0, 0],
  )
}

function facetedSurface(shape: DomainShape, size: Vector): ShapeSurface {
  const { facets, tree } = facetTreeOf(shape, size)
  const byFace = new Map<Face, Facet[]>()
  for (const facet of tree.facets) {
    const face = facets.faces[facet.index]
    if (!byFace.has(face)) byFace.set(face, [])
    byFace.get(face)!.push(facet)
  }
  return {
    faces: [...byFace.keys()],
    faceAt(point, normal, tolerance) {
      const aligned = tree
        .near(point, tolerance)
        .filter((facet) => Math.abs(dot(facet.normal, normal)) >= leastAlignment)
      if (aligned.length === 0) return undefined
      const facet = nearestFacet(aligned, point)
      const beyond = facet.squaredDistanceTo(point) - facet.heightOf(point) ** 2
      return beyond <= (overhang * tolerance) ** 2 ? facets.faces[facet.index] : undefined
    },
    normalAt(point, face) {
      const own = byFace.get(face)!
      const facet = nearestFacet(own, point)
      const curved =
        shape.type === 'surface' ? shadedNormal(facet, own, point, facets) : radialOf(shape, face, point)
      if (!curved?.some(Boolean)) return inSpace(facet.normal)
      return normalized(curved).map((part) => part * Math.sign(dot(curved, facet.normal)))
    },
  }
}

export function surfaceOfShape(shape: DomainShape, size: Vector): ShapeSurface {
  const levels = levelsOf(shape)
  return levels ? smoothSurface(levels) : facetedSurface(shape, size)
}
