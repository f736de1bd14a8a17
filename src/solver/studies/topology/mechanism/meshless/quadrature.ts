import { cellCentre, type RegularGrid } from '@/solver/mesh/grid'
import { combinations } from '@/solver/mesh/indices'
import type { Doubles, Integers } from '@/solver/numerics/arena-arrays'
import type { Arena } from '@/solver/numerics/heap'
import { gaussLegendre } from '@/solver/numerics/polynomials'
import { accumulate } from '@/solver/numerics/sparse/pattern'
import type { Patch } from '@/solver/physics/elasticity/places'
import type { Cloud } from './cloud'

const gauss = gaussLegendre(4)
/** Gauss's rule of four points on [0, 1]. */
const rule = Array.from(gauss.nodes, (node, index) => ({
  at: (1 + node) / 2,
  share: gauss.weights[index] / 2,
}))

/** A cell's 16 points, as shares of its sides. */
export const cellPoints = combinations([rule, rule]).map(([x, y]) => ({
  at: [x.at, y.at],
  share: x.share * y.share,
}))

export interface WeightedPoint {
  point: number[]
  weight: number
}

/** Gauss points on a place. Their weights add up to its length or area in cells, or to 1 for a point. */
export function pointsOn(patches: Patch[], { spacing }: RegularGrid): WeightedPoint[] {
  const along = ({ from, to }: Patch[number]) =>
    from === to
      ? [{ at: from, share: 1 }]
      : rule.map(({ at, share }) => ({ at: from + at * (to - from), share: share * (to - from) }))
  return patches
    .flatMap((patch) => combinations(patch.map(along)))
    .map(([x, y]) => ({ point: [x.at * spacing[0], y.at * spacing[1]], weight: x.share * y.share }))
}

/** The shape functions at every cell's Gauss points, as `quadrature.as.ts` takes them. */
export class Quadrature {
  readonly nodesOfCells: number[][] = []
  /** The first arguments of each kernel. */
  readonly layout: [
    cells: number,
    nodeStarts: Integers,
    nodes: Integers,
    tableStarts: Integers,
    tables: Doubles,
  ]

  constructor(
    arena: Arena,
    readonly grid: RegularGrid,
    readonly cloud: Cloud,
  ) {
    const { spacing, count } = grid
    const tableStarts = arena.integers(count)
    const tables = new Map<string, { start: number; values: Float64Array }>()
    let length = 0
    for (let cell = 0; cell < count; cell++) {
      const min = cellCentre(grid, cell).map((centre, axis) => centre - spacing[axis] / 2)
      const nodes = cloud.nodesNear(min, [min[0] + spacing[0], min[1] + spacing[1]])
      this.nodesOfCells.push(nodes)
      // On a lattice, cells that see their nodes alike share one table.
      const offsetsOf = (node = 0) =>
        min.map((low, axis) => Math.round((1e8 * (cloud.positions[axis][node] - low)) / spacing[axis]))
      const key = cloud.settings.jitter > 0 ? `${cell}` : `${offsetsOf(nodes[0])} ${offsetsOf(nodes.at(-1))}`
      if (!tables.has(key)) {
        const entries = cellPoints.flatMap(({ at }) => {
          const { values, slopes } = cloud.shapesAt(
            [min[0] + at[0] * spacing[0], min[1] + at[1] * spacing[1]],
            nodes,
          )
          return values.flatMap((value, index) => [value, slopes[0][index], slopes[1][index]])
        })
        tables.set(key, { start: length, values: Float64Array.from(entries) })
        length += entries.length
      }
      tableStarts[cell] = tables.get(key)!.start
    }
    const joined = arena.doubles(length)
    for (const { start, values } of tables.values()) joined.set(values, start)
    const nodeStarts = accumulate(arena.integers([0, ...this.nodesOfCells.map((nodes) => nodes.length)]))
    this.layout = [count, nodeStarts, arena.integers(this.nodesOfCells.flat()), tableStarts, joined]
  }
}
