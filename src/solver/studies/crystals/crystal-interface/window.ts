// The field on any window of space. Beyond the slab it is that of the crystals.
import type { Bounds, Figure } from '@/model/api/figure'
import type { StoredArray } from '@/model/api/result'
import type { InterfaceInput } from '@/model/kinds/crystal-interface/schema'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import { matrixOf, multiply, transposed } from '@/solver/numerics/dense/matrix'
import { withArena } from '@/solver/numerics/heap'
import { keepStrongest, sumWaves, type PlaneWaves } from '@/solver/physics/quasiperiodic/plane-waves'
import { rangeOf } from '@/solver/physics/quasiperiodic/sampling'
import {
  nodeCounts,
  nodesAlong,
  wavesFromArray,
  wavesToArray,
} from '@/solver/physics/quasiperiodic/wave-figures'
import { legendreTable } from './basis'
import type { Grain } from './grain'
import type { Slab } from './slab'

/** The arrays that a run keeps. φ = Re Σ coefficients[j, k] Pⱼ(x/L) exp(i frequencies[k]·(y, z)). */
export type Solution = Record<'coefficients' | 'frequencies' | 'left' | 'right', StoredArray>

export function planeWavesOf({ waves }: Grain, most = 1200): PlaneWaves {
  const vectors = Float64Array.from(waves.flatMap(({ vector }) => vector))
  const amplitudes = Float64Array.from(waves.flatMap(({ re, im }) => [re, im]))
  return keepStrongest({ dimension: 3, vectors, amplitudes, real: true }, { floor: 1e-5, most })
}

export function solutionOf(slab: Slab, y: Doubles, grains: Grain[]): Solution {
  const { count, vectors } = slab.modes
  const data = slab.expand('value', y).slice()
  for (let row = 0; row < data.length; row += 2 * count) {
    for (let i = row + 2; i < row + 2 * count; i++) data[i] *= Math.SQRT2
  }
  const [left, right] = grains.map((grain) => wavesToArray(planeWavesOf(grain)))
  return {
    coefficients: { shape: [slab.rows + 8, count], data, complex: true },
    frequencies: { shape: [count, 2], data: Float64Array.from(vectors.flat()) },
    left,
    right,
  }
}

/** The mean square of each mode's profile. */
export function modePowers({ coefficients: { shape, data } }: Solution): Float64Array {
  const powers = new Float64Array(shape[1])
  for (let i = 0; i < data.length; i++) powers[(i >> 1) % shape[1]] += data[i] * data[i]
  return powers
}

/** The profiles of some modes at some points ξ, shaped (points, modes) and complex. */
export function profilesAt(
  { coefficients: { shape, data } }: Solution,
  modes: number[],
  points: ArrayLike<number>,
): Float64Array {
  const [degrees, count] = shape
  return withArena((arena) => {
    const chosen = arena.doubles(2 * degrees * modes.length)
    for (let j = 0, entry = 0; j < degrees; j++) {
      for (const mode of modes) {
        chosen[entry++] = data[2 * (j * count + mode)]
        chosen[entry++] = data[2 * (j * count + mode) + 1]
      }
    }
    return multiply(
      arena,
      legendreTable(arena, points, degrees),
      matrixOf(chosen, degrees, 2 * modes.length),
    ).data.slice()
  })
}

/** Values at nodes in C order, for bounds and counts in x, y and z. */
export function sampleField(
  solution: Solution,
  halfLength: number,
  bounds: Bounds,
  counts: number[],
): Float32Array {
  const [xs, ys, zs] = counts.map((count, axis) =>
    count > 1 ? nodesAlong(bounds.min[axis], bounds.max[axis], count) : [bounds.min[axis]],
  )
  const powers = modePowers(solution)
  const floor = 1e-9 * rangeOf(powers)[1]
  const modes = [...powers.keys()]
    .filter((mode) => powers[mode] >= floor)
    .sort((a, b) => powers[b] - powers[a])
    .slice(0, 500)
  const profiles = profilesAt(
    solution,
    modes,
    Float64Array.from(xs, (x) => Math.max(-1, Math.min(1, x / halfLength))),
  )
  const frequencies = solution.frequencies.data
  const lines = ys.length * zs.length
  const values = withArena((arena) => {
    const waves = arena.doubles(2 * lines * modes.length)
    for (let line = 0, entry = 0; line < lines; line++) {
      for (const mode of modes) {
        const phase =
          frequencies[2 * mode] * ys[line % ys.length] +
          frequencies[2 * mode + 1] * zs[Math.floor(line / ys.length)]
        waves[entry++] = Math.cos(phase)
        waves[entry++] = -Math.sin(phase)
      }
    }
    const across = transposed(matrixOf(arena.doubles(profiles), xs.length, 2 * modes.length))
    return Float32Array.from(multiply(arena, matrixOf(waves, lines, 2 * modes.length), across).data)
  })
  for (const [sign, grain] of [
    [-1, solution.left],
    [1, solution.right],
  ] as const) {
    const isBeyond = (x: number) => sign * x > halfLength * (1 + 1e-12)
    if (!isBeyond(xs[0]) && !isBeyond(xs[xs.length - 1])) continue
    const { re } = sumWaves(wavesFromArray(grain, true), bounds, counts)
    for (let i = 0; i < values.length; i++) if (isBeyond(xs[i % xs.length])) values[i] = re[i]
  }
  return values
}

export type Sampler = (bounds: Bounds, counts: number[]) => Float32Array

const colour = { label: 'φ', map: 'sequential' as const }

/** Up to ten wavelengths on each side of the boundary, and three quarters of that along it. */
export function windowOf({ window: { center = [], size }, halfLength }: InterfaceInput): Bounds {
  const half = size ? size / 2 : Math.min(halfLength, 20 * Math.PI)
  const halves = [half, size ? half : 0.75 * half, size ? half : 0.75 * half]
  const corner = (sign: number) => halves.map((each, axis) => (center[axis] ?? 0) + sign * each)
  return { min: corner(-1), max: corner(1) }
}

/** The plane of x and y, or that of the boundary itself, through the middle of a window. */
export function planeFigure(sample: Sampler, window: Bounds, name: 'field' | 'section', nodes = 401) {
  const axes = name === 'field' ? [0, 1] : [1, 2]
  const middle = window.min.map((low, axis) => (low + window.max[axis]) / 2)
  const bounds = { min: axes.map((axis) => window.min[axis]), max: axes.map((axis) => window.max[axis]) }
  const counts = nodeCounts(bounds, nodes)
  const flat = (corner: number[]) => corner.map((entry, axis) => (axes.includes(axis) ? entry : middle[axis]))
  const values = sample(
    { min: flat(window.min), max: flat(window.max) },
    name === 'field' ? [...counts, 1] : [1, ...counts],
  )
  return {
    type: 'field' as const,
    name,
    title: name === 'field' ? 'The boundary' : 'The plane of the boundary',
    bounds,
    x: { label: 'xyz'[axes[0]] },
    y: { label: 'xyz'[axes[1]] },
    grid: { shape: counts.toReversed(), values, at: 'nodes' as const },
    colour,
  }
}

/** The middle of a window in space, four wavelengths long. */
export function volumeFigure(sample: Sampler, { window }: InterfaceInput): Figure {
  const halves = [4, 2.5, 2.5].map((count) => (window.size ? window.size / 2 : count * Math.PI))
  const corner = (sign: number) => halves.map((half, axis) => (window.center?.[axis] ?? 0) + sign * half)
  const bounds = { min: corner(-1), max: corner(1) }
  const counts = nodeCounts(bounds, 73)
  const values = sample(bounds, counts)
  const grid = { shape: counts.toReversed(), values, at: 'nodes' as const }
  return {
    type: 'volume',
    name: 'volume',
    title: 'The boundary in space',
    bounds,
    grid,
    colour,
    level: 0.25 * rangeOf(values)[1],
  }
}
