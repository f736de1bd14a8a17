// A part's grid of material, made ready for cutting.
import { trueValues } from '@/figures/grid-values'
import { sides } from '@/model/api/export-options'
import type { Part } from '@/model/api/result'
import { axisIndices } from '@/model/geometry/grid-cells'
import { findPieces } from '@/solver/mesh/pieces'

function resampled(part: Part, counts: number[], sourceOf: (indices: number[]) => number[]): Part['grid'] {
  const [columns, rows] = part.grid.shape.toReversed()
  const values = Float64Array.from({ length: counts.reduce((a, b) => a * b) }, (_, index) => {
    const [i, j, k = 0] = sourceOf(axisIndices(index, counts))
    return part.grid.values[i + columns * (j + rows * k)]
  })
  return { ...part.grid, shape: counts.toReversed(), values }
}

/** The whole of which the part is a half, with `side` as the plane of symmetry. */
export function mirrored(part: Part, side: (typeof sides)[number]): Part {
  const [axis, isUpper] = [sides.indexOf(side) >> 1, sides.indexOf(side) % 2 === 1]
  const counts = part.grid.shape.toReversed()
  const count = counts[axis]
  const whole = part.grid.at === 'nodes' ? 2 * count - 1 : 2 * count
  const grid = resampled(part, counts.with(axis, whole), (indices) => {
    const fromEnd = Math.min(indices[axis], whole - 1 - indices[axis])
    return indices.with(axis, isUpper ? fromEnd : count - 1 - fromEnd)
  })
  const { min, max } = part.bounds
  const span = max[axis] - min[axis]
  const bounds = isUpper
    ? { min, max: max.with(axis, max[axis] + span) }
    : { min: min.with(axis, min[axis] - span), max }
  return { ...part, grid, bounds }
}

/** Repeats a periodic part along x and y. */
export function tiled(part: Part, repeats: number[]): Part {
  const shared = part.grid.at === 'nodes' ? 1 : 0
  const periods = part.grid.shape.toReversed().map((count) => count - shared)
  const counts = periods.map((period, axis) => period * (repeats[axis] ?? 1) + shared)
  const grid = resampled(part, counts, (indices) => indices.map((index, axis) => index % periods[axis]))
  const { min, max } = part.bounds
  return {
    ...part,
    grid,
    bounds: { min, max: min.map((low, axis) => low + (repeats[axis] ?? 1) * (max[axis] - low)) },
  }
}

/** A light blur by (⅛, ¾, ⅛) along each axis, which rounds the grid's stairs and keeps the amount of material. */
export function smoothed(part: Part): Part {
  let values = trueValues(part.grid.values).map((value) => value || 0)
  let stride = 1
  for (const count of part.grid.shape.toReversed()) {
    const step = stride
    values = values.map((value, index, all) => {
      const position = Math.floor(index / step) % count
      const before = position > 0 ? all[index - step] : value
      const after = position < count - 1 ? all[index + step] : value
      return 0.75 * value + 0.125 * (before + after)
    })
    stride *= count
  }
  return { ...part, grid: { ...part.grid, values } }
}

/** The area or volume of the material. */
export function amountOf({ grid, bounds }: Part): number {
  const counts = grid.shape.toReversed()
  const onNodes = grid.at === 'nodes'
  const cell = counts.reduce(
    (size, count, axis) => (size * (bounds.max[axis] - bounds.min[axis])) / (count - Number(onNodes)),
    1,
  )
  let sum = 0
  grid.values.forEach((value, index) => {
    const borders = onNodes
      ? axisIndices(index, counts).filter((i, axis) => i === 0 || i === counts[axis] - 1).length
      : 0
    sum += value / 2 ** borders
  })
  return cell * sum
}

/** The level at which `measure`, which falls as the level rises, gives `target`. */
export function levelKeeping(target: number, measure: (level: number) => number, tolerance: number): number {
  let [low, high, level] = [0.04, 0.96, 0.5]
  let previous: [number, number] | undefined
  for (let round = 0; round < 14; round++) {
    const excess = measure(level) - target
    if (Math.abs(excess) <= tolerance * target) break
    if (excess > 0) low = level
    else high = level
    const secant = previous ? level - (excess * (level - previous[0])) / (excess - previous[1]) : NaN
    previous = [level, excess]
    level = secant > low && secant < high ? secant : (low + high) / 2
  }
  return level
}

/** The loads from which no material at this level leads to a support. */
export function strandedLoads({ grid, bounds, loads = [], supports = [] }: Part, level: number): number[][] {
  if (supports.length === 0) return []
  const { labels } = findPieces(
    Uint8Array.from(grid.values, (value) => Number(value >= level)),
    grid.shape,
  )
  const counts = grid.shape.toReversed()
  const piecesNear = (point: number[]) => {
    const near = counts.map((count, axis) => {
      const position = (count * (point[axis] - bounds.min[axis])) / (bounds.max[axis] - bounds.min[axis])
      return [-1, 0, 1].map((shift) => Math.max(0, Math.min(count - 1, Math.floor(position + shift))))
    })
    const rows = (near[2] ?? [0]).flatMap((k) => near[1].map((j) => j + counts[1] * k))
    return rows
      .flatMap((row) => near[0].map((i) => labels[i + counts[0] * row]))
      .filter((label) => label >= 0)
  }
  const held = new Set(supports.flatMap(piecesNear))
  return loads.filter((load) => !piecesNear(load).some((label) => held.has(label)))
}
