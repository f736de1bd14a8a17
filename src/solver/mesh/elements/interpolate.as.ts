import { at, Doubles, get, getInteger, Integers, set } from '../../numerics/pointers.shared.as'

/**
 * Takes each element's from × from nodal values to to × to points, first along its rows and then along its
 * columns. `weights` is to × from, and `lines` holds from · to numbers.
 * @entries from * to: weights, lines
 * @entries elements * from ** 2: nodes
 * @entries elements * to ** 2: result
 */
export function interpolateElements(
  elements: i32,
  from: i32,
  to: i32,
  weights: Doubles,
  nodes: Integers,
  values: Doubles,
  lines: Doubles,
  result: Doubles,
): void {
  for (let element = 0; element < elements; element++, result = at(result, to * to)) {
    for (let row = 0; row < from; row++, nodes += usize(from) << 2) {
      for (let i = 0; i < to; i++) {
        let sum: f64 = 0
        for (let m = 0; m < from; m++) sum += get(weights, i * from + m) * get(values, getInteger(nodes, m))
        set(lines, i * from + row, sum)
      }
    }
    for (let j = 0; j < to; j++) {
      for (let i = 0; i < to; i++) {
        let sum: f64 = 0
        for (let m = 0; m < from; m++) sum += get(weights, j * from + m) * get(lines, i * from + m)
        set(result, j * to + i, sum)
      }
    }
  }
}
