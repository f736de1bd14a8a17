import type { Frequencies } from '@/model/kinds/crystal-interface/frequencies'
import { integerBox } from '@/model/kinds/shared/quasiperiodic/relations'
import { fastLength } from '@/solver/numerics/fft/fft'
import { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'

/** The torus on which a fourth power has no aliasing. Without any frequency, two points stand in for one. */
export function torusShape(rank: number, cutoff: number): number[] {
  return Array<number>(Math.max(1, rank)).fill(fastLength(4 * cutoff + 1))
}

export const modeCount = (rank: number, cutoff: number) => ((2 * cutoff + 1) ** rank + 1) / 2

/**
 * The waves along the boundary: the mean, and one of each pair ±k. A pair's coefficient is stored times √2, so that a
 * plain dot product is a mean over the plane.
 */
export class TangentialModes {
  readonly indices: number[][]
  /** The y and z components of each wave vector. */
  readonly vectors: number[][]
  readonly torus: LiftedLattice
  private readonly places: Map<string, number>

  constructor({ generators }: Frequencies, cutoff: number) {
    const leads = (index: number[]) => (index.findLast((entry) => entry !== 0) ?? 0) > 0
    const zero = generators.length ? generators.map(() => 0) : [0]
    this.indices = [zero, ...integerBox(generators.map(() => cutoff)).filter(leads)]
    this.vectors = this.indices.map((index) =>
      [0, 1].map((axis) => generators.reduce((sum, generator, j) => sum + generator[axis] * index[j], 0)),
    )
    this.torus = new LiftedLattice([], torusShape(generators.length, cutoff), true)
    this.places = new Map(this.indices.map((index, mode) => [index.join(), mode]))
  }

  get count(): number {
    return this.indices.length
  }

  /** Undefined if the mode is beyond the cut-off, or its partner is the one that is stored. */
  placeOf(index: number[]): number | undefined {
    return index.length === 0 ? 0 : this.places.get(index.join())
  }
}
