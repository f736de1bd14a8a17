// What can be pointed at on a drawing: the faces of its shapes and of its box that border material.
import { asBore } from './bore'
import { roleFunction, containment } from './containment'
import { drawnSurface, theBox, type SurfacePiece } from './drawn-surface'
import type { Face } from './place'
import { between, distance, inner, minus } from './plane'
import type { Domain, DomainShape, Point } from './schema'
import { difference, dot, magnitude, shifted, type Vector } from './space'
import { borderFacets, isBorder } from './surface-place'

/** A shape by its index, or the box, and one face of it or all. */
export interface Target {
  shape: number
  face?: Face
}

export interface VisibleFace extends Required<Target> {
  pieces: SurfacePiece[]
}

/** The faces that a user sees. Where two lie in one place, it is the later shape's. */
export function visibleFaces(domain: Domain): VisibleFace[] {
  const surface = drawnSurface(domain)
  return [theBox, ...domain.shapes.keys()].flatMap((shape) => {
    const faces = new Map<Face, SurfacePiece[]>()
    for (const piece of surface.pieces(shape)) {
      if (!piece.isOnTop || !isBorder(piece)) continue
      if (!faces.has(piece.face)) faces.set(piece.face, [])
      faces.get(piece.face)!.push(piece)
    }
    return [...faces].map(([face, pieces]) => ({ shape, face, pieces }))
  })
}

/** The faces of a shape, or of the box, that border material. */
export function borderFaces(domain: Domain, shape: number): Face[] {
  const pieces = drawnSurface(domain).pieces(shape).filter(isBorder)
  return [...new Set(pieces.map(({ face }) => face))].sort((a, b) => Number(a) - Number(b) || 0)
}

/** A round shape that has nothing but its curved side to offer is named without a face. */
export function targetOf(domain: Domain, { shape, face }: Target): Target {
  return face === 'side' && borderFaces(domain, shape).length === 1 ? { shape } : { shape, face }
}

export const targetFacets = (domain: Domain, { shape, face }: Target) =>
  borderFacets(domain, domain.shapes[shape], face)

function distanceToSegment(point: Point, [from, to]: Point[]): number {
  const side = minus(to, from)
  const share = inner(minus(point, from), side) / inner(side, side)
  return distance(point, between(from, to, Math.max(0, Math.min(1, share))))
}

/** In 2D: the nearest edge within `reach` of a point, or else the whole of the hole that the point lies in. */
export function targetAt(domain: Domain, point: Point, reach: number): Target | undefined {
  let nearest: Target | undefined
  let least = reach
  for (const { shape, face, pieces } of visibleFaces(domain)) {
    for (const { corners } of pieces) {
      const gap = distanceToSegment(point, corners as Point[])
      if (gap >= least) continue
      least = gap
      nearest = { shape, face }
    }
  }
  if (nearest) return targetOf(domain, nearest)
  const isInBox = point.every((value, axis) => value > 0 && value < domain.size[axis])
  if (!isInBox || roleFunction(domain)(point) !== 'void') return undefined
  const shape = domain.shapes.findLastIndex((each) => containment(each)(...point, 0))
  return shape >= 0 && borderFaces(domain, shape).length ? { shape } : undefined
}

/** In 3D: the narrowest bore that a ray passes right through within `length`. It meets no wall there, but means that bore. */
export function borePassed(
  domain: Domain,
  origin: Vector,
  direction: Vector,
  length = Infinity,
): Target | undefined {
  const passed = domain.shapes.flatMap((each, shape) => {
    const bore = asBore(each, 3)
    if (!bore?.axis || dot(direction, bore.axis) === 0) return []
    const { center, radius, axis } = bore
    const heightOf = (point: Vector) => dot(difference(point, center), axis)
    const heights = targetFacets(domain, { shape, face: 'side' }).flatMap(({ corners }) =>
      corners.map(heightOf),
    )
    if (heights.length === 0) return []
    const mouths = [heights.reduce((a, b) => Math.min(a, b)), heights.reduce((a, b) => Math.max(a, b))]
    const isPassed = mouths.every((height) => {
      const travelled = (height - heightOf(origin)) / dot(direction, axis)
      const offset = difference(shifted(origin, direction, travelled), shifted(center, axis, height))
      return travelled < (1 - 1e-5) * length && magnitude(offset) < radius
    })
    return isPassed ? [{ shape, radius }] : []
  })
  const [narrowest] = passed.sort((a, b) => a.radius - b.radius)
  return narrowest && { shape: narrowest.shape, face: 'side' }
}

const faceWords: Partial<Record<Face, string>> = {
  side: 'curved side',
  start: 'first end',
  end: 'second end',
}

/** Such as "left edge" or "face 12". */
export function faceLabel(face: Face, dimension: number): string {
  const noun = dimension === 2 ? 'edge' : 'face'
  return typeof face === 'number' ? `${noun} ${face}` : (faceWords[face] ?? `${face} ${noun}`)
}

export const shapeLabel = ({ name, type }: DomainShape, index: number): string =>
  name ?? `${type} ${index + 1}`

export function targetLabel({ shapes, size }: Domain, { shape, face }: Target): string {
  const owner = shape === theBox ? 'domain' : shapeLabel(shapes[shape], shape)
  return face === undefined ? owner : `${owner}: ${faceLabel(face, size.length)}`
}
