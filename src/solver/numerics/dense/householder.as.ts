// Reduction of a symmetric or Hermitian matrix to real tridiagonal form by reflections I − u u†, from the last
// row up. Only the lower triangle is read, and row i is left holding its u.
import { at, Doubles, get, multiplyAdd, set } from '../pointers.shared.as'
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

/** `off[i]` couples i − 1 and i. `work` holds `size` numbers. */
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
    for (let j = 0; j < i; j++) {
      combine(j, get(u, j), at(a, j * size), 1, work)
      set(work, j, dot(j + 1, at(a, j * size), u))
    }
    combine(i, -dot(i, u, work) / 2, u, 1, work)
    for (let j = 0; j < i; j++) {
      combine(j + 1, -get(u, j), work, 1, at(a, j * size))
      combine(j + 1, -get(work, j), u, 1, at(a, j * size))
    }
  }
}

/** Turns eigenvectors of the tridiagonal matrix, in rows, into those of the original. */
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

/** `phases` is the unitary diagonal that makes the tridiagonal matrix real. It and `work` hold `size` pairs. */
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

/** Turns the real eigenvectors of the tridiagonal matrix into complex `vectors` of the original. */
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
