import { toComplex, type Complex } from '@/model/core/complex'
import { withArena, type Arena } from '../heap'
import * as kernels from './complex-matrix.wasm'
import { addComplexProduct } from './complex-solve.wasm'
import { DenseLu } from './factors'

/** A row-major complex matrix, with re and im in turn. What is made from it lies in its arena. */
export class ComplexMatrix {
  constructor(
    readonly arena: Arena,
    readonly rows: number,
    readonly columns: number,
    readonly data = arena.doubles(2 * rows * columns),
  ) {}

  static of(
    arena: Arena,
    rows: number,
    columns: number,
    entry: (row: number, column: number) => Complex | number,
  ): ComplexMatrix {
    const matrix = new ComplexMatrix(arena, rows, columns)
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) matrix.add(i, j, toComplex(entry(i, j)))
    }
    return matrix
  }

  static identity(arena: Arena, size: number): ComplexMatrix {
    return new ComplexMatrix(arena, size, size).shift([1, 0])
  }

  /** The same entries, as a matrix whose results lie in another arena. */
  within(arena: Arena): ComplexMatrix {
    return new ComplexMatrix(arena, this.rows, this.columns, this.data)
  }

  copy(arena = this.arena): ComplexMatrix {
    return new ComplexMatrix(arena, this.rows, this.columns, arena.doubles(this.data))
  }

  at(row: number, column = 0): Complex {
    const index = 2 * (row * this.columns + column)
    return [this.data[index], this.data[index + 1]]
  }

  /** Adds to one entry. */
  add(row: number, column: number, value: Complex): void {
    const index = 2 * (row * this.columns + column)
    this.data[index] += value[0]
    this.data[index + 1] += value[1]
  }

  /** Adds to the first `count` entries of the diagonal, in place. */
  shift(value: Complex, count = this.rows): this {
    for (let i = 0; i < count; i++) this.add(i, i, value)
    return this
  }

  /** Adds factor · other, in place. */
  addScaled(other: ComplexMatrix, factor: Complex | number = 1): this {
    const [re, im] = toComplex(factor)
    kernels.addMultiple(this.rows * this.columns, re, im, other.data, this.data)
    return this
  }

  /** Adds sign · a b, in place. */
  addProduct(a: ComplexMatrix, b: ComplexMatrix, sign = 1): this {
    if (a.columns !== b.rows || a.rows !== this.rows || b.columns !== this.columns) {
      throw new Error(
        `Cannot add (${a.rows} × ${a.columns})(${b.rows} × ${b.columns}) to ${this.rows} × ${this.columns}.`,
      )
    }
    const { rows, columns, data } = this
    addComplexProduct(rows, columns, a.columns, sign, a.data, a.columns, b.data, columns, data, columns)
    return this
  }

  /** Adds a block with its first entry at (row, column), in place. */
  addBlock(row: number, column: number, block: ComplexMatrix, factor: Complex | number = 1): this {
    const [re, im] = toComplex(factor)
    for (let i = 0; i < block.rows; i++) {
      const target = this.data.subarray(2 * ((row + i) * this.columns + column))
      kernels.addMultiple(block.columns, re, im, block.data.subarray(2 * i * block.columns), target)
    }
    return this
  }

  scaled(factor: Complex | number): ComplexMatrix {
    return new ComplexMatrix(this.arena, this.rows, this.columns).addScaled(this, factor)
  }

  times(other: ComplexMatrix): ComplexMatrix {
    return new ComplexMatrix(this.arena, this.rows, other.columns).addProduct(this, other)
  }

  block(row: number, column: number, rows: number, columns: number): ComplexMatrix {
    const block = new ComplexMatrix(this.arena, rows, columns)
    kernels.copyBlock(
      rows,
      columns,
      this.data,
      row * this.columns + column,
      this.columns,
      1,
      false,
      block.data,
    )
    return block
  }

  /** A view of some rows. */
  rowsFrom(first: number, count = 1): ComplexMatrix {
    const data = this.data.subarray(2 * first * this.columns, 2 * (first + count) * this.columns)
    return new ComplexMatrix(this.arena, count, this.columns, data)
  }

  transposed(conjugated = false): ComplexMatrix {
    const result = new ComplexMatrix(this.arena, this.columns, this.rows)
    kernels.copyBlock(this.columns, this.rows, this.data, 0, 1, this.columns, conjugated, result.data)
    return result
  }

  adjoint(): ComplexMatrix {
    return this.transposed(true)
  }

  /** this⁻¹ · right, by LU with partial pivoting. Throws a `SingularError`. */
  solve(right: ComplexMatrix): ComplexMatrix {
    const solution = right.copy(this.arena)
    withArena((scratch) => {
      const factors = new DenseLu(scratch, scratch.doubles(this.data), this.rows, {
        complex: true,
        isFull: true,
      })
      factors.solveColumns(solution.data, right.columns)
    })
    return solution
  }

  inverse(): ComplexMatrix {
    return this.solve(ComplexMatrix.identity(this.arena, this.rows))
  }

  /** The largest modulus of an entry. */
  largest(): number {
    return kernels.largestModulus(this.rows * this.columns, this.data)
  }

  /** The Frobenius norm. */
  norm(): number {
    let sum = 0
    for (let i = 0; i < this.data.length; i++) sum += this.data[i] * this.data[i]
    return Math.sqrt(sum)
  }
}

/** The eigenvalues of any square matrix and, if `withVectors`, a function for the eigenvector of each. */
export function generalEigen(
  matrix: ComplexMatrix,
  withVectors: boolean,
): { values: Complex[]; vectorOf(index: number): ComplexMatrix } {
  const { arena, rows: size } = matrix
  const triangle = matrix.copy()
  const unitary = ComplexMatrix.identity(arena, withVectors ? size : 0)
  const floor = 2e-16 * matrix.norm() + 1e-100
  if (!kernels.schurForm(size, triangle.data, unitary.data, withVectors, floor))
    throw new Error('The eigenvalues of a matrix did not converge.')
  function vectorOf(index: number): ComplexMatrix {
    const vector = new ComplexMatrix(arena, size, 1)
    kernels.triangularVector(size, triangle.data, index, floor, vector.data)
    return unitary.times(vector.scaled(1 / vector.norm()))
  }
  return { values: Array.from({ length: size }, (_, i) => triangle.at(i, i)), vectorOf }
}

/**
 * Gram–Schmidt, twice over: rows = coefficients · basis, with orthonormal rows in `basis`. A row that adds less
 * than `floor` of its length adds no basis row.
 */
export function orthonormalize(
  rows: ComplexMatrix,
  floor: number,
): { basis: ComplexMatrix; coefficients: ComplexMatrix } {
  const { arena, columns } = rows
  const basis = new ComplexMatrix(arena, rows.rows, columns)
  const coefficients = new ComplexMatrix(arena, rows.rows, rows.rows)
  let rank = 0
  for (let i = 0; i < rows.rows; i++) {
    withArena((scratch) => {
      const rest = rows.rowsFrom(i).copy(scratch)
      const length = rest.norm()
      const known = basis.within(scratch).rowsFrom(0, rank)
      for (let pass = 0; pass < 2; pass++) {
        const overlaps = known.times(rest.adjoint()).adjoint()
        coefficients.addBlock(i, 0, overlaps)
        rest.addProduct(overlaps, known, -1)
      }
      if (!(rest.norm() > floor * length)) return
      coefficients.add(i, rank, [rest.norm(), 0])
      basis.addBlock(rank++, 0, rest, 1 / rest.norm())
    })
  }
  return { basis: basis.rowsFrom(0, rank), coefficients: coefficients.block(0, 0, rows.rows, rank) }
}
