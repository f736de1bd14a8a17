// Diagonal operators on spectra, which hold re and im in turn. `symbol` and `weights` are real, one for each mode.
import { at, Doubles, multiplyAdd, sumLanes } from '../../numerics/pointers.shared.as'
import { blockBytes, compensate } from './sums.shared.as'

/**
 * Σ w |x|².
 * @entries modes: weights
 * @entries 2 * modes: x
 */
export function weighedPower(modes: i32, weights: Doubles, x: Doubles): f64 {
  let total = f64x2.splat(0)
  for (const end = at(weights, modes); weights < end;) {
    let sum = f64x2.splat(0)
    for (const stop = min(end, weights + blockBytes); weights < stop; weights += 8, x += 16) {
      const value = v128.load(x)
      sum = multiplyAdd(sum, v128.load64_splat(weights), f64x2.mul(value, value))
    }
    total = compensate(total, sumLanes(sum))
  }
  return sumLanes(total)
}

/**
 * max |w x|, or NaN if an entry is.
 * @entries modes: weights
 * @entries 2 * modes: x
 */
export function largestWeighed(modes: i32, weights: Doubles, x: Doubles): f64 {
  let largest: f64 = 0
  for (const end = at(weights, modes); weights < end; weights += 8, x += 16) {
    const value = f64x2.mul(v128.load64_splat(weights), v128.load(x))
    const power = sumLanes(f64x2.mul(value, value))
    if (power != power) return power
    if (power > largest) largest = power
  }
  return sqrt(largest)
}

/**
 * y = factor · x / (shift + D).
 * @entries modes: symbol
 * @entries 2 * modes: x, y
 */
export function divide(modes: i32, symbol: Doubles, shift: f64, factor: f64, x: Doubles, y: Doubles): void {
  for (const end = at(symbol, modes); symbol < end; symbol += 8, x += 16, y += 16) {
    v128.store(y, f64x2.mul(f64x2.splat(factor / (shift + load<f64>(symbol))), v128.load(x)))
  }
}

/**
 * z = a x + b y, for any arrays of an even length.
 * @entries length: x, y, z
 */
export function mix(length: i32, a: f64, x: Doubles, b: f64, y: Doubles, z: Doubles): void {
  const xFactor = f64x2.splat(a)
  const yFactor = f64x2.splat(b)
  for (const end = at(x, length); x < end; x += 16, y += 16, z += 16) {
    v128.store(z, multiplyAdd(f64x2.mul(xFactor, v128.load(x)), yFactor, v128.load(y)))
  }
}

/**
 * Σ x, or Σ |x|, over an even length.
 * @entries length: x
 */
export function total(length: i32, x: Doubles, absolute: bool): f64 {
  let sum = f64x2.splat(0)
  for (const end = at(x, length); x < end; x += 16) {
    sum = f64x2.add(sum, absolute ? f64x2.abs(v128.load(x)) : v128.load(x))
  }
  return sumLanes(sum)
}
