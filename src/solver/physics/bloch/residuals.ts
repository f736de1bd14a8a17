import { blockOf, matrixOf, zeroMatrix, type Matrix } from '@/solver/numerics/dense/matrix'
import type { Arena } from '@/solver/numerics/heap'
import { addScaled } from '@/solver/numerics/vector'
import type { Basis } from './basis'
import { paddedCount, rowOf } from './operator'
import { applyToFolded } from './parity'
import { eigenvalueOf, type Modes } from './pencil'

/** The same modes with one row each, if the mesh has a half turn: see `parity.ts`. */
export function folded(arena: Arena, { operator }: Basis, modes: Modes): Modes {
  if (!operator.images || modes.parts === 1) return modes
  const coefficients = zeroMatrix(arena, modes.coefficients.rows / 2, modes.coefficients.columns)
  for (let row = 0; row < modes.coefficients.rows; row++)
    addScaled(rowOf(coefficients, row >> 1), 1, rowOf(modes.coefficients, row))
  return { ...modes, parts: 1, coefficients }
}

/** (K(k) − λ) v for `count` folded modes from the `first`. */
export function residualsOf(arena: Arena, basis: Basis, modes: Modes, first: number, count: number): Matrix {
  const { operator } = basis
  const { k, parts, coefficients, frequencies } = modes
  const chosen = blockOf(coefficients, parts * first, 0, parts * count, coefficients.columns)
  const vectors = basis.expand(arena, chosen, paddedCount(chosen.rows))
  const out = operator.images
    ? applyToFolded(arena, operator, k, vectors)
    : zeroMatrix(arena, vectors.rows, vectors.columns)
  // At Γ the operator is real, so two real modes pass as one complex vector.
  if (!operator.images) operator.apply([{ k, rows: vectors, out }])
  for (let row = 0; row < chosen.rows; row++)
    addScaled(
      rowOf(out, row),
      -eigenvalueOf(frequencies[first + Math.floor(row / parts)]),
      rowOf(vectors, row),
    )
  return matrixOf(out.data.subarray(0, chosen.rows * out.columns), chosen.rows, out.columns)
}
