// Sums over a grid's neighbouring cells, with weights that are the same at opposite offsets.
import { fastLength, RealFft, sizeOf } from '../fft/fft'
import type { Arena } from '../heap'
import { inParallel, threadCount } from '../parallel'
import { multiplyEntries } from '../pointwise.wasm'
import convolveTask from './convolve.task'

/** It acts at its offset in cells and at the opposite one, so a tap with no offset counts twice. */
export interface Tap {
  offset: number[]
  weight: number
}

export interface Stencil {
  /** Along three axes, of which the first runs fastest. */
  cells: number[]
  /** The largest offset along each axis. */
  reach: number[]
  taps: Tap[]
  /** Whether opposite sides touch. Otherwise all beyond them is zero. */
  periodic: boolean
}

type Convolve = (values: Float64Array) => Float64Array

/** A transform and its inverse cost about as much, for each point, as this many taps. */
const tapsPerTransform = 80

/** A box of the given sides that holds the grid `reach` cells in from its first corner. */
function paddedBox(arena: Arena, { cells, reach, periodic }: Stencil, [width, height, depth]: number[]) {
  const [nx, ny, nz] = cells
  // The kernel reads whole groups of eight.
  const padded = arena.doubles(width * height * depth + 8)
  const rowStarts = arena.integers(ny * nz)
  for (let row = 0; row < ny * nz; row++)
    rowStarts[row] = reach[0] + width * ((row % ny) + reach[1] + height * (Math.floor(row / ny) + reach[2]))
  const wrap = (index: number, axis: number) =>
    (((index - reach[axis]) % cells[axis]) + cells[axis]) % cells[axis]

  function fill(values: Float64Array): void {
    if (!periodic) {
      rowStarts.forEach((start, row) => padded.set(values.subarray(row * nx, (row + 1) * nx), start))
      return
    }
    for (let row = 0; row < height * depth; row++) {
      const source = nx * (wrap(row % height, 1) + ny * wrap(Math.floor(row / height), 2))
      for (let i = 0; i < width; i++) padded[row * width + i] = values[source + wrap(i, 0)]
    }
  }
  return { padded, rowStarts, fill }
}

function gatherRows([nx, ny, nz]: number[], sums: Float64Array, startOf: (row: number) => number) {
  const result = new Float64Array(nx * ny * nz)
  for (let row = 0; row < ny * nz; row++) result.set(sums.subarray(startOf(row), startOf(row) + nx), row * nx)
  return result
}

export function convolveByTaps(arena: Arena, stencil: Stencil): Convolve {
  const { cells, reach, taps } = stencil
  const sides = cells.map((length, axis) => length + 2 * reach[axis])
  const { padded, rowStarts, fill } = paddedBox(arena, stencil, sides)
  const offsets = arena.integers(taps.map(({ offset: [i, j, k] }) => i + sides[0] * (j + sides[1] * k)))
  const weights = arena.doubles(taps.map(({ weight }) => weight))
  const pitch = 8 * Math.ceil(cells[0] / 8)
  const sums = arena.doubles(pitch * rowStarts.length)
  const shares = sizeOf(cells) * taps.length > 2e6 ? threadCount() : 1
  const batches = Array.from({ length: shares }, (_, share): Parameters<typeof convolveTask.run>[0] => {
    const [from, to] = [share, share + 1].map((end) => Math.floor((end * rowStarts.length) / shares))
    const shared = [taps.length, offsets, weights, padded] as const
    return [to - from, pitch, rowStarts.subarray(from), ...shared, sums.subarray(from * pitch)]
  })
  return (values) => {
    fill(values)
    inParallel(convolveTask, batches)
    return gatherRows(cells, sums, (row) => row * pitch)
  }
}

/** A transform wraps round, so one margin of zeros serves both sides. */
function transformSides({ cells, reach, periodic }: Stencil): number[] {
  return cells.map((length, axis) => fastLength(length + (periodic ? 2 : 1) * reach[axis]))
}

export function convolveByTransform(arena: Arena, stencil: Stencil): Convolve {
  const sides = transformSides(stencil)
  const { padded, rowStarts, fill } = paddedBox(arena, stencil, sides)
  const fft = new RealFft(arena, sides.slice(0, sides[2] === 1 ? 2 : 3).reverse())
  const sums = arena.doubles(fft.size)
  for (const { offset, weight } of stencil.taps) {
    for (const sign of [1, -1]) {
      const [i, j, k] = offset.map((step, axis) => (sides[axis] + sign * step) % sides[axis])
      sums[i + sides[0] * (j + sides[1] * k)] += weight
    }
  }
  const factors = arena.doubles(2 * fft.spectrumSize)
  const spectrum = arena.doubles(factors.length)
  fft.forward(sums, factors, 1)
  return (values) => {
    fill(values)
    fft.forward(padded, spectrum)
    multiplyEntries(fft.spectrumSize, factors, spectrum, spectrum)
    fft.inverse(spectrum, sums, spectrum)
    return gatherRows(stencil.cells, sums, (row) => rowStarts[row])
  }
}

/** The quicker of the two ways. */
export function convolution(arena: Arena, stencil: Stencil): Convolve {
  const byTaps = stencil.taps.length * sizeOf(stencil.cells)
  const byTransform = tapsPerTransform * sizeOf(transformSides(stencil))
  return (byTaps < byTransform ? convolveByTaps : convolveByTransform)(arena, stencil)
}
