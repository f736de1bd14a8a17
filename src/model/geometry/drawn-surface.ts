// The surfaces of a domain's shapes, cut where they meet, with what lies on each side of every piece.
import { checkGeometry } from './check'
import { containment, type Contains } from './containment'
import { centroidOf, type Convex } from './convex'
import { cutFacet, type Tolerances } from './cut-facet'
import { boxShape, cornersOfFacet, facetNormal, facetsOf } from './facets'
import type { Face } from './place'
import type { Domain, DomainShape, Role } from './schema'
import { dot, normalized, shifted, type Vector } from './space'

/** Stands for the domain's box where a shape's index is expected. */
export const theBox = -1

export interface SurfacePiece {
  corners: Convex
  /** A unit vector that points out of its shape. */
  normal: number[]
  face: Face
  behind: Role
  ahead: Role
  /** False where another surface lies in the same place and wins. */
  isOnTop: boolean
}

interface Boxed {
  min: number[]
  max: number[]
}

type BoxedFacet = Boxed & Pick<SurfacePiece, 'corners' | 'normal' | 'face'> & { owner: number }

/** How far to each side of a facet the role is read, as a share of the domain: more than a chord's sag. */
const probeDepth = 1e-3
/** Surfaces within this cosine of each other may be one surface, in different chords. */
const parallelCosine = 0.95
/** So few facets are compared with their cutters one by one. */
const leafSize = 4

function boxRound(boxes: Boxed[], dimension: number): Boxed {
  const min = new Array<number>(dimension).fill(Infinity)
  const max = new Array<number>(dimension).fill(-Infinity)
  for (const box of boxes) {
    for (let axis = 0; axis < dimension; axis++) {
      min[axis] = Math.min(min[axis], box.min[axis])
      max[axis] = Math.max(max[axis], box.max[axis])
    }
  }
  return { min, max }
}

function overlap(first: Boxed, second: Boxed, gap: number): boolean {
  for (let axis = 0; axis < first.min.length; axis++)
    if (first.min[axis] > second.max[axis] + gap || second.min[axis] > first.max[axis] + gap) return false
  return true
}

function boxedFacets(shape: DomainShape, owner: number, size: Vector): BoxedFacet[] {
  const facets = facetsOf(shape, size)
  return facets.faces.flatMap((face, facet) => {
    const areaNormal = facetNormal(facets, facet)
    if (!areaNormal.some(Boolean)) return []
    const corners = cornersOfFacet(facets, facet)
    const min = size.map((_, axis) => Math.min(corners[0][axis], corners[1][axis], corners.at(-1)![axis]))
    const max = size.map((_, axis) => Math.max(corners[0][axis], corners[1][axis], corners.at(-1)![axis]))
    return [{ corners, normal: normalized(areaNormal), face, owner, min, max }]
  })
}

interface Layer extends Boxed {
  shape: DomainShape
  facets: BoxedFacet[]
  contains?: Contains
}

class DrawnSurface {
  /** The box, and then each shape. There are none if a shape has a fault. */
  private readonly layers: Layer[]
  private readonly tolerances: Tolerances
  private readonly known = new Map<string, SurfacePiece[]>()

  constructor(private readonly domain: Domain) {
    const { size } = domain
    const shapes = checkGeometry(domain).length ? [] : [boxShape(size), ...domain.shapes]
    this.layers = shapes.map((shape, index) => {
      const facets = boxedFacets(shape, index - 1, size)
      return { shape, facets, ...boxRound(facets, size.length) }
    })
    this.tolerances = { reach: probeDepth * Math.max(...size), slack: 1e-9 * Math.max(...size) }
  }

  /** The pieces of a shape's surface, or of one face of it. */
  pieces(shape: number, face?: Face): SurfacePiece[] {
    const key = `${shape} ${face}`
    if (!this.known.has(key)) this.known.set(key, this.findPieces(shape, face))
    return this.known.get(key)!
  }

  private findPieces(shape: number, face?: Face): SurfacePiece[] {
    const own = this.layers[shape + 1]
    if (!own) return []
    const { reach } = this.tolerances
    const near = this.layers.filter(
      (layer) => (layer !== own || layer.shape.type === 'pixels') && overlap(layer, own, reach),
    )
    const pieces: SurfacePiece[] = []
    const visit = (facets: BoxedFacet[], candidates: BoxedFacet[]): void => {
      const box = boxRound(facets, own.min.length)
      const cutters = candidates.filter((cutter) => overlap(cutter, box, reach))
      if (facets.length > leafSize && cutters.length > 0) {
        visit(facets.slice(0, facets.length >> 1), cutters)
        return visit(facets.slice(facets.length >> 1), cutters)
      }
      for (const facet of facets) {
        const met = cutters.filter((cutter) => overlap(cutter, facet, reach))
        const parallel = met.filter(({ normal }) => Math.abs(dot(normal, facet.normal)) > parallelCosine)
        const alongside = new Set(parallel.map(({ owner }) => owner))
        for (const corners of cutFacet(
          facet.corners,
          facet.normal,
          met.map((cutter) => cutter.corners),
          this.tolerances,
        ))
          pieces.push(this.classified(facet, corners, alongside))
      }
    }
    visit(
      own.facets.filter((facet) => face === undefined || facet.face === face),
      near.flatMap(({ facets }) => facets),
    )
    return pieces
  }

  private holds(shape: number, point: number[]): boolean {
    const layer = this.layers[shape + 1]
    if (!overlap(layer, { min: point, max: point }, shape === theBox ? 0 : this.tolerances.reach))
      return false
    if (shape === theBox) return true
    layer.contains ??= containment(layer.shape)
    return layer.contains(point[0], point[1], point[2] ?? 0)
  }

  /** Only a shape with a surface `alongside` the piece can hold one side of it and not the other. */
  private classified(
    { normal, face, owner: own }: BoxedFacet,
    corners: Convex,
    alongside: Set<number>,
  ): SurfacePiece {
    const { shapes, background = 'design' } = this.domain
    const middle = centroidOf(corners)
    const holdsSide = (shape: number, side: number) => {
      // A shape lies behind its own facets, which spares a search of a large mesh. Only pixels touch themselves.
      if (shape === own && shapes[own]?.type !== 'pixels') return side < 0
      return this.holds(
        shape,
        alongside.has(shape) ? shifted(middle, normal, side * this.tolerances.reach) : middle,
      )
    }
    const [inner, outer] = [-1, 1].map((side) =>
      holdsSide(theBox, side) ? shapes.findLastIndex((_, shape) => holdsSide(shape, side)) : undefined,
    )
    const [behind, ahead] = [inner, outer].map((top) =>
      top === undefined ? 'void' : (shapes[top]?.role ?? background),
    )
    const isOnTop =
      own === theBox
        ? inner === undefined || inner === theBox || holdsSide(inner, 1)
        : inner === own && (outer ?? theBox) < own
    return { corners, normal, face, behind, ahead, isOnTop }
  }
}

const byDomain = new WeakMap<Domain, DrawnSurface>()
let latest: { text: string; surface: DrawnSurface } | undefined

/** Every edit resolves the project anew, and most leave the drawing as it was, so the last one is remembered. */
export function drawnSurface(domain: Domain): DrawnSurface {
  if (!byDomain.has(domain)) {
    const text = JSON.stringify(domain)
    if (latest?.text !== text) latest = { text, surface: new DrawnSurface(domain) }
    byDomain.set(domain, latest.surface)
  }
  return byDomain.get(domain)!
}
