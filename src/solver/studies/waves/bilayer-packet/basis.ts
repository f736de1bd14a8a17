import { InputError } from '@/model/core/problem'
import { cutoffOf, dimensionOf, indexSetsOf, type IndexSet } from '@/model/kinds/bilayer-packet/layers'
import type { BilayerInput } from '@/model/kinds/bilayer-packet/schema'
import { asComplex } from '@/model/kinds/shared/quasiperiodic/mode-list'
import { waveVectorOf } from '@/model/kinds/shared/quasiperiodic/projection'
import { sizeOf } from '@/solver/numerics/fft/fft'
import { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'
import { keepStrongest, type PlaneWaves, type WaveChoice } from '@/solver/physics/quasiperiodic/plane-waves'

/** Whether the basis is the whole box of indices, as the FFT form needs. */
export function usesBox({ method }: BilayerInput): boolean {
  return 'form' in method && method.form === 'fft'
}

export function boxOf({ reach }: IndexSet): number[] {
  return reach.map((most) => 2 * most + 1)
}

/** The plane waves of the state: every combination of one from each index set, in C order. Index 0 comes first. */
export class Basis {
  readonly sets: IndexSet[]
  /** The members of each set, in the order of the FFT. */
  readonly indices: number[][][]
  readonly counts: number[]
  readonly size: number
  readonly dimension: number
  /** The components of each wave vector in turn. */
  readonly vectors: Float64Array

  constructor(private readonly input: BilayerInput) {
    this.sets = indexSetsOf(input)
    const limit = usesBox(input) ? Infinity : 2 * cutoffOf(input) * (1 + 1e-13)
    this.indices = this.sets.map((set) => {
      const box = new LiftedLattice(set.projection, boxOf(set))
      const squares = box.squaredLengths()
      return [...squares.keys()]
        .filter((position) => squares[position] <= limit)
        .map((position) => box.indexAt(position))
    })
    this.counts = this.indices.map(({ length }) => length)
    this.size = sizeOf(this.counts)
    const dimension = (this.dimension = dimensionOf(input))
    this.vectors = new Float64Array(dimension * this.size)
    this.sets.forEach(({ projection }, set) => {
      const own = this.indices[set].map((index) => waveVectorOf(projection, index))
      const stride = this.strideOf(set)
      for (let i = 0; i < this.size; i++) {
        const vector = own[Math.floor(i / stride) % own.length]
        for (let axis = 0; axis < dimension; axis++) this.vectors[dimension * i + axis] += vector[axis]
      }
    })
  }

  strideOf(set: number): number {
    return sizeOf(this.counts.slice(set + 1))
  }

  /** Σ weights[axis] · G[axis]², for each wave. */
  quadratic(weights: number[]): Float64Array {
    const { dimension, vectors } = this
    const sums = new Float64Array(this.size)
    for (let i = 0; i < vectors.length; i++)
      sums[Math.floor(i / dimension)] += weights[i % dimension] * vectors[i] ** 2
    return sums
  }

  /** The coefficients at time 0, with re and im in turn. */
  start(): Float64Array {
    const { initial, shared } = this.input
    const state = new Float64Array(2 * this.size)
    if (initial.type === 'uniform') state[0] = 1
    if (initial.type === 'gaussian') {
      const gamma = initial.gamma ?? [100, 5][this.dimension - 1]
      this.quadratic([gamma, shared ? initial.sharedGamma : gamma]).forEach((exponent, i) => {
        // Smaller numbers count for nothing, and would slow every product down once they underflow.
        state[2 * i] = exponent < 200 ? Math.exp(-exponent) : 0
      })
    }
    if (initial.type !== 'coefficients') return state
    const places = this.indices.map(
      (members) => new Map(members.map((index, place) => [index.join(), place])),
    )
    initial.values.forEach(({ index, value }, entry) => {
      const rest = [...index]
      const position = this.sets.reduce(
        (sum, { reach }, set) =>
          sum + this.strideOf(set) * (places[set].get(rest.splice(0, reach.length).join()) ?? NaN),
        0,
      )
      if (Number.isNaN(position))
        throw new InputError({
          field: `initial.values[${entry}].index`,
          problem: 'This wave lies beyond the cut-off.',
          remedy: 'Raise the cut-off, or remove the wave.',
        })
      asComplex(value).forEach((part, i) => (state[2 * position + i] += part))
    })
    if (state.some((part) => part !== 0)) return state
    throw new InputError({
      field: 'initial.values',
      problem: 'The initial condition is zero everywhere.',
      remedy: 'Give a coefficient that is not zero.',
    })
  }

  waves(state: Float64Array, choice?: WaveChoice): PlaneWaves {
    return keepStrongest({ dimension: this.dimension, vectors: this.vectors, amplitudes: state }, choice)
  }
}
