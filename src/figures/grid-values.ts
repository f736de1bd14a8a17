import type { Bounds, FieldFigure, Grid, Samples, VolumeFigure } from '@/model/api/figure'
import { sampleUnit } from './colours'
import { frameValues } from './sampling'

export type GriddedFigure = (FieldFigure | VolumeFigure) & { grid: Grid }

export function trueValues(values: Samples): Float64Array {
  const unit = sampleUnit(values)
  return Float64Array.from(values, (value) => unit * value)
}

/** The values that a figure shows in colour, in one frame. */
export function shownValues(figure: GriddedFigure, frame: number): Float64Array {
  const values = (figure.type === 'volume' && figure.paint) || figure.grid.values
  return trueValues(frameValues(values, figure.grid, frame))
}

/** The coordinates of a grid's values, for x, y and z in turn. */
export function coordinatesOf({ shape, at }: Pick<Grid, 'shape' | 'at'>, { min, max }: Bounds): number[][] {
  return shape.toReversed().map((count, axis) => {
    const shareOf = (i: number) => (at === 'nodes' ? i / Math.max(1, count - 1) : (i + 0.5) / count)
    return Array.from({ length: count }, (_, i) => min[axis] + shareOf(i) * (max[axis] - min[axis]))
  })
}
