// Conjugate gradients with a multigrid preconditioner, after Amir, Aage and Lazarov, "On multigrid-CG for efficient
// topology optimization". A coarse cell takes the mean stiffness of its children, so no level stores a matrix.
import type { Material } from '@/model/kinds/shared/elasticity/fields'
import { regularGrid, type RegularGrid } from '@/solver/mesh/grid'
import { nodeCount } from '@/solver/mesh/nodes'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import { conjugateGradient, type IterationReport } from '@/solver/numerics/conjugate-gradient'
import type { Arena } from '@/solver/numerics/heap'
import { scaleThenAdd } from '@/solver/numerics/vector'
import type { Slide } from './body'
import { transfer } from './brick.wasm'
import { DirectSolver, type StiffnessSolver } from './direct'
import { Level } from './multigrid-level'

export interface MultigridOptions {
  /** Of the residual, relative to the load. */
  tolerance?: number
  /** Grids are halved until one has no more unknowns than this. That one is factored. */
  coarsest?: number
  slides?: Slide[]
}

/** 1 for each axis to halve: those whose cells are among the shortest, so that coarse cells stay near cubes. */
function shiftsOf({ cells, spacing }: RegularGrid): number[] {
  const shortest = Math.min(...spacing.filter((_, axis) => cells[axis] > 1))
  return spacing.map((length, axis) => Number(cells[axis] > 1 && length < 1.5 * shortest))
}

/** An odd count is rounded up, and the last coarse cell is then half empty. */
function coarsened(grid: RegularGrid): RegularGrid {
  const shifts = shiftsOf(grid)
  const cells = grid.cells.map((count, axis) => (count + shifts[axis]) >> shifts[axis])
  return regularGrid(
    cells.map((count, axis) => count * grid.spacing[axis] * 2 ** shifts[axis]),
    cells,
  )
}

function meanOfChildren(fine: RegularGrid, coarse: RegularGrid, stiffness: Float64Array): Float64Array {
  const [nx, ny, nz] = fine.cells
  const [xShift, yShift, zShift] = shiftsOf(fine)
  const share = 2 ** -(xShift + yShift + zShift)
  const means = new Float64Array(coarse.count)
  for (let k = 0, cell = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      const row = coarse.cells[0] * ((j >> yShift) + coarse.cells[1] * (k >> zShift))
      for (let i = 0; i < nx; i++) means[row + (i >> xShift)] += share * stiffness[cell++]
    }
  }
  return means
}

export class MultigridSolver implements StiffnessSolver {
  /** How the last solve went. */
  report?: IterationReport
  private readonly levels: Level[]
  /** The right-hand side and the correction of each level. */
  private readonly sides: Doubles[]
  private readonly corrections: Doubles[]
  private readonly direct: DirectSolver
  private readonly tolerance: number

  constructor(
    arena: Arena,
    grid: RegularGrid,
    material: Material,
    private readonly fixed: Uint8Array,
    { tolerance = 1e-6, coarsest = 4000, slides = [] }: MultigridOptions = {},
  ) {
    const places: number[] = []
    fixed.forEach((isFixed, place) => isFixed && places.push(place))
    this.levels = [new Level(arena, grid, material, 2, places, slides)]
    let coarse = grid
    do {
      coarse = coarsened(coarse)
      this.levels.push(new Level(arena, coarse, material, 3))
    } while (3 * nodeCount(coarse.cells) > coarsest)
    this.sides = this.levels.map(({ product }) => arena.doubles(product.length))
    this.corrections = this.levels.map(({ product }) => arena.doubles(product.length))
    this.direct = new DirectSolver(arena, coarse, this.levels.at(-1)!.matrix)
    this.tolerance = tolerance
  }

  update(stiffness: Float64Array): void {
    const { levels, sides } = this
    levels[0].update(stiffness)
    // A fixed unknown resists a coarse correction with its own diagonal stiffness.
    this.fixed.forEach((isFixed, place) => (sides[0][place] = isFixed * levels[0].diagonal[place]))
    for (const { node, normal } of levels[0].slides) {
      normal.forEach((part, axis) => {
        const place = node + (axis * this.fixed.length) / 3
        sides[0][place] += part ** 2 * levels[0].diagonal[place]
      })
    }
    let means = stiffness
    for (let depth = 1; depth < levels.length; depth++) {
      means = meanOfChildren(levels[depth - 1].grid, levels[depth].grid, means)
      this.transfer(depth - 1, true, sides[depth - 1], sides[depth].fill(0))
      levels[depth].update(means, sides[depth])
    }
    this.direct.update(means, sides.at(-1))
  }

  solve(loads: Float64Array[], displacements: Float64Array[]): boolean {
    const [finest] = this.levels
    const [b, x] = [this.sides[0], this.corrections[0]]
    const converged = loads.map((load, side) => {
      b.set(load)
      finest.clearFixed(b)
      x.set(displacements[side])
      this.report = conjugateGradient((input, output) => finest.multiply(input, output), b, x, {
        tolerance: this.tolerance,
        maxIterations: 600,
        precondition: (residual, correction) => this.cycle(0, residual, correction),
      })
      displacements[side].set(x)
      return this.report.converged
    })
    return converged.every(Boolean)
  }

  private transfer(depth: number, down: boolean, fine: Doubles, coarse: Doubles): void {
    const { grid } = this.levels[depth]
    const [xShift, yShift, zShift] = shiftsOf(grid)
    transfer(down, grid.cells[0], grid.cells[1], grid.cells[2], xShift, yShift, zShift, fine, coarse)
  }

  /** One V-cycle for K x = b, from zero. */
  private cycle(depth: number, b: Doubles, x: Doubles): void {
    if (depth === this.levels.length - 1) return void this.direct.solve([b], [x])
    const level = this.levels[depth]
    const [side, correction] = [this.sides[depth + 1], this.corrections[depth + 1]]
    level.smooth(b, x, true)
    level.multiply(x, level.product)
    scaleThenAdd(level.product, -1, b)
    this.transfer(depth, true, level.product, side.fill(0))
    this.cycle(depth + 1, side, correction)
    this.transfer(depth, false, x, correction)
    level.clearFixed(x)
    level.smooth(b, x, false)
  }
}
