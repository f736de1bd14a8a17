import { at, Doubles, get, multiplyAdd, set, sumLanes } from './pointers.shared.as'

/**
 * Σ x[i] y[i].
 * @entries length: x, y
 */
export function dot(length: i32, x: Doubles, y: Doubles): f64 {
  let first = f64x2.splat(0)
  let second = first
  let i = 0
  for (; i + 4 <= length; i += 4) {
    first = multiplyAdd(first, v128.load(at(x, i)), v128.load(at(y, i)))
    second = multiplyAdd(second, v128.load(at(x, i), 16), v128.load(at(y, i), 16))
  }
  let sum = sumLanes(f64x2.add(first, second))
  for (; i < length; i++) sum += get(x, i) * get(y, i)
  return sum
}

/**
 * y = a x + b y.
 * @entries length: x, y
 */
export function combine(length: i32, a: f64, x: Doubles, b: f64, y: Doubles): void {
  const xFactor = f64x2.splat(a)
  const yFactor = f64x2.splat(b)
  let i = 0
  for (; i + 2 <= length; i += 2) {
    v128.store(at(y, i), multiplyAdd(f64x2.mul(yFactor, v128.load(at(y, i))), xFactor, v128.load(at(x, i))))
  }
  if (i < length) set(y, i, b * get(y, i) + a * get(x, i))
}
