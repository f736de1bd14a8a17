import {
  at,
  Doubles,
  get,
  getInteger,
  Integers,
  multiplyAdd,
  set,
  sumLanes,
} from '../../numerics/pointers.shared.as'

/**
 * Adds each cell's multiple of `entries` to the values at its `targets`. A negative target is skipped.
 * @entries count: entries
 * @entries cells: stiffness
 * @entries cells * count: targets
 */
export function assemble(
  cells: i32,
  count: i32,
  entries: Doubles,
  stiffness: Doubles,
  targets: Integers,
  values: Doubles,
): void {
  for (let cell = 0; cell < cells; cell++) {
    const factor = get(stiffness, cell)
    for (let entry = 0; entry < count; entry++) {
      const target = getInteger(targets, cell * count + entry)
      if (target >= 0) set(values, target, get(values, target) + factor * get(entries, entry))
    }
  }
}

/**
 * vᵀ k u for every cell, whose `size` unknowns lie at `offsets` from its first corner.
 * @entries cells: firstCorners, products
 * @entries size: offsets, local
 * @entries size ** 2: matrix
 */
export function cellProducts(
  cells: i32,
  size: i32,
  firstCorners: Integers,
  offsets: Integers,
  matrix: Doubles,
  u: Doubles,
  v: Doubles,
  local: Doubles,
  products: Doubles,
): void {
  for (let cell = 0; cell < cells; cell++) {
    const first = getInteger(firstCorners, cell)
    for (let i = 0; i < size; i++) set(local, i, get(u, first + getInteger(offsets, i)))
    let total = f64x2.splat(0)
    for (let i = 0; i < size; i += 4) {
      let low = f64x2.splat(0)
      let high = low
      for (let j = 0; j < size; j++) {
        const value = v128.load64_splat(at(local, j))
        const column = at(matrix, j * size + i)
        low = multiplyAdd(low, value, v128.load(column))
        high = multiplyAdd(high, value, v128.load(column, 16))
      }
      total = multiplyAdd(total, low, gatherPair(at(v, first), offsets, i))
      total = multiplyAdd(total, high, gatherPair(at(v, first), offsets, i + 2))
    }
    set(products, cell, sumLanes(total))
  }
}

/** Corners come in pairs that are neighbours along x, and so in memory. */
function gatherPair(values: Doubles, offsets: Integers, index: i32): v128 {
  return v128.load(at(values, getInteger(offsets, index)))
}
