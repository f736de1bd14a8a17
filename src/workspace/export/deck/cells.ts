// The cells of a thresholded design that a solver without soft void can take.
import { cornerOffsets, firstCorners } from '@/solver/mesh/nodes'
import { findPieces } from '@/solver/mesh/pieces'
import type { Body } from '@/solver/physics/elasticity/body'

export interface Element {
  /** Anticlockwise; in 3D the lower face, then the upper. */
  nodes: number[]
  /** Its stiffness as a share of the material's. Only a level set's edge cuts cells. */
  share: number
}

/** Shares are rounded to this many steps, each of which is a material of the deck. */
const shareSteps = 50

/** Clears the cells that could move freely: pieces that nothing holds, and unloaded ones that hang by a corner or an edge. */
function withoutLooseCells(
  body: Body,
  shares: Float64Array,
  cornersOf: (cell: number) => number[],
  loaded: Set<number>,
) {
  const { grid, held } = body
  const heldNodes = new Set(held.map(({ node }) => node))
  const cells = [...shares.keys()].filter((cell) => shares[cell] > 0)
  const touching = findPieces(shares, grid.shape, { diagonal: true }).labels
  const heldPieces = new Set(
    cells.filter((cell) => cornersOf(cell).some((node) => heldNodes.has(node))).map((cell) => touching[cell]),
  )
  const { count, labels } = findPieces(shares, grid.shape)
  const joints = Array.from({ length: count }, () => new Set<number>())
  const isLoaded = new Uint8Array(count)
  const firstPieceAt = new Map<number, number>()
  for (const cell of cells) {
    const piece = labels[cell]
    for (const node of cornersOf(cell)) {
      const first = firstPieceAt.get(node) ?? piece
      firstPieceAt.set(node, first)
      if (first !== piece || heldNodes.has(node)) for (const each of [first, piece]) joints[each].add(node)
      if (loaded.has(node)) isLoaded[piece] = 1
    }
  }
  const isFirm = (cell: number) =>
    heldPieces.has(touching[cell]) && (isLoaded[labels[cell]] || joints[labels[cell]].size >= grid.dimension)
  const kept = cells.filter(isFirm)
  return { kept, looseCount: cells.length - kept.length }
}

export function elementsOf(body: Body, stiffness: Float64Array, loaded: Set<number>) {
  const { cells } = body.grid
  const firsts = firstCorners(cells)
  const offsets = cornerOffsets(cells)
  const inOrder = [0, 1, 3, 2, 4, 5, 7, 6].slice(0, offsets.length).map((corner) => offsets[corner])
  const cornersOf = (cell: number) => inOrder.map((offset) => firsts[cell] + offset)
  const shares = stiffness.map((share) => Math.round(shareSteps * share) / shareSteps)
  const { kept, looseCount } = withoutLooseCells(body, shares, cornersOf, loaded)
  return {
    elements: kept.map((cell): Element => ({ nodes: cornersOf(cell), share: shares[cell] })),
    looseCount,
  }
}
