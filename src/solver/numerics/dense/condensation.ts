import type { Doubles } from '../arena-arrays'
import type { Arena } from '../heap'
import { addComplexProduct } from './complex-solve.wasm'
import { copyRows } from './condensation.wasm'
import { DenseLu } from './factors'
import { matrixOf, multiplyInto } from './matrix'

/** The blocks are row-major, with re and im in turn if complex. k stands for the kept unknowns, i for the inner. */
export interface Condensation {
  /** The Schur complement Aₖₖ − Aₖᵢ Aᵢᵢ⁻¹ Aᵢₖ. */
  schur: Doubles
  /** Aᵢᵢ⁻¹ Aᵢₖ. Without an inner load, the inner unknowns are minus this times the kept ones. */
  response: Doubles
  /** Aₖᵢ and the factors of Aᵢᵢ, which carry an inner load to the kept unknowns. */
  coupling: Doubles
  interior: DenseLu
}

/**
 * Static condensation: eliminates all but the first `kept` unknowns of a square, row-major matrix, which need not be
 * symmetric and is left as it is. Throws a `SingularError` if the inner block is singular.
 */
export function condense(
  arena: Arena,
  matrix: Doubles,
  { size, kept, complex = false }: { size: number; kept: number; complex?: boolean },
): Condensation {
  const inner = size - kept
  const width = complex ? 2 : 1
  function copyBlock(firstRow: number, firstColumn: number, rows: number, columns: number): Doubles {
    const block = arena.doubles(width * rows * columns)
    copyRows(rows, width * columns, matrix, width * (firstRow * size + firstColumn), width * size, block)
    return block
  }
  const interior = new DenseLu(arena, copyBlock(kept, kept, inner, inner), inner, { complex, isFull: true })
  const response = copyBlock(kept, 0, inner, kept)
  interior.solveColumns(response, kept)
  const coupling = copyBlock(0, kept, kept, inner)
  const schur = copyBlock(0, 0, kept, kept)
  if (complex) addComplexProduct(kept, kept, inner, -1, coupling, inner, response, kept, schur, kept)
  else
    multiplyInto(
      matrixOf(schur, kept, kept),
      matrixOf(coupling, kept, inner),
      matrixOf(response, inner, kept),
      -1,
    )
  return { schur, response, coupling, interior }
}
