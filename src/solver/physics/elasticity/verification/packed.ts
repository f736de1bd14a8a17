// A symmetric element matrix, kept as the 2 × 2 blocks of its lower triangle, each by rows. The entry above the
// diagonal in a diagonal block is 0, and so is the padding of an odd size.

export function packedLength(size: number): number {
  const pairs = Math.ceil(size / 2)
  return 2 * pairs * (pairs + 1)
}

/** For row ≥ column. */
export function packedIndex(row: number, column: number): number {
  const pair = row >> 1
  return 2 * pair * (pair + 1) + 4 * (column >> 1) + 2 * (row & 1) + (column & 1)
}

/** matrix += factor · v vᵀ. */
export function addOuterProduct(matrix: Float64Array, factor: number, vector: Float64Array): void {
  for (let row = 0; row < vector.length; row++) {
    const scaled = factor * vector[row]
    if (scaled === 0) continue
    const start = packedIndex(row, 0)
    for (let column = 0; column <= row; column++)
      matrix[start + 2 * column - (column & 1)] += scaled * vector[column]
  }
}
