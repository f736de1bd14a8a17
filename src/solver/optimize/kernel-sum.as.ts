import {
  at,
  Doubles,
  get,
  getInteger,
  Integers,
  multiplyAdd,
  set,
  sumLanes,
} from '../numerics/pointers.shared.as'

/**
 * values[p] = Σ weight · knots over a window of `rows` rows of `width` knots, an even number. Point p's window
 * begins at `firstKnots[p]`, and its weights at `firstWeights[p]`. If `back`, the transpose is added to the knots.
 * @entries points: firstKnots, firstWeights, values
 * @entries rows: rowOffsets
 */
export function sumWindows(
  back: bool,
  points: i32,
  firstKnots: Integers,
  firstWeights: Integers,
  rows: i32,
  width: i32,
  rowOffsets: Integers,
  weights: Doubles,
  knots: Doubles,
  values: Doubles,
): void {
  for (let point = 0; point < points; point++) {
    if (back && get(values, point) == 0) continue
    const value = v128.load64_splat(at(values, point))
    const window = at(knots, getInteger(firstKnots, point))
    let weight = at(weights, getInteger(firstWeights, point))
    let sum = f64x2.splat(0)
    for (let row = 0; row < rows; row++) {
      const first = at(window, getInteger(rowOffsets, row))
      for (let knot = first; knot < at(first, width); knot += 16, weight += 16) {
        if (back) v128.store(knot, multiplyAdd(v128.load(knot), value, v128.load(weight)))
        else sum = multiplyAdd(sum, v128.load(knot), v128.load(weight))
      }
    }
    if (!back) set(values, point, sumLanes(sum))
  }
}
