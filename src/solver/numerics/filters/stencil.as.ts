import { at, Doubles, getInteger, Integers, multiplyAdd } from '../pointers.shared.as'

/**
 * target[i] = Σ weight (source[i + offset] + source[i − offset]), for `rows` rows of `length` values that start
 * at `rowStarts` in the source and follow one another in the target. The length is a multiple of 8.
 * @entries rows: rowStarts
 * @entries taps: offsets, weights
 * @entries rows * length: target
 */
export function convolveRows(
  rows: i32,
  length: i32,
  rowStarts: Integers,
  taps: i32,
  offsets: Integers,
  weights: Doubles,
  source: Doubles,
  target: Doubles,
): void {
  for (let row = 0; row < rows; row++) {
    for (let i = 0; i < length; i += 8) {
      const centre = at(source, getInteger(rowStarts, row) + i)
      let first = f64x2.splat(0)
      let second = first
      let third = first
      let fourth = first
      for (let tap = 0; tap < taps; tap++) {
        const weight = v128.load64_splat(at(weights, tap))
        const ahead = at(centre, getInteger(offsets, tap))
        const behind = 2 * centre - ahead
        first = multiplyAdd(first, weight, f64x2.add(v128.load(ahead), v128.load(behind)))
        second = multiplyAdd(second, weight, f64x2.add(v128.load(ahead, 16), v128.load(behind, 16)))
        third = multiplyAdd(third, weight, f64x2.add(v128.load(ahead, 32), v128.load(behind, 32)))
        fourth = multiplyAdd(fourth, weight, f64x2.add(v128.load(ahead, 48), v128.load(behind, 48)))
      }
      const out = at(target, row * length + i)
      v128.store(out, first)
      v128.store(out, second, 16)
      v128.store(out, third, 32)
      v128.store(out, fourth, 48)
    }
  }
}
