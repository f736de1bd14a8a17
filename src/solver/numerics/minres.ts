import type { Doubles } from './arena-arrays'
import type { Arena } from './heap'
import { addScaled, dot, scale, scaleThenAdd } from './vector'

type Operator = (input: Doubles, output: Doubles) => void

export interface MinresOptions {
  /** Applies M⁻¹, which must be symmetric and positive definite. */
  precondition: Operator
  /** Stop when the residual's norm √(rᵀM⁻¹r) is at most this. */
  target: number
  maxIterations?: number
}

export interface MinresReport {
  converged: boolean
  iterations: number
  residualNorm: number
}

/**
 * Solves A x = b for a symmetric A that may be indefinite, or singular with b in its range (Paige and Saunders,
 * "Solution of sparse indefinite systems of linear equations"). Vectors come from an `Arena`.
 */
export class Minres {
  private readonly work: Doubles[]

  constructor(arena: Arena, size: number) {
    this.work = Array.from({ length: 7 }, () => arena.doubles(size))
  }

  /** √(rᵀM⁻¹r) for r = b − A x: the measure in which to set a target. */
  residualNorm(apply: Operator, precondition: Operator, b: Doubles, x: Doubles): number {
    const [residual, preconditioned] = this.work
    apply(x, residual)
    scaleThenAdd(residual, -1, b)
    precondition(residual, preconditioned)
    return Math.sqrt(Math.max(0, dot(residual, preconditioned)))
  }

  /**
   * `x` holds the first guess on entry and the solution on return. It yields the residual's norm before each
   * iteration. Running out of iterations is reported, not thrown.
   */
  *solve(
    apply: Operator,
    b: Doubles,
    x: Doubles,
    { precondition, target, maxIterations = 1000 }: MinresOptions,
  ): Generator<number, MinresReport, void> {
    // Lanczos vectors v, with z = M⁻¹v, and search directions w.
    let [v, z, vBefore, vNext, zNext, w, wBefore] = this.work
    let beta = this.residualNorm(apply, precondition, b, x)
    for (const vector of [vBefore, w, wBefore]) vector.fill(0)
    let [cos, cosBefore, sin, sinBefore] = [1, 1, 0, 0]
    let betaBefore = 1
    let residual = beta
    let iterations = 0
    for (; Math.abs(residual) > target && iterations < maxIterations; iterations++) {
      yield Math.abs(residual)
      scale(z, 1 / beta)
      apply(z, vNext)
      const alpha = dot(vNext, z)
      addScaled(vNext, -alpha / beta, v)
      addScaled(vNext, -beta / betaBefore, vBefore)
      precondition(vNext, zNext)
      const betaNext = Math.sqrt(Math.max(0, dot(vNext, zNext)))

      // The two earlier rotations act on the new column of the tridiagonal matrix, and a third ends it.
      const rotated = cos * alpha - cosBefore * sin * beta
      const diagonal = Math.hypot(rotated, betaNext)
      if (!(diagonal > 0)) break
      scaleThenAdd(wBefore, -sinBefore * beta, z)
      addScaled(wBefore, -(sin * alpha + cosBefore * cos * beta), w)
      scale(wBefore, 1 / diagonal)
      ;[cosBefore, cos] = [cos, rotated / diagonal]
      ;[sinBefore, sin] = [sin, betaNext / diagonal]
      addScaled(x, cos * residual, wBefore)
      residual *= -sin

      ;[wBefore, w] = [w, wBefore]
      ;[vBefore, v, vNext] = [v, vNext, vBefore]
      ;[z, zNext] = [zNext, z]
      ;[betaBefore, beta] = [beta, betaNext]
    }
    return { converged: Math.abs(residual) <= target, iterations, residualNorm: Math.abs(residual) }
  }
}
