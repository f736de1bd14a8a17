// The real symmetric tridiagonal eigenproblem. `off[i]` couples i − 1 and i.
import { at, Doubles, get, set } from '../pointers.shared.as'
import { combine, dot } from '../vector.as'

const rounding: f64 = 2.220446049250313e-16

function normOf(size: i32, diagonal: Doubles, off: Doubles): f64 {
  let norm: f64 = 1e-140
  for (let i = 0; i < size; i++) norm = max(norm, abs(get(diagonal, i)) + 2 * abs(get(off, i)))
  return norm
}

/**
 * All eigenvalues, unsorted, by the root-free QL iteration of Pal, Walker and Kahan. `squares` is scratch.
 * @entries size: diagonal, off, values, squares
 */
export function tridiagonalValues(
  size: i32,
  diagonal: Doubles,
  off: Doubles,
  values: Doubles,
  squares: Doubles,
): bool {
  // Entries are scaled to about 1 by a power of two, since cubes of them are formed.
  const unit = reinterpret<f64>(reinterpret<u64>(normOf(size, diagonal, off)) & (u64(0x7ff) << 52))
  const floor = (2 * rounding * normOf(size, diagonal, off)) / unit
  for (let i = 0; i < size; i++) {
    const coupling = i + 1 < size ? get(off, i + 1) / unit : 0
    set(values, i, get(diagonal, i) / unit)
    set(squares, i, coupling * coupling)
  }
  for (let low = 0, sweeps = 0; low < size;) {
    let high = low
    while (high + 1 < size && !(get(squares, high) <= floor * floor)) high++
    if (high == low) {
      low++
      continue
    }
    if (++sweeps > 60 * size) return false
    const coupling = Math.sqrt(get(squares, low))
    const ratio = (get(values, low + 1) - get(values, low)) / (2 * coupling)
    const shift = get(values, low) - coupling / (ratio + copysign(Math.sqrt(ratio * ratio + 1), ratio))
    let cosine: f64 = 1
    let sine: f64 = 0
    let gamma = get(values, high) - shift
    let pivot = gamma * gamma
    for (let i = high - 1; i >= low; i--) {
      const square = get(squares, i)
      const sum = pivot + square
      if (i != high - 1) set(squares, i + 1, sine * sum)
      // Arranged so that no division waits for another.
      const previousCosine = cosine
      const previousGamma = gamma
      const inverse = 1 / sum
      const mixed = pivot * (get(values, i) - shift) - square * previousGamma
      cosine = pivot * inverse
      sine = square * inverse
      gamma = mixed * inverse
      set(values, i + 1, previousGamma + get(values, i) - gamma)
      if (pivot > 1e-200) pivot = gamma * (mixed / pivot)
      else pivot = previousCosine * square
    }
    set(squares, low, sine * pivot)
    set(values, low, shift + gamma)
  }
  for (let i = 0; i < size; i++) set(values, i, get(values, i) * unit)
  return true
}

/** T − shift = P L U. Five numbers for each row: 1/pivot, two more of U, the multiplier, and 1 for an exchange. */
function factorShifted(
  size: i32,
  diagonal: Doubles,
  off: Doubles,
  shift: f64,
  floor: f64,
  rows: Doubles,
): void {
  let pivot = get(diagonal, 0) - shift
  let next = size > 1 ? get(off, 1) : 0
  for (let i = 0; i < size; i++) {
    const row = at(rows, 5 * i)
    const below = i + 1 < size ? get(off, i + 1) : 0
    const middle = i + 1 < size ? get(diagonal, i + 1) - shift : 0
    const beyond = i + 2 < size ? get(off, i + 2) : 0
    if (abs(pivot) < floor) pivot = copysign(floor, pivot)
    const exchange = abs(below) > abs(pivot)
    const inverse = 1 / (exchange ? below : pivot)
    const multiplier = (exchange ? pivot : below) * inverse
    set(row, 0, inverse)
    set(row, 1, exchange ? middle : next)
    set(row, 2, exchange ? beyond : 0)
    set(row, 3, multiplier)
    set(row, 4, exchange ? 1 : 0)
    pivot = exchange ? next - multiplier * middle : middle - multiplier * next
    next = exchange ? -multiplier * beyond : beyond
  }
}

function solveShifted(size: i32, rows: Doubles, x: Doubles): void {
  for (let i = 0; i + 1 < size; i++) {
    const exchange = i32(get(rows, 5 * i + 4))
    const upper = get(x, i + exchange)
    set(x, i + 1, get(x, i + 1 - exchange) - get(rows, 5 * i + 3) * upper)
    set(x, i, upper)
  }
  let next: f64 = 0
  let afterNext: f64 = 0
  for (let i = size - 1; i >= 0; i--) {
    const row = at(rows, 5 * i)
    const value = (get(x, i) - get(row, 1) * next - get(row, 2) * afterNext) * get(row, 0)
    set(x, i, value)
    afterNext = next
    next = value
  }
}

/**
 * Eigenvectors, in rows, of `count` rising eigenvalues, by inverse iteration. `work` holds 5 · size numbers.
 * @entries size: diagonal, off
 * @entries count: values
 * @entries count * size: vectors
 * @entries 5 * size: work
 */
export function tridiagonalVectors(
  size: i32,
  diagonal: Doubles,
  off: Doubles,
  count: i32,
  values: Doubles,
  vectors: Doubles,
  work: Doubles,
): void {
  const norm = normOf(size, diagonal, off)
  let seed: u32 = 1
  let shift = -Infinity
  for (let index = 0, cluster = 0; index < count; index++) {
    const x = at(vectors, index * size)
    while (get(values, index) - get(values, cluster) > 1e-3 * norm) cluster++
    // Equal shifts would magnify one vector of a multiple eigenvalue far more than the others.
    shift = max(get(values, index), shift + 4 * rounding * norm)
    factorShifted(size, diagonal, off, shift, rounding * norm, work)
    for (let i = 0; i < size; i++) {
      seed = seed * 1664525 + 1013904223
      set(x, i, norm * (f64(seed) / 4294967296 - 0.5))
    }
    for (let pass = 0; pass < 4; pass++) {
      if (pass < 3) solveShifted(size, work, x)
      for (let other = cluster; other < index; other++) {
        const known = at(vectors, other * size)
        combine(size, -dot(size, known, x), known, 1, x)
      }
      combine(size, 0, x, (pass < 3 ? norm : 1) / Math.sqrt(dot(size, x, x)), x)
    }
  }
}
