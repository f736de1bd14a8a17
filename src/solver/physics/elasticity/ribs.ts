// Ribs that keep supports joined to the part. Each runs by the shortest way through what is not void, to a load or
// to a collar or a pad. It is fixed from the start: a reward for joining only leaves threads too thin to make.
import { difference, magnitude, shifted } from '@/model/geometry/space'
import { attachmentsOf, type Attachment } from '@/model/kinds/shared/elasticity/attachments'
import type { ElasticInput } from '@/model/kinds/shared/elasticity/fields'
import { cellCentre, faceNeighbours, roleCodes, type RegularGrid } from '@/solver/mesh/grid'
import { flatIndex } from '@/solver/mesh/indices'
import type { DrawnSurfaces } from './surfaces'

interface RibPoint {
  cell: number
  position: number[]
}

/** A line is followed in steps of this share of the shortest side of a cell. */
const lineStep = 0.25

/** The cells from one of `sources` to the nearest of `targets`, by a breadth-first search. None if void parts them. */
function shortestWay(
  grid: RegularGrid,
  roles: Uint8Array,
  sources: number[],
  targets: Set<number>,
): number[] {
  const previous = new Map(sources.map((cell) => [cell, -1]))
  for (const cell of previous.keys()) {
    if (targets.has(cell)) {
      const way = [cell]
      while (previous.get(way.at(-1)!)! >= 0) way.push(previous.get(way.at(-1)!)!)
      return way
    }
    for (const next of faceNeighbours(grid, cell))
      if (roles[next] !== roleCodes.void && !previous.has(next)) previous.set(next, cell)
  }
  return []
}

function lineBetween(grid: RegularGrid, first: number, last: number): RibPoint[] {
  const from = cellCentre(grid, first)
  const span = difference(cellCentre(grid, last), from)
  const steps = Math.max(1, Math.ceil(magnitude(span) / (lineStep * Math.min(...grid.spacing))))
  return Array.from({ length: steps + 1 }, (_, step) => {
    const position = shifted(from, span, step / steps)
    const indices = position.map((value, axis) => Math.floor(value / grid.spacing[axis]))
    return { position, cell: flatIndex(indices, grid.cells) }
  })
}

/** Replaces the stairs of a way by the longest straight lines that cross no void. */
function straightened(grid: RegularGrid, roles: Uint8Array, way: number[]): RibPoint[] {
  const isClear = (line: RibPoint[]) => line.every(({ cell }) => roles[cell] !== roleCodes.void)
  const points: RibPoint[] = []
  for (let from = 0, to = 1; to < way.length; from = to++) {
    while (to + 1 < way.length && isClear(lineBetween(grid, way[from], way[to + 1]))) to++
    points.push(...lineBetween(grid, way[from], way[to]))
  }
  return points
}

/** Points along the middle of every rib. The shortest is laid first, and later ones may end on it. */
export function ribPoints(
  input: ElasticInput,
  grid: RegularGrid,
  roles: Uint8Array,
  surfaces: DrawnSurfaces,
): RibPoint[] {
  const attachments = attachmentsOf(input)
  if (input.maxIterations === 0 || !attachments.some(({ keepJoined }) => keepJoined)) return []
  const cellsOf = ({ at }: Attachment) => surfaces.pointsOn(at).map(({ cell }) => cell)
  // The part may meet a bare support anywhere, so a rib that ended on one could miss the part.
  const isSolid = ({ field, at, pad }: Attachment) =>
    !field.startsWith('supports') || at.on !== undefined || pad
  const targets = new Set(attachments.filter((entry) => !entry.keepJoined && isSolid(entry)).flatMap(cellsOf))
  const waiting = attachments.filter(({ keepJoined }) => keepJoined).map(cellsOf)
  const points: RibPoint[] = []
  while (waiting.length > 0) {
    const way = shortestWay(grid, roles, waiting.flat(), targets)
    if (way.length === 0) break
    const [joined] = waiting.splice(
      waiting.findIndex((cells) => cells.includes(way.at(-1)!)),
      1,
    )
    const rib = straightened(grid, roles, way)
    for (const cell of [...joined, ...rib.map((point) => point.cell)]) targets.add(cell)
    points.push(...rib)
  }
  return points
}
