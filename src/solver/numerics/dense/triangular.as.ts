// Triangular factorizations of row-major matrices. `width` is 1 for real entries and 2 for complex ones.
import { at, Doubles, get, getInteger, Integers, set, setInteger } from '../pointers.shared.as'
import { combine, dot } from '../vector.as'
import {
  addComplexMultiple,
  complexDot,
  complexOf,
  conjugate,
  quotient,
  scaled,
  squaredModulus,
} from './complex.shared.as'

function read(array: Doubles, index: i32, width: i32): v128 {
  return width == 2 ? v128.load(at(array, 2 * index)) : complexOf(get(array, index), 0)
}

function write(array: Doubles, index: i32, width: i32, value: v128): void {
  if (width == 2) v128.store(at(array, 2 * index), value)
  else set(array, index, f64x2.extract_lane(value, 0))
}

function sumOfProducts(length: i32, width: i32, x: Doubles, y: Doubles, sign: f64): v128 {
  return width == 2 ? complexDot(length, x, y, sign) : complexOf(dot(length, x, y), 0)
}

function subtractMultiple(length: i32, width: i32, factor: v128, x: Doubles, y: Doubles): void {
  if (width == 2) addComplexMultiple(length, f64x2.neg(factor), x, y)
  else combine(length, -f64x2.extract_lane(factor, 0), x, 1, y)
}

function exchange(length: i32, x: Doubles, y: Doubles): void {
  for (let i = 0; i < length; i++) {
    const kept = get(x, i)
    set(x, i, get(y, i))
    set(y, i, kept)
  }
}

/** The end of the run of blocks from `start` that are all zero, or that each hold something else. */
function runEnd(size: i32, width: i32, row: Doubles, start: i32, ofZeros: bool): i32 {
  for (; start < size; start += 8) {
    const length = width * min(8, size - start)
    if ((dot(length, at(row, start * width), at(row, start * width)) == 0) != ofZeros) return start
  }
  return size
}

/**
 * P A = L U in place, with partial pivoting. False if A is singular. Zeros are skipped, so a sparse matrix in a
 * good order costs little. `active` is scratch for `size` integers.
 * @entries width * size ** 2: a
 * @entries size: pivots, active
 */
export function factorLu(size: i32, width: i32, a: Doubles, pivots: Integers, active: Integers): bool {
  const stride = size * width
  for (let column = 0; column < size; column++) {
    let best = column
    let largest: f64 = 0
    for (let row = column; row < size; row++) {
      const candidate = squaredModulus(read(a, row * size + column, width))
      if (candidate > largest) best = row
      largest = max(largest, candidate)
    }
    if (!(largest > 0)) return false
    setInteger(pivots, column, best)
    if (best != column) exchange(stride, at(a, column * stride), at(a, best * stride))
    const pivotRow = at(a, column * stride)
    let count = 0
    for (let row = column + 1; row < size; row++) {
      const target = at(a, row * stride + column * width)
      if (squaredModulus(read(target, 0, width)) == 0) continue
      write(target, 0, width, quotient(read(target, 0, width), read(pivotRow, column, width)))
      setInteger(active, count++, row)
    }
    for (let start = runEnd(size, width, pivotRow, column + 1, true); start < size;) {
      const end = runEnd(size, width, pivotRow, start, false)
      for (let i = 0; i < count; i++) {
        const row = at(a, getInteger(active, i) * stride)
        subtractMultiple(
          end - start,
          width,
          read(row, column, width),
          at(pivotRow, start * width),
          at(row, start * width),
        )
      }
      start = runEnd(size, width, pivotRow, end, true)
    }
  }
  return true
}

/**
 * x = L⁻¹ x for `count` vectors end to end. With `unit`, the diagonal of L is taken as 1.
 * @entries width * size ** 2: a
 * @entries count * width * size: vectors
 */
export function solveLower(
  size: i32,
  width: i32,
  a: Doubles,
  unit: bool,
  count: i32,
  vectors: Doubles,
): void {
  for (let i = 0; i < size; i++) {
    const row = at(a, i * size * width)
    for (let side = 0; side < count; side++) {
      const x = at(vectors, side * size * width)
      const rest = f64x2.sub(read(x, i, width), sumOfProducts(i, width, row, x, 1))
      write(x, i, width, unit ? rest : quotient(rest, read(row, i, width)))
    }
  }
}

/**
 * @entries width * size ** 2: a
 * @entries size: pivots
 * @entries count * width * size: vectors
 */
export function solveLu(
  size: i32,
  width: i32,
  a: Doubles,
  pivots: Integers,
  count: i32,
  vectors: Doubles,
): void {
  for (let side = 0; side < count; side++) {
    const x = at(vectors, side * size * width)
    for (let i = 0; i < size; i++) exchange(width, at(x, i * width), at(x, getInteger(pivots, i) * width))
  }
  solveLower(size, width, a, true, count, vectors)
  for (let i = size - 1; i >= 0; i--) {
    const row = at(a, i * (size + 1) * width)
    for (let side = 0; side < count; side++) {
      const x = at(vectors, (side * size + i) * width)
      const known = sumOfProducts(size - i - 1, width, at(row, width), at(x, width), 1)
      write(x, 0, width, quotient(f64x2.sub(read(x, 0, width), known), read(row, 0, width)))
    }
  }
}

/**
 * x = L⁻† x, as the conjugate of L⁻ᵀ x̄.
 * @entries width * size ** 2: a
 * @entries count * width * size: vectors
 */
export function solveAdjoint(size: i32, width: i32, a: Doubles, count: i32, vectors: Doubles): void {
  for (let side = 0; side < count; side++) {
    const x = at(vectors, side * size * width)
    for (let i = 0; i < size; i++) write(x, i, width, conjugate(read(x, i, width)))
    for (let i = size - 1; i >= 0; i--) {
      const row = at(a, i * size * width)
      const value = quotient(read(x, i, width), read(row, i, width))
      subtractMultiple(i, width, value, row, x)
      write(x, i, width, conjugate(value))
    }
  }
}

/**
 * A = L L† in place, with zeros above the diagonal. False unless A is positive definite.
 * @entries width * size ** 2: a
 */
export function factorCholesky(size: i32, width: i32, a: Doubles): bool {
  for (let i = 0; i < size; i++) {
    const row = at(a, i * size * width)
    for (let j = 0; j < i; j++) {
      const earlier = at(a, j * size * width)
      const rest = f64x2.sub(read(row, j, width), sumOfProducts(j, width, earlier, row, -1))
      write(row, j, width, scaled(rest, 1 / get(earlier, j * width)))
    }
    const square = get(row, i * width) - dot(i * width, row, row)
    if (!(square > 0)) return false
    for (let j = i * width; j < size * width; j++) set(row, j, 0)
    set(row, i * width, Math.sqrt(square))
  }
  return true
}

/**
 * Gram–Schmidt with pivoting, on the Gram matrix of some real vectors. Row r of `combinations` gives the r-th
 * orthonormal vector. Returns their number. Overwrites `gram`.
 * @entries size ** 2: gram
 */
export function pivotGram(size: i32, gram: Doubles, floor: f64, factor: Doubles, combinations: Doubles): i32 {
  for (let rank = 0; rank < size; rank++) {
    let best = 0
    for (let i = 1; i < size; i++) if (get(gram, i * (size + 1)) > get(gram, best * (size + 1))) best = i
    const gain = get(gram, best * (size + 1))
    if (!(gain > floor)) return rank
    const row = at(factor, rank * size)
    const combination = at(combinations, rank * size)
    const scale = 1 / Math.sqrt(gain)
    combine(size, scale, at(gram, best * size), 0, row)
    set(combination, best, scale)
    for (let earlier = 0; earlier < rank; earlier++) {
      const overlap = -scale * get(factor, earlier * size + best)
      combine(size, overlap, at(factor, earlier * size), 1, row)
      combine(size, overlap, at(combinations, earlier * size), 1, combination)
    }
    for (let i = 0; i < size; i++)
      set(gram, i * (size + 1), get(gram, i * (size + 1)) - get(row, i) * get(row, i))
    set(gram, best * (size + 1), 0)
  }
  return size
}

/**
 * Gram–Schmidt, always from the longest remainder. Writes the directions to `chosen`, and returns their number.
 * @entries count * length: rows
 * @entries count: squares
 */
export function pivotRows(
  count: i32,
  length: i32,
  rows: Doubles,
  floor: f64,
  squares: Doubles,
  chosen: Doubles,
): i32 {
  for (let i = 0; i < count; i++) set(squares, i, dot(length, at(rows, i * length), at(rows, i * length)))
  for (let rank = 0; rank < min(count, length); rank++) {
    let best = 0
    for (let i = 1; i < count; i++) if (get(squares, i) > get(squares, best)) best = i
    if (!(get(squares, best) > floor)) return rank
    const pivot = at(rows, best * length)
    const direction = at(chosen, rank * length)
    combine(length, 1 / Math.sqrt(dot(length, pivot, pivot)), pivot, 0, direction)
    for (let i = 0; i < count; i++) {
      if (!(get(squares, i) > floor)) continue
      const row = at(rows, i * length)
      const part = dot(length, direction, row)
      combine(length, -part, direction, 1, row)
      // A difference of squares would lose the small remainders, so they are measured afresh now and then.
      const isKept = (rank & 7) != 7 && part * part < 0.9 * get(squares, i)
      set(squares, i, isKept ? get(squares, i) - part * part : dot(length, row, row))
    }
  }
  return min(count, length)
}
