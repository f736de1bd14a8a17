import type { Bounds } from '@/model/api/figure'
import { matrixOf, transposed } from '@/solver/numerics/dense/matrix'
import { multiplyOnThreads } from '@/solver/numerics/dense/parallel-product'
import { withArena } from '@/solver/numerics/heap'

/** The field Σ a exp(i q·r). */
export interface PlaneWaves {
  dimension: number
  /** The components of each q in turn. */
  vectors: Float64Array
  /** re and im of each a in turn. */
  amplitudes: Float64Array
  /** Whether the field is the real part of the sum, so that each wave stands for a pair ±q. */
  real?: boolean
}

export interface WaveChoice {
  /** Amplitudes below this share of the largest are dropped. */
  floor?: number
  /** And no more than this many are kept. */
  most?: number
}

/** The first entry of a complex array whose |a|² is the largest, to within rounding. */
export function largestPower(amplitudes: Float64Array): { position: number; power: number } {
  const largest = { position: 0, power: 0 }
  for (let i = 0; i < amplitudes.length; i += 2) {
    const power = amplitudes[i] * amplitudes[i] + amplitudes[i + 1] * amplitudes[i + 1]
    if (power <= largest.power * (1 + 1e-6)) continue
    largest.position = i / 2
    largest.power = power
  }
  return largest
}

function entriesAbove(amplitudes: Float64Array, power: number): number[] {
  const positions: number[] = []
  for (let i = 0; i < amplitudes.length; i += 2) {
    if (amplitudes[i] * amplitudes[i] + amplitudes[i + 1] * amplitudes[i + 1] > power) positions.push(i / 2)
  }
  return positions
}

/** The positions of the largest entries of a complex array. */
export function strongestWaves(
  amplitudes: Float64Array,
  { floor = 1e-6, most = 8000 }: WaveChoice = {},
): number[] {
  const power = (i: number) => amplitudes[2 * i] ** 2 + amplitudes[2 * i + 1] ** 2
  const kept = entriesAbove(amplitudes, floor * floor * largestPower(amplitudes).power)
  if (kept.length <= most) return kept
  // Waves as strong as the first one dropped go too, which keeps a symmetric field symmetric.
  const cut = Float64Array.from(kept, power).sort()[kept.length - most - 1] * (1 + 1e-9)
  const stronger = kept.filter((i) => power(i) > cut)
  return stronger.length > 0 ? stronger : kept.slice(0, most)
}

export function keepStrongest(waves: PlaneWaves, choice?: WaveChoice): PlaneWaves {
  const kept = strongestWaves(waves.amplitudes, choice)
  function pick(values: Float64Array, width: number): Float64Array {
    const picked = new Float64Array(width * kept.length)
    for (let i = 0; i < picked.length; i++)
      picked[i] = values[width * kept[Math.floor(i / width)] + (i % width)]
    return picked
  }
  return { ...waves, vectors: pick(waves.vectors, waves.dimension), amplitudes: pick(waves.amplitudes, 2) }
}

/** The field at one point, as re and im. */
export function valueOfWaves(
  { dimension, vectors, amplitudes, real }: PlaneWaves,
  point: number[],
): [number, number] {
  let [re, im] = [0, 0]
  for (let wave = 0; 2 * wave < amplitudes.length; wave++) {
    let phase = 0
    for (let axis = 0; axis < dimension; axis++) phase += vectors[dimension * wave + axis] * point[axis]
    re += amplitudes[2 * wave] * Math.cos(phase) - amplitudes[2 * wave + 1] * Math.sin(phase)
    im += amplitudes[2 * wave] * Math.sin(phase) + amplitudes[2 * wave + 1] * Math.cos(phase)
  }
  return [re, real ? 0 : im]
}

/** Writes re + i im, turned on by `angle` each time, to `count` entries of two rows. */
function fillTurning(
  table: Float64Array,
  reRow: number,
  imRow: number,
  count: number,
  re: number,
  im: number,
  angle: number,
): void {
  const cosine = Math.cos(angle)
  const sine = Math.sin(angle)
  for (let i = 0; i < count; i++) {
    table[reRow + i] = re
    table[imRow + i] = im
    const next = re * cosine - im * sine
    im = re * sine + im * cosine
    re = next
  }
}

const wavesAtOnce = 256

/**
 * The field at `counts` nodes along x, y and z, the outermost of them on the bounds, in C order. The exponential
 * factors by axis, so the sum is a matrix product; a line is folded into rows to the same end.
 * `im` is empty for real waves.
 */
export function sumWaves(
  waves: PlaneWaves,
  { min, max }: Bounds,
  counts: number[],
): { re: Float64Array; im: Float64Array } {
  const { dimension, vectors, amplitudes } = waves
  const steps = counts.map((count, axis) => (max[axis] - min[axis]) / Math.max(1, count - 1))
  const columns = dimension === 1 ? Math.ceil(Math.sqrt(counts[0])) : counts[0]
  const rowsPerLayer = dimension === 1 ? Math.ceil(counts[0] / columns) : counts[1]
  const layers = counts[2] ?? 1
  const rows = rowsPerLayer * layers
  const points = dimension === 1 ? counts[0] : rows * columns
  return withArena((arena) => {
    const [re, im] = [1, waves.real ? 0 : 1].map((wanted) => arena.doubles(wanted * rows * columns))
    // For each wave, two rows: re and im of its factor down the rows, and of the conjugate of that along them.
    const down = arena.doubles(2 * wavesAtOnce * rows)
    const along = arena.doubles(2 * wavesAtOnce * columns)
    const alongTurned = arena.doubles(2 * wavesAtOnce * columns)
    for (let first = 0; 2 * first < amplitudes.length; first += wavesAtOnce) {
      const count = Math.min(wavesAtOnce, amplitudes.length / 2 - first)
      for (let i = 0; i < count; i++) {
        const q = vectors.subarray(dimension * (first + i), dimension * (first + i + 1))
        const [a, b] = [amplitudes[2 * (first + i)], amplitudes[2 * (first + i) + 1]]
        const corner = q.reduce((sum, component, axis) => sum + component * min[axis], 0)
        const rowAngle = dimension === 1 ? q[0] * steps[0] * columns : q[1] * steps[1]
        for (let layer = 0; layer < layers; layer++) {
          const phase = corner + (dimension === 3 ? q[2] * steps[2] * layer : 0)
          const [cosine, sine] = [Math.cos(phase), Math.sin(phase)]
          const start = 2 * i * rows + layer * rowsPerLayer
          fillTurning(
            down,
            start,
            start + rows,
            rowsPerLayer,
            a * cosine - b * sine,
            a * sine + b * cosine,
            rowAngle,
          )
        }
        const start = 2 * i * columns
        fillTurning(along, start, start + columns, columns, 1, 0, -q[0] * steps[0])
        if (!waves.real) fillTurning(alongTurned, start, start + columns, columns, 0, 1, -q[0] * steps[0])
      }
      const left = transposed(matrixOf(down, 2 * count, rows))
      multiplyOnThreads(matrixOf(re, rows, columns), left, matrixOf(along, 2 * count, columns))
      if (!waves.real)
        multiplyOnThreads(matrixOf(im, rows, columns), left, matrixOf(alongTurned, 2 * count, columns))
    }
    return { re: re.slice(0, points), im: im.slice(0, points) }
  })
}
