import { panelsOf, type ChartFigure } from '@/figures/charts/chart-options'
import { axesOf } from '@/figures/field/field-scene'
import { coordinatesOf, shownValues, type GriddedFigure } from '@/figures/grid-values'
import { frameBounds, frameOf } from '@/figures/sampling'
import { formatCsv, type Cell } from '@/formats/writers/csv'
import type { Axis, Figure } from '@/model/api/figure'
import { withUnit, type UnitSystem } from '@/model/core/units'
import { axisIndices } from '@/model/geometry/grid-cells'

type Heading = (axis: Pick<Axis, 'label' | 'unit'>) => string

/** One column for each series if all share their x; otherwise one row for each point. */
function curveRows(figure: ChartFigure, heading: Heading): Cell[][] {
  const panels = panelsOf(figure)
  const curves = panels.flatMap((panel) =>
    panel.series.map((series) => {
      const namesakes = panel.series.filter(({ label }) => label === series.label)
      const name = namesakes.length > 1 ? `${series.label} ${namesakes.indexOf(series) + 1}` : series.label
      const axis = (series.second && panel.secondY) || panel.y
      return { ...series, name: heading({ label: name || axis.label, unit: axis.unit }) }
    }),
  )
  const first = Array.from(curves[0]?.x ?? [])
  const xHeading = panels.map((panel) => heading(panel.x)).join(' or ')
  if (curves.every(({ x }) => x.length === first.length && first.every((value, i) => value === x[i]))) {
    return [
      [xHeading, ...curves.map(({ name }) => name)],
      ...first.map((x, i) => [x, ...curves.map(({ y }) => y[i])]),
    ]
  }
  const points = curves.flatMap(({ name, x, y }) => Array.from(x, (value, i) => [name, value, y[i]]))
  return [['Series', xHeading, heading(panels[0].y)], ...points]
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

export function figureCsv(figure: Figure, units: UnitSystem, frame?: number): string {
  const heading: Heading = ({ label, unit }) => withUnit(label, unit, units)
  if (figure.type === 'table') return formatCsv([figure.columns.map(heading), ...figure.rows])
  if (figure.type === 'curves' || figure.type === 'panels') return formatCsv(curveRows(figure, heading))
  return formatCsv(gridRows(figure as GriddedFigure, frameOf(figure, frame), heading))
}
