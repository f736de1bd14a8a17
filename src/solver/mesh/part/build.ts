// From a definition to the part itself: cut, rid of specks and islands, as outlines or a closed surface.
import type { PartShape } from '@/model/api/result'
import type { PartDefinition } from './definition'
import { mirroredOutlines, outlinesOfShells, planeShells } from './plane-part'
import { piecesOf, poreTest, type Piece, type Shell } from './shells'
import { mirroredSurface, solidShells, surfaceOfShells } from './solid-part'

export interface BuiltPart {
  shape: PartShape
  pieces: Piece[]
  dropped: Piece[]
  /** The holes or cavities that were filled. */
  pores: Shell[]
}

export interface Cleaning {
  /** Holes and cavities below this area or volume are filled, unless they are drawn. */
  leastHole: number
  /** Which to keep of the pieces, which come largest first. */
  choose(pieces: Piece[]): Piece[]
}

/** Coincident faces can leave shells round nothing. Below this share of the least hole, they go unmentioned. */
const roundingDust = 1e-4

export function buildPart(definition: PartDefinition, { leastHole, choose }: Cleaning): BuiltPart {
  const isPore = poreTest(definition.domain, leastHole)

  function cleaned<Kind extends Shell>(shells: Kind[], shapeOf: (shells: Kind[]) => PartShape): BuiltPart {
    const real = shells.filter(({ measure }) => Math.abs(measure) > roundingDust * leastHole)
    const pores = real.filter(isPore)
    const all = piecesOf(real.filter((shell) => !pores.includes(shell)))
    const chosen = new Set(choose(all))
    const pieces = all.filter((piece) => chosen.has(piece))
    return {
      shape: shapeOf(pieces.flat()),
      pieces,
      dropped: all.filter((piece) => !chosen.has(piece)),
      pores,
    }
  }

  if (definition.domain.size.length === 3)
    return cleaned(solidShells(definition), (shells) => ({ surface: surfaceOfShells(shells) }))
  return cleaned(planeShells(definition), (shells) => ({ outlines: outlinesOfShells(shells, definition) }))
}

/** The part welded to its image in the plane on which the coordinate `axis` is `at`. */
export function mirroredShape(shape: PartShape, axis: number, at: number): PartShape {
  if ('surface' in shape) return { surface: mirroredSurface(shape.surface, axis, at) }
  return { outlines: mirroredOutlines(shape.outlines, axis, at) }
}
