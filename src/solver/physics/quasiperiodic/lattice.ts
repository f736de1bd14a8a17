import type { Projection } from '@/model/kinds/shared/quasiperiodic/projection'
import { halfShape, signedIndex, sizeOf } from '@/solver/numerics/fft/fft'
import { strongestWaves, type PlaneWaves, type WaveChoice } from './plane-waves'

/**
 * The modes of a grid on the lifted torus, in the order in which the FFT stores them: all of them, or the `half`
 * that `RealFft` keeps. A mode with an index of −N/2 has no partner −k on the grid.
 */
export class LiftedLattice {
  readonly spectrumShape: readonly number[]
  /** The number of stored modes. */
  readonly size: number

  constructor(
    readonly projection: Projection,
    readonly shape: readonly number[],
    readonly half = false,
  ) {
    this.spectrumShape = half ? halfShape(shape) : shape
    this.size = sizeOf(this.spectrumShape)
  }

  /** For each mode, `start` plus the sum over the axes of a term that depends on the mode's index there. */
  sumOverAxes(term: (index: number, axis: number) => number, start = 0): Float64Array {
    let sums = Float64Array.of(start)
    this.spectrumShape.forEach((length, axis) => {
      const terms = Float64Array.from({ length }, (_, i) => term(signedIndex(i, this.shape[axis]), axis))
      const longer = new Float64Array(sums.length * length)
      for (let outer = 0, entry = 0; outer < sums.length; outer++) {
        for (let i = 0; i < length; i++) longer[entry++] = sums[outer] + terms[i]
      }
      sums = longer
    })
    return sums
  }

  /** One component of P k + shift, for each mode. */
  component(row: number, shift = 0): Float64Array {
    return this.sumOverAxes((index, axis) => this.projection[row][axis] * index, shift)
  }

  /** Visits each line of modes along the last axis, with one component of P k + shift along it. */
  forLines(row: number, shift: number, visit: (first: number, component: Float64Array) => void): void {
    const last = this.shape.length - 1
    const starts = new LiftedLattice(this.projection, this.shape.slice(0, last)).component(row, shift)
    const steps = new LiftedLattice([[this.projection[row][last]]], [this.shape[last]], this.half).component(
      0,
    )
    const component = new Float64Array(steps.length)
    for (let line = 0; line < starts.length; line++) {
      for (let i = 0; i < steps.length; i++) component[i] = starts[line] + steps[i]
      visit(line * steps.length, component)
    }
  }

  /** |P k + shift|², for each mode. */
  squaredLengths(shift: number[] = []): Float64Array {
    const squares = new Float64Array(this.size)
    function add(first: number, component: Float64Array): void {
      for (let i = 0; i < component.length; i++) squares[first + i] += component[i] * component[i]
    }
    this.projection.forEach((_, row) => this.forLines(row, shift[row] ?? 0, add))
    return squares
  }

  indexAt(position: number): number[] {
    const index = Array<number>(this.shape.length)
    for (let axis = index.length - 1; axis >= 0; axis--) {
      index[axis] = signedIndex(position % this.spectrumShape[axis], this.shape[axis])
      position = Math.floor(position / this.spectrumShape[axis])
    }
    return index
  }

  /** Where a mode is stored, or −1 if it is off the grid or in the half that is left out. */
  positionOf(index: readonly number[]): number {
    let position = 0
    for (const [axis, length] of this.shape.entries()) {
      const place = index[axis] < 0 ? index[axis] + length : index[axis]
      if (place < 0 || place >= this.spectrumShape[axis] || signedIndex(place, length) !== index[axis])
        return -1
      position = position * this.spectrumShape[axis] + place
    }
    return position
  }

  /** Where a mode falls on a whole spectrum, its indices taken modulo the grid. */
  wrappedPosition(index: readonly number[]): number {
    return this.shape.reduce(
      (position, length, axis) => position * length + (((index[axis] % length) + length) % length),
      0,
    )
  }

  /** For each mode, how many of its indices lie at either end of their range. */
  edgeCounts(): Float64Array {
    return this.sumOverAxes((index, axis) =>
      Number(index !== 0 && (index === -(this.shape[axis] >> 1) || index === (this.shape[axis] - 1) >> 1)),
    )
  }

  /** 2 for a mode that also stands for its conjugate, and otherwise 1. */
  multiplicity(position: number): number {
    if (!this.half) return 1
    const last = this.shape.length - 1
    return (2 * (position % this.spectrumShape[last])) % this.shape[last] === 0 ? 1 : 2
  }

  /**
   * Copies a spectrum onto another grid of the same torus, cut or padded with zeros. Between real fields,
   * the modes without a partner are dropped on each axis that changes.
   */
  resample(spectrum: Float64Array, other: LiftedLattice, target: Float64Array): void {
    const places = this.sumOverAxes((index, axis) => {
      const length = Math.min(this.shape[axis], other.shape[axis])
      const unpaired = this.half && this.shape[axis] !== other.shape[axis] && 2 * index === -length
      if (2 * index >= length || 2 * index < -length || unpaired) return -Infinity
      return (index < 0 ? index + other.shape[axis] : index) * sizeOf(other.spectrumShape.slice(axis + 1))
    })
    target.fill(0)
    for (let i = 0; i < places.length; i++) {
      if (places[i] < 0) continue
      target[2 * places[i]] = spectrum[2 * i]
      target[2 * places[i] + 1] = spectrum[2 * i + 1]
    }
  }

  /** The strongest modes as plane waves. From half a spectrum, the field is the real part of their sum. */
  waves(
    spectrum: Float64Array,
    { shift = [], ...choice }: WaveChoice & { shift?: number[] } = {},
  ): PlaneWaves {
    const { projection, shape, spectrumShape } = this
    const kept = strongestWaves(spectrum.subarray(0, 2 * this.size), choice)
    const dimension = projection.length
    const vectors = new Float64Array(dimension * kept.length)
    const amplitudes = new Float64Array(2 * kept.length)
    kept.forEach((position, wave) => {
      amplitudes[2 * wave] = this.multiplicity(position) * spectrum[2 * position]
      amplitudes[2 * wave + 1] = this.multiplicity(position) * spectrum[2 * position + 1]
      for (let row = 0; row < dimension; row++) vectors[dimension * wave + row] = shift[row] ?? 0
      for (let axis = shape.length - 1; axis >= 0; axis--) {
        const index = signedIndex(position % spectrumShape[axis], shape[axis])
        for (let row = 0; row < dimension; row++)
          vectors[dimension * wave + row] += projection[row][axis] * index
        position = Math.floor(position / spectrumShape[axis])
      }
    })
    return { dimension, vectors, amplitudes, real: this.half }
  }
}
