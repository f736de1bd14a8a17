// The residuals r = (K(k) − λ) v of the reduced basis's modes: the estimate of their error, and their corrections.
import { spanningCombinations } from '@/solver/numerics/dense/factors'
import { blockOf, matrixOf, rowOf, transposed, zeroMatrix, type Matrix } from '@/solver/numerics/dense/matrix'
import { multiplyOnThreads } from '@/solver/numerics/dense/parallel-product'
import { withArena, type Arena } from '@/solver/numerics/heap'
import { addScaled, dot, scale } from '@/solver/numerics/vector'
import { rowsAtOnce, type Basis } from './basis'
import { paddedCount } from './operator'
import { applyToRealForm, splitByParity, toRealForm } from './parity'
import { toEigenvalue, type Modes } from './pencil'

/** An eigenvalue's error is r†(K − λ)⁻¹r outside the basis. This many times r†A⁻¹r is taken to bound it. */
const safetyFactor = 3
/**
 * Corrections are nearly dependent. A direction among them is dropped if it holds less than this share of an allowed
 * error, or of the largest error, since the next step will find what is left of it.
 */
const negligibleShare = { ofAllowed: 0.2, ofLargest: 1e-3 }

interface ResidualProblem {
  basis: Basis
  modes: Modes
  /** The error allowed in each eigenvalue. */
  allowed: number[]
  /** A⁻¹ applied to each row. */
  precondition(arena: Arena, rows: Matrix): Matrix
}

export class Residuals {
  private readonly modes: Modes

  constructor(
    private readonly arena: Arena,
    private readonly problem: ResidualProblem,
  ) {
    this.modes = problem.basis.operator.inversion ? toRealForm(arena, problem.modes) : problem.modes
  }

  /** The estimated error over the allowed one, for `count` modes from the `first`. */
  errorRatios(first: number, count: number): Float64Array {
    return withArena((scratch) => this.measure(scratch, first, count).ratios)
  }

  /** The blocks of rows that correct the modes from the `first` on, and the error ratios: zero before the first. */
  corrections(first: number): { corrections: Matrix[]; ratios: Float64Array } {
    const ratios = new Float64Array(this.problem.allowed.length)
    const corrections: Matrix[] = []
    const modesAtOnce = rowsAtOnce / this.modes.parts
    for (let start = first; start < ratios.length; start += modesAtOnce) {
      withArena((scratch) => {
        const batch = this.measure(scratch, start, Math.min(modesAtOnce, ratios.length - start))
        ratios.set(batch.ratios, start)
        const largest = Math.max(...batch.ratios)
        if (largest <= 1) return
        const { inversion } = this.problem.basis.operator
        const [steps, residuals] = [batch.preconditioned, batch.residuals].map((rows) =>
          inversion ? splitByParity(scratch, inversion, rows) : rows,
        )
        const gram = zeroMatrix(scratch, steps.rows, steps.rows)
        multiplyOnThreads(gram, steps, transposed(residuals))
        const floor = Math.max(negligibleShare.ofAllowed, negligibleShare.ofLargest * largest)
        const combinations = spanningCombinations(scratch, gram, floor)
        const rows = zeroMatrix(this.arena, combinations.rows, steps.columns)
        multiplyOnThreads(rows, combinations, steps)
        corrections.push(rows)
      })
    }
    return { corrections, ratios }
  }

  /** r and A⁻¹r, on a scale where r†A⁻¹r is the error ratio. */
  private measure(arena: Arena, first: number, count: number) {
    const { allowed, precondition } = this.problem
    const residuals = this.residualRows(arena, first, count)
    const mode = (row: number) => Math.floor(row / this.modes.parts)
    for (let row = 0; row < residuals.rows; row++)
      scale(rowOf(residuals, row), Math.sqrt(safetyFactor / allowed[first + mode(row)]))
    const preconditioned = precondition(arena, residuals)
    const ratios = new Float64Array(count)
    for (let row = 0; row < residuals.rows; row++)
      ratios[mode(row)] += dot(rowOf(preconditioned, row), rowOf(residuals, row))
    return { residuals, preconditioned, ratios }
  }

  private residualRows(arena: Arena, first: number, count: number): Matrix {
    const { basis } = this.problem
    const { operator } = basis
    const { k, parts, coefficients, frequencies } = this.modes
    const chosen = blockOf(coefficients, parts * first, 0, parts * count, coefficients.columns)
    const vectors = basis.expand(arena, chosen, paddedCount(chosen.rows))
    const out = operator.inversion
      ? applyToRealForm(arena, operator, k, vectors)
      : zeroMatrix(arena, vectors.rows, vectors.columns)
    // At Γ the operator is real, so two real modes pass as one complex vector.
    if (!operator.inversion) operator.apply([{ k, rows: vectors, out }])
    for (let row = 0; row < chosen.rows; row++) {
      const eigenvalue = toEigenvalue(frequencies[first + Math.floor(row / parts)])
      addScaled(rowOf(out, row), -eigenvalue, rowOf(vectors, row))
    }
    return matrixOf(out.data.subarray(0, chosen.rows * out.columns), chosen.rows, out.columns)
  }
}
