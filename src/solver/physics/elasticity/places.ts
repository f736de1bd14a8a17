// Where supports, loads and ports land on a grid.
import { rangesOf, type Place } from '@/model/geometry/place'
import { roleCodes, type RegularGrid } from '@/solver/mesh/grid'
import { combinations, flatIndex } from '@/solver/mesh/indices'

/** The stretch of a place that lies in one cell, along one axis, in cells from the origin. */
export interface Stretch {
  from: number
  to: number
  /** The cell. A point on a grid line touches two, and this is the later one unless the grid ends there. */
  cell: number
  touching: number[]
}

/** The part of a place in one cell: a stretch for each axis. */
export type Patch = Stretch[]

function snapped(position: number): number {
  return Math.abs(position - Math.round(position)) < 1e-6 ? Math.round(position) : position
}

/** A place's range on each axis, in cells, cut to the grid. */
function rangesInCells(at: Place, { size, cells, spacing }: RegularGrid): number[][] {
  return rangesOf(at, size).map((range, axis) =>
    range.map((end) => Math.max(0, Math.min(cells[axis], snapped(end / spacing[axis])))),
  )
}

function stretchesOf([from, to]: number[], count: number): Stretch[] {
  if (from === to) {
    const cell = Math.min(count - 1, Math.floor(from))
    return [{ from, to, cell, touching: from === cell && cell > 0 ? [cell - 1, cell] : [cell] }]
  }
  return Array.from({ length: Math.ceil(to) - Math.floor(from) }, (_, index) => {
    const cell = Math.floor(from) + index
    return { from: Math.max(from, cell), to: Math.min(to, cell + 1), cell, touching: [cell] }
  })
}

export function cellsTouching(patch: Patch, grid: RegularGrid): number[] {
  return combinations(patch.map(({ touching }) => touching)).map((indices) => flatIndex(indices, grid.cells))
}

/** The patches of a place, but for those that touch only void. */
export function patchesOf(at: Place, grid: RegularGrid, roles: Uint8Array): Patch[] {
  const stretches = rangesInCells(at, grid).map((range, axis) => stretchesOf(range, grid.cells[axis]))
  return combinations(stretches).filter((patch) =>
    cellsTouching(patch, grid).some((cell) => roles[cell] !== roleCodes.void),
  )
}

/** Each node's share of a unit load spread evenly over the patches: the integral of its shape function. */
export function nodeShares(patches: Patch[], grid: RegularGrid): Map<number, number> {
  const counts = grid.cells.map((count) => count + 1)
  const shares = new Map<number, number>()
  let total = 0
  for (const patch of patches) {
    const ends = patch.map(({ from, to, cell }) => {
      const [length, middle] = [to - from || 1, (from + to) / 2 - cell]
      const both = [
        { index: cell, share: length * (1 - middle) },
        { index: cell + 1, share: length * middle },
      ]
      return both.filter(({ share }) => share > 0)
    })
    for (const corner of combinations(ends)) {
      const node = flatIndex(
        corner.map(({ index }) => index),
        counts,
      )
      const share = corner.reduce((product, end) => product * end.share, 1)
      shares.set(node, (shares.get(node) ?? 0) + share)
      total += share
    }
  }
  for (const [node, share] of shares) shares.set(node, share / total)
  return shares
}

/** The nodes within a place, as indices along the axes. Where a range holds none, the nearest stands in. */
export function nodesWithin(at: Place, grid: RegularGrid): number[][] {
  const indices = rangesInCells(at, grid).map(([from, to]) => {
    const count = Math.floor(to) - Math.ceil(from) + 1
    return count > 0
      ? Array.from({ length: count }, (_, i) => Math.ceil(from) + i)
      : [Math.round((from + to) / 2)]
  })
  return combinations(indices)
}

export function cellsAroundNode(indices: number[], grid: RegularGrid): number[] {
  return cellsTouching(
    indices.map((index, axis) => stretchesOf([index, index], grid.cells[axis])[0]),
    grid,
  )
}
