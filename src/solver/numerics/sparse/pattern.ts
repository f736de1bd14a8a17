/**
 * Where a symmetric or Hermitian matrix has entries: its lower triangle, by rows. Row i has the columns
 * `columns[rowStarts[i] … rowStarts[i + 1])`, ascending, so its diagonal entry comes last. Values are kept in an
 * array of the same order; complex ones hold re and im in turn.
 */
export interface Pattern {
  size: number
  rowStarts: Int32Array
  columns: Int32Array
}

/** Turns counts, each stored one place late, into the starts of their lists. */
export function accumulate<Counts extends Int32Array>(counts: Counts): Counts {
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1]
  return counts
}

/**
 * The pattern in which the unknowns of each element are all coupled; the diagonal is always there. A lone entry
 * (i, j) is an element of two. Negative unknowns, such as fixed ones, are skipped. `unknownsOf` may reuse its array.
 */
export function patternOfElements(
  size: number,
  elements: number,
  unknownsOf: (element: number) => ArrayLike<number>,
): Pattern {
  function eachUse(visit: (unknown: number, element: number) => void): void {
    for (let element = 0; element < elements; element++) {
      const unknowns = unknownsOf(element)
      for (let i = 0; i < unknowns.length; i++) if (unknowns[i] >= 0) visit(unknowns[i], element)
    }
  }
  const useStarts = new Int32Array(size + 1)
  eachUse((unknown) => useStarts[unknown + 1]++)
  const nextUse = accumulate(useStarts).slice()
  const uses = new Int32Array(useStarts[size])
  eachUse((unknown, element) => (uses[nextUse[unknown]++] = element))

  // Columns are visited in ascending order, so each row comes out sorted.
  function eachEntry(visit: (row: number, column: number) => void): void {
    const seenIn = new Int32Array(size).fill(-1)
    for (let column = 0; column < size; column++) {
      visit(column, column)
      for (let use = useStarts[column]; use < useStarts[column + 1]; use++) {
        const unknowns = unknownsOf(uses[use])
        for (let i = 0; i < unknowns.length; i++) {
          const row = unknowns[i]
          if (row <= column || seenIn[row] === column) continue
          seenIn[row] = column
          visit(row, column)
        }
      }
    }
  }
  const rowStarts = new Int32Array(size + 1)
  eachEntry((row) => rowStarts[row + 1]++)
  const next = accumulate(rowStarts).slice()
  const columns = new Int32Array(rowStarts[size])
  eachEntry((row, column) => (columns[next[row]++] = column))
  return { size, rowStarts, columns }
}

/** Where the entry (row, column) of the lower triangle, row ≥ column, lies among the values. */
export function entryIndex({ rowStarts, columns }: Pattern, row: number, column: number): number {
  let low = rowStarts[row]
  let high = rowStarts[row + 1] - 1
  while (low < high) {
    const middle = (low + high) >>> 1
    if (columns[middle] < column) low = middle + 1
    else high = middle
  }
  if (columns[low] !== column) throw new Error(`The lower triangle has no entry (${row}, ${column}).`)
  return low
}

/** y = A x, for a real symmetric A. */
export function multiplySymmetric(
  { size, rowStarts, columns }: Pattern,
  values: Float64Array,
  x: Float64Array,
  y: Float64Array,
): void {
  for (let row = 0; row < size; row++) {
    const diagonal = rowStarts[row + 1] - 1
    const own = x[row]
    let sum = values[diagonal] * own
    for (let entry = rowStarts[row]; entry < diagonal; entry++) {
      sum += values[entry] * x[columns[entry]]
      y[columns[entry]] += values[entry] * own
    }
    y[row] = sum
  }
}

/** y = A x, for a complex Hermitian A. */
export function multiplyHermitian(
  { size, rowStarts, columns }: Pattern,
  values: Float64Array,
  x: Float64Array,
  y: Float64Array,
): void {
  for (let row = 0; row < size; row++) {
    const diagonal = rowStarts[row + 1] - 1
    const ownRe = x[2 * row]
    const ownIm = x[2 * row + 1]
    let sumRe = values[2 * diagonal] * ownRe
    let sumIm = values[2 * diagonal] * ownIm
    for (let entry = rowStarts[row]; entry < diagonal; entry++) {
      const re = values[2 * entry]
      const im = values[2 * entry + 1]
      const other = 2 * columns[entry]
      sumRe += re * x[other] - im * x[other + 1]
      sumIm += re * x[other + 1] + im * x[other]
      y[other] += re * ownRe + im * ownIm
      y[other + 1] += re * ownIm - im * ownRe
    }
    y[2 * row] = sumRe
    y[2 * row + 1] = sumIm
  }
}
