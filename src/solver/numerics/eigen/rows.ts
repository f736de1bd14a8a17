// Blocks of real or complex vectors for the iterative eigensolvers. A complex row holds all its real parts and
// then all its imaginary parts, so that real matrix products do the work.
import type { Doubles } from '../arena-arrays'
import { hermitianEigen, symmetricEigen } from '../dense/eigen'
import { blockOf, transposed, type Matrix } from '../dense/matrix'
import { multiplyOnThreads } from '../dense/parallel-product'
import { withArena, type Arena } from '../heap'
import { addScaled, dot, norm, scale } from '../vector'

/** The vectors' length, and whether they are complex. */
export interface VectorSpace {
  size: number
  complex: boolean
}

export function widthOf({ size, complex }: VectorSpace): number {
  return complex ? 2 * size : size
}

/** C += factor · A B. A few long rows go faster one by one than through the tiled product. */
function addRealProduct(c: Matrix, a: Matrix, b: Matrix, factor: number): void {
  const line = ({ data }: Matrix, start: number, length: number) => data.subarray(start, start + length)
  const byDots = a.columns > 500 && a.columnStep === 1 && b.rowStep === 1
  const bySums = c.columns > 500 && b.columnStep === 1
  if (c.rows > 2 || !(byDots || bySums)) return multiplyOnThreads(c, a, b, factor)
  for (let i = 0; i < c.rows; i++) {
    for (let j = 0; byDots && j < c.columns; j++)
      c.data[i * c.rowStep + j] +=
        factor * dot(line(a, i * a.rowStep, a.columns), line(b, j * b.columnStep, b.rows))
    for (let k = 0; !byDots && k < a.columns; k++) {
      const weight = factor * a.data[i * a.rowStep + k * a.columnStep]
      addScaled(line(c, i * c.rowStep, c.columns), weight, line(b, k * b.rowStep, b.columns))
    }
  }
}

export class Rows {
  private constructor(
    readonly re: Matrix,
    readonly im: Matrix | undefined,
    /** −1 if the imaginary parts are to be negated. */
    private readonly sign = 1,
  ) {}

  static zeros(arena: Arena, count: number, space: VectorSpace): Rows {
    const data = arena.doubles(count * widthOf(space))
    const re = { rows: count, columns: space.size, rowStep: widthOf(space), columnStep: 1, data }
    return new Rows(re, space.complex ? { ...re, data: data.subarray(space.size) } : undefined)
  }

  get count(): number {
    return this.re.rows
  }

  get space(): VectorSpace {
    return { size: this.re.columns, complex: this.im !== undefined }
  }

  /** A view of one whole row. */
  row(index: number): Doubles {
    return this.re.data.subarray(index * this.re.rowStep, (index + 1) * this.re.rowStep)
  }

  /** A view of some rows, and of some of their columns. */
  block(first: number, count: number, firstColumn = 0, columns = this.re.columns): Rows {
    const cut = (part: Matrix) => blockOf(part, first, firstColumn, count, columns)
    return new Rows(cut(this.re), this.im && cut(this.im), this.sign)
  }

  /** A view of the conjugate transpose. */
  get adjoint(): Rows {
    return new Rows(transposed(this.re), this.im && transposed(this.im), -this.sign)
  }

  /** this += factor · A B. */
  addProduct(a: Rows, b: Rows, factor = 1): this {
    if (this.count === 0 || this.re.columns === 0 || b.count === 0) return this
    addRealProduct(this.re, a.re, b.re, factor)
    if (!this.im || !a.im || !b.im) return this
    addRealProduct(this.re, a.im, b.im, -factor * a.sign * b.sign)
    addRealProduct(this.im, a.re, b.im, factor * b.sign)
    addRealProduct(this.im, a.im, b.re, factor * a.sign)
    return this
  }

  times(arena: Arena, other: Rows): Rows {
    return Rows.zeros(arena, this.count, other.space).addProduct(this, other)
  }

  /** Copies the entries of a block that is not an adjoint. */
  set(source: Rows): void {
    const { rows, columns, rowStep } = source.re
    for (let i = 0; i < rows; i++) {
      this.re.data.set(source.re.data.subarray(i * rowStep, i * rowStep + columns), i * this.re.rowStep)
      this.im?.data.set(source.im!.data.subarray(i * rowStep, i * rowStep + columns), i * this.re.rowStep)
    }
  }

  /** Replaces the first rows by combinations of all, a stretch of columns at a time, so no second block is needed. */
  recombine(combinations: Rows): void {
    const stretch = Math.max(2048, Math.floor(2 ** 16 / this.count))
    for (let first = 0; first < this.re.columns; first += stretch) {
      const part = this.block(0, this.count, first, Math.min(stretch, this.re.columns - first))
      withArena((arena) => part.set(combinations.times(arena, part)))
    }
  }
}

/** The eigenvalues of a Hermitian matrix, rising, and rows c with c H = λ c. Only its lower triangle is read. */
export function eigenRows(
  arena: Arena,
  matrix: Rows,
  wanted = matrix.count,
): { values: Float64Array; vectors: Rows } {
  const size = matrix.count
  const { re, im } = matrix
  const width = im ? 2 : 1
  const vectors = Rows.zeros(arena, wanted, matrix.space)
  return withArena((scratch) => {
    const packed = scratch.doubles(width * size * size)
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        packed[width * (i * size + j)] = re.data[i * re.rowStep + j]
        if (im && j < i) packed[2 * (i * size + j) + 1] = -im.data[i * re.rowStep + j]
      }
    }
    const pairs = (im ? hermitianEigen : symmetricEigen)(scratch, packed, size, wanted)
    for (let i = 0; i < wanted; i++) {
      const row = vectors.row(i)
      for (let j = 0; j < size; j++) {
        row[j] = pairs.vectors[width * (i * size + j)]
        if (im) row[size + j] = pairs.vectors[2 * (i * size + j) + 1]
      }
    }
    return { values: pairs.values.slice(), vectors }
  })
}

/** Takes from `rows` their parts along the orthonormal rows of `known`. */
export function projectOut(rows: Rows, known: Rows): void {
  withArena((arena) => rows.addProduct(rows.times(arena, known.adjoint), known, -1))
}

/**
 * Makes `rows` orthonormal, and orthogonal to the orthonormal blocks `known`, in place. What is only rounding
 * is dropped, so the view that is returned may have fewer rows.
 */
export function orthonormalize(rows: Rows, known: Rows[] = []): Rows {
  for (let i = 0; i < rows.count; i++) scale(rows.row(i), 1 / (norm(rows.row(i)) || 1))
  for (let pass = 0; pass < 4 && rows.count > 0; pass++) {
    for (const block of known) projectOut(rows, block)
    withArena((arena) => rows.recombine(eigenRows(arena, rows.times(arena, rows.adjoint)).vectors))
    // Lengths are measured afresh, because the Gram matrix cannot tell those below 1e-8 from zero.
    let [kept, shortest] = [0, Infinity]
    for (let i = 0; i < rows.count; i++) {
      const length = norm(rows.row(i))
      if (length < 1e-13) continue
      scale(rows.row(i), 1 / length)
      if (kept < i) rows.row(kept).set(rows.row(i))
      kept++
      shortest = Math.min(shortest, length)
    }
    rows = rows.block(0, kept)
    // Little cancelled, so rounding has not been magnified.
    if (shortest > 0.1) break
  }
  return rows
}
