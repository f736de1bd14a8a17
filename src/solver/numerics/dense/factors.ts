// Dense factorizations. Each overwrites its row-major matrix, which must lie in an arena and holds re and im in
// turn if complex. Solves overwrite their right-hand sides: one or many, end to end, in an arena too.
import type { Doubles, Integers } from '../arena-arrays'
import { withArena, type Arena } from '../heap'
import { factorPanels, substituteRows } from './complex-solve.wasm'
import { blockOf, matrixOf, multiply, multiplyInto, transposed, zeroMatrix, type Matrix } from './matrix'
import * as kernels from './triangular.wasm'

export class SingularError extends Error {}

/** The doubles that `substituteRows` needs as scratch for each row. */
const panelDoubles = 32

/**
 * P A = L U, with partial pivoting. Runs of zeros are skipped, unless a complex matrix `isFull`: that one is factored
 * in panels, which stay in the cache. Throws a `SingularError`.
 */
export class DenseLu {
  private readonly pivots: Integers
  private readonly width: number

  constructor(
    arena: Arena,
    private readonly matrix: Doubles,
    readonly size: number,
    { complex = false, isFull = false } = {},
  ) {
    this.width = complex ? 2 : 1
    this.pivots = arena.integers(size)
    const isRegular =
      complex && isFull
        ? factorPanels(size, matrix, this.pivots)
        : kernels.factorLu(size, this.width, matrix, this.pivots, arena.integers(size))
    if (!isRegular) throw new SingularError('The matrix is singular.')
  }

  solve(vectors: Doubles): void {
    const { size, width } = this
    kernels.solveLu(size, width, this.matrix, this.pivots, vectors.length / (size * width), vectors)
  }

  /** The same for right-hand sides that are the columns of a row-major matrix. */
  solveColumns(right: Doubles, columns: number): void {
    const { size, matrix, pivots } = this
    withArena((arena) => {
      if (this.width === 2)
        return substituteRows(size, columns, matrix, pivots, right, arena.doubles(panelDoubles * size))
      const vectors = arena.doubles(right.length)
      for (let i = 0; i < size; i++)
        for (let j = 0; j < columns; j++) vectors[j * size + i] = right[i * columns + j]
      this.solve(vectors)
      for (let i = 0; i < size; i++)
        for (let j = 0; j < columns; j++) right[i * columns + j] = vectors[j * size + i]
    })
  }
}

/** A = L L†, from the lower triangle of A. */
export class DenseCholesky {
  private readonly width: number

  constructor(
    readonly lower: Doubles,
    readonly size: number,
    { complex = false } = {},
  ) {
    this.width = complex ? 2 : 1
    if (!kernels.factorCholesky(size, this.width, lower))
      throw new Error('The matrix is not positive definite.')
  }

  /** x = L⁻¹ x. */
  solveLower(vectors: Doubles): void {
    const { size, width } = this
    kernels.solveLower(size, width, this.lower, false, vectors.length / (size * width), vectors)
  }

  /** x = L⁻† x. */
  solveAdjoint(vectors: Doubles): void {
    const { size, width } = this
    kernels.solveAdjoint(size, width, this.lower, vectors.length / (size * width), vectors)
  }

  solve(vectors: Doubles): void {
    this.solveLower(vectors)
    this.solveAdjoint(vectors)
  }
}

/**
 * From the Gram matrix of some real vectors, which is overwritten: orthonormal combinations of them, one in each
 * row and the weightiest first, that leave no vector with a squared remainder above `floor`.
 */
export function spanningCombinations(arena: Arena, gram: Matrix, floor: number): Matrix {
  const size = gram.rows
  const combinations = arena.doubles(size * size)
  const rank = kernels.pivotGram(size, gram.data, floor, arena.doubles(size * size), combinations)
  return matrixOf(combinations.subarray(0, rank * size), rank, size)
}

/**
 * Orthonormal rows, the weightiest first, that leave no row of `rows` with a squared remainder above `floor`.
 * For many short rows, which are overwritten.
 */
export function spanningRows(arena: Arena, { rows, columns, data }: Matrix, floor: number): Matrix {
  const chosen = arena.doubles(columns * columns)
  const rank = kernels.pivotRows(rows, columns, data, floor, arena.doubles(rows), chosen)
  return matrixOf(chosen.subarray(0, rank * columns), rank, columns)
}

/**
 * Orthonormal rows that span what `rows` adds to the orthonormal rows of `known`. Directions that are less than
 * 1e-6 of a row's remainder are dropped. `rows` is overwritten. `addProduct` may be a parallel `multiplyInto`.
 */
export function orthonormalRows(
  arena: Arena,
  rows: Matrix,
  known = blockOf(rows, 0, 0, 0, rows.columns),
  addProduct = multiplyInto,
): Matrix {
  // A pass leaves an error of rounding times the square of its magnification, which the next pass removes.
  for (let pass = 0, magnification = Infinity; pass < 5 && magnification > 8 && rows.rows > 0; pass++) {
    const overlaps = zeroMatrix(arena, rows.rows, known.rows)
    addProduct(overlaps, rows, transposed(known))
    addProduct(rows, overlaps, known, -1)
    const gram = zeroMatrix(arena, rows.rows, rows.rows)
    addProduct(gram, rows, transposed(rows))
    const scales = zeroMatrix(arena, rows.rows, rows.rows)
    const removed = multiply(arena, overlaps, transposed(overlaps))
    for (let i = 0; i < gram.data.length; i += gram.rows + 1) {
      // What is left of a row that lay in the known span is rounding.
      if (gram.data[i] > 1e-22 * removed.data[i]) scales.data[i] = 1 / Math.sqrt(gram.data[i])
    }
    const unit = multiply(arena, scales, multiply(arena, gram, scales))
    const combinations = multiply(arena, spanningCombinations(arena, unit, 1e-12), scales)
    const lengths = Array.from({ length: gram.rows }, (_, i) =>
      Math.sqrt(gram.data[i * (gram.rows + 1)] + removed.data[i * (gram.rows + 1)]),
    )
    magnification = combinations.data.reduce(
      (most, value, i) => Math.max(most, Math.abs(value) * lengths[i % gram.rows]),
      0,
    )
    const next = zeroMatrix(arena, combinations.rows, rows.columns)
    addProduct(next, combinations, rows)
    rows = next
  }
  return rows
}
