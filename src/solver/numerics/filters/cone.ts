import type { Arena } from '../heap'
import { inParallel, threadCount } from '../parallel'
import convolveTask from './convolve.task'
import type { Filter } from './filter'

export interface ConeOptions {
  /** The number of cells along each of 2 or 3 axes. The first axis runs fastest in the arrays. */
  cells: readonly number[]
  /** The length of a cell along each axis. */
  spacing: readonly number[]
  radius: number
  /** Whether opposite sides touch. Otherwise the weights that fall inside are scaled to sum to 1. */
  periodic?: boolean
  /** The cosine of the angle between the first two axes, for a skew lattice. */
  skew?: number
}

/** Half of the cone's taps, for the other half mirrors them. The centre, counted twice, has half its weight. */
function tapsOf({ spacing, radius, skew = 0 }: ConeOptions, reach: number[], strides: number[]) {
  const offsets = [0]
  const weights = [radius / 2]
  for (let k = 0; k <= reach[2]; k++) {
    for (let j = -reach[1]; j <= reach[1]; j++) {
      for (let i = -reach[0]; i <= reach[0]; i++) {
        const [x, y, z] = [i * spacing[0], j * spacing[1], k * (spacing[2] ?? 0)]
        const weight = radius - Math.sqrt(x * x + 2 * skew * x * y + y * y + z * z)
        const offset = i + j * strides[1] + k * strides[2]
        if (offset <= 0 || weight <= 0) continue
        offsets.push(offset)
        weights.push(weight)
      }
    }
  }
  return { offsets, weights }
}

/** The density filter: a mean over the cells within `radius`, weighted by the radius less the distance. */
export function coneFilter(arena: Arena, options: ConeOptions): Filter {
  const { cells, spacing, radius, periodic = false, skew = 0 } = options
  const [nx, ny, nz = 1] = cells
  const count = nx * ny * nz
  const reach = [0, 1, 2].map((axis) => {
    if (axis >= cells.length) return 0
    const within = Math.floor(radius / (spacing[axis] * Math.sqrt(1 - skew ** 2)))
    return periodic ? within : Math.min(within, cells[axis] - 1)
  })
  const [width, height, depth] = [nx, ny, nz].map((length, axis) => length + 2 * reach[axis])
  const taps = tapsOf(options, reach, [1, width, width * height])
  const offsets = arena.integers(taps.offsets)
  const weights = arena.doubles(taps.weights)
  const padded = arena.doubles(width * height * depth + 8)
  const pitch = 8 * Math.ceil(nx / 8)
  const sums = arena.doubles(pitch * ny * nz)
  const rowStarts = arena.integers(ny * nz)
  for (let row = 0; row < ny * nz; row++)
    rowStarts[row] = reach[0] + width * ((row % ny) + reach[1] + height * (Math.floor(row / ny) + reach[2]))

  const shares = count * offsets.length > 2e6 ? threadCount() : 1
  const batches = Array.from({ length: shares }, (_, share): Parameters<typeof convolveTask.run>[0] => {
    const [from, to] = [share, share + 1].map((end) => Math.floor((end * ny * nz) / shares))
    return [
      to - from,
      pitch,
      rowStarts.subarray(from),
      offsets.length,
      offsets,
      weights,
      padded,
      sums.subarray(from * pitch),
    ]
  })

  function padPeriodically(values: Float64Array): void {
    const wrap = (index: number, axis: number, length: number) =>
      (((index - reach[axis]) % length) + length) % length
    for (let row = 0; row < height * depth; row++) {
      const source = nx * (wrap(row % height, 1, ny) + ny * wrap(Math.floor(row / height), 2, nz))
      for (let i = 0; i < width; i++) padded[row * width + i] = values[source + wrap(i, 0, nx)]
    }
  }

  function convolve(values: Float64Array): Float64Array {
    if (periodic) padPeriodically(values)
    else rowStarts.forEach((start, row) => padded.set(values.subarray(row * nx, (row + 1) * nx), start))
    inParallel(convolveTask, batches)
    const result = new Float64Array(count)
    for (let row = 0; row < ny * nz; row++) result.set(sums.subarray(row * pitch, row * pitch + nx), row * nx)
    return result
  }

  const totals = convolve(new Float64Array(count).fill(1))
  function divided(values: Float64Array): Float64Array {
    for (let cell = 0; cell < count; cell++) values[cell] /= totals[cell]
    return values
  }
  return {
    apply: (values) => divided(convolve(values)),
    transpose: (gradient) => convolve(divided(gradient.slice())),
  }
}
