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
/** The entries of long rows that an inner product takes at a time. */
const stretch = 256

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
 * C += factor · A B, where A is rows × depth and B is depth × columns. A step is the entries from row to row.
 * @entries 2 * ((rows - 1) * aStep + depth): a
 * @entries 2 * ((depth - 1) * bStep + columns): b
 * @entries 2 * ((rows - 1) * cStep + columns): c
 */
export function addComplexProduct(
  rows: i32,
  columns: i32,
  depth: i32,
  factor: f64,
  a: Doubles,
  aStep: i32,
  b: Doubles,
  bStep: i32,
  c: Doubles,
  cStep: i32,
): void {
  for (let level = 0; level < depth; level += deepest) {
    const count = min(deepest, depth - level)
    for (let first = 0; first < columns; first += panel) {
      const length = min(panel, columns - first)
      const block = complexAt(b, level * bStep + first)
      for (let i = 0; i < rows; i++)
        addRows(
          count,
          factor,
          complexAt(a, i * aStep + level),
          block,
          length,
          bStep,
          complexAt(c, i * cStep + first),
        )
    }
  }
}

/** Adds factor · Σ a conj(b), from the lanes of Σ (Re a Re b, Im a Im b) and Σ (Re a Im b, Im a Re b). */
function addInnerProduct(target: Doubles, factor: f64, alike: v128, crossed: v128): void {
  const re = f64x2.extract_lane(alike, 0) + f64x2.extract_lane(alike, 1)
  const im = f64x2.extract_lane(crossed, 1) - f64x2.extract_lane(crossed, 0)
  v128.store(target, f64x2.add(v128.load(target), scaled(complexOf(re, im), factor)))
}

/**
 * The inner products of two rows of A with two rows of B, summed in registers. Each `…Next` is the bytes to the second
 * row, and is zero where there is none.
 */
function addInnerTile(
  depth: i32,
  factor: f64,
  a: Doubles,
  aNext: usize,
  b: Doubles,
  bNext: usize,
  c: Doubles,
  cNext: usize,
): void {
  let alike00 = f64x2.splat(0)
  let alike01 = alike00
  let alike10 = alike00
  let alike11 = alike00
  let crossed00 = alike00
  let crossed01 = alike00
  let crossed10 = alike00
  let crossed11 = alike00
  for (const end = complexAt(a, depth); a < end; a += 16, b += 16) {
    const upper = v128.load(a)
    const lower = v128.load(a + aNext)
    let other = v128.load(b)
    alike00 = multiplyAdd(alike00, upper, other)
    alike10 = multiplyAdd(alike10, lower, other)
    other = v128.shuffle<f64>(other, other, 1, 0)
    crossed00 = multiplyAdd(crossed00, upper, other)
    crossed10 = multiplyAdd(crossed10, lower, other)
    other = v128.load(b + bNext)
    alike01 = multiplyAdd(alike01, upper, other)
    alike11 = multiplyAdd(alike11, lower, other)
    other = v128.shuffle<f64>(other, other, 1, 0)
    crossed01 = multiplyAdd(crossed01, upper, other)
    crossed11 = multiplyAdd(crossed11, lower, other)
  }
  addInnerProduct(c, factor, alike00, crossed00)
  if (bNext) addInnerProduct(c + 16, factor, alike01, crossed01)
  if (aNext) addInnerProduct(c + cNext, factor, alike10, crossed10)
  if (aNext && bNext) addInnerProduct(c + cNext + 16, factor, alike11, crossed11)
}

/**
 * C += factor · A B†, where A is rows × depth and B is columns × depth. The steps are as in `addComplexProduct`.
 * @entries 2 * ((rows - 1) * aStep + depth): a
 * @entries 2 * ((columns - 1) * bStep + depth): b
 * @entries 2 * ((rows - 1) * cStep + columns): c
 */
export function addAdjointProduct(
  rows: i32,
  columns: i32,
  depth: i32,
  factor: f64,
  a: Doubles,
  aStep: i32,
  b: Doubles,
  bStep: i32,
  c: Doubles,
  cStep: i32,
): void {
  for (let level = 0; level < depth; level += stretch) {
    const length = min(stretch, depth - level)
    for (let j = 0; j < columns; j += 2) {
      const right = complexAt(b, j * bStep + level)
      const bNext: usize = j + 1 < columns ? usize(bStep) << 4 : 0
      for (let i = 0; i < rows; i += 2) {
        const left = complexAt(a, i * aStep + level)
        const aNext: usize = i + 1 < rows ? usize(aStep) << 4 : 0
        addInnerTile(
          length,
          factor,
          left,
          aNext,
          right,
          bNext,
          complexAt(c, i * cStep + j),
          usize(cStep) << 4,
        )
      }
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
