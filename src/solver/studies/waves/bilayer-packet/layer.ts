import { cellOf, reciprocalOf } from '@/model/kinds/bilayer-packet/layers'
import type { BilayerInput } from '@/model/kinds/bilayer-packet/schema'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import { hermitianEigen } from '@/solver/numerics/dense/eigen'
import { blockOf, matrixOf, transposed, zeroMatrix, type Matrix } from '@/solver/numerics/dense/matrix'
import { multiplyOnThreads } from '@/solver/numerics/dense/parallel-product'
import { fastLength } from '@/solver/numerics/fft/fft'
import { withArena, type Arena } from '@/solver/numerics/heap'
import { multiplyEntries } from '@/solver/numerics/pointwise.wasm'
import { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'
import { spectrumOfModes } from '@/solver/physics/quasiperiodic/mode-list'
import { sampleComplex } from '@/solver/physics/quasiperiodic/sampling'
import { multiplesOf, spectrumOf } from '@/solver/physics/quasiperiodic/torus'
import { phaseFactors } from '../time-steps'
import { boxOf, usesBox, type Basis } from './basis'

/** The Fourier coefficients of a layer's potential, from a grid of this shape on its cell. */
export function potentialSpectrum(
  input: BilayerInput,
  index: number,
  shape: number[],
): { lattice: LiftedLattice; spectrum: Float64Array } {
  const layer = input.layers[index]
  const lattice = new LiftedLattice(reciprocalOf(input, layer), shape)
  if (typeof layer.potential !== 'string')
    return { lattice, spectrum: spectrumOfModes(layer.potential, shape, usesBox(input) ? 'fold' : 'cut') }
  const cell = cellOf(input, layer)
  const coordinate = (axis: number) => ({
    terms: cell.map((vector, j) => multiplesOf((vector[axis] ?? 0) / shape[j], shape[j])),
  })
  const values = sampleComplex(
    layer.potential,
    { shape, variables: { x: coordinate(0), y: coordinate(1) } },
    `layers[${index}].potential`,
  )
  return { lattice, spectrum: spectrumOf(values, shape) }
}

/**
 * A complex matrix M as the real one of twice the size that multiplies rows of re and im in turn from the right:
 * x ↦ x M.
 */
function realForm(arena: Arena, entries: Float64Array, size: number): Matrix {
  const matrix = zeroMatrix(arena, 2 * size, 2 * size)
  for (let i = 0; i < size; i++) {
    const [upper, lower] = [0, 1].map((half) => matrix.data.subarray((2 * i + half) * 2 * size))
    for (let j = 0; j < 2 * size; j += 2) {
      upper[j] = lower[j + 1] = entries[2 * i * size + j]
      upper[j + 1] = entries[2 * i * size + j + 1]
      lower[j] = -upper[j + 1]
    }
  }
  return matrix
}

/**
 * A layer's potential 𝒱. It couples the waves that differ only in the layer's own index and any shared one: a
 * fibre of the state. Gathered, the fibres are the rows of a matrix, so that one product treats them all.
 */
export class LayerOperator {
  /** The waves in a fibre, and the number of fibres. */
  readonly size: number
  readonly fibres: number
  /** The place in the state of each gathered entry. */
  readonly order: Int32Array
  /** 𝒱 on a fibre, by rows, with re and im in turn. */
  readonly matrix: Float64Array
  readonly spectrum: Float64Array
  readonly shape: number[]
  readonly rows: Matrix
  private readonly products: Matrix
  private readonly potential: Matrix
  private eigen?: { values: Float64Array; vectors: Doubles }

  constructor(
    private readonly arena: Arena,
    input: BilayerInput,
    basis: Basis,
    index: number,
  ) {
    const sets = input.shared ? [index, basis.sets.length - 1] : [index]
    const members = sets.reduce(
      (joined, set) =>
        joined.flatMap(({ index, offset }) =>
          basis.indices[set].map((own, i) => ({
            index: [...index, ...own],
            offset: offset + i * basis.strideOf(set),
          })),
        ),
      [{ index: [] as number[], offset: 0 }],
    )
    const size = (this.size = members.length)
    this.fibres = basis.size / size
    this.order = new Int32Array(basis.size)
    for (let base = 0, filled = 0; base < basis.size; base++) {
      if (sets.some((set) => Math.floor(base / basis.strideOf(set)) % basis.counts[set] > 0)) continue
      for (const { offset } of members) this.order[filled++] = base + offset
    }

    // The matrix form needs the coefficient of every difference of indices; the FFT form wraps them round.
    const box = sets.flatMap((set) => boxOf(basis.sets[set]))
    this.shape = usesBox(input)
      ? box
      : box.map((length) => fastLength(Math.max(64, (box.length === 1 ? 8 : 3) * length)))
    const { lattice, spectrum } = potentialSpectrum(input, index, this.shape)
    this.spectrum = spectrum
    this.matrix = new Float64Array(2 * size * size)
    const transpose = new Float64Array(2 * size * size)
    members.forEach((row, i) =>
      members.forEach((column, j) => {
        const position = lattice.wrappedPosition(row.index.map((entry, axis) => entry - column.index[axis]))
        for (const part of [0, 1])
          this.matrix[2 * (i * size + j) + part] = transpose[2 * (j * size + i) + part] =
            spectrum[2 * position + part]
      }),
    )
    this.potential = realForm(arena, transpose, size)
    this.rows = zeroMatrix(arena, this.fibres, 2 * size)
    this.products = zeroMatrix(arena, this.fibres, 2 * size)
  }

  /** Copies the chosen fibres of the state, or all, into `rows`. */
  gather(state: Float64Array, fibres?: number[]): void {
    const { data } = this.rows
    this.forEntries(fibres, (entry, place) => {
      data[entry] = state[place]
      data[entry + 1] = state[place + 1]
    })
  }

  scatter(gathered: Float64Array, state: Float64Array): void {
    this.forEntries(undefined, (entry, place) => {
      state[place] = gathered[entry]
      state[place + 1] = gathered[entry + 1]
    })
  }

  /** target += factor · 𝒱 state, on the chosen fibres or on all. */
  addPotential(state: Float64Array, factor: number, target: Float64Array, fibres?: number[]): void {
    const products = this.multiply(state, this.potential, fibres)
    this.forEntries(fibres, (entry, place) => {
      target[place] += factor * products[entry]
      target[place + 1] += factor * products[entry + 1]
    })
  }

  /** The map state ← exp(−i time 𝒱) state, formed once from the eigenvectors. */
  flow(time: number): (state: Float64Array) => void {
    const { size, arena } = this
    const { values, vectors } = (this.eigen ??= hermitianEigen(arena, arena.doubles(this.matrix), size))
    const exponential = zeroMatrix(arena, 2 * size, 2 * size)
    withArena((scratch) => {
      const factors = phaseFactors(values, time)
      const spread = scratch
        .doubles(2 * size * size)
        .map((_, i) => factors[2 * Math.floor(i / (2 * size)) + (i & 1)])
      const turned = scratch.doubles(spread)
      multiplyEntries(size * size, vectors, turned, turned)
      multiplyOnThreads(
        exponential,
        transposed(realForm(scratch, vectors, size)),
        realForm(scratch, turned, size),
      )
    })
    return (state) => this.scatter(this.multiply(state, exponential), state)
  }

  private multiply(state: Float64Array, matrix: Matrix, fibres?: number[]): Float64Array {
    const count = fibres?.length ?? this.fibres
    const products = this.products.data.subarray(0, 2 * this.size * count).fill(0)
    this.gather(state, fibres)
    multiplyOnThreads(
      matrixOf(products, count, 2 * this.size),
      blockOf(this.rows, 0, 0, count, 2 * this.size),
      matrix,
    )
    return products
  }

  /** Visits each complex entry, with its offsets among the gathered doubles and among the state's. */
  private forEntries(fibres: number[] | undefined, visit: (entry: number, place: number) => void): void {
    const { order, size } = this
    for (let row = 0; row < (fibres?.length ?? this.fibres); row++) {
      const first = (fibres ? fibres[row] : row) * size
      for (let i = 0; i < size; i++) visit(2 * (row * size + i), 2 * order[first + i])
    }
  }
}
