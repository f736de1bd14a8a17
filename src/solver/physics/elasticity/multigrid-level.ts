import { EigenvalueDecomposition, Matrix } from 'ml-matrix'
import type { Material } from '@/model/kinds/shared/elasticity/fields'
import type { RegularGrid } from '@/solver/mesh/grid'
import { cornerOffsets, firstCorners, nodeCount } from '@/solver/mesh/nodes'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import { chebyshevDampings } from '@/solver/numerics/chebyshev'
import type { Arena } from '@/solver/numerics/heap'
import { clearSlides, type Slide } from './body'
import { multiplyBricks, relax } from './brick.wasm'
import { elementMatrix } from './element'

/** A brick's matrix in the basis of `brick.as.ts`: eight blocks of 3 × 3. */
function blocksOf(matrix: Float64Array): number[][][] {
  const signOf = (bits: number) => 1 - 2 * ((bits ^ (bits >> 1) ^ (bits >> 2)) & 1)
  function entry(block: number, i: number, j: number): number {
    let sum = 0
    for (let a = 0; a < 8; a++) {
      for (let b = 0; b < 8; b++)
        sum +=
          signOf((block ^ (1 << i)) & a) *
          matrix[24 * (8 * i + a) + 8 * j + b] *
          signOf((block ^ (1 << j)) & b)
    }
    return sum / 64
  }
  const axes = [0, 1, 2]
  return Array.from({ length: 8 }, (_, block) => axes.map((i) => axes.map((j) => entry(block, i, j))))
}

/** Jacobi dampings for the upper part of the spectrum of D⁻¹K. */
function dampingsOf(blocks: number[][][], diagonal: number[], sweeps: number): number[] {
  // No design has a larger eigenvalue than one cell has, so the smoother always converges.
  const largest = Math.max(
    ...blocks.flatMap((block) => {
      const scaled = block.map((row, i) =>
        row.map((value, j) => (8 * value) / Math.sqrt(diagonal[i] * diagonal[j])),
      )
      return new EigenvalueDecomposition(new Matrix(scaled), { assumeSymmetric: true }).realEigenvalues
    }),
  )
  return chebyshevDampings(largest / 12, largest, sweeps)
}

/** One grid of the hierarchy. The finest has fixed unknowns and slides; the coarser ones feel them as springs. */
export class Level {
  readonly matrix: Float64Array
  readonly diagonal: Float64Array
  readonly product: Doubles
  private readonly inverseDiagonal: Doubles
  private readonly blocks: Doubles
  private readonly rows: Doubles
  private readonly modes: Doubles
  private readonly dampings: number[]
  private springs: { place: number; stiffness: number }[] = []

  constructor(
    arena: Arena,
    readonly grid: RegularGrid,
    material: Material,
    sweeps: number,
    private readonly fixed: number[] = [],
    readonly slides: Slide[] = [],
  ) {
    const [nx, ny, nz] = grid.cells
    const size = 3 * nodeCount(grid.cells)
    this.matrix = elementMatrix(material, grid.spacing)
    const blocks = blocksOf(this.matrix)
    this.blocks = arena.doubles(blocks.flat(2).flatMap((value) => [value, value]))
    this.dampings = dampingsOf(blocks, this.cornerStiffness(), sweeps)
    this.rows = arena.doubles((nx + 2) * ny * nz)
    this.modes = arena.doubles(12 * (nx + 4))
    this.diagonal = new Float64Array(size)
    this.inverseDiagonal = arena.doubles(size)
    this.product = arena.doubles(size)
  }

  update(stiffness: Float64Array, springs?: Float64Array): void {
    const { cells, count } = this.grid
    const [nx] = cells
    for (let row = 0; row * nx < count; row++)
      this.rows.set(stiffness.subarray(row * nx, (row + 1) * nx), row * (nx + 2))
    const around = new Float64Array(nodeCount(cells))
    const firsts = firstCorners(cells)
    for (const offset of cornerOffsets(cells)) {
      for (let cell = 0; cell < count; cell++) around[firsts[cell] + offset] += stiffness[cell]
    }
    this.springs = []
    this.cornerStiffness().forEach((corner, axis) => {
      for (let node = 0, place = axis * around.length; node < around.length; node++, place++) {
        const spring = springs ? springs[place] : 0
        if (spring > 0) this.springs.push({ place, stiffness: spring })
        this.diagonal[place] = corner * around[node] + spring
        this.inverseDiagonal[place] = 1 / this.diagonal[place]
      }
    })
    for (const place of this.fixed) this.inverseDiagonal[place] = 0
  }

  multiply(u: Doubles, forces: Doubles): void {
    const [nx, ny, nz] = this.grid.cells
    multiplyBricks(nx, ny, nz, this.blocks, this.rows, this.modes, u, forces)
    for (const { place, stiffness } of this.springs) forces[place] += stiffness * u[place]
    this.clearFixed(forces)
  }

  smooth(b: Doubles, x: Doubles, fromZero: boolean): void {
    this.dampings.forEach((damping, sweep) => {
      const keep = sweep > 0 || !fromZero
      if (keep) this.multiply(x, this.product)
      relax(x.length, keep, damping, this.inverseDiagonal, b, this.product, x)
      clearSlides(x, this.slides)
    })
  }

  clearFixed(vector: Float64Array): void {
    for (const place of this.fixed) vector[place] = 0
    clearSlides(vector, this.slides)
  }

  private cornerStiffness(): number[] {
    return [0, 1, 2].map((axis) => this.matrix[25 * 8 * axis])
  }
}
