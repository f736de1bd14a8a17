// Between a chart's pixels and its values. On a logarithmic axis, the projection works on the logarithm.
import type { Chart } from '@/figures/charts/chart-options'
import { Projection } from '@/figures/projection'
import type { Axis, Bounds, CurvesFigure, Series } from '@/model/api/figure'
import type { Point } from '@/model/geometry/schema'

type Plot = Chart['plots'][number]
const scaled = (value: number, axis: Axis) => (axis.log ? Math.log10(value) : value)

export function projectionOf(
  { box, view, secondRange }: Plot,
  panel: CurvesFigure,
  isSecond = false,
): Projection {
  const y = (isSecond && panel.secondY) || panel.y
  const [bottom, top] = (isSecond && secondRange) || [view.min[1], view.max[1]]
  const corner = (across: number, up: number) => [scaled(across, panel.x), scaled(up, y)]
  return new Projection(box, { min: corner(view.min[0], bottom), max: corner(view.max[0], top) })
}

export function fromPlotScale({ min, max }: Bounds, { x, y }: CurvesFigure): Bounds {
  const plain = (corner: number[]) => corner.map((value, axis) => ([x, y][axis].log ? 10 ** value : value))
  return { min: plain(min), max: plain(max) }
}

/** The point of any shown series that is nearest to a pixel, if one is near. */
export function nearestPoint(
  plot: Plot,
  panel: CurvesFigure,
  [x, y]: Point,
  isShown: (label: string) => boolean,
) {
  let nearest: { series: Series; index: number; at: Point } | undefined
  let least = 60
  for (const series of panel.series.filter(({ label }) => isShown(label))) {
    const projection = projectionOf(plot, panel, series.second)
    const yAxis = (series.second && panel.secondY) || panel.y
    for (let index = 0; index < series.x.length; index++) {
      const at = projection.toScreen([scaled(series.x[index], panel.x), scaled(series.y[index], yAxis)])
      const distance = Math.hypot(at[0] - x, at[1] - y)
      if (!(distance < least)) continue
      least = distance
      nearest = { series, index, at }
    }
  }
  return nearest
}
