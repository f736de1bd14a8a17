// Even and odd parts under inversion, which takes node i to `images[i]`. See `parity.ts`.
import { at, Doubles, get, getInteger, Integers, set } from '../../numerics/pointers.shared.as'

/**
 * Each row gives two of `out`: its even part, then its odd part.
 * @entries count * length: rows
 * @entries 2 * count * length: out
 */
export function splitRows(count: i32, length: i32, images: Integers, rows: Doubles, out: Doubles): void {
  for (let row = 0; row < count; row++, rows = at(rows, length), out = at(out, 2 * length)) {
    for (let i = 0; i < length; i++) {
      const image = get(rows, getInteger(images, i))
      set(out, i, 0.5 * (get(rows, i) + image))
      set(out, length + i, 0.5 * (get(rows, i) - image))
    }
  }
}

/**
 * Each pair of rows (a, b) gives (even a − sign · odd b, even b + sign · odd a). The other sign undoes it.
 * @entries count * length: rows, out
 */
export function exchangeOddParts(
  count: i32,
  length: i32,
  images: Integers,
  sign: f64,
  rows: Doubles,
  out: Doubles,
): void {
  for (let row = 0; row < count; row += 2, rows = at(rows, 2 * length), out = at(out, 2 * length)) {
    for (let i = 0; i < length; i++) {
      const first = get(rows, i)
      const second = get(rows, length + i)
      const firstImage = get(rows, getInteger(images, i))
      const secondImage = get(rows, length + getInteger(images, i))
      set(out, i, 0.5 * (first + firstImage - sign * (second - secondImage)))
      set(out, length + i, 0.5 * (second + secondImage + sign * (first - firstImage)))
    }
  }
}

/**
 * The lower triangle of K(k) on a basis whose odd vectors are multiplied by i, which makes it real.
 * @entries 4 * size ** 2: terms
 * @entries size: parities
 * @entries size ** 2: matrix
 */
export function assembleRealPencil(
  size: i32,
  terms: Doubles,
  parities: Doubles,
  kx: f64,
  ky: f64,
  matrix: Doubles,
): void {
  const area = size * size
  for (let i = 0; i < size; i++) {
    const sign = -get(parities, i)
    for (let entry = i * size; entry <= i * size + i; entry++) {
      const linear = kx * get(terms, area + entry) + ky * get(terms, 2 * area + entry)
      set(
        matrix,
        entry,
        get(terms, entry) + (kx * kx + ky * ky) * get(terms, 3 * area + entry) + sign * linear,
      )
    }
  }
}

/**
 * Clears the rounding where K₀ and K₂ couple unlike parities, and Kx and Ky like ones, from row `first` on.
 * @entries 4 * size ** 2: terms
 * @entries size: parities
 */
export function clearForbidden(size: i32, first: i32, parities: Doubles, terms: Doubles): void {
  const area = size * size
  for (let i = first; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const isAlike = get(parities, i) == get(parities, j)
      set(terms, (isAlike ? area : 0) + i * size + j, 0)
      set(terms, (isAlike ? 2 : 3) * area + i * size + j, 0)
    }
  }
}
