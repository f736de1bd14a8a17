// Arithmetic on four single-precision cells at a time.
import { getInteger, Integers } from '../../../numerics/pointers.shared.as'

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b)
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b)
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b)
}

export function times(factor: f32, a: v128): v128 {
  return f32x4.mul(f32x4.splat(factor), a)
}

export function square(a: v128): v128 {
  return f32x4.mul(a, a)
}

export function clamp(value: v128, low: v128, high: v128): v128 {
  return f32x4.pmin(f32x4.pmax(value, low), high)
}

export function offsetOf(runs: Integers, index: i32): usize {
  return usize(getInteger(runs, index)) << 2
}
