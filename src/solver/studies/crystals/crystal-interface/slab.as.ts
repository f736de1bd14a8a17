// Arrays are complex, shaped (rows, modes). A row is a basis function, a Legendre degree or a point across the slab.
import { at, Doubles, get, getInteger, Integers, multiplyAdd } from '../../../numerics/pointers.shared.as'

function rowOf(array: Doubles, modes: i32, row: i32): Doubles {
  return array + ((usize(row) * usize(modes)) << 4)
}

/**
 * The operator from basis function l to Legendre degrees l, l + 2, … l + 8, or its transpose, added to the target.
 * Each entry is a + b·second + e·value, with (a, second, value) from `table` and (b, e) for each mode from `factors`.
 * @entries 2 * rows * modes: source, target
 */
export function addBanded(
  rows: i32,
  modes: i32,
  table: Doubles,
  factors: Doubles,
  isTransposed: bool,
  source: Doubles,
  target: Doubles,
): void {
  for (let row = 0; row < rows; row++) {
    for (let step = 0; step < 5; step++, table += 24) {
      const fourth = get(table, 0)
      const second = get(table, 1)
      const value = get(table, 2)
      const from = rowOf(source, modes, isTransposed ? row + 2 * step : row)
      const to = rowOf(target, modes, isTransposed ? row : row + 2 * step)
      for (let offset: usize = 0, end = at(0, 2 * modes); offset < end; offset += 16) {
        const entry = fourth + load<f64>(factors + offset) * second + load<f64>(factors + offset, 8) * value
        v128.store(
          to + offset,
          multiplyAdd(v128.load(to + offset), f64x2.splat(entry), v128.load(from + offset)),
        )
      }
    }
  }
}

/**
 * Puts even ± odd, the modes at the points ±x, on two spectra of the torus for each row. A mode whose partner is stored
 * too has its place in `mirrors`, and otherwise −1.
 * @entries modes: places, mirrors
 * @entries 2 * rows * modes: even, odd
 */
export function scatterRows(
  rows: i32,
  modes: i32,
  size: i32,
  places: Integers,
  mirrors: Integers,
  even: Doubles,
  odd: Doubles,
  spectra: Doubles,
): void {
  memory.fill(spectra, 0, (usize(2 * rows) * usize(size)) << 4)
  const conjugating = f64x2(1, -1)
  for (let row = 0; row < rows; row++) {
    const above = rowOf(spectra, size, 2 * row)
    const below = rowOf(spectra, size, 2 * row + 1)
    for (let mode = 0; mode < modes; mode++, even += 16, odd += 16) {
      const factor = f64x2.splat(mode == 0 ? 1 : Math.SQRT1_2)
      const sum = f64x2.mul(factor, f64x2.add(v128.load(even), v128.load(odd)))
      const difference = f64x2.mul(factor, f64x2.sub(v128.load(even), v128.load(odd)))
      const place = getInteger(places, mode)
      const mirror = getInteger(mirrors, mode)
      v128.store(at(above, 2 * place), sum)
      v128.store(at(below, 2 * place), difference)
      if (mirror < 0) continue
      v128.store(at(above, 2 * mirror), f64x2.mul(conjugating, sum))
      v128.store(at(below, 2 * mirror), f64x2.mul(conjugating, difference))
    }
  }
}

/**
 * The way back, with each row times its quadrature weight.
 * @entries modes: places
 * @entries rows: weights
 * @entries 2 * rows * modes: even, odd
 */
export function gatherRows(
  rows: i32,
  modes: i32,
  size: i32,
  places: Integers,
  weights: Doubles,
  spectra: Doubles,
  even: Doubles,
  odd: Doubles,
): void {
  for (let row = 0; row < rows; row++) {
    const above = rowOf(spectra, size, 2 * row)
    const below = rowOf(spectra, size, 2 * row + 1)
    for (let mode = 0; mode < modes; mode++, even += 16, odd += 16) {
      const factor = f64x2.splat(get(weights, row) * (mode == 0 ? 1 : Math.SQRT2))
      const first = v128.load(at(above, 2 * getInteger(places, mode)))
      const second = v128.load(at(below, 2 * getInteger(places, mode)))
      v128.store(even, f64x2.mul(factor, f64x2.add(first, second)))
      v128.store(odd, f64x2.mul(factor, f64x2.sub(first, second)))
    }
  }
}
