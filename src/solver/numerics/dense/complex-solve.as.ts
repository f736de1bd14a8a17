// Products and solves of complex row-major matrices, in panels that stay in the cache.
import { Doubles, getInteger, Integers, multiplyAdd, setInteger } from '../pointers.shared.as'
import {
  addComplexMultiple,
  complexAt,
  complexOf,
  entry,
  product,
  put,
  quotient,
  scaled,
  squaredModulus,
  timesI,
} from './complex.shared.as'

const panel = 16
const deepest = 96

function addParts(target: Doubles, index: i32, sign: f64, byReal: v128, byImaginary: v128): void {
  put(target, index, f64x2.add(entry(target, index), scaled(f64x2.add(byReal, timesI(byImaginary)), sign)))
}

/**
 * target += sign · Σ factors[k] · rows[k], for `length` entries of rows that are `width` apart.
 * Four entries at a time are summed in registers.
 */
function addRows(
  count: i32,
  sign: f64,
  factors: Doubles,
  rows: Doubles,
  length: i32,
  width: i32,
  target: Doubles,
): void {
  const stride = usize(width) << 4
  const end = complexAt(factors, count)
  let first = 0
  for (; first + 4 <= length; first += 4) {
    let real0 = f64x2.splat(0)
    let real1 = real0
    let real2 = real0
    let real3 = real0
    let imaginary0 = real0
    let imaginary1 = real0
    let imaginary2 = real0
    let imaginary3 = real0
    for (let factor = factors, row = complexAt(rows, first); factor < end; factor += 16, row += stride) {
      const re = v128.load64_splat(factor)
      const im = v128.load64_splat(factor, 8)
      real0 = multiplyAdd(real0, re, v128.load(row))
      imaginary0 = multiplyAdd(imaginary0, im, v128.load(row))
      real1 = multiplyAdd(real1, re, v128.load(row, 16))
      imaginary1 = multiplyAdd(imaginary1, im, v128.load(row, 16))
      real2 = multiplyAdd(real2, re, v128.load(row, 32))
      imaginary2 = multiplyAdd(imaginary2, im, v128.load(row, 32))
      real3 = multiplyAdd(real3, re, v128.load(row, 48))
      imaginary3 = multiplyAdd(imaginary3, im, v128.load(row, 48))
    }
    addParts(target, first, sign, real0, imaginary0)
    addParts(target, first + 1, sign, real1, imaginary1)
    addParts(target, first + 2, sign, real2, imaginary2)
    addParts(target, first + 3, sign, real3, imaginary3)
  }
  for (; first < length; first++) {
    let real = f64x2.splat(0)
    let imaginary = real
    for (let factor = factors, row = complexAt(rows, first); factor < end; factor += 16, row += stride) {
      real = multiplyAdd(real, v128.load64_splat(factor), v128.load(row))
      imaginary = multiplyAdd(imaginary, v128.load64_splat(factor, 8), v128.load(row))
    }
    addParts(target, first, sign, real, imaginary)
  }
}

/**
 * C += sign · A B, where A is rows × depth and B is depth × columns.
 * @entries 2 * rows * depth: a
 * @entries 2 * depth * columns: b
 * @entries 2 * rows * columns: c
 */
export function addComplexProduct(
  rows: i32,
  columns: i32,
  depth: i32,
  sign: f64,
  a: Doubles,
  b: Doubles,
  c: Doubles,
): void {
  for (let level = 0; level < depth; level += deepest) {
    const count = min(deepest, depth - level)
    for (let first = 0; first < columns; first += panel) {
      const length = min(panel, columns - first)
      const block = complexAt(b, level * columns + first)
      for (let i = 0; i < rows; i++)
        addRows(
          count,
          sign,
          complexAt(a, i * depth + level),
          block,
          length,
          columns,
          complexAt(c, i * columns + first),
        )
    }
  }
}

function exchangeRows(columns: i32, matrix: Doubles, one: i32, other: i32): void {
  for (let j = 0; one != other && j < columns; j++) {
    const kept = entry(matrix, one * columns + j)
    put(matrix, one * columns + j, entry(matrix, other * columns + j))
    put(matrix, other * columns + j, kept)
  }
}

/**
 * P A = L U in place, with partial pivoting, or false if A is singular. A panel of columns is factored, and then
 * updates the rest by a product.
 * @entries 2 * size ** 2: a
 * @entries size: pivots
 */
export function factorPanels(size: i32, a: Doubles, pivots: Integers): bool {
  for (let first = 0; first < size; first += panel) {
    const end = min(size, first + panel)
    for (let column = first; column < end; column++) {
      let best = column
      let largest: f64 = 0
      for (let row = column; row < size; row++) {
        const candidate = squaredModulus(entry(a, row * size + column))
        if (candidate > largest) {
          best = row
          largest = candidate
        }
      }
      if (!(largest > 0)) return false
      setInteger(pivots, column, best)
      exchangeRows(size, a, column, best)
      const inverse = quotient(complexOf(1, 0), entry(a, column * size + column))
      const pivotRow = complexAt(a, column * size + column + 1)
      for (let row = column + 1; row < size; row++) {
        const factor = product(entry(a, row * size + column), inverse)
        put(a, row * size + column, factor)
        addComplexMultiple(
          end - column - 1,
          f64x2.neg(factor),
          pivotRow,
          complexAt(a, row * size + column + 1),
        )
      }
    }
    const upper = complexAt(a, first * size + end)
    for (let row = first + 1; row < size; row++) {
      const factors = complexAt(a, row * size + first)
      addRows(min(row, end) - first, -1, factors, upper, size - end, size, complexAt(a, row * size + end))
    }
  }
  return true
}

/**
 * B = A⁻¹ B, from the factors and pivots that `factorPanels` left. `work` is scratch for `size` × 16 entries.
 * @entries 2 * size ** 2: factors
 * @entries size: pivots
 * @entries 2 * size * columns: b
 */
export function substituteRows(
  size: i32,
  columns: i32,
  factors: Doubles,
  pivots: Integers,
  b: Doubles,
  work: Doubles,
): void {
  for (let i = 0; i < size; i++) exchangeRows(columns, b, i, getInteger(pivots, i))
  for (let first = 0; first < columns; first += panel) {
    const length = min(panel, columns - first)
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < length; j++) put(work, i * length + j, entry(b, i * columns + first + j))
      addRows(i, -1, complexAt(factors, i * size), work, length, length, complexAt(work, i * length))
    }
    for (let i = size - 1; i >= 0; i--) {
      const row = complexAt(work, i * length)
      addRows(
        size - i - 1,
        -1,
        complexAt(factors, i * size + i + 1),
        complexAt(row, length),
        length,
        length,
        row,
      )
      const inverse = quotient(complexOf(1, 0), entry(factors, i * size + i))
      for (let j = 0; j < length; j++) {
        put(row, j, product(entry(row, j), inverse))
        put(b, i * columns + first + j, entry(row, j))
      }
    }
  }
}
