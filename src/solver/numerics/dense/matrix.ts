import type { Doubles } from '../arena-arrays'
import { Arena } from '../heap'
import { addProduct, scratchLength } from './product.wasm'

/** A real matrix in the kernels' memory. Entry (i, j) is `data[i * rowStep + j * columnStep]`. */
export interface Matrix {
  rows: number
  columns: number
  rowStep: number
  columnStep: number
  data: Doubles
}

/** Views an arena's array as a row-major matrix. */
export function matrixOf(data: Doubles, rows: number, columns: number): Matrix {
  return { rows, columns, rowStep: columns, columnStep: 1, data }
}

export function zeroMatrix(arena: Arena, rows: number, columns: number): Matrix {
  return matrixOf(arena.doubles(rows * columns), rows, columns)
}

/** A view of the same entries. */
export function transposed({ rows, columns, rowStep, columnStep, data }: Matrix): Matrix {
  return { rows: columns, columns: rows, rowStep: columnStep, columnStep: rowStep, data }
}

/** A view of a block. */
export function blockOf(
  matrix: Matrix,
  firstRow: number,
  firstColumn: number,
  rows: number,
  columns: number,
): Matrix {
  const offset = firstRow * matrix.rowStep + firstColumn * matrix.columnStep
  return { ...matrix, rows, columns, data: matrix.data.subarray(offset) }
}

/** A view of one row of a matrix whose rows lie end to end. */
export function rowOf({ data, columns }: Matrix, row: number): Doubles {
  return data.subarray(row * columns, (row + 1) * columns)
}

let scratch: Doubles | undefined

/** This thread's scratch for `addProduct`, for kernels that call it themselves. */
export function productScratch(): Doubles {
  scratch ??= new Arena().doubles(scratchLength())
  return scratch
}

/** C += factor · A B. */
export function multiplyInto(c: Matrix, a: Matrix, b: Matrix, factor = 1): void {
  if (a.columns !== b.rows || c.rows !== a.rows || c.columns !== b.columns) {
    throw new Error(
      `Cannot add (${a.rows} × ${a.columns})(${b.rows} × ${b.columns}) to ${c.rows} × ${c.columns}.`,
    )
  }
  if (c.columnStep !== 1) {
    if (c.rowStep !== 1) throw new Error('A product needs contiguous rows or columns to be written to.')
    return multiplyInto(transposed(c), transposed(b), transposed(a), factor)
  }
  addProduct(
    c.rows,
    c.columns,
    a.columns,
    factor,
    a.data,
    a.rowStep,
    a.columnStep,
    b.data,
    b.rowStep,
    b.columnStep,
    c.data,
    c.rowStep,
    productScratch(),
  )
}

export function multiply(arena: Arena, a: Matrix, b: Matrix): Matrix {
  const product = zeroMatrix(arena, a.rows, b.columns)
  multiplyInto(product, a, b)
  return product
}
