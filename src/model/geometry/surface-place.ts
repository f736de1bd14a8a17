// The stretch of a drawn shape's surface that a place names.
import { roleFunction } from './containment'
import { boxShape, cornersOfFacet, facetNormal, facetsOf } from './facets'
import { rangesOf, type Face, type Place } from './place'
import type { Domain, DomainShape } from './schema'
import { difference, magnitude, normalized, scaled, shifted, type Vector } from './space'

/** A segment in 2D, or a triangle in 3D, with material on one side only. */
export interface BorderFacet {
  corners: number[][]
  /** A unit vector that points out of the material. */
  normal: number[]
  face: Face
}

export function shapeNamed({ shapes }: Pick<Domain, 'shapes'>, name: string): DomainShape | undefined {
  return shapes.find((shape) => shape.name === name)
}

export function centroidOf(points: readonly Vector[]): number[] {
  return scaled(
    points.reduce((sum, point) => shifted(sum, point)),
    1 / points.length,
  )
}

/** Halves a segment or a triangle across its longest edge, until no edge is longer than `longest`. */
function subdivided(corners: number[][], longest: number): number[][][] {
  const lengths = corners.map((corner, i) => magnitude(difference(corners[(i + 1) % corners.length], corner)))
  const edge = lengths.indexOf(Math.max(...lengths))
  if (lengths[edge] <= longest) return [corners]
  const ends = [edge, (edge + 1) % corners.length]
  const middle = centroidOf(ends.map((end) => corners[end]))
  return ends.flatMap((end) => subdivided(corners.with(end, middle), longest))
}

/** Pieces along the domain's longest side. In 3D they are fewer, for their number grows as the square. */
const piecesAlong = { 2: 200, 3: 16 }
/** How far to each side of a facet the role is read, as a share of the domain: more than a chord's sag. */
const probeDepth = 1e-3

/**
 * The surface of a shape, or without one of the domain's box, where it parts void from what is not. It is good
 * enough to draw and to pick, and not to integrate over.
 */
export function borderFacets(domain: Domain, shape = boxShape(domain.size), face?: Face): BorderFacet[] {
  const facets = facetsOf(shape, domain.size)
  const roleAt = roleFunction(domain)
  const scale = Math.max(...domain.size)
  const longest = scale / piecesAlong[facets.dimension as 2 | 3]
  return facets.faces.flatMap((own, facet) => {
    const areaNormal = facetNormal(facets, facet)
    if ((face !== undefined && own !== face) || !areaNormal.some(Boolean)) return []
    const normal = normalized(areaNormal)
    const corners = cornersOfFacet(facets, facet)
    // A shape far larger than the domain would fall into countless pieces, nearly all of them outside.
    const span = magnitude(difference(corners[0], corners[1]))
    return subdivided(corners, Math.max(longest, span / 500)).flatMap((piece) => {
      const middle = centroidOf(piece)
      const [behind, ahead] = [-1, 1].map(
        (side) => roleAt(shifted(middle, normal, side * probeDepth * scale)) !== 'void',
      )
      return behind === ahead
        ? []
        : [{ corners: piece, normal: behind ? normal : scaled(normal, -1), face: own }]
    })
  })
}

/** The same for a place with `on`, narrowed by its face and its ranges. An unknown name gives none. */
export function placeFacets(at: Place, domain: Domain): BorderFacet[] {
  const shape = at.on === undefined ? undefined : shapeNamed(domain, at.on)
  if (!shape) return []
  const ranges = rangesOf(at, domain.size)
  const slack = 1e-6 * Math.max(...domain.size)
  const meetsRanges = ({ corners }: BorderFacet) =>
    ranges.every(
      ([from, to], axis) =>
        corners.some((corner) => corner[axis] >= from - slack) &&
        corners.some((corner) => corner[axis] <= to + slack),
    )
  return borderFacets(domain, shape, at.face).filter(meetsRanges)
}
