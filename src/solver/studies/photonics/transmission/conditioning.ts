import { scale } from '@/model/core/complex'
import { ComplexMatrix } from '@/solver/numerics/dense/complex-matrix'
import { hermitianEigen } from '@/solver/numerics/dense/eigen'

/** log₁₀ of the greatest singular value. */
function logNorm(matrix: ComplexMatrix): number {
  const size = matrix.largest()
  if (!Number.isFinite(size)) return Infinity
  const unit = matrix.scaled(1 / size)
  const { values } = hermitianEigen(matrix.arena, unit.times(unit.adjoint()).data, matrix.rows, 0)
  return Math.log10(size) + Math.log10(values[matrix.rows - 1]) / 2
}

/**
 * log₁₀ of the condition number of the Gram matrix of some functions, each multiplied by its entry of `factors`.
 * The rows of `triangle` are their coefficients in an orthonormal basis. Working from that, and not from the Gram
 * matrix, resolves numbers far beyond 1e16. Functions that are dependent to rounding have none.
 */
export function logConditionNumber(triangle: ComplexMatrix, factors: number[]): number | null {
  const { arena, rows, columns } = triangle
  if (columns < rows) return null
  const inverse = triangle.inverse()
  const forward = ComplexMatrix.of(arena, rows, rows, (i, j) => scale(triangle.at(i, j), factors[i]))
  const backward = ComplexMatrix.of(arena, rows, rows, (i, j) => scale(inverse.at(i, j), 1 / factors[j]))
  const digits = 2 * (logNorm(forward) + logNorm(backward))
  return Number.isFinite(digits) ? Math.max(0, digits) : null
}
