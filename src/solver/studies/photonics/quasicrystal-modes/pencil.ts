import type { Selection } from '@/model/kinds/quasicrystal-modes/schema'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import { blockLanczos } from '@/solver/numerics/eigen/lanczos'
import { generateWithArena, type Arena } from '@/solver/numerics/heap'
import { dot } from '@/solver/numerics/vector'
import type { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'
import { Multiplier, weighRow } from '@/solver/physics/quasiperiodic/multiplier'
import { meanOf, rangeOf } from '@/solver/physics/quasiperiodic/sampling'
import { followCentralWave } from './dominant'
import type { Search } from './search'

/** The size of Lanczos basis that the modes down to a rank need, as a rule. */
export function expectedBasis(rank: number, blockSize = 4): number {
  return Math.ceil(2.2 * rank + 12 * blockSize)
}

/** The most values in a row that are equal, in a sorted list. */
function largestMultiplicity(sorted: Float64Array): number {
  let largest = 1
  for (let first = 0, i = 1; i < sorted.length; i++) {
    if (sorted[i] - sorted[first] > 1e-7 * sorted[i]) first = i
    largest = Math.max(largest, i - first + 1)
  }
  return largest
}

/** K U = λ M U, where K holds |q + P k|² and M multiplies by ε. */
export class Pencil {
  readonly mass: Multiplier
  readonly mean: number
  readonly least: number

  constructor(
    arena: Arena,
    readonly lattice: LiftedLattice,
    epsilon: Float64Array,
    readonly tolerance: number,
  ) {
    this.mass = new Multiplier(arena, lattice.shape, epsilon)
    this.mean = meanOf(epsilon)
    this.least = rangeOf(epsilon)[0]
  }

  *search(q: number[], selection: Selection | { below: number }): Search {
    const stiffness = this.lattice.squaredLengths(q)
    if (selection === 'dominant') return yield* this.dominant(stiffness)
    if ('below' in selection) return yield* this.below(stiffness, selection.below)
    const count = Math.min(selection.count, this.mass.size)
    return yield* this.fromBelow(stiffness, this.countBelow(stiffness, selection.near) + count, (values) => {
      const distance = (rank: number) => Math.abs(values[rank] - selection.near)
      const ranks = values
        .map((_, rank) => rank)
        .sort((a, b) => distance(a) - distance(b))
        .slice(0, count)
        .sort((a, b) => a - b)
      // A mode that is still to come down from above might be nearer, so the next one must have converged too.
      return { ranks, depth: ranks[ranks.length - 1] + (selection.near > values[0] ? 2 : 1) }
    })
  }

  /** |U₀|² / Σ|U|². */
  centralWeight(vector: Float64Array): number {
    return (
      (vector[0] ** 2 + (this.mass.complex ? vector[1] ** 2 : 0)) /
      vector.reduce((sum, entry) => sum + entry * entry, 0)
    )
  }

  /** About how many modes lie below a value. */
  private countBelow(stiffness: Float64Array, value: number): number {
    return stiffness.reduce((count, entry) => count + Number(entry < value * this.mean), 0)
  }

  private below(stiffness: Float64Array, top: number): Search {
    return this.fromBelow(stiffness, this.countBelow(stiffness, top) + 1, (values) => {
      const count = Math.max(1, values.filter((value) => value <= top).length)
      return { ranks: Array.from({ length: count }, (_, rank) => rank), depth: count + 1 }
    })
  }

  /** A mode with over half the central weight has no rival. Otherwise all that might hold more are compared. */
  private *dominant(stiffness: Float64Array): Search {
    const followed = yield* followCentralWave(this, stiffness)
    const top = (1.2 * stiffness[0]) / this.least
    const rank = this.countBelow(stiffness, top)
    const affordable = rank < 600 && expectedBasis(rank) * this.mass.size < 1e7
    if (!affordable || (followed.converged && this.centralWeight(followed.vectors[0]) > 0.5)) return followed
    const all = yield* this.below(stiffness, top)
    const weights = all.vectors.map((vector) => this.centralWeight(vector))
    const best = weights.indexOf(Math.max(...weights))
    return { ...all, values: [all.values[best]], vectors: [all.vectors[best]] }
  }

  /**
   * Lanczos on K^(−½) M K^(−½), whose largest eigenvalues are 1/λ. Entries of K that vanish, as one does at q = 0,
   * are raised to a floor; the Rayleigh quotient with the true K then errs by the floor's square.
   */
  private fromBelow(
    stiffness: Float64Array,
    rank: number,
    choose: (values: number[]) => { ranks: number[]; depth: number },
  ): Search {
    const { mass, tolerance } = this
    const low = stiffness.toSorted().subarray(0, 2 * rank + 30)
    const floor = 1e-8 * low[low.length - 1]
    const blockSize = Math.min(
      mass.size,
      Math.max(4, largestMultiplicity(low.map((entry) => Math.max(entry, floor)))),
    )
    return generateWithArena(function* (arena) {
      const weights = arena.doubles(stiffness.map((entry) => 1 / Math.sqrt(Math.max(entry, floor))))
      function apply(input: Float64Array, output: Doubles): void {
        output.set(input)
        weighRow(output, weights)
        mass.apply(output, output)
        weighRow(output, weights)
      }
      const expected = expectedBasis(rank, blockSize)
      const report = yield* blockLanczos(arena, apply, mass, {
        blockSize,
        tolerance,
        firstTest: Math.max(rank + blockSize, 0.8 * expected),
        maxVectors: 4 * expected,
        choose: (inverses) => choose(inverses.map((inverse) => 1 / Math.max(inverse, 1e-300))),
      })
      const image = arena.doubles(report.vectors.row(0).length)
      const vectors = Array.from({ length: report.vectors.count }, (_, i) => report.vectors.row(i))
      const pairs = vectors.map((vector) => {
        weighRow(vector, weights)
        mass.apply(vector, image)
        const energy = vector.reduce(
          (sum, entry, i) => sum + stiffness[mass.complex ? i >> 1 : i] * entry * entry,
          0,
        )
        return { value: energy / dot(vector, image), vector: vector.slice() }
      })
      pairs.sort((a, b) => a.value - b.value)
      const { converged, residual } = report
      return {
        values: pairs.map(({ value }) => value),
        vectors: pairs.map(({ vector }) => vector),
        converged,
        residual,
      }
    })
  }
}
