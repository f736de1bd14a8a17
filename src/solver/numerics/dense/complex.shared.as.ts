// A complex number is one v128, with re in lane 0. Arrays hold re and im in turn.
import { Doubles, multiplyAdd } from '../pointers.shared.as'

export function complexAt(array: Doubles, index: i32): Doubles {
  return array + (usize(index) << 4)
}

export function complexOf(re: f64, im: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(re), 1, im)
}

export function conjugate(z: v128): v128 {
  return f64x2.mul(z, f64x2(1, -1))
}

export function timesI(z: v128): v128 {
  return f64x2.mul(v128.shuffle<f64>(z, z, 1, 0), f64x2(-1, 1))
}

export function scaled(z: v128, factor: f64): v128 {
  return f64x2.mul(z, f64x2.splat(factor))
}

export function product(a: v128, b: v128): v128 {
  return f64x2.add(scaled(a, f64x2.extract_lane(b, 0)), scaled(timesI(a), f64x2.extract_lane(b, 1)))
}

export function squaredModulus(z: v128): f64 {
  const squares = f64x2.mul(z, z)
  return f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1)
}

/** y += factor · x. */
export function addComplexMultiple(length: i32, factor: v128, x: Doubles, y: Doubles): void {
  const turned = timesI(factor)
  for (const end = complexAt(x, length); x < end; x += 16, y += 16) {
    const sum = multiplyAdd(v128.load(y), v128.load64_splat(x), factor)
    v128.store(y, multiplyAdd(sum, v128.load64_splat(x, 8), turned))
  }
}

/** Σ x[i] y[i], with x conjugated if `sign` is −1. */
export function complexDot(length: i32, x: Doubles, y: Doubles, sign: f64): v128 {
  let byReal = f64x2.splat(0)
  let byImaginary = byReal
  for (const end = complexAt(x, length); x < end; x += 16, y += 16) {
    byReal = multiplyAdd(byReal, v128.load64_splat(x), v128.load(y))
    byImaginary = multiplyAdd(byImaginary, v128.load64_splat(x, 8), v128.load(y))
  }
  return f64x2.add(byReal, scaled(timesI(byImaginary), sign))
}

export function entry(array: Doubles, index: i32): v128 {
  return v128.load(complexAt(array, index))
}

export function put(array: Doubles, index: i32, value: v128): void {
  v128.store(complexAt(array, index), value)
}

export function quotient(a: v128, b: v128): v128 {
  return scaled(product(a, conjugate(b)), 1 / squaredModulus(b))
}
