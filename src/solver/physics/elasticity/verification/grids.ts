// How fine a grid a verification takes.
import { arcOfSide } from '@/model/geometry/arcs'
import type { Domain, DomainShape } from '@/model/geometry/schema'
import type { PartRegion } from '@/solver/mesh/cut/part-region'
import { regularGrid, type RegularGrid } from '@/solver/mesh/grid'
import { cornerOffsets, firstCorners, nodeCount, nodePosition } from '@/solver/mesh/nodes'

interface Scale {
  /** With so many cells on a radius, the stress round a hole is right to 1 % in 2D and 3 % in 3D. */
  cellsPerRadius: number
  /** The memory that an element takes, its share of the factor included. */
  bytes: number
  seconds: number
  /** No grid is refined beyond so many elements, which take some seconds in 2D and half a minute in 3D. */
  mostRefined: number
  /** The same for an optimized part, whose verification is to take no longer than its optimization. */
  mostRefinedDesign: number
  /** Up to so many elements, which take a second or two, a factor is rounded up to a whole one. */
  mostRounded: number
}

export const scales: Record<number, Scale> = {
  2: {
    cellsPerRadius: 8,
    bytes: 22e3,
    seconds: 1.5e-4,
    mostRefined: 40_000,
    mostRefinedDesign: 40_000,
    mostRounded: 40_000,
  },
  3: {
    cellsPerRadius: 4,
    bytes: 60e3,
    seconds: 1e-3,
    mostRefined: 30_000,
    mostRefinedDesign: 8000,
    mostRounded: 3000,
  },
}

/** A refined grid is searched cell by cell, even where the part is thin. */
const mostCells = 4e6

/** Cut cells make the elements of an optimized part about this many times its volume in cells. */
const cutSurplus = 1.4

function radiiOf(shape: DomainShape): number[] {
  if ('radius' in shape) return [shape.radius]
  if ('radii' in shape) return [Math.min(...shape.radii) ** 2 / Math.max(...shape.radii)]
  return 'bulges' in shape ? shape.points.flatMap((_, side) => arcOfSide(shape, side)?.radius ?? []) : []
}

export function leastRadius({ shapes }: Domain): number {
  return shapes.flatMap(radiiOf).reduce((a, b) => Math.min(a, b), Infinity)
}

/**
 * The factor by which a part asks for a grid to be refined: for its least drawn radius, and in 2D also for an
 * optimized outline, whose curves have radii of a few cells.
 */
export function wantedRefinement(domain: Domain, grid: RegularGrid, isOptimized: boolean): number {
  const ratio = (scales[grid.dimension].cellsPerRadius * Math.max(...grid.spacing)) / leastRadius(domain)
  return Math.max(isOptimized && grid.dimension === 2 ? 2 : 1, ratio - 1e-6)
}

/** About how many elements a part has on the grid refined by any factor, from the cells' corners that it holds. */
function elementCounter(region: PartRegion, grid: RegularGrid): (factor: number) => number {
  const { dimension, cells, size } = grid
  const isHeld = Uint8Array.from({ length: nodeCount(cells) }, (_, node) => {
    const position = nodePosition(grid, node)
    return Number(region.holds(position.map((value, axis) => value + 1e-6 * (size[axis] / 2 - value))))
  })
  const offsets = cornerOffsets(cells)
  let [whole, cut] = [0, 0]
  for (const first of firstCorners(cells)) {
    const count = offsets.reduce((sum, offset) => sum + isHeld[first + offset], 0)
    if (count === offsets.length) whole++
    else if (count > 0) cut++
  }
  return (factor) => (whole + cut / 2) * factor ** dimension + (cut / 2) * factor ** (dimension - 1)
}

export function scaledGrid({ size, cells }: RegularGrid, factor: number): RegularGrid {
  return regularGrid(
    size,
    cells.map((count) => Math.max(1, Math.ceil(factor * count - 1e-9))),
  )
}

interface Wish {
  wanted: number
  /** The memory that the verification may take. */
  bytes: number
  isOptimized: boolean
}

/**
 * The wanted factor, or the largest below it that is affordable. It is under 1 if even the study's grid does not fit.
 * A whole factor keeps the study's grid lines, but in 3D rounding 1.3 up to 2 would cost nearly four times as much.
 */
function factorWithin(
  grid: RegularGrid,
  { wanted, bytes, isOptimized }: Wish,
  countAt: (factor: number) => number,
): number {
  const scale = scales[grid.dimension]
  const fitting = bytes / scale.bytes
  const affordable = Math.min(fitting, isOptimized ? scale.mostRefinedDesign : scale.mostRefined)
  const most = Math.max(1, Math.floor((mostCells / grid.count) ** (1 / grid.dimension)))
  const whole = Math.min(most, Math.ceil(wanted))
  let factor = countAt(whole) <= scale.mostRounded ? whole : Math.min(most, wanted)
  while (factor > 1 && countAt(factor) > affordable) factor = Math.max(1, 0.9 * factor)
  while (countAt(factor) > fitting) factor *= 0.9
  return factor
}

export function affordableRefinement(region: PartRegion, grid: RegularGrid, wish: Wish): number {
  return factorWithin(grid, wish, elementCounter(region, grid))
}

/** Before there is a part: for one that fills a share of the box. */
export function verificationCost(
  domain: Domain,
  grid: RegularGrid,
  share: number,
  loadCases: number,
  bytes: number,
) {
  const scale = scales[grid.dimension]
  const countAt = (factor: number) => Math.min(1, cutSurplus * share) * grid.count * factor ** grid.dimension
  const isOptimized = share < 1
  const wish = { wanted: wantedRefinement(domain, grid, isOptimized), bytes, isOptimized }
  const count = countAt(factorWithin(grid, wish, countAt))
  const solves = grid.dimension === 3 ? (1 + loadCases) / 2 : 1
  return { bytes: count * scale.bytes, seconds: count * scale.seconds * solves }
}
