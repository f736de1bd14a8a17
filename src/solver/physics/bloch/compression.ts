// The restart of the reduced basis: a pivoted Gram–Schmidt process on its modes, in the energy norm of the
// preconditioner A. An error e in a mode moves its eigenvalue by about e† A e.
import { DenseCholesky, orthonormalRows, spanningRows } from '@/solver/numerics/dense/factors'
import { blockOf, matrixOf, multiply, rowOf, zeroMatrix, type Matrix } from '@/solver/numerics/dense/matrix'
import type { Arena } from '@/solver/numerics/heap'
import { scale } from '@/solver/numerics/vector'
import { toEigenvalue, type Modes, type Pencil } from './pencil'

/** However loose its tolerance, a mode keeps its eigenvalue to this share, so that none drops out of the basis. */
const maxRelativeError = 0.01

/** The modes at one k, and the error allowed in each eigenvalue. */
export interface Snapshot {
  modes: Modes
  allowed: number[]
}

/** The modes' rows without the constant, scaled so that an energy of 1 is the allowed error. They are overwritten. */
function weightedRows(arena: Arena, pencil: Pencil, { modes, allowed }: Snapshot): Matrix {
  const { coefficients, frequencies, parts } = modes
  for (let row = 0; row < coefficients.rows; row++) {
    const vector = rowOf(coefficients, row)
    const band = Math.floor(row / parts)
    vector[0] = 0
    if (frequencies[band] > 0)
      scale(
        vector,
        1 / Math.sqrt(Math.min(allowed[band], maxRelativeError * toEigenvalue(frequencies[band]))),
      )
  }
  // At Γ, even and odd modes of one frequency may come out mixed.
  return pencil.parities && parts === 1 ? pencil.splitByParity(arena, coefficients) : coefficients
}

/** Orthonormal combinations of the pencil's basis, the constant first, that hold each mode to its allowed error. */
export function compressedBasis(
  arena: Arena,
  pencil: Pencil,
  snapshots: Snapshot[],
  kSquared: number,
): Matrix {
  const { size } = pencil
  const blocks = snapshots.map((snapshot) => weightedRows(arena, pencil, snapshot))
  const stacked = zeroMatrix(
    arena,
    blocks.reduce((sum, { rows }) => sum + rows, 0),
    size,
  )
  let offset = 0
  for (const { data } of blocks) {
    stacked.data.set(data, offset)
    offset += data.length
  }
  // With A = L Lᵀ, the energy of a row x is the squared length of x L.
  const energy = new DenseCholesky(pencil.evenPart(arena, kSquared).data, size)
  for (let row = 0; row < size; row++) energy.lower.fill(0, row * size + row + 1, (row + 1) * size)
  const chosen = spanningRows(arena, multiply(arena, stacked, matrixOf(energy.lower, size, size)), 1)
  energy.solveAdjoint(chosen.data)
  const kept = zeroMatrix(arena, chosen.rows + 1, size)
  kept.data[0] = 1
  const added = orthonormalRows(arena, chosen, blockOf(kept, 0, 0, 1, size))
  kept.data.set(added.data, size)
  return blockOf(kept, 0, 0, added.rows + 1, size)
}
