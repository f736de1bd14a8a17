import { complexAt, complexOf, product } from '../../../numerics/dense/complex.shared.as'
import { at, Doubles, get, multiplyAdd, set } from '../../../numerics/pointers.shared.as'

/**
 * The leap-frog step of the inner nodes, written over the field of the step before. `gains` holds c² Δt² / ε,
 * and 0 on walls; `across` and `up` are 1 / h² on each axis.
 * @entries width * height: gains, now, before
 */
export function leapFrog(
  width: i32,
  height: i32,
  across: f64,
  up: f64,
  gains: Doubles,
  now: Doubles,
  before: Doubles,
): void {
  for (let row = 1; row < height - 1; row++) {
    for (let node = row * width + 1; node < (row + 1) * width - 1; node++) {
      const twice = 2 * get(now, node)
      const bendAcross = get(now, node - 1) + get(now, node + 1) - twice
      const bendUp = get(now, node - width) + get(now, node + width) - twice
      set(before, node, twice - get(before, node) + get(gains, node) * (across * bendAcross + up * bendUp))
    }
  }
}

/**
 * Takes the value of the step before into a convolution's `count` running sums, and returns the convolution with
 * all past values. `terms` holds a weight and a factor for each exponential.
 * @entries 2 * count: terms
 * @entries count: sums
 */
export function recall(count: i32, terms: Doubles, sums: Doubles, first: i32, previous: f64): f64 {
  const value = complexOf(previous, 0)
  let total = f64x2.splat(0)
  for (let i = first; i < first + count; i++) {
    const sum = product(f64x2.add(v128.load(complexAt(sums, i)), value), v128.load(at(terms, 4 * i + 2)))
    v128.store(complexAt(sums, i), sum)
    total = multiplyAdd(total, sum, v128.load(at(terms, 4 * i)))
  }
  return f64x2.extract_lane(total, 0) - f64x2.extract_lane(total, 1)
}
