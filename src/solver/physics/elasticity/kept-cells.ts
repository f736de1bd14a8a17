// Collars, pads and ribs on the grid.
import type { DomainShape } from '@/model/geometry/schema'
import { difference, magnitude } from '@/model/geometry/space'
import { attachmentsOf } from '@/model/kinds/shared/elasticity/attachments'
import type { ElasticInput } from '@/model/kinds/shared/elasticity/fields'
import { keptSolidOf } from '@/model/kinds/shared/elasticity/kept-solid'
import type { PlacePoint } from '@/solver/mesh/cut/place-points'
import { cellCentre, cellOwners, roleCodes, type RegularGrid } from '@/solver/mesh/grid'
import { ribPoints } from './ribs'
import { cellsWithin, type DrawnSurfaces } from './surfaces'

export interface Kept {
  /** Those that have an exact shape. */
  shapes: DomainShape[]
  /** For the others: how far each cell's centre lies inside one, or −∞ far from all. */
  depths?: Float64Array
}

/** The smooth outline reads this many cells beyond a collar. */
const margin = 2
/** In cells. A narrower rib would hinge at corners where it runs at a slant. */
const ribRadius = 1.5

type Spot = Pick<PlacePoint, 'cell' | 'position'>

function deepen(depths: Float64Array, grid: RegularGrid, points: Spot[], depth: number): void {
  const byCell = new Map<number, Spot[]>()
  for (const point of points) {
    if (!byCell.has(point.cell)) byCell.set(point.cell, [])
    byCell.get(point.cell)!.push(point)
  }
  const reach = grid.spacing.map((length) => Math.ceil(depth / length) + margin)
  const diagonal = magnitude(grid.spacing)
  for (const [source, own] of byCell) {
    for (const cell of cellsWithin(grid, source, reach)) {
      const centre = cellCentre(grid, cell)
      const depthBelow = ({ position }: Spot) => depth - magnitude(difference(centre, position))
      if (depthBelow(own[0]) + diagonal < depths[cell]) continue
      for (const point of own) depths[cell] = Math.max(depths[cell], depthBelow(point))
    }
  }
}

/** Makes the design cells of `roles` solid where a collar, a pad or a rib takes them. */
export function keepSolid(
  input: ElasticInput,
  grid: RegularGrid,
  roles: Uint8Array,
  surfaces: DrawnSurfaces,
): Kept {
  const kept: Kept = { shapes: [] }
  for (const entry of attachmentsOf(input)) {
    const solid = keptSolidOf(entry, input)
    if (solid?.shape) kept.shapes.push(solid.shape)
    else if (solid) {
      kept.depths ??= new Float64Array(grid.count).fill(-Infinity)
      deepen(kept.depths, grid, surfaces.pointsOn(entry.at), solid.depth)
    }
  }
  const ribs = ribPoints(input, grid, roles, surfaces)
  if (ribs.length > 0) {
    kept.depths ??= new Float64Array(grid.count).fill(-Infinity)
    deepen(kept.depths, grid, ribs, ribRadius * Math.max(...grid.spacing))
  }
  cellOwners(kept, grid).forEach((owner, cell) => {
    const isKept = owner >= 0 || (kept.depths !== undefined && kept.depths[cell] >= 0)
    if (isKept && roles[cell] === roleCodes.design) roles[cell] = roleCodes.solid
  })
  return kept
}
