import type { VectorSpace } from '../numerics/eigen/rows'
import { ComplexFft, halfShape, RealFft, sizeOf } from '../numerics/fft/fft'
import type { Arena } from '../numerics/heap'
import { weigh } from '../numerics/pointwise.wasm'
import { LiftedLattice } from './lattice'
import { rangeOf } from './sampling'

/** Whether V(−x) = V(x) on the grid. */
export function isEven(values: Float64Array, shape: readonly number[]): boolean {
  const strides = shape.map((_, axis) => sizeOf(shape.slice(axis + 1)))
  const mirrors = new LiftedLattice([], shape).sumOverAxes(
    (index, axis) => ((shape[axis] - index) % shape[axis]) * strides[axis],
  )
  const tolerance = 1e-13 * Math.max(...rangeOf(values).map(Math.abs))
  for (let i = 0; i < values.length; i++)
    if (Math.abs(values[i] - values[mirrors[i]]) > tolerance) return false
  return true
}

/**
 * Multiplication by a real function on the torus, acting on the Fourier coefficients at some positions of the
 * grid: a Hermitian circulant. For an even function it is real, and real transforms do half the work.
 * Vectors are laid out as the rows of `Rows`.
 */
export class Multiplier implements VectorSpace {
  readonly size: number
  readonly complex: boolean
  private readonly grid: Float64Array
  private readonly convolve: () => void

  constructor(
    arena: Arena,
    private readonly shape: readonly number[],
    values: Float64Array,
    readonly positions = new Int32Array(values.length).map((_, i) => i),
  ) {
    this.size = positions.length
    this.complex = !isEven(values, shape)
    const grid = (this.grid = arena.doubles((this.complex ? 2 : 1) * values.length))
    if (this.complex) {
      const fft = new ComplexFft(arena, shape)
      const weights = arena.doubles(values.map((value) => value / values.length))
      this.convolve = () => {
        fft.inverse(grid)
        weigh(weights.length, weights, grid, grid)
        fft.forward(grid, grid, 1)
      }
      return
    }
    const fft = new RealFft(arena, shape)
    const [length, kept] = [shape.at(-1)!, halfShape(shape).at(-1)!]
    const weights = arena.doubles(fft.spectrumSize)
    for (let row = 0; row * length < values.length; row++)
      weights.set(values.subarray(row * length, row * length + kept), row * kept)
    const half = arena.doubles(2 * fft.spectrumSize)
    this.convolve = () => {
      fft.forward(grid, half)
      weigh(weights.length, weights, half, half)
      fft.inverse(half, grid, half)
    }
  }

  /** The output may be the input. */
  apply(input: Float64Array, output: Float64Array): void {
    const { grid, positions, size } = this
    if (grid.length > input.length) grid.fill(0)
    if (this.complex) this.scatter(input, grid)
    else for (let i = 0; i < size; i++) grid[positions[i]] = input[i]
    this.convolve()
    if (!this.complex) for (let i = 0; i < size; i++) output[i] = grid[positions[i]]
    for (let i = 0; this.complex && i < size; i++) {
      output[i] = grid[2 * positions[i]]
      output[size + i] = grid[2 * positions[i] + 1]
    }
  }

  /** A vector as the whole grid's coefficients, with re and im in turn, of norm 1 and its largest entry positive. */
  spectrumOf(vector: Float64Array): Float64Array {
    const spectrum = new Float64Array(2 * sizeOf(this.shape))
    this.scatter(vector, spectrum)
    let [sum, largest, at] = [0, 0, 0]
    for (let i = 0; i < spectrum.length; i += 2) {
      const power = spectrum[i] ** 2 + spectrum[i + 1] ** 2
      sum += power
      if (power <= largest * (1 + 1e-6)) continue
      largest = power
      at = i
    }
    const [cosine, sine] = [spectrum[at], -spectrum[at + 1]].map((part) => part / Math.sqrt(largest * sum))
    for (let i = 0; i < spectrum.length; i += 2) {
      const re = spectrum[i]
      spectrum[i] = re * cosine - spectrum[i + 1] * sine
      spectrum[i + 1] = re * sine + spectrum[i + 1] * cosine
    }
    return spectrum
  }

  private scatter(vector: Float64Array, spectrum: Float64Array): void {
    const { positions, size, complex } = this
    for (let i = 0; i < size; i++) {
      spectrum[2 * positions[i]] = vector[i]
      spectrum[2 * positions[i] + 1] = complex ? vector[size + i] : 0
    }
  }
}

/** vector[i] *= weights[i], in each half of a complex row. */
export function weighRow(vector: Float64Array, weights: Float64Array): void {
  for (let first = 0; first < vector.length; first += weights.length) {
    for (let i = 0; i < weights.length; i++) vector[first + i] *= weights[i]
  }
}

/** target[i] += weights[i] · vector[i], in each half of a complex row. */
export function addWeighedRow(target: Float64Array, weights: Float64Array, vector: Float64Array): void {
  for (let first = 0; first < vector.length; first += weights.length) {
    for (let i = 0; i < weights.length; i++) target[first + i] += weights[i] * vector[first + i]
  }
}
