// Copies and the Schur form of complex row-major matrices.
import { Doubles, getInteger, Integers } from '../pointers.shared.as'
import {
  addComplexMultiple,
  complexAt,
  complexDot,
  complexOf,
  conjugate,
  entry,
  product,
  put,
  quotient,
  scaled,
  squaredModulus,
} from './complex.shared.as'

function modulus(z: v128): f64 {
  return Math.sqrt(squaredModulus(z))
}

/**
 * y += (re + i im) · x.
 * @entries 2 * length: x, y
 */
export function addMultiple(length: i32, re: f64, im: f64, x: Doubles, y: Doubles): void {
  addComplexMultiple(length, complexOf(re, im), x, y)
}

/**
 * target[rowPlaces[i], columnPlaces[j]] += source[i, j], where neither place is negative.
 * @entries 2 * rows * columns: source
 * @entries rows: rowPlaces
 * @entries columns: columnPlaces
 */
export function scatter(
  rows: i32,
  columns: i32,
  source: Doubles,
  rowPlaces: Integers,
  columnPlaces: Integers,
  stride: i32,
  target: Doubles,
): void {
  for (let i = 0; i < rows; i++) {
    if (getInteger(rowPlaces, i) < 0) continue
    const row = complexAt(target, getInteger(rowPlaces, i) * stride)
    for (let j = 0; j < columns; j++) {
      const place = getInteger(columnPlaces, j)
      if (place >= 0) put(row, place, f64x2.add(entry(row, place), entry(source, i * columns + j)))
    }
  }
}

/** @entries 2 * rows * columns: target */
export function copyBlock(
  rows: i32,
  columns: i32,
  source: Doubles,
  first: i32,
  rowStep: i32,
  columnStep: i32,
  conjugated: bool,
  target: Doubles,
): void {
  const signs = complexOf(1, conjugated ? -1 : 1)
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++)
      put(target, i * columns + j, f64x2.mul(signs, entry(source, first + i * rowStep + j * columnStep)))
  }
}

/** @entries 2 * length: array */
export function largestModulus(length: i32, array: Doubles): f64 {
  let largest: f64 = 0
  for (let i = 0; i < length; i++) largest = max(largest, squaredModulus(entry(array, i)))
  return Math.sqrt(largest)
}

/** (x, y) = (c x + s y, c y − s̄ x) along two lines of a matrix. */
function rotate(count: i32, step: i32, x: Doubles, y: Doubles, cosine: f64, sine: v128): void {
  const back = conjugate(sine)
  for (let i = 0; i < count * step; i += step) {
    const first = entry(x, i)
    const second = entry(y, i)
    put(x, i, f64x2.add(scaled(first, cosine), product(second, sine)))
    put(y, i, f64x2.sub(scaled(second, cosine), product(first, back)))
  }
}

/** The similarity by the rotation of lines k and k + 1 that takes (upper, lower) to (·, 0). */
function turn(
  size: i32,
  a: Doubles,
  vectors: Doubles,
  whole: bool,
  k: i32,
  upper: v128,
  lower: v128,
  firstColumn: i32,
  lastRow: i32,
  low: i32,
  high: i32,
): void {
  if (squaredModulus(lower) < 1e-280) return
  const length = Math.sqrt(squaredModulus(upper) + squaredModulus(lower))
  const height = squaredModulus(upper) < 1e-280 ? 0 : modulus(upper)
  const phase = height > 0 ? scaled(upper, 1 / height) : complexOf(1, 0)
  const sine = scaled(product(phase, conjugate(lower)), 1 / length)
  const cosine = height / length
  const row = complexAt(a, k * size + firstColumn)
  rotate((whole ? size : high + 1) - firstColumn, 1, row, complexAt(row, size), cosine, sine)
  const firstRow = whole ? 0 : low
  const column = complexAt(a, firstRow * size + k)
  rotate(lastRow + 1 - firstRow, size, column, complexAt(column, 1), cosine, conjugate(sine))
  if (whole) rotate(size, size, complexAt(vectors, k), complexAt(vectors, k + 1), cosine, conjugate(sine))
}

function squareRoot(z: v128): v128 {
  const re = f64x2.extract_lane(z, 0)
  const im = f64x2.extract_lane(z, 1)
  const larger = Math.sqrt((abs(re) + modulus(z)) / 2)
  if (larger == 0) return z
  return re >= 0 ? complexOf(larger, im / (2 * larger)) : complexOf(im / (2 * larger), larger)
}

/** Wilkinson's shift: the eigenvalue of the last 2 × 2 block that is nearer its last entry. */
function shiftOf(size: i32, a: Doubles, high: i32): v128 {
  const last = entry(a, high * size + high)
  const half = scaled(f64x2.sub(entry(a, (high - 1) * (size + 1)), last), 0.5)
  const across = product(entry(a, high * size + high - 1), entry(a, (high - 1) * size + high))
  const root = squareRoot(f64x2.add(product(half, half), across))
  const sum = f64x2.add(half, root)
  const difference = f64x2.sub(half, root)
  return f64x2.add(last, squaredModulus(sum) < squaredModulus(difference) ? sum : difference)
}

/**
 * A = Q T Q† by shifted QR steps: A becomes T, and `vectors` is multiplied by Q. Unless `whole`, only T's
 * diagonal is found. An entry under `floor` counts as zero. False if it does not converge.
 * @entries 2 * size ** 2: a
 */
export function schurForm(size: i32, a: Doubles, vectors: Doubles, whole: bool, floor: f64): bool {
  for (let j = 0; j < size - 2; j++) {
    for (let k = size - 2; k > j; k--) {
      turn(
        size,
        a,
        vectors,
        whole,
        k,
        entry(a, k * size + j),
        entry(a, (k + 1) * size + j),
        j,
        size - 1,
        0,
        size - 1,
      )
      put(a, (k + 1) * size + j, f64x2.splat(0))
    }
  }
  for (let high = size - 1, steps = 0; high > 0;) {
    let low = high
    while (low > 0 && modulus(entry(a, low * size + low - 1)) > floor) low--
    if (low > 0) put(a, low * size + low - 1, f64x2.splat(0))
    if (low == high) {
      high--
      steps = 0
      continue
    }
    if (++steps > 300) return false
    let shift = shiftOf(size, a, high)
    if (steps % 10 == 0) shift = f64x2.add(shift, entry(a, high * size + high - 1))
    const start = f64x2.sub(entry(a, low * size + low), shift)
    turn(
      size,
      a,
      vectors,
      whole,
      low,
      start,
      entry(a, (low + 1) * size + low),
      low,
      min(low + 2, high),
      low,
      high,
    )
    for (let k = low + 1; k < high; k++) {
      const bulge = (k + 1) * size + k - 1
      turn(
        size,
        a,
        vectors,
        whole,
        k,
        entry(a, bulge - size),
        entry(a, bulge),
        k - 1,
        min(k + 2, high),
        low,
        high,
      )
      put(a, bulge, f64x2.splat(0))
    }
  }
  return true
}

/**
 * The eigenvector of a triangular matrix for its diagonal entry `index`, into zeros.
 * @entries 2 * size ** 2: t
 * @entries 2 * size: vector
 */
export function triangularVector(size: i32, t: Doubles, index: i32, floor: f64, vector: Doubles): void {
  put(vector, index, complexOf(1, 0))
  for (let i = index - 1; i >= 0; i--) {
    put(vector, i, complexDot(index - i, complexAt(t, i * size + i + 1), complexAt(vector, i + 1), 1))
    const gap = f64x2.sub(entry(t, index * (size + 1)), entry(t, i * (size + 1)))
    put(vector, i, quotient(entry(vector, i), modulus(gap) > floor ? gap : complexOf(floor, 0)))
  }
}
