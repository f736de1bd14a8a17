// With inversion symmetry, every mode can be written as e + io, with e even and o odd. One row e + o, its real form,
// then holds it, and a basis of even and odd vectors makes K(k) real. That halves the work.
import type { Point } from '@/model/geometry/schema'
import type { Integers } from '@/solver/numerics/arena-arrays'
import { rowOf, zeroMatrix, type Matrix } from '@/solver/numerics/dense/matrix'
import type { Arena } from '@/solver/numerics/heap'
import { addScaled, dot } from '@/solver/numerics/vector'
import { type BlochOperator } from './operator'
import { exchangeOddParts, splitRows } from './parity.wasm'
import type { Modes } from './pencil'

/** A part whose square is less than this share of the other part's is only rounding. */
const roundingShare = 1e-12

/** The even and the odd part of each row in turn. */
export function splitByParity(arena: Arena, images: Integers, rows: Matrix): Matrix {
  const parts = zeroMatrix(arena, 2 * rows.rows, rows.columns)
  splitRows(rows.rows, rows.columns, images, rows.data, parts.data)
  return parts
}

/** Overwrites the rows with their even parts (`oddness` 0) or their odd parts (1). */
export function keepParity(arena: Arena, images: Integers, rows: Matrix, oddness: number): Matrix {
  const parts = splitByParity(arena, images, rows)
  for (let row = 0; row < rows.rows; row++) rowOf(rows, row).set(rowOf(parts, 2 * row + oddness))
  return rows
}

/** The even parts of the rows and their odd parts, without those that are only rounding. */
export function sortByParity(arena: Arena, images: Integers, rows: Matrix): Matrix[] {
  const parts = splitByParity(arena, images, rows)
  const squares = Array.from({ length: parts.rows }, (_, row) => dot(rowOf(parts, row), rowOf(parts, row)))
  return [0, 1].map((oddness) => {
    const kept = [...squares.keys()].filter(
      (row) => row % 2 === oddness && squares[row] > roundingShare * squares[row ^ 1],
    )
    const sorted = zeroMatrix(arena, kept.length, rows.columns)
    kept.forEach((row, index) => rowOf(sorted, index).set(rowOf(parts, row)))
    return sorted
  })
}

/** The same modes with one row each. */
export function toRealForm(arena: Arena, modes: Modes): Modes {
  if (modes.parts === 1) return modes
  const coefficients = zeroMatrix(arena, modes.coefficients.rows / 2, modes.coefficients.columns)
  for (let row = 0; row < modes.coefficients.rows; row++)
    addScaled(rowOf(coefficients, row >> 1), 1, rowOf(modes.coefficients, row))
  return { ...modes, parts: 1, coefficients }
}

/** K(k) applied to rows e + o, which come in fours. Two modes v and w pass as one complex vector v + iw. */
export function applyToRealForm(arena: Arena, operator: BlochOperator, k: Point, realForms: Matrix): Matrix {
  const [rows, out] = [0, 1].map(() => zeroMatrix(arena, realForms.rows, realForms.columns))
  exchangeOddParts(rows.rows, rows.columns, operator.inversion!, 1, realForms.data, rows.data)
  operator.apply([{ k, rows, out }])
  exchangeOddParts(rows.rows, rows.columns, operator.inversion!, -1, out.data, rows.data)
  return rows
}
