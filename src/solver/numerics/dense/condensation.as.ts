import { at, Doubles } from '../pointers.shared.as'

/**
 * Copies `rows` runs of `length` numbers end to end. They lie `step` apart in the source, from `first` on.
 * @entries rows * length: target
 */
export function copyRows(
  rows: i32,
  length: i32,
  source: Doubles,
  first: i32,
  step: i32,
  target: Doubles,
): void {
  for (let i = 0; i < rows; i++) {
    const from = at(source, first + i * step)
    let j = 0
    for (; j + 2 <= length; j += 2) v128.store(at(target, i * length + j), v128.load(at(from, j)))
    if (j < length) store<f64>(at(target, i * length + j), load<f64>(at(from, j)))
  }
}
