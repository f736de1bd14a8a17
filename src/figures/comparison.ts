// The same figure of several runs, made comparable by eye.
import type { Axis, CurvesFigure, FieldFigure, Figure, VolumeFigure } from '@/model/api/figure'
import { axisRange, type Range } from './charts/chart-axes'
import { Palette } from './colours'
import { defaultMagnification } from './field/field-raster'
import { lightTheme } from './theme'

const union = (ranges: Range[]): Range => [
  Math.min(...ranges.map(([low]) => low)),
  Math.max(...ranges.map(([, high]) => high)),
]

function colourRange(figure: FieldFigure | VolumeFigure): Range {
  const values =
    figure.type === 'volume'
      ? (figure.paint ?? figure.grid.values)
      : (figure.grid?.values ?? (figure.strokes ?? []).map(({ value }) => value ?? NaN))
  return new Palette(figure.colour!, values, lightTheme).range
}

function withOneColourScale(figures: (FieldFigure | VolumeFigure)[]): Figure[] {
  if (figures.some(({ colour }) => !colour || colour.categories)) return figures
  const range = union(figures.map(colourRange))
  const deformed = figures.filter((figure) => figure.type === 'field' && figure.displacement) as FieldFigure[]
  const shared = deformed.length ? { magnification: Math.min(...deformed.map(defaultMagnification)) } : {}
  return figures.map((figure) => ({ ...figure, ...shared, colour: { ...figure.colour!, range } }))
}

function withOneAxis(figures: CurvesFigure[]): Figure[] {
  const heights = ({ series, rules = [] }: CurvesFigure) => [
    ...series.filter(({ second }) => !second).map(({ y }) => y),
    rules.filter(({ axis }) => axis === 'y').map(({ at }) => at),
  ]
  const range = union(figures.map((figure) => axisRange(figure.y, heights(figure), true)))
  return figures.map((figure) => ({ ...figure, y: { ...figure.y, range } satisfies Axis }))
}

/** Fields get one colour scale and one magnification, and curves one y axis. */
export function onOneScale(figures: Figure[]): Figure[] {
  if (figures.every((figure) => figure.type === 'curves')) return withOneAxis(figures)
  if (figures.every((figure) => figure.type === 'field' || figure.type === 'volume'))
    return withOneColourScale(figures)
  return figures
}
