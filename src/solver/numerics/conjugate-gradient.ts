import { finish } from '@/solver/generators'
import type { Doubles } from './arena-arrays'
import { generateWithArena } from './heap'
import { addScaled, dot, norm, scaleThenAdd } from './vector'

/** Writes A · input to output. Both are arrays of an arena. */
export type Operator = (input: Doubles, output: Doubles) => void

export interface IterationOptions {
  tolerance?: number
  maxIterations?: number
  /** A symmetric positive definite approximation of A⁻¹. */
  precondition?: Operator
}

export interface IterationReport {
  converged: boolean
  iterations: number
  /** ‖b − A x‖ / ‖b‖. */
  residual: number
}

/**
 * Solves A x = b by conjugate gradients, for a symmetric positive definite A. `x`, an arena's array, holds the
 * first guess on entry and the solution on return. Running out of iterations is reported, not thrown.
 */
export function conjugateGradient(
  apply: Operator,
  b: Float64Array,
  x: Doubles,
  options: IterationOptions = {},
): IterationReport {
  return finish(iterateConjugateGradient(apply, b, x, options))
}

/** The same, yielding after each iteration, for a solve so long that its run must be able to be cancelled. */
export function iterateConjugateGradient(
  apply: Operator,
  b: Float64Array,
  x: Doubles,
  { tolerance = 1e-10, maxIterations = 1000, precondition }: IterationOptions = {},
): Generator<void, IterationReport, void> {
  return generateWithArena(function* (arena) {
    const residual = arena.doubles(b)
    const product = arena.doubles(b.length)
    const direction = arena.doubles(b.length)
    const preconditioned = precondition ? product : residual
    const scale = norm(residual)
    if (scale === 0) x.fill(0)
    apply(x, product)
    addScaled(residual, -1, product)
    let residualNorm = norm(residual)
    let previousEnergy = Infinity
    let iterations = 0
    for (; residualNorm > tolerance * scale && iterations < maxIterations; iterations++) {
      precondition?.(residual, preconditioned)
      const energy = dot(residual, preconditioned)
      scaleThenAdd(direction, energy / previousEnergy, preconditioned)
      previousEnergy = energy
      apply(direction, product)
      const step = energy / dot(direction, product)
      if (!(step > 0 && step < Infinity)) break
      addScaled(x, step, direction)
      addScaled(residual, -step, product)
      residualNorm = norm(residual)
      yield
    }
    return { converged: residualNorm <= tolerance * scale, iterations, residual: residualNorm / (scale || 1) }
  })
}
