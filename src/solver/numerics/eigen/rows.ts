// Blocks of real or complex vectors for the iterative eigensolvers, one vector in each row. A complex entry is its
// real part and then its imaginary part, as in a `ComplexMatrix` and in every other complex array.
import type { Doubles } from '../arena-arrays'
import { hermitianEigen, symmetricEigen } from '../dense/eigen'
import { transposed, type Matrix } from '../dense/matrix'
import { multiplyComplexOnThreads, multiplyOnThreads } from '../dense/parallel-product'
import { withArena, type Arena } from '../heap'
import { addScaled, dot } from '../vector'

/** The vectors' length, and whether they are complex. */
export interface VectorSpace {
  size: number
  complex: boolean
}

/** The doubles in one vector. */
export function vectorLength({ size, complex }: VectorSpace): number {
  return complex ? 2 * size : size
}

/** One or two real rows that are longer than this go faster by vector operations than through the tiled product. */
const longRow = 500
/** `recombine` works on about this many entries at a time, which stay in the cache, but on no shorter stretches. */
const [cachedEntries, shortestStretch] = [2 ** 16, 2048]

export class Rows {
  private constructor(
    readonly data: Doubles,
    readonly count: number,
    readonly space: VectorSpace,
    /** The entries from the start of one row to the next. */
    private readonly stride: number,
  ) {}

  static zeros(arena: Arena, count: number, { size, complex }: VectorSpace): Rows {
    const space = { size, complex }
    return new Rows(arena.doubles(count * vectorLength(space)), count, space, size)
  }

  /** A view of one row. */
  row(index: number): Doubles {
    const start = this.offset(index, 0)
    return this.data.subarray(start, start + vectorLength(this.space))
  }

  /** A view of some rows, and of some of their columns. */
  block(first: number, count: number, firstColumn = 0, columns = this.space.size): Rows {
    const space = { size: columns, complex: this.space.complex }
    return new Rows(this.data.subarray(this.offset(first, firstColumn)), count, space, this.stride)
  }

  /** this += factor · A B: each row of A holds the coefficients of a combination of the rows of B. */
  addProduct(a: Rows, b: Rows, factor = 1): this {
    if (this.count === 0 || this.space.size === 0 || b.count === 0) return this
    if (this.space.complex) multiplyComplexOnThreads({ c: this.matrix, a: a.matrix, b: b.matrix, factor })
    else if (this.count > 2 || this.space.size <= longRow)
      multiplyOnThreads(this.matrix, a.matrix, b.matrix, factor)
    else {
      for (let i = 0; i < this.count; i++)
        a.row(i).forEach((weight, k) => addScaled(this.row(i), factor * weight, b.row(k)))
    }
    return this
  }

  /** this += A B†: the inner product of each row of A with each row of B. */
  addInnerProducts(a: Rows, b: Rows): this {
    if (a.count === 0 || b.count === 0 || a.space.size === 0) return this
    if (this.space.complex)
      multiplyComplexOnThreads({ c: this.matrix, a: a.matrix, b: b.matrix, factor: 1, isAdjoint: true })
    else if (a.count > 2 || a.space.size <= longRow)
      multiplyOnThreads(this.matrix, a.matrix, transposed(b.matrix))
    else {
      for (let i = 0; i < a.count; i++)
        for (let j = 0; j < b.count; j++) this.data[this.offset(i, j)] += dot(a.row(i), b.row(j))
    }
    return this
  }

  times(arena: Arena, other: Rows): Rows {
    return Rows.zeros(arena, this.count, other.space).addProduct(this, other)
  }

  /** this · other†. */
  innerProducts(arena: Arena, other: Rows): Rows {
    const space = { size: other.count, complex: this.space.complex }
    return Rows.zeros(arena, this.count, space).addInnerProducts(this, other)
  }

  /** A copy of the rows at these indices. */
  pick(arena: Arena, indices: number[]): Rows {
    const picked = Rows.zeros(arena, indices.length, this.space)
    indices.forEach((index, i) => picked.row(i).set(this.row(index)))
    return picked
  }

  set(source: Rows): void {
    for (let i = 0; i < source.count; i++) this.row(i).set(source.row(i))
  }

  clear(): this {
    for (let i = 0; i < this.count; i++) this.row(i).fill(0)
    return this
  }

  /** Sets the first entries of the diagonal of a block of zeros. */
  setDiagonal(values: ArrayLike<number>): this {
    for (let i = 0; i < values.length; i++) this.data[this.offset(i, i)] = values[i]
    return this
  }

  /** Replaces the first rows by combinations of all, a stretch of columns at a time, so no second block is needed. */
  recombine(combinations: Rows): void {
    const stretch = Math.max(shortestStretch, Math.floor(cachedEntries / this.count))
    for (let first = 0; first < this.space.size; first += stretch) {
      const part = this.block(0, this.count, first, Math.min(stretch, this.space.size - first))
      withArena((arena) => part.set(combinations.times(arena, part)))
    }
  }

  private offset(row: number, column: number): number {
    return (this.space.complex ? 2 : 1) * (row * this.stride + column)
  }

  private get matrix(): Matrix {
    return {
      rows: this.count,
      columns: this.space.size,
      rowStep: this.stride,
      columnStep: 1,
      data: this.data,
    }
  }
}

/** The eigenvalues of a Hermitian matrix, rising, and rows c with c H = λ c. Only its lower triangle is read. */
export function eigenRows(arena: Arena, matrix: Rows): { values: Float64Array; vectors: Rows } {
  const { count, space } = matrix
  const vectors = Rows.zeros(arena, count, space)
  return withArena((scratch) => {
    // Such rows are the eigenvectors of the conjugate of H.
    const conjugate = Rows.zeros(scratch, count, space)
    conjugate.set(matrix)
    const { data } = conjugate
    if (space.complex) {
      for (let i = 1; i < data.length; i += 2) data[i] = -data[i]
      for (let i = 0; i < count; i++) data[2 * i * (count + 1) + 1] = 0
    }
    const pairs = (space.complex ? hermitianEigen : symmetricEigen)(scratch, data, count)
    vectors.data.set(pairs.vectors)
    return { values: pairs.values.slice(), vectors }
  })
}
