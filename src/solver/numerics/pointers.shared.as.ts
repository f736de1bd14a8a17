// A kernel's parameter of one of these types is a typed array in its generated wrapper.
export type Doubles = usize
export type Floats = usize
export type Integers = usize
export type Bytes = usize

/** The address of entry `index` of an array of doubles. */
export function at(array: Doubles, index: i32): Doubles {
  return array + (usize(index) << 3)
}

export function get(array: Doubles, index: i32): f64 {
  return load<f64>(array + (usize(index) << 3))
}

export function set(array: Doubles, index: i32, value: f64): void {
  store<f64>(array + (usize(index) << 3), value)
}

export function getInteger(array: Integers, index: i32): i32 {
  return load<i32>(array + (usize(index) << 2))
}

export function setInteger(array: Integers, index: i32, value: i32): void {
  store<i32>(array + (usize(index) << 2), value)
}

/** sum + a · b, in both lanes. */
export function multiplyAdd(sum: v128, a: v128, b: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_madd(a, b, sum)
  return f64x2.add(sum, f64x2.mul(a, b))
}

export function sumLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1)
}
