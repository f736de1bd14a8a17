import { roundToDigits } from '@/model/core/format'
import { moireShape, type MoireInput } from '@/model/kinds/moire-modes/schema'
import { projectionMatrix, wavenumbersOf } from '@/model/kinds/shared/quasiperiodic/projection'
import { expandWaves } from '@/model/kinds/shared/quasiperiodic/torus-formula'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import {
  blockEigensolver,
  type EigenOptions,
  type EigenState,
} from '@/solver/numerics/eigen/block-eigensolver'
import { Rows } from '@/solver/numerics/eigen/rows'
import type { Arena } from '@/solver/numerics/heap'
import { seededRandom } from '@/solver/numerics/random'
import { norm, scale } from '@/solver/numerics/vector'
import { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'
import { addWeighedRow, Multiplier, weighRow } from '@/solver/physics/quasiperiodic/multiplier'
import { meanOf } from '@/solver/physics/quasiperiodic/sampling'
import { sampleOnTorus } from '@/solver/physics/quasiperiodic/torus'

/** The positions of the modes k with max |(P k)_i| ≤ cutoff. */
export function reducedSet(lattice: LiftedLattice, cutoff = Infinity): Int32Array<ArrayBuffer> {
  const outside = new Uint8Array(lattice.size)
  const limit = cutoff * (1 + 1e-13)
  function mark(first: number, component: Float64Array): void {
    for (let i = 0; i < component.length; i++) if (Math.abs(component[i]) > limit) outside[first + i] = 1
  }
  lattice.projection.forEach((_, row) => lattice.forLines(row, 0, mark))
  const positions = new Int32Array(lattice.size)
  let count = 0
  for (let i = 0; i < outside.length; i++) if (!outside[i]) positions[count++] = i
  return positions.slice(0, count)
}

/** Spare vectors let the block hold a whole cluster. The lowest mode stands alone. */
export function blockWidth(modes: number): number {
  return modes === 1 ? 1 : modes + Math.max(2, Math.ceil(modes / 5))
}

/**
 * The residual is an energy. The tolerance holds as given for a lattice whose |P|² lies from 1 to 100, and follows
 * |P|² outside that range, so that it means the same in any unit of length.
 */
export function residualTolerance({ projection, tolerance }: MoireInput): number {
  const square = Math.max(...wavenumbersOf(projectionMatrix(projection))) ** 2
  return roundToDigits((tolerance * square) / Math.max(1, Math.min(100, square)), 3)
}

/** The indices of the `count` least values. */
function leastEntries(values: Float64Array, count: number): number[] {
  const least: number[] = []
  for (let i = 0; i < values.length; i++) {
    if (least.length === count && values[i] >= values[least[count - 1]]) continue
    least.push(i)
    least.sort((a, b) => values[a] - values[b]).length = Math.min(count, least.length)
  }
  return least
}

function standardDeviation(values: Float64Array): number {
  const mean = meanOf(values)
  let sum = 0
  for (let i = 0; i < values.length; i++) sum += (values[i] - mean) ** 2
  return Math.sqrt(sum / values.length)
}

export type Eigensolve = Generator<EigenState, EigenState, void>

/** H = ½|P k|² + V on the reduced set. */
export class Hamiltonian {
  readonly lattice: LiftedLattice
  readonly potential: Multiplier
  private readonly kinetic: Doubles
  /** The preconditioner's shift: it follows the potential's spread, so that it suits any units and depth. */
  private readonly shift: number

  constructor(
    private readonly arena: Arena,
    private readonly input: MoireInput,
  ) {
    const shape = moireShape(input)
    this.lattice = new LiftedLattice(projectionMatrix(input.projection), shape)
    const values = sampleOnTorus(expandWaves(input.potential, input.projection), shape, 'potential')
    const positions = reducedSet(this.lattice, input.cutoff)
    const squares = this.lattice.squaredLengths()
    this.kinetic = arena.doubles(new Float64Array(positions).map((position) => squares[position] / 2))
    this.potential = new Multiplier(arena, shape, values, positions)
    this.shift = 0.3 * standardDeviation(values) + 1e-3 * squares[1]
  }

  private apply(input: Doubles, output: Doubles): void {
    this.potential.apply(input, output)
    addWeighedRow(output, this.kinetic, input)
  }

  /** The diagonal preconditioner. */
  private inverses(energies: Float64Array): Doubles {
    return this.arena.doubles(energies.map((energy) => 1 / (energy + this.shift)))
  }

  /** The plane waves of least `energies`, with a little noise that breaks their symmetry. */
  private firstGuess(energies: Float64Array, weights: Doubles, width: number): Rows {
    const block = Rows.zeros(this.arena, width, this.potential)
    const random = seededRandom(1)
    leastEntries(energies, width).forEach((position, i) => {
      const row = block.row(i)
      for (let j = 0; j < row.length; j++) row[j] = random() - 0.5
      for (let pass = 0; pass < 2; pass++) weighRow(row, weights)
      scale(row, (width === 1 ? 1e-6 : 1e-2) / norm(row))
      row[(block.space.complex ? 2 : 1) * position] += 1
    })
    return block
  }

  /** The lowest modes, from the block `start` if there is one. */
  lowest(start?: Float64Array): Eigensolve {
    const { modes, maxIterations } = this.input
    const weights = this.inverses(this.kinetic)
    const block = this.firstGuess(this.kinetic, weights, Math.min(blockWidth(modes), weights.length))
    if (start) block.data.set(start)
    const wanted = Math.min(modes, block.count)
    return this.solve(block, weights, { wanted, tolerance: residualTolerance(this.input), maxIterations })
  }

  /** The highest eigenvalue, to about six digits. */
  highest(): Eigensolve {
    const top = this.kinetic.reduce((most, energy) => Math.max(most, energy))
    const depths = this.kinetic.map((energy) => top - energy)
    const weights = this.inverses(depths)
    const tolerance = 1e-6 * (top + this.shift)
    return this.solve(this.firstGuess(depths, weights, 1), weights, {
      target: 'highest',
      tolerance,
      maxIterations: 200,
    })
  }

  /** `weights` are the diagonal of the preconditioner. */
  private solve(block: Rows, weights: Doubles, options: EigenOptions): Eigensolve {
    function precondition(residual: Doubles, correction: Doubles): void {
      correction.set(residual)
      weighRow(correction, weights)
    }
    return blockEigensolver({ apply: this.apply.bind(this) }, block, { ...options, precondition })
  }
}
