// Reduction of a symmetric or Hermitian matrix to real tridiagonal form by reflections I − u u†, from the last
// row up. Only the lower triangle is read, and row i is left holding its u.
import { at, Doubles, get, multiplyAdd, set, sumLanes } from '../pointers.shared.as'
import { combine, dot } from '../vector.as'
import {
  addComplexMultiple,
  complexAt,
  complexDot,
  complexOf,
  product,
  scaled,
  squaredModulus,
  timesI,
} from './complex.shared.as'

/** p = A u, for the leading block of order `length`. Rows go in pairs, which share their loads. */
function multiplyRealLower(size: i32, length: i32, a: Doubles, u: Doubles, p: Doubles): void {
  let j = 0
  for (; j + 1 < length; j += 2) {
    const upper = at(a, j * size)
    const lower = at(upper, size)
    const first = v128.load64_splat(at(u, j))
    const second = v128.load64_splat(at(u, j), 8)
    let upperSum = f64x2.splat(0)
    let lowerSum = upperSum
    for (let offset: usize = 0, end = usize(j) << 3; offset < end; offset += 16) {
      const above = v128.load(upper + offset)
      const below = v128.load(lower + offset)
      const other = v128.load(u + offset)
      upperSum = multiplyAdd(upperSum, above, other)
      lowerSum = multiplyAdd(lowerSum, below, other)
      v128.store(p + offset, multiplyAdd(multiplyAdd(v128.load(p + offset), above, first), below, second))
    }
    set(p, j, sumLanes(upperSum) + get(upper, j) * get(u, j) + get(lower, j) * get(u, j + 1))
    set(p, j + 1, sumLanes(lowerSum) + get(lower, j) * get(u, j) + get(lower, j + 1) * get(u, j + 1))
  }
  if (j == length) return
  combine(j, get(u, j), at(a, j * size), 1, p)
  set(p, j, dot(length, at(a, j * size), u))
}

/** A −= u qᵀ + q uᵀ. The entry just above the diagonal of every second row changes too. */
function subtractRealRankTwo(size: i32, length: i32, a: Doubles, u: Doubles, q: Doubles): void {
  let j = 0
  for (; j + 1 < length; j += 2) {
    const upper = at(a, j * size)
    const lower = at(upper, size)
    const upperU = f64x2.splat(-get(u, j))
    const upperQ = f64x2.splat(-get(q, j))
    const lowerU = f64x2.splat(-get(u, j + 1))
    const lowerQ = f64x2.splat(-get(q, j + 1))
    for (let offset: usize = 0, end = usize(j + 2) << 3; offset < end; offset += 16) {
      const otherU = v128.load(u + offset)
      const otherQ = v128.load(q + offset)
      v128.store(
        upper + offset,
        multiplyAdd(multiplyAdd(v128.load(upper + offset), upperU, otherQ), upperQ, otherU),
      )
      v128.store(
        lower + offset,
        multiplyAdd(multiplyAdd(v128.load(lower + offset), lowerU, otherQ), lowerQ, otherU),
      )
    }
  }
  if (j == length) return
  combine(length, -get(u, j), q, 1, at(a, j * size))
  combine(length, -get(q, j), u, 1, at(a, j * size))
}

/**
 * `off[i]` couples i − 1 and i. `work` holds `size` numbers.
 * @entries size ** 2: a
 * @entries size: diagonal, off, work
 */
export function reduceSymmetric(size: i32, a: Doubles, diagonal: Doubles, off: Doubles, work: Doubles): void {
  for (let i = size - 1; i >= 0; i--) {
    const u = at(a, i * size)
    const norm = Math.sqrt(dot(i, u, u))
    set(diagonal, i, get(u, i))
    set(off, i, 0)
    if (norm < 1e-150) continue
    const last = get(u, i - 1)
    set(off, i, last > 0 ? -norm : norm)
    set(u, i - 1, last - get(off, i))
    combine(i, 0, u, 1 / Math.sqrt(norm * (norm + abs(last))), u)
    multiplyRealLower(size, i, a, u, work)
    combine(i, -dot(i, u, work) / 2, u, 1, work)
    subtractRealRankTwo(size, i, a, u, work)
  }
}

/**
 * Turns eigenvectors of the tridiagonal matrix, in rows, into those of the original.
 * @entries size ** 2: a
 * @entries count * size: vectors
 */
export function restoreSymmetric(size: i32, a: Doubles, count: i32, vectors: Doubles): void {
  for (let i = 1; i < size; i++) {
    const u = at(a, i * size)
    for (let row = 0; row < count; row++) {
      const vector = at(vectors, row * size)
      combine(i, -dot(i, u, vector), u, 1, vector)
    }
  }
}

/** p = A u, for the leading block of order `length`. */
function multiplyLower(size: i32, length: i32, a: Doubles, u: Doubles, p: Doubles): void {
  for (let j = 0; j < length; j++) {
    const row = complexAt(a, j * size)
    const own = v128.load(complexAt(u, j))
    const turned = f64x2.neg(timesI(own))
    let byReal = scaled(own, load<f64>(complexAt(row, j)))
    let byImaginary = f64x2.splat(0)
    for (let offset: usize = 0, end = usize(j) << 4; offset < end; offset += 16) {
      const re = v128.load64_splat(row + offset)
      const im = v128.load64_splat(row + offset, 8)
      const other = v128.load(u + offset)
      byReal = multiplyAdd(byReal, re, other)
      byImaginary = multiplyAdd(byImaginary, im, other)
      v128.store(p + offset, multiplyAdd(multiplyAdd(v128.load(p + offset), re, own), im, turned))
    }
    v128.store(complexAt(p, j), f64x2.add(byReal, timesI(byImaginary)))
  }
}

/** A −= u q† + q u†. */
function subtractRankTwo(size: i32, length: i32, a: Doubles, u: Doubles, q: Doubles): void {
  for (let j = 0; j < length; j++) {
    const row = complexAt(a, j * size)
    const first = f64x2.neg(v128.load(complexAt(u, j)))
    const second = f64x2.neg(v128.load(complexAt(q, j)))
    const firstTurned = f64x2.neg(timesI(first))
    const secondTurned = f64x2.neg(timesI(second))
    for (let offset: usize = 0, end = usize(j + 1) << 4; offset < end; offset += 16) {
      let entry = multiplyAdd(v128.load(row + offset), v128.load64_splat(q + offset), first)
      entry = multiplyAdd(entry, v128.load64_splat(q + offset, 8), firstTurned)
      entry = multiplyAdd(entry, v128.load64_splat(u + offset), second)
      v128.store(row + offset, multiplyAdd(entry, v128.load64_splat(u + offset, 8), secondTurned))
    }
  }
}

/**
 * `phases` is the unitary diagonal that makes the tridiagonal matrix real. It and `work` hold `size` pairs.
 * @entries 2 * size ** 2: a
 * @entries size: diagonal, off
 * @entries 2 * size: phases, work
 */
export function reduceHermitian(
  size: i32,
  a: Doubles,
  diagonal: Doubles,
  off: Doubles,
  phases: Doubles,
  work: Doubles,
): void {
  let phase = complexOf(1, 0)
  for (let i = size - 1; i >= 0; i--) {
    const u = complexAt(a, i * size)
    const norm = Math.sqrt(dot(2 * i, u, u))
    set(diagonal, i, get(u, 2 * i))
    set(off, i, norm)
    v128.store(complexAt(phases, i), phase)
    if (norm < 1e-150) continue
    for (let j = 0; j < i; j++) set(u, 2 * j + 1, -get(u, 2 * j + 1))
    const last = v128.load(complexAt(u, i - 1))
    const modulus = Math.sqrt(squaredModulus(last))
    const direction = modulus > 1e-150 ? scaled(last, 1 / modulus) : complexOf(1, 0)
    phase = f64x2.neg(product(phase, direction))
    v128.store(complexAt(u, i - 1), scaled(direction, modulus + norm))
    combine(2 * i, 0, u, 1 / Math.sqrt(norm * (norm + modulus)), u)
    multiplyLower(size, i, a, u, work)
    combine(2 * i, -dot(2 * i, u, work) / 2, u, 1, work)
    subtractRankTwo(size, i, a, u, work)
  }
}

/**
 * Turns the real eigenvectors of the tridiagonal matrix into complex `vectors` of the original.
 * @entries 2 * size ** 2: a
 * @entries count * size: real
 * @entries 2 * count * size: vectors
 */
export function restoreHermitian(
  size: i32,
  a: Doubles,
  phases: Doubles,
  count: i32,
  real: Doubles,
  vectors: Doubles,
): void {
  for (let row = 0; row < count; row++) {
    for (let i = 0; i < size; i++) {
      const index = row * size + i
      v128.store(complexAt(vectors, index), scaled(v128.load(complexAt(phases, i)), get(real, index)))
    }
  }
  for (let i = 1; i < size; i++) {
    const u = complexAt(a, i * size)
    for (let row = 0; row < count; row++) {
      const vector = complexAt(vectors, row * size)
      addComplexMultiple(i, f64x2.neg(complexDot(i, u, vector, -1)), u, vector)
    }
  }
}
