import { panelsOf, type ChartFigure } from '@/figures/charts/chart-options'
import { axesOf } from '@/figures/field/field-scene'
import { coordinatesOf, shownValues, type GriddedFigure } from '@/figures/grid-values'
import { frameBounds, frameOf, sliceOf } from '@/figures/sampling'
import { formatCsv, type Cell } from '@/formats/writers/csv'
import type { Axis, Figure, Numbers } from '@/model/api/figure'
import type { FigureView } from '@/model/api/figure-view'
import { withUnit, type UnitSystem } from '@/model/core/units'
import { axisIndices } from '@/model/geometry/grid-cells'

type Heading = (axis: Pick<Axis, 'label' | 'unit'>) => string

interface Curve {
  name: string
  /** The axis that the curves of a figure share, and this curve's own. */
  axes: [Axis, Axis]
  values: [Numbers, Numbers]
}

/** Single precision holds seven digits, and prints with seventeen. */
const withoutFalseDigits = (values: Numbers): Numbers =>
  values instanceof Float32Array ? Array.from(values, (value) => Number(value.toPrecision(7))) : values

/** Panels share their y axis, and the curves of one plot their x axis. */
function shownCurves(figure: ChartFigure, hidden: string[]): Curve[] {
  const panels = panelsOf(figure)
  return panels.flatMap((panel) =>
    panel.series
      .filter(({ label }) => !hidden.includes(label))
      .map((series): Curve => {
        const { label } = series
        const [x, y] = [series.x, series.y].map(withoutFalseDigits)
        const namesakes = panel.series.filter((other) => other.label === label)
        const name = namesakes.length > 1 ? `${label} ${namesakes.indexOf(series) + 1}` : label
        const upright = (series.second && panel.secondY) || panels[0].y
        return panels.length > 1
          ? { name, axes: [upright, panel.x], values: [y, x] }
          : { name, axes: [panel.x, upright], values: [x, y] }
      }),
  )
}

/** What else is known at each of the shared values: an axis' own columns, and the names of its points. */
function furtherColumns({ columns = [], ticks }: Axis, shared: number[], heading: Heading): Cell[][] {
  const names = shared.map((value) => ticks?.find(({ at }) => at === value)?.label ?? null)
  return [
    ...columns.map((column) => [heading(column), ...column.values]),
    ...(names.some(Boolean) ? [['Point', ...names]] : []),
  ]
}

/** One row for each point, with one column for each quantity. */
function pointRows(curves: Curve[], heading: Heading): Cell[][] {
  const headings = [...new Set(curves.flatMap(({ axes }) => axes.map(heading)))]
  const rows = curves.flatMap(({ name, axes, values }) => {
    const sources = headings.map((text) => values[axes.map(heading).indexOf(text)] as Numbers | undefined)
    return Array.from(values[0], (_, i) => [
      name || axes[1].label,
      ...sources.map((source) => source?.[i] ?? null),
    ])
  })
  return [['Series', ...headings], ...rows]
}

/** One column for each curve if all have the same places on the shared axis; otherwise one row for each point. */
function curveRows(figure: ChartFigure, hidden: string[], heading: Heading): Cell[][] {
  const curves = shownCurves(figure, hidden)
  const shared = Array.from(curves[0]?.values[0] ?? [])
  const isShared = ({ values: [own] }: Curve) =>
    own.length === shared.length && shared.every((value, i) => value === own[i])
  if (curves.length === 0 || !curves.every(isShared)) return pointRows(curves, heading)
  const [axis] = curves[0].axes
  const columns = [
    [heading(axis), ...shared],
    ...curves.map(({ name, axes: [, { label, unit }], values }) => {
      // Panels differ in their quantity, which a curve's name alone does not tell.
      const title = figure.type === 'panels' && name ? `${name}: ${label}` : name || label
      return [heading({ label: title, unit }), ...values[1]]
    }),
    ...furtherColumns(axis, shared, heading),
  ]
  return columns[0].map((_, row) => columns.map((column) => column[row]))
}

function gridRows(figure: GriddedFigure, frame: number, heading: Heading): Cell[][] {
  const coordinates = coordinatesOf(figure.grid, frameBounds(figure, frame))
  const counts = figure.grid.shape.toReversed()
  const axes =
    figure.type === 'field' ? axesOf(figure) : [...'xyz'].map((label): Axis => ({ label, unit: 'length' }))
  const rows = Array.from(shownValues(figure, frame), (value, index) => [
    ...axisIndices(index, counts).map((position, axis) =>
      Number(coordinates[axis][position].toPrecision(12)),
    ),
    value,
  ])
  return [[...axes, figure.colour ?? { label: figure.title }].map(heading), ...rows]
}

export function figureCsv(figure: Figure, units: UnitSystem, view: FigureView = {}): string {
  const { frame, slice, hidden = [] } = view
  if (figure.type === 'volume' && slice)
    return figureCsv(sliceOf(figure, frameOf(figure, frame), slice.axis, slice.share), units)
  const heading: Heading = ({ label, unit }) => withUnit(label, unit, units)
  if (figure.type === 'table') return formatCsv([figure.columns.map(heading), ...figure.rows])
  if (figure.type === 'curves' || figure.type === 'panels')
    return formatCsv(curveRows(figure, hidden, heading))
  return formatCsv(gridRows(figure as GriddedFigure, frameOf(figure, frame), heading))
}
