// Many symmetric band matrices of one size, side by side: entry (i, i − k) of system s lies at
// ((i · (width + 1) + k) · systems + s). Vectors are complex, with row i of system s at (i · systems + s).
import { at, Doubles, get, multiplyAdd, set } from './pointers.shared.as'

function entry(bands: Doubles, width: i32, systems: i32, row: i32, offset: i32): Doubles {
  return bands + ((usize(row * (width + 1) + offset) * usize(systems)) << 3)
}

/**
 * L D Lᵀ in place, with 1/D on the diagonal. Rows are never exchanged.
 * @entries size * systems: bands
 */
export function factorBands(size: i32, width: i32, systems: i32, bands: Doubles): void {
  for (let row = 0; row < size; row++) {
    const pivots = entry(bands, width, systems, row, 0)
    for (let s = 0; s < systems; s++) set(pivots, s, 1 / get(pivots, s))
    // From the last row up, so that the entries of this column above each are not yet divided.
    for (let below = min(width, size - 1 - row); below > 0; below--) {
      const column = entry(bands, width, systems, row + below, below)
      for (let other = below; other > 0; other--) {
        const target = entry(bands, width, systems, row + below, below - other)
        const partner = entry(bands, width, systems, row + other, other)
        for (let s = 0; s < systems; s++)
          set(target, s, get(target, s) - get(column, s) * get(pivots, s) * get(partner, s))
      }
      for (let s = 0; s < systems; s++) set(column, s, get(column, s) * get(pivots, s))
    }
  }
}

function rowOf(vectors: Doubles, systems: i32, row: i32): Doubles {
  return vectors + ((usize(row) * usize(systems)) << 4)
}

function subtractRow(systems: i32, factors: Doubles, source: Doubles, target: Doubles): void {
  for (const end = at(factors, systems); factors < end; factors += 8, source += 16, target += 16) {
    v128.store(
      target,
      multiplyAdd(v128.load(target), f64x2.neg(v128.load64_splat(factors)), v128.load(source)),
    )
  }
}

/** @entries size * systems: bands, vectors */
export function solveBands(size: i32, width: i32, systems: i32, bands: Doubles, vectors: Doubles): void {
  for (let row = 1; row < size; row++) {
    for (let offset = min(width, row); offset > 0; offset--) {
      const factors = entry(bands, width, systems, row, offset)
      subtractRow(systems, factors, rowOf(vectors, systems, row - offset), rowOf(vectors, systems, row))
    }
  }
  for (let row = size - 1; row >= 0; row--) {
    const target = rowOf(vectors, systems, row)
    const pivots = entry(bands, width, systems, row, 0)
    for (let s = 0; s < systems; s++)
      v128.store(at(target, 2 * s), f64x2.mul(v128.load(at(target, 2 * s)), v128.load64_splat(at(pivots, s))))
    for (let offset = min(width, size - 1 - row); offset > 0; offset--) {
      const factors = entry(bands, width, systems, row + offset, offset)
      subtractRow(systems, factors, rowOf(vectors, systems, row + offset), target)
    }
  }
}
