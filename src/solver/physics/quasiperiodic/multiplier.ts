import type { Doubles, Integers } from '@/solver/numerics/arena-arrays'
import type { VectorSpace } from '@/solver/numerics/eigen/rows'
import { ComplexFft, halfShape, RealFft, sizeOf } from '@/solver/numerics/fft/fft'
import { withArena, type Arena } from '@/solver/numerics/heap'
import {
  addMultiple,
  addRealProducts,
  addWeighed,
  gather,
  multiplyReals,
  scatter,
  weigh,
} from '@/solver/numerics/pointwise.wasm'
import { norm } from '@/solver/numerics/vector'
import { LiftedLattice } from './lattice'
import { largestPower } from './plane-waves'
import { rangeOf } from './sampling'

/** Whether V(−x) = V(x) on the grid. */
export function isEven(values: Float64Array, shape: readonly number[]): boolean {
  const [outer, length] = [shape.slice(0, -1), shape[shape.length - 1]]
  const mirrorRows = new LiftedLattice([], outer).sumOverAxes(
    (index, axis) => ((shape[axis] - index) % shape[axis]) * sizeOf(shape.slice(axis + 1)),
  )
  const tolerance = 1e-13 * Math.max(...rangeOf(values).map(Math.abs))
  return mirrorRows.every((mirror, row) => {
    for (let i = 0; i < length; i++) {
      if (Math.abs(values[row * length + i] - values[mirror + (i && length - i)]) > tolerance) return false
    }
    return true
  })
}

/**
 * Multiplication by a real function on the torus, acting on the Fourier coefficients at some positions of the
 * grid: a Hermitian circulant. For an even function it is real, and real transforms do half the work.
 */
export class Multiplier implements VectorSpace {
  readonly size: number
  readonly complex: boolean
  private readonly positions: Integers
  private readonly grid: Doubles
  private readonly convolve: () => void

  constructor(
    arena: Arena,
    private readonly shape: readonly number[],
    values: Float64Array,
    positions = new Int32Array(values.length).map((_, i) => i),
  ) {
    this.positions = arena.integers(positions)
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
  apply(input: Doubles, output: Doubles): void {
    const { grid, positions, size } = this
    const parts = this.complex ? 2 : 1
    if (grid.length > input.length) grid.fill(0)
    scatter(size, positions, parts, input, grid)
    this.convolve()
    gather(size, positions, parts, grid, output)
  }

  /** A vector as the whole grid's coefficients, with re and im in turn, of norm 1 and its largest entry positive. */
  spectrumOf(vector: Float64Array): Float64Array {
    const { positions, size } = this
    return withArena((arena) => {
      const entries = arena.doubles(vector)
      const [placed, turned] = [0, 1].map(() => arena.doubles(2 * sizeOf(this.shape)))
      if (this.complex) scatter(size, positions, 2, entries, placed)
      else for (let i = 0; i < size; i++) placed[2 * positions[i]] = entries[i]
      const { position, power } = largestPower(placed)
      const length = Math.sqrt(power) * norm(entries)
      addMultiple(
        placed.length / 2,
        placed[2 * position] / length,
        -placed[2 * position + 1] / length,
        placed,
        turned,
      )
      return turned.slice()
    })
  }
}

/** vector[i] *= weights[i], for a real or complex vector. */
export function weighRow(vector: Doubles, weights: Doubles): void {
  if (vector.length > weights.length) weigh(weights.length, weights, vector, vector)
  else multiplyReals(weights.length, weights, vector)
}

/** target[i] += weights[i] · vector[i], likewise. */
export function addWeighedRow(target: Doubles, weights: Doubles, vector: Doubles): void {
  const kernel = vector.length > weights.length ? addWeighed : addRealProducts
  kernel(weights.length, weights, vector, target)
}
