import type { Bounds, FieldFigure, Grid, Samples, VolumeFigure } from '@/model/api/figure'
import { sampleUnit } from './colours'

type Film = FieldFigure | VolumeFigure

export const frameCount = (figure: Film): number => figure.frames?.values.length ?? 1

export function frameOf(figure: Film, wanted: number | undefined): number {
  return Math.max(0, Math.min(frameCount(figure) - 1, wanted ?? Infinity))
}

/** One frame of an array on a grid. An array that holds a single frame serves for all. */
export function frameValues(values: Samples, { shape }: Grid, frame: number): Samples {
  const length = shape.reduce((product, count) => product * count)
  const start = Math.min(frame * length, values.length - length)
  return values.subarray(start, start + length)
}

export function frameBounds(figure: Film, frame: number): Bounds {
  return figure.frames?.bounds?.[frame] ?? figure.bounds
}

/** The position among `count` values, in units of their index, of a share of the way across the grid. */
export function gridPosition(share: number, count: number, at: Grid['at']): number {
  return Math.max(0, Math.min(count - 1, at === 'nodes' ? share * (count - 1) : share * count - 0.5))
}

/** Bilinear interpolation at a column and row. Next to a blank, the nearest value is taken. */
export function interpolate(values: Samples, columns: number, column: number, row: number): number {
  const across = column % 1
  const up = row % 1
  const first = Math.floor(row) * columns + Math.floor(column)
  const right = across > 0 ? 1 : 0
  const above = up > 0 ? first + columns : first
  const lower = values[first] + across * (values[first + right] - values[first])
  const upper = values[above] + across * (values[above + right] - values[above])
  const value = lower + up * (upper - lower)
  return Number.isNaN(value) ? values[Math.round(row) * columns + Math.round(column)] : value
}

/** The value stored nearest to a point, or undefined outside the grid. */
export function valueNear(figure: FieldFigure, frame: number, point: number[]): number | undefined {
  const { grid } = figure
  const { min, max } = frameBounds(figure, frame)
  const shares = [0, 1].map((axis) => (point[axis] - min[axis]) / (max[axis] - min[axis]))
  if (!grid || shares.some((share) => share < 0 || share > 1)) return undefined
  const [column, row] = shares.map((share, axis) =>
    Math.round(gridPosition(share, grid.shape[1 - axis], grid.at)),
  )
  const value = sampleUnit(grid.values) * frameValues(grid.values, grid, frame)[row * grid.shape[1] + column]
  return Number.isNaN(value) ? undefined : value
}

/** The plane of a volume that lies `share` of the way along an axis, as a field. */
export function sliceOf(figure: VolumeFigure, frame: number, axis: number, share: number): FieldFigure {
  const { grid, bounds, name, title, colour, tiles } = figure
  const counts = grid.shape.toReversed()
  const strides = [1, counts[0], counts[0] * counts[1]]
  const [across, up] = [
    [2, 1],
    [0, 2],
    [0, 1],
  ][axis]
  const source = frameValues(figure.paint ?? grid.values, grid, frame)
  const material = frameValues(grid.values, grid, frame)
  const start = strides[axis] * Math.round(gridPosition(share, counts[axis], grid.at))
  const values = Float32Array.from({ length: counts[across] * counts[up] }, (_, i) => {
    const index =
      start + (i % counts[across]) * strides[across] + Math.floor(i / counts[across]) * strides[up]
    const isEmpty = figure.paint && sampleUnit(material) * material[index] < figure.level
    return isEmpty ? NaN : sampleUnit(source) * source[index]
  })
  const pick = (corner: number[]) => [corner[across], corner[up]]
  return {
    type: 'field',
    name,
    title,
    colour,
    tiles,
    bounds: { min: pick(bounds.min), max: pick(bounds.max) },
    x: { label: 'xyz'[across], unit: 'length' },
    y: { label: 'xyz'[up], unit: 'length' },
    grid: { shape: [counts[up], counts[across]], values, at: grid.at },
  }
}
