// A filter spreads each solid shape into the design cells beside it. That grey halo follows the grid's stairs, so an
// outline through it would put cogs on a round boss.
import { roleCodes } from '@/solver/mesh/grid'
import type { Body } from '../body'
import { cellsWithin } from '../surfaces'

/** The filter alone raises a cell to about ½, a little more in a stair's corner. A denser cell was chosen. */
const densestHalo = 0.7

/** Lowers each grey cell beside solid to the densest that lies beyond it. The design's total stays as it was. */
export function withoutHalo({ grid, roles }: Body, values: Float64Array): Float64Array {
  const reach = grid.cells.map(() => 1)
  const isDesign = (cell: number) => roles[cell] === roleCodes.design
  const isBesideSolid = new Uint8Array(grid.count)
  roles.forEach((role, cell) => {
    if (role === roleCodes.solid) for (const other of cellsWithin(grid, cell, reach)) isBesideSolid[other] = 1
  })
  const lowered = values.map((value, cell) => {
    if (!isDesign(cell) || !isBesideSolid[cell] || value > densestHalo) return value
    const beyond = cellsWithin(grid, cell, reach).filter((other) => isDesign(other) && !isBesideSolid[other])
    return beyond.length > 0 ? Math.min(value, Math.max(...beyond.map((other) => values[other]))) : value
  })
  const total = (field: Float64Array) =>
    field.reduce((sum, value, cell) => sum + (isDesign(cell) ? value : 0), 0)
  const factor = total(values) / total(lowered)
  return Number.isFinite(factor) ? lowered.map((value) => factor * value) : values
}
