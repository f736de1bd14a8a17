// Polynomials of fields on a grid. Every length is even. "Own" terms are c2 u² + c3 u³ + c4 u⁴ of one field, and
// a product is that of the first `degree` of four arrays.
import { at, Doubles, get, multiplyAdd, set, sumLanes } from '../../numerics/pointers.shared.as'
import { blockBytes, compensate } from './sums.shared.as'

/** @entries length: u */
export function ownSum(length: i32, c2: f64, c3: f64, c4: f64, u: Doubles): f64 {
  const second = f64x2.splat(c2)
  const third = f64x2.splat(c3)
  const fourth = f64x2.splat(c4)
  let total = f64x2.splat(0)
  for (const end = at(u, length); u < end;) {
    let sum = f64x2.splat(0)
    for (const stop = min(end, u + blockBytes); u < stop; u += 16) {
      const value = v128.load(u)
      const factor = multiplyAdd(second, value, multiplyAdd(third, value, fourth))
      sum = multiplyAdd(sum, f64x2.mul(value, value), factor)
    }
    total = compensate(total, sumLanes(sum))
  }
  return sumLanes(total)
}

/** @entries length: u, slope */
export function ownSlope(length: i32, c2: f64, c3: f64, c4: f64, u: Doubles, slope: Doubles): void {
  const first = f64x2.splat(2 * c2)
  const second = f64x2.splat(3 * c3)
  const third = f64x2.splat(4 * c4)
  for (const end = at(u, length); u < end; u += 16, slope += 16) {
    const value = v128.load(u)
    v128.store(slope, f64x2.mul(value, multiplyAdd(first, value, multiplyAdd(second, value, third))))
  }
}

function addTo(sums: Doubles, index: i32, factor: f64, pair: v128): void {
  set(sums, index, get(sums, index) + factor * sumLanes(pair))
}

/**
 * Adds the coefficients of t², t³ and t⁴ in Σ f(u + t v) to `sums`.
 * @entries length: u, v
 */
export function ownLine(length: i32, c2: f64, c3: f64, c4: f64, u: Doubles, v: Doubles, sums: Doubles): void {
  let second = f64x2.splat(0)
  let third = second
  let fourth = second
  for (const end = at(u, length); u < end; u += 16, v += 16) {
    const value = v128.load(u)
    const step = v128.load(v)
    const square = f64x2.mul(step, step)
    const rising = multiplyAdd(f64x2.splat(3 * c3), value, f64x2.splat(6 * c4))
    second = multiplyAdd(second, square, multiplyAdd(f64x2.splat(c2), value, rising))
    third = multiplyAdd(
      third,
      f64x2.mul(square, step),
      multiplyAdd(f64x2.splat(c3), value, f64x2.splat(4 * c4)),
    )
    fourth = multiplyAdd(fourth, square, square)
  }
  addTo(sums, 0, 1, second)
  addTo(sums, 1, 1, third)
  addTo(sums, 2, c4, fourth)
}

function productAt(offset: usize, degree: i32, a: Doubles, b: Doubles, c: Doubles, d: Doubles): v128 {
  if (degree == 0) return f64x2.splat(1)
  let product = v128.load(a + offset)
  if (degree > 1) product = f64x2.mul(product, v128.load(b + offset))
  if (degree > 2) product = f64x2.mul(product, v128.load(c + offset))
  if (degree > 3) product = f64x2.mul(product, v128.load(d + offset))
  return product
}

/** @entries length: a */
export function productSum(length: i32, degree: i32, a: Doubles, b: Doubles, c: Doubles, d: Doubles): f64 {
  let total = f64x2.splat(0)
  for (let offset: usize = 0, end = at(0, length); offset < end;) {
    let sum = f64x2.splat(0)
    for (const stop = min(end, offset + blockBytes); offset < stop; offset += 16)
      sum = f64x2.add(sum, inline.always(productAt(offset, degree, a, b, c, d)))
    total = compensate(total, sumLanes(sum))
  }
  return sumLanes(total)
}

/** @entries length: target */
export function addProduct(
  length: i32,
  degree: i32,
  a: Doubles,
  b: Doubles,
  c: Doubles,
  d: Doubles,
  coefficient: f64,
  target: Doubles,
): void {
  const factor = f64x2.splat(coefficient)
  for (let offset: usize = 0, end = at(0, length); offset < end; offset += 16) {
    const product = inline.always(productAt(offset, degree, a, b, c, d))
    v128.store(target + offset, multiplyAdd(v128.load(target + offset), factor, product))
  }
}

/**
 * As `ownLine`, for a product of two or more factors, each of which moves along its own direction.
 * @entries length: a, alongA
 */
export function productLine(
  length: i32,
  degree: i32,
  a: Doubles,
  b: Doubles,
  c: Doubles,
  d: Doubles,
  alongA: Doubles,
  alongB: Doubles,
  alongC: Doubles,
  alongD: Doubles,
  coefficient: f64,
  sums: Doubles,
): void {
  const zero = f64x2.splat(0)
  const one = f64x2.splat(1)
  let second = zero
  let third = zero
  let fourth = zero
  for (let offset: usize = 0, end = at(0, length); offset < end; offset += 16) {
    const a0 = v128.load(a + offset)
    const a1 = v128.load(alongA + offset)
    const b0 = v128.load(b + offset)
    const b1 = v128.load(alongB + offset)
    const c0 = degree > 2 ? v128.load(c + offset) : one
    const c1 = degree > 2 ? v128.load(alongC + offset) : zero
    const d0 = degree > 3 ? v128.load(d + offset) : one
    const d1 = degree > 3 ? v128.load(alongD + offset) : zero
    // The two quadratics in t, (a0 + t a1)(b0 + t b1) and (c0 + t c1)(d0 + t d1), are multiplied out.
    const left1 = multiplyAdd(f64x2.mul(a0, b1), a1, b0)
    const left2 = f64x2.mul(a1, b1)
    const right1 = multiplyAdd(f64x2.mul(c0, d1), c1, d0)
    const right2 = f64x2.mul(c1, d1)
    const outer = multiplyAdd(f64x2.mul(f64x2.mul(a0, b0), right2), left2, f64x2.mul(c0, d0))
    second = f64x2.add(second, multiplyAdd(outer, left1, right1))
    third = f64x2.add(third, multiplyAdd(f64x2.mul(left1, right2), left2, right1))
    fourth = multiplyAdd(fourth, left2, right2)
  }
  addTo(sums, 0, coefficient, second)
  addTo(sums, 1, coefficient, third)
  addTo(sums, 2, coefficient, fourth)
}
