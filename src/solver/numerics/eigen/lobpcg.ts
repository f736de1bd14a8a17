import type { Doubles } from '../arena-arrays'
import type { Operator } from '../conjugate-gradient'
import { generateWithArena, withArena } from '../heap'
import { addScaled, norm } from '../vector'
import { eigenRows, orthonormalize, Rows } from './rows'

export interface LobpcgOptions {
  /** How many of the lowest pairs must converge. The block's other rows only hasten them. */
  wanted: number
  /** A positive definite approximation of the inverse of A, shifted. It must work in place. */
  precondition: (vector: Doubles) => void
  /** Stop when ‖A x − λ x‖ is at most this, for ‖x‖ = 1. */
  tolerance: number
  maxIterations: number
}

export interface LobpcgState {
  converged: boolean
  iterations: number
  /** Of the wanted pairs. */
  values: number[]
  residuals: number[]
  /** The block's present vectors: a view that is valid until the next iteration. */
  vectors: Rows
}

/**
 * The lowest eigenpairs of a Hermitian A, after Knyazev, "Toward the optimal preconditioned eigensolver". The basis
 * [X, P, W] is kept orthonormal, as in Duersch, Shao, Yang and Gu, "A robust and efficient implementation of
 * LOBPCG". `block` holds independent first guesses on entry and the eigenvectors on return. Pairs that have
 * converged cost no products. Running out of iterations is reported, not thrown.
 */
export function lobpcg(
  apply: Operator,
  block: Rows,
  options: LobpcgOptions,
): Generator<LobpcgState, LobpcgState, void> {
  const { wanted, precondition, tolerance, maxIterations } = options
  const width = block.count
  const { complex } = block.space
  return generateWithArena(function* (arena) {
    const basis = Rows.zeros(arena, 3 * width, block.space)
    const images = Rows.zeros(arena, 3 * width, block.space)
    const projected = Rows.zeros(arena, 3 * width, { size: 3 * width, complex })
    basis.set(block)
    let active = Array.from({ length: width }, (_, i) => i)
    let known = 0
    let added = orthonormalize(basis.block(0, width)).count

    /** Rayleigh–Ritz on the basis, which then shrinks to the new X and, for the active pairs, P. */
    function improve(): Float64Array {
      const count = known + added
      const square = projected.block(0, count, 0, count)
      for (let i = known; i < count; i++) {
        apply(basis.row(i), images.row(i))
        projected.row(i).fill(0)
      }
      square.block(known, added).addProduct(images.block(known, added), basis.block(0, count).adjoint)
      return withArena((scratch) => {
        const { values, vectors } = eigenRows(scratch, square)
        // In the coordinates of the Ritz vectors, P spans what the old X has outside the new one.
        const others = vectors.block(width, count - width)
        const steps = Rows.zeros(scratch, active.length, { size: others.count, complex })
        active.forEach((pair, i) => {
          for (let j = 0; j < others.count; j++) {
            steps.row(i)[j] = others.row(j)[pair]
            if (complex) steps.row(i)[others.count + j] = -others.row(j)[count + pair]
          }
        })
        const directions = orthonormalize(steps.block(0, others.count > 0 ? active.length : 0))
        const weighted = Rows.zeros(scratch, directions.count, directions.space)
        for (let i = 0; i < directions.count; i++)
          weighted.row(i).set(directions.row(i).map((entry, j) => entry * values[width + (j % others.count)]))
        known = width + directions.count
        for (let i = 0; i < known; i++) projected.row(i).fill(0)
        for (let i = 0; i < width; i++) projected.row(i)[i] = values[i]
        projected
          .block(width, directions.count, width, directions.count)
          .addProduct(weighted, directions.adjoint)
        vectors.block(width, directions.count).set(directions.times(scratch, others))
        for (const rows of [basis, images]) rows.block(0, count).recombine(vectors.block(0, known))
        return values
      })
    }

    for (let iterations = 0; ; iterations++) {
      const values = improve()
      const residuals: number[] = []
      active = []
      for (let i = 0; i < width; i++) {
        const residual = basis.row(known + active.length)
        residual.set(images.row(i))
        addScaled(residual, -values[i], basis.row(i))
        residuals.push(norm(residual))
        if (residuals[i] <= tolerance) continue
        precondition(residual)
        active.push(i)
      }
      const state = {
        converged: !active.some((pair) => pair < wanted),
        iterations,
        values: Array.from(values.subarray(0, wanted)),
        residuals: residuals.slice(0, wanted),
        vectors: basis.block(0, width),
      }
      added = state.converged
        ? 0
        : orthonormalize(basis.block(known, active.length), [basis.block(0, known)]).count
      if (added === 0 || iterations >= maxIterations) {
        block.set(state.vectors)
        return { ...state, vectors: block }
      }
      yield state
    }
  })
}
