// Element matrices and their static condensation. An element's nodes are ranked: its border, then its interior.
import { addProduct } from '../../numerics/dense/product.as'
import { at, Doubles, get, getInteger, Integers, set } from '../../numerics/pointers.shared.as'
import { combine } from '../../numerics/vector.as'

function add(array: Doubles, index: i32, value: f64): void {
  set(array, index, get(array, index) + value)
}

/**
 * matrix = ∫ stiffness ∇u · ∇v + mass u v over one element. `ranks` gives the row of each of its slots.
 * @entries width ** 4: matrix
 * @entries width ** 2: ranks, derivative
 */
export function elementMatrix(
  width: i32,
  derivative: Doubles,
  metrics: Doubles,
  stiffness: f64,
  mass: f64,
  ranks: Integers,
  matrix: Doubles,
): void {
  const size = width * width
  for (let i = 0; i < size * size; i++) set(matrix, i, 0)
  for (let slot = 0; slot < size; slot++) {
    const i = slot % width
    const j = slot / width
    const metric = at(metrics, 5 * slot)
    const weight = stiffness * get(metric, 4)
    const xiXi = weight * (get(metric, 0) * get(metric, 0) + get(metric, 1) * get(metric, 1))
    const xiEta = weight * (get(metric, 0) * get(metric, 2) + get(metric, 1) * get(metric, 3))
    const etaEta = weight * (get(metric, 2) * get(metric, 2) + get(metric, 3) * get(metric, 3))
    add(matrix, getInteger(ranks, slot) * (size + 1), mass * get(metric, 4))
    for (let a = 0; a < width; a++) {
      const inRow = at(matrix, size * getInteger(ranks, j * width + a))
      const inColumn = at(matrix, size * getInteger(ranks, a * width + i))
      const byXi = get(derivative, i * width + a)
      const byEta = get(derivative, j * width + a)
      for (let b = 0; b < width; b++) {
        const rowNode = getInteger(ranks, j * width + b)
        const columnNode = getInteger(ranks, b * width + i)
        add(inRow, rowNode, byXi * xiXi * get(derivative, i * width + b))
        add(inRow, columnNode, byXi * xiEta * get(derivative, j * width + b))
        add(inColumn, rowNode, byEta * xiEta * get(derivative, i * width + b))
        add(inColumn, columnNode, byEta * etaEta * get(derivative, j * width + b))
      }
    }
  }
}

/**
 * Sweeps the interior pivots of a symmetric matrix, which leaves the Schur complement in the border's block and
 * [Aᵢᵢ⁻¹ Aᵢb, −Aᵢᵢ⁻¹] in the interior's rows. Returns the number of negative pivots.
 *
 * Everything else uses `numerics/dense/condensation.ts`. This one is kept because its symmetric pivots give the inertia,
 * which row exchanges lose, and because it is faster: 3.9 times at degree 5, 1.5 at degree 8, and level at degree 12.
 */
function sweep(size: i32, border: i32, matrix: Doubles, column: Doubles): i32 {
  let negative = 0
  for (let pivot = border; pivot < size; pivot++) {
    for (let i = 0; i < size; i++) set(column, i, get(matrix, max(i, pivot) * size + min(i, pivot)))
    const inverse = 1 / get(column, pivot)
    if (inverse < 0) negative++
    for (let i = 0; i < size; i++) combine(i + 1, -inverse * get(column, i), column, 1, at(matrix, i * size))
    for (let i = 0; i < size; i++) set(matrix, max(i, pivot) * size + min(i, pivot), inverse * get(column, i))
    set(matrix, pivot * (size + 1), -inverse)
  }
  for (let i = 0; i < size; i++)
    for (let j = 0; j < i; j++) set(matrix, j * size + i, get(matrix, i * size + j))
  return negative
}

/**
 * Builds and sweeps the matrices of the elements `from … to`. Returns their interiors' negative eigenvalues.
 * @entries to: stiffness, mass
 * @entries width ** 2: ranks, derivative
 */
export function condenseElements(
  from: i32,
  to: i32,
  width: i32,
  derivative: Doubles,
  metrics: Doubles,
  stiffness: Doubles,
  mass: Doubles,
  ranks: Integers,
  matrices: Doubles,
  scratch: Doubles,
): i32 {
  const size = width * width
  let negative = 0
  for (let element = from; element < to; element++) {
    const matrix = at(matrices, element * size * size)
    const own = at(metrics, 5 * element * size)
    elementMatrix(width, derivative, own, get(stiffness, element), get(mass, element), ranks, matrix)
    negative += sweep(size, 4 * (width - 1), matrix, scratch)
  }
  return negative
}

/** Adds the elements' Schur complements to the lower triangle of the skeleton's sparse matrix. */
export function assembleSkeleton(
  elements: i32,
  width: i32,
  borders: Integers,
  matrices: Doubles,
  rowStarts: Integers,
  columns: Integers,
  values: Doubles,
): void {
  const size = width * width
  const border = 4 * (width - 1)
  for (let element = 0; element < elements; element++, borders += usize(border) << 2) {
    for (let i = 0; i < border; i++) {
      const row = getInteger(borders, i)
      for (let j = 0; j < border; j++) {
        const column = getInteger(borders, j)
        if (column > row) continue
        let entry = getInteger(rowStarts, row)
        for (let span = getInteger(rowStarts, row + 1) - entry; span > 1; span -= span >> 1)
          entry += select(span >> 1, 0, getInteger(columns, entry + (span >> 1)) <= column)
        add(values, entry, get(matrices, (element * size + i) * size + j))
      }
    }
  }
}

/**
 * One half of a solve for `count` vectors of `length`. Forward, the skeleton's loads lose what the interiors
 * pass on. Backward, the interiors follow from their loads and the skeleton. `local` holds count · width².
 * @entries count * length: vectors
 * @entries count * width ** 2: local
 */
export function substituteInteriors(
  backward: bool,
  elements: i32,
  width: i32,
  borders: Integers,
  matrices: Doubles,
  count: i32,
  length: i32,
  vectors: Doubles,
  local: Doubles,
  scratch: Doubles,
): void {
  const size = width * width
  const border = 4 * (width - 1)
  const inner = size - border
  for (let element = 0; element < elements; element++) {
    const swept = at(matrices, (element * size + border) * size)
    const interiors = at(vectors, length - (elements - element) * inner)
    const nodes = borders + (usize(element * border) << 2)
    for (let side = 0; side < count; side++) {
      const own = at(local, side * size)
      const vector = at(vectors, side * length)
      for (let i = 0; i < border; i++) set(own, i, backward ? get(vector, getInteger(nodes, i)) : 0)
      for (let i = 0; backward && i < inner; i++) {
        set(own, border + i, get(interiors, side * length + i))
        set(interiors, side * length + i, 0)
      }
    }
    if (backward) {
      addProduct(count, inner, size, -1, local, size, 1, swept, 1, size, interiors, length, scratch)
      continue
    }
    addProduct(count, border, inner, -1, interiors, length, 1, swept, size, 1, local, size, scratch)
    for (let side = 0; side < count; side++) {
      for (let i = 0; i < border; i++)
        add(vectors, side * length + getInteger(nodes, i), get(local, side * size + i))
    }
  }
}
