import type { Doubles } from '@/solver/numerics/arena-arrays'
import { blockEigensolver, type RitzResidual } from '@/solver/numerics/eigen/block-eigensolver'
import { Rows } from '@/solver/numerics/eigen/rows'
import type { RitzPairs } from '@/solver/numerics/eigen/search-space'
import { generateWithArena, withArena } from '@/solver/numerics/heap'
import { norm } from '@/solver/numerics/vector'
import { weighRow, type Multiplier } from '@/solver/physics/quasiperiodic/multiplier'
import type { Search } from './search'

/** The basis of an inner eigenvalue must hold its neighbours too. */
const maxBasis = 26
/** The vectors in memory: the basis, and its products with K and M. */
export const davidsonVectors = 3 * maxBasis
const maxIterations = 400
/** Waves within about this share of resonance are damped, or they would swamp the correction. */
const resonanceWidth = 0.02

interface Medium {
  /** Multiplication by ε. */
  mass: Multiplier
  /** The mean of ε. */
  mean: number
  tolerance: number
}

/** The ranks of the Ritz vectors, by falling modulus of their first entry: that of the plane wave q. */
function byCentralWeight({ values, vectors }: RitzPairs, basis: Rows): number[] {
  return withArena((arena) => {
    const central = vectors.times(arena, basis.block(0, basis.count, 0, 1))
    const weights = values.map((_, rank) => norm(central.row(rank)))
    return [...weights.keys()].sort((a, b) => weights[b] - weights[a])
  })
}

/**
 * The mode that holds most of the plane wave q itself, which lies inside the spectrum. Davidson's method starts
 * from that wave, follows the Ritz vector with most of it, and corrects it with (K − λ mean ε)⁻¹.
 * `squares` is the diagonal of K.
 */
export function followCentralWave({ mass, mean, tolerance }: Medium, squares: Float64Array): Search {
  /** From the index of a number in a vector to that of its wave. */
  const indexShift = mass.complex ? 1 : 0

  function precondition(residual: Doubles, correction: Doubles, value: number): void {
    const level = value * mean
    for (let i = 0; i < residual.length; i++) {
      const detuning = squares[i >> indexShift] - level
      correction[i] = (residual[i] * detuning) / (detuning ** 2 + (resonanceWidth * level) ** 2)
    }
  }

  /** The residual in the norm of (K + λ mean ε)⁻¹, relative to √λ. It vanishes for the constant at q = 0. */
  function error({ residual, value }: RitzResidual): number {
    let energy = 0
    for (let i = 0; i < residual.length; i++) {
      if (residual[i] !== 0) energy += residual[i] ** 2 / ((squares[i >> indexShift] + value * mean) * value)
    }
    return Math.sqrt(energy)
  }

  return generateWithArena(function* (arena) {
    const stiffness = arena.doubles(squares)
    function apply(input: Doubles, output: Doubles): void {
      output.set(input)
      weighRow(output, stiffness)
    }
    const wave = Rows.zeros(arena, 1, mass).setDiagonal([1])
    const options = { target: byCentralWeight, precondition, error, tolerance, maxIterations, maxBasis }
    const { values, converged, errors } = yield* blockEigensolver(
      { apply, mass: mass.apply.bind(mass) },
      wave,
      options,
    )
    return { values, vectors: [wave.row(0).slice()], converged, residual: errors[0] }
  })
}
