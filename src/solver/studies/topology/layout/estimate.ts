import type { Estimate } from '@/model/api/result'
import type { ElasticInput } from '@/model/kinds/shared/elasticity/fields'
import {
  filterRadius,
  type DensityMethod,
  type LevelSetMethod,
} from '@/model/kinds/shared/elasticity/methods'
import type { RegularGrid } from '@/solver/mesh/grid'
import { nodeCount } from '@/solver/mesh/nodes'
import { knotLattice, samplesPerSide } from '@/solver/optimize/level-set-design'
import { gridOf } from '@/solver/physics/elasticity/body'
import { usesMultigrid } from '@/solver/physics/elasticity/elastic-grid'

/** The memory that a part of a run holds, and its time in each iteration. */
export interface Cost {
  bytes: number
  seconds: number
}

export function elasticCost(input: ElasticInput, loadSets: number): Cost {
  const grid = gridOf(input)
  const unknowns = grid.dimension * nodeCount(grid.cells)
  const vectors = 60 * loadSets * unknowns
  if (usesMultigrid(input, grid))
    return { bytes: 200 * unknowns + vectors, seconds: 3e-6 * unknowns * loadSets }
  // The widest separator of nested dissection cuts across the shorter sides.
  const separator = unknowns / (Math.max(...grid.cells) + 1)
  if (grid.dimension === 2)
    return {
      bytes: unknowns * (500 + 100 * Math.log2(separator)) + vectors,
      seconds: unknowns * (1e-6 + 3e-9 * separator),
    }
  return {
    bytes: unknowns * (2500 + 50 * separator ** 0.75) + vectors,
    seconds: 5e-10 * unknowns * separator ** 1.5,
  }
}

export function densityCost(input: ElasticInput, method: DensityMethod): Cost {
  const grid = gridOf(input)
  if (method.filter === 'pde') return { bytes: 600 * grid.count, seconds: 3e-6 * grid.count }
  const radius = filterRadius(input, method)
  const taps = grid.spacing.reduce(
    (count, length, axis) => count * 2 * Math.min(radius / length, grid.cells[axis]),
    1,
  )
  // A wide filter goes by transforms, whose time does not grow with it.
  return { bytes: 80 * (taps + grid.count), seconds: 5e-10 * Math.min(taps, 300) * grid.count }
}

const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b))

export function levelSetCost(grid: RegularGrid, method: LevelSetMethod): Cost {
  const { counts, spacing, radius } = knotLattice(grid, method)
  const side = samplesPerSide(grid.dimension)
  const samples = grid.count * side ** grid.dimension
  const window = spacing.reduce((count, length) => count * 2 * Math.ceil(radius / length), 1)
  const tables = grid.cells.reduce(
    (count, cells, axis) => (count * side * cells) / divisor(side * cells, counts[axis] - 1),
    1,
  )
  const knots = counts.reduce((product, count) => product * count)
  return {
    bytes: 80 * samples + 8 * tables * window + 400 * knots,
    seconds: samples * (3e-8 + 1e-9 * window),
  }
}

export function estimateOf(input: ElasticInput, iterations: number, costs: Cost[]): Estimate {
  const grid = gridOf(input)
  const total = (key: keyof Cost) => costs.reduce((sum, cost) => sum + cost[key], 0)
  return {
    unknowns: grid.dimension * nodeCount(grid.cells),
    bytes: 105e6 + 500 * grid.count + total('bytes'),
    seconds: (Math.min(iterations, input.maxIterations ?? Infinity) + 6) * total('seconds'),
    field: input.cellSize ? 'cellSize' : 'cells',
  }
}
