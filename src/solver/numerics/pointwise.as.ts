// Entry-by-entry work on arrays. Complex ones hold re and im in turn. The target may be the source.
import { addComplexMultiple, complexAt, complexOf, entry, product, put } from './dense/complex.shared.as'
import { at, Doubles, get, getInteger, Integers, multiplyAdd, set } from './pointers.shared.as'

/**
 * y = w x, for real weights w.
 * @entries length: weights
 * @entries 2 * length: x, y
 */
export function weigh(length: i32, weights: Doubles, x: Doubles, y: Doubles): void {
  for (const end = at(weights, length); weights < end; weights += 8, x += 16, y += 16) {
    v128.store(y, f64x2.mul(v128.load64_splat(weights), v128.load(x)))
  }
}

/**
 * y += w x, for real weights w.
 * @entries length: weights
 * @entries 2 * length: x, y
 */
export function addWeighed(length: i32, weights: Doubles, x: Doubles, y: Doubles): void {
  for (const end = at(weights, length); weights < end; weights += 8, x += 16, y += 16) {
    v128.store(y, multiplyAdd(v128.load(y), v128.load64_splat(weights), v128.load(x)))
  }
}

/**
 * y = f x, for complex factors f.
 * @entries 2 * length: factors, x, y
 */
export function multiplyEntries(length: i32, factors: Doubles, x: Doubles, y: Doubles): void {
  for (const end = complexAt(factors, length); factors < end; factors += 16, x += 16, y += 16) {
    v128.store(y, product(v128.load(x), v128.load(factors)))
  }
}

/**
 * y += (re + i im) x.
 * @entries 2 * length: x, y
 */
export function addMultiple(length: i32, re: f64, im: f64, x: Doubles, y: Doubles): void {
  addComplexMultiple(length, complexOf(re, im), x, y)
}

/**
 * y[row][j] += (re + i im) x[sourceRows[row]][(j − shift) mod length]: one term of a circular convolution.
 * @entries rows: sourceRows
 * @entries 2 * rows * length: y
 */
export function addShifted(
  rows: i32,
  length: i32,
  sourceRows: Integers,
  shift: i32,
  re: f64,
  im: f64,
  x: Doubles,
  y: Doubles,
): void {
  const factor = complexOf(re, im)
  for (let row = 0; row < rows; row++) {
    const source = complexAt(x, getInteger(sourceRows, row) * length)
    const target = complexAt(y, row * length)
    addComplexMultiple(length - shift, factor, source, complexAt(target, shift))
    addComplexMultiple(shift, factor, complexAt(source, length - shift), target)
  }
}

/**
 * x *= w, for real arrays.
 * @entries length: weights, x
 */
export function multiplyReals(length: i32, weights: Doubles, x: Doubles): void {
  for (let i = 0; i < length; i++) set(x, i, get(weights, i) * get(x, i))
}

/**
 * y += w x, for real arrays.
 * @entries length: weights, x, y
 */
export function addRealProducts(length: i32, weights: Doubles, x: Doubles, y: Doubles): void {
  for (let i = 0; i < length; i++) set(y, i, get(y, i) + get(weights, i) * get(x, i))
}

/**
 * y[positions[i]] = x[i], for entries of `width` numbers: 1 if real, 2 if complex.
 * @entries length: positions
 * @entries width * length: x
 */
export function scatter(length: i32, positions: Integers, width: i32, x: Doubles, y: Doubles): void {
  if (width == 1) for (let i = 0; i < length; i++) set(y, getInteger(positions, i), get(x, i))
  else for (let i = 0; i < length; i++) put(y, getInteger(positions, i), entry(x, i))
}

/**
 * y[i] = x[positions[i]], likewise.
 * @entries length: positions
 * @entries width * length: y
 */
export function gather(length: i32, positions: Integers, width: i32, x: Doubles, y: Doubles): void {
  if (width == 1) for (let i = 0; i < length; i++) set(y, i, get(x, getInteger(positions, i)))
  else for (let i = 0; i < length; i++) put(y, i, entry(x, getInteger(positions, i)))
}
