import type { DiffusionInput } from '@/model/kinds/quasiperiodic-diffusion/schema'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import { conjugateGradient, type IterationReport } from '@/solver/numerics/conjugate-gradient'
import type { Arena } from '@/solver/numerics/heap'
import { weigh } from '@/solver/numerics/pointwise.wasm'
import { addScaled, norm, scale } from '@/solver/numerics/vector'
import { meanOf } from '@/solver/physics/quasiperiodic/sampling'
import type { DiffusionProblem } from './problem'

/**
 * (3 + 2τQ) Uᵐ = 4Uᵐ⁻¹ − Uᵐ⁻² + 2τFᵐ, after one Euler step. Each step solves for the correction to the straight
 * extrapolation, so that tiny steps lose no digits.
 */
export class Bdf2 {
  readonly solution: Doubles
  /** Uᵐ − Uᵐ⁻¹. */
  readonly change: Doubles
  private readonly right: Doubles
  private readonly correction: Doubles
  private readonly weights: Doubles
  /** The diagonal of Q for the mean conductivity. */
  private readonly rates: Float64Array
  private weightsFor = 0

  constructor(
    arena: Arena,
    private readonly problem: DiffusionProblem,
    private readonly input: DiffusionInput,
  ) {
    const { start, lattice, conductivity } = problem
    this.solution = arena.doubles(start)
    this.change = arena.doubles(start.length)
    this.right = arena.doubles(start.length)
    this.correction = arena.doubles(start.length)
    this.weights = arena.doubles(lattice.size)
    const mean = meanOf(conductivity)
    this.rates = lattice.squaredLengths().map((square) => mean * square)
  }

  /** Takes step number `step`, counted from 1. */
  advance(step: number): IterationReport {
    const { problem, solution, change, right, correction } = this
    const tau = this.input.endTime / this.input.steps
    const explicit = step === 1 && this.input.method.firstStep === 'explicit'
    // With c the correction, (lead/τ + Q) c = F − Q·guess − change/τ.
    addScaled(solution, 1, change)
    problem.apply(solution, right)
    scale(right, -1)
    addScaled(right, -1 / tau, change)
    problem.addSource(explicit ? 0 : step * tau, 1, right)
    correction.fill(0)
    if (explicit) addScaled(correction, tau, right)
    const report = explicit
      ? { converged: true, iterations: 0, residual: 0 }
      : this.solve((step === 1 ? 1 : 1.5) / tau)
    addScaled(solution, 1, correction)
    addScaled(change, 1, correction)
    return report
  }

  private solve(lead: number): IterationReport {
    const { problem, weights, right, correction } = this
    if (lead !== this.weightsFor) weights.set(this.rates.map((rate) => 1 / (lead + rate)))
    this.weightsFor = lead
    const apply = (input: Doubles, output: Doubles) => {
      problem.apply(input, output)
      addScaled(output, lead, input)
    }
    const precondition = (input: Doubles, output: Doubles) => weigh(weights.length, weights, input, output)
    // The mean obeys an equation of its own, and is solved for exactly.
    const mean = [right[0] / lead, right[1] / lead]
    right.fill(0, 0, 2)
    // A field that has all but died away would underflow in the solve.
    if (norm(right) < 1e-120) right.fill(0)
    const report = conjugateGradient(apply, right, correction, {
      tolerance: this.input.method.tolerance,
      precondition,
    })
    correction.set(mean)
    return report
  }
}
