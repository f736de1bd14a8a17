// The stretch of a drawn shape's surface that a place names.
import { clippedToRanges, simplicesOf } from './convex'
import { drawnSurface, theBox, type SurfacePiece } from './drawn-surface'
import { boxFaces, rangesOf, type Face, type Place } from './place'
import type { Domain, DomainShape } from './schema'
import { scaled } from './space'

export { centroidOf } from './convex'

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

export const isBorder = ({ behind, ahead }: SurfacePiece): boolean =>
  (behind === 'void') !== (ahead === 'void')

/** A piece as facets that face out of the material. */
export function facetsOfPiece({ corners, normal, face, behind }: SurfacePiece): BorderFacet[] {
  const isReversed = behind === 'void'
  return simplicesOf(isReversed ? corners.toReversed() : corners).map((simplex) => ({
    corners: simplex,
    normal: isReversed ? scaled(normal, -1) : normal,
    face,
  }))
}

/**
 * The surface of one of the domain's shapes, or without one of its box, where it parts void from what is not.
 * Curves are chords, so it is good enough to draw and to pick, and not to integrate over.
 */
export function borderFacets(domain: Domain, shape?: DomainShape, face?: Face): BorderFacet[] {
  const index = shape ? domain.shapes.indexOf(shape) : theBox
  return drawnSurface(domain).pieces(index, face).filter(isBorder).flatMap(facetsOfPiece)
}

function narrowed(facets: BorderFacet[], at: Place, { size }: Domain): BorderFacet[] {
  if ([at.x, at.y, at.z].every((range) => range === undefined)) return facets
  const ranges = rangesOf(at, size)
  const slack = 1e-6 * Math.max(...size)
  return facets.flatMap((facet) =>
    simplicesOf(clippedToRanges(facet.corners, ranges, slack)).map((corners) => ({ ...facet, corners })),
  )
}

/** The same for a place with `on`, narrowed by its face and its ranges. An unknown name gives none. */
export function placeFacets(at: Place, domain: Domain): BorderFacet[] {
  const shape = at.on === undefined ? undefined : shapeNamed(domain, at.on)
  return shape ? narrowed(borderFacets(domain, shape, at.face), at, domain) : []
}

/** The side of the box on which a place without `on` lies. At a corner, it is a far one, which moves with the size. */
export function sideOfPlace(at: Place, size: readonly number[]): (typeof boxFaces)[number] | undefined {
  if (at.on !== undefined) return undefined
  const ranges = rangesOf(at, size)
  const sides = boxFaces.filter((_, side) =>
    ranges[side >> 1]?.every((end) => end === (side % 2) * size[side >> 1]),
  )
  return (
    sides.find((side) => side === at.face) ?? sides.find((side) => boxFaces.indexOf(side) % 2) ?? sides[0]
  )
}

/** The surface that any place lies on: that of its shape, or a side of the box less its void. */
export function facetsUnder(at: Place, domain: Domain): BorderFacet[] {
  const side = sideOfPlace(at, domain.size)
  return side ? narrowed(borderFacets(domain, undefined, side), at, domain) : placeFacets(at, domain)
}
