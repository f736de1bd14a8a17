import type { FieldFigure, Peak, VolumeFigure } from '@/model/api/figure'
import { formatNumber } from '@/model/core/format'
import { unitOf, type UnitSystem } from '@/model/core/units'
import { axisIndices } from '@/model/geometry/grid-cells'
import { sampleUnit, type Palette } from '../colours'
import { coordinatesOf } from '../grid-values'
import { frameBounds, frameValues } from '../sampling'

/** The figure's own peak, or else the shown value that lies farthest beyond a clipped colour scale. */
export function markedExtreme(
  figure: FieldFigure | VolumeFigure,
  frame: number,
  palette: Palette | undefined,
  units: UnitSystem,
): Peak | undefined {
  const { grid, peak } = figure
  if (peak || !grid || !palette?.isClipped.includes(true)) return peak
  const isPainted = figure.type === 'volume' && figure.paint
  const values = frameValues(isPainted || grid.values, grid, frame)
  const cover = figure.type === 'field' ? figure.opacity : isPainted && grid.values
  const material = cover && frameValues(cover, grid, frame)
  const least = figure.type === 'field' ? 0.5 : figure.level
  const [low, high] = palette.range
  const unit = sampleUnit(values)
  let [farthest, excess] = [-1, 0]
  for (let index = 0; index < values.length; index++) {
    // The foot of a logarithmic scale is a floor for noise, so what lies under it is no extreme.
    const beyond = Math.max(unit * values[index] - high, palette.scale.log ? 0 : low - unit * values[index])
    if (!(beyond > excess) || (material && sampleUnit(material) * material[index] < least)) continue
    farthest = index
    excess = beyond
  }
  if (farthest < 0) return undefined
  const value = unit * values[farthest]
  const coordinates = coordinatesOf(grid, frameBounds(figure, frame))
  return {
    point: axisIndices(farthest, grid.shape.toReversed()).map((index, axis) => coordinates[axis][index]),
    text: `${value > high ? 'Max' : 'Min'} ${formatNumber(value, 3)} ${unitOf(palette.scale.unit, units)}`.trim(),
  }
}
