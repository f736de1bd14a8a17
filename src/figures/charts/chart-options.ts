// Curves as ECharts options, for the window and for exports. Labels go through functions, never through
// ECharts' templates, so that users' text stays text.
import type { EChartsOption, SeriesOption, XAXisComponentOption, YAXisComponentOption } from 'echarts'
import type { Axis, Bounds, CurvesFigure, PanelsFigure, Series } from '@/model/api/figure'
import { formatNumber } from '@/model/core/format'
import { withUnit } from '@/model/core/units'
import { legendHeight } from '../axes'
import { extentOf } from '../colours'
import type { Box } from '../projection'
import type { SceneOptions } from '../scene'
import { powerTicks, roundStep, roundTicks, tickText } from '../ticks'

export type ChartFigure = CurvesFigure | PanelsFigure

export const panelsOf = (figure: ChartFigure): CurvesFigure[] =>
  figure.type === 'panels' ? figure.panels : [figure]

const sideAxisWidth = 58

/** A range that holds all values. `rounded` widens it to round numbers. */
function rangeOf(axis: Axis, values: Series['x'][], rounded: boolean): [number, number] {
  if (axis.range) return [...axis.range]
  const extents = values.map(extentOf)
  const low = extents.reduce(
    (least, extent) => Math.min(least, axis.log ? extent.lowestPositive : extent.low),
    Infinity,
  )
  const high = extents.reduce((most, extent) => Math.max(most, extent.high), -Infinity)
  if (!(high >= low)) return axis.log ? [0.1, 10] : [0, 1]
  if (axis.log) {
    const bottom = Math.floor(Math.log10(Math.max(low, 1e-30 * high)))
    return [10 ** bottom, 10 ** Math.max(bottom + 1, Math.ceil(Math.log10(high)))]
  }
  const size = Math.max(-low, high)
  if (high - low <= 1e-7 * size) return size ? [low - 0.05 * size, high + 0.05 * size] : [-1, 1]
  const step = roundStep((high - low) / 6)
  return rounded ? [step * Math.floor(low / step + 1e-6), step * Math.ceil(high / step - 1e-6)] : [low, high]
}

function axisOption(
  axis: Axis,
  [min, max]: [number, number],
  { theme, units, bare }: SceneOptions,
  count = 6,
) {
  const { ticks } = axis
  const customValues =
    ticks?.map(({ at }) => at) ?? (axis.log && max > 30 * min ? powerTicks : roundTicks)(min, max, count)
  const nameOf = (value: number) => ticks?.find(({ at }) => Math.abs(at - value) <= 1e-6 * (max - min))?.label
  return {
    type: axis.log ? 'log' : 'value',
    show: !bare,
    min,
    max,
    // The ticks are our own. Left to find its own, ECharts can fail on rounding at the ends.
    interval: axis.log ? 1 : (max - min) / 4,
    name: withUnit(axis.label, axis.unit, units),
    nameLocation: 'middle',
    nameMoveOverlap: false,
    nameTextStyle: { color: theme.ink, fontSize: 12 },
    axisLine: { show: true, onZero: false, lineStyle: { color: theme.faint } },
    axisTick: { show: true, customValues },
    axisLabel: {
      color: ticks ? theme.ink : theme.muted,
      customValues,
      hideOverlap: true,
      formatter: (value: number) => nameOf(value) ?? tickText(value),
    },
    splitLine: { show: !ticks, lineStyle: { color: theme.gridLine } },
  }
}

function seriesOption(series: Series, panel: CurvesFigure, color: string): SeriesOption {
  const { style = 'line', weights } = series
  const y = series.second && panel.secondY ? panel.secondY : panel.y
  const shown = (value: number, axis: Axis) =>
    Number.isFinite(value) && (!axis.log || value > 0) ? value : NaN
  const points = Array.from(series.x, (x, i) => [shown(x, panel.x), shown(series.y[i], y)])
  const common = { name: series.label, color, silent: true, emphasis: { disabled: true } }
  if (style === 'bars') return { ...common, type: 'bar', data: points, barMaxWidth: 40 }
  if (style === 'points') {
    const data = weights ? points.map((value, i) => ({ value, itemStyle: { opacity: weights[i] } })) : points
    const symbolSize = points.length > 300 ? 3.5 : 6.5
    return { ...common, type: 'scatter', data, symbolSize, itemStyle: { opacity: 1 }, progressive: 0 }
  }
  return {
    ...common,
    type: 'line',
    data: points,
    symbol: style === 'line-points' || points.length === 1 ? 'circle' : 'none',
    symbolSize: 6,
    lineStyle: { width: 1.7, type: style === 'dashed' ? 'dashed' : 'solid' },
  }
}

/** An empty series that carries a panel's shaded ranges and its lines. */
function annotations(
  panel: CurvesFigure,
  colourOf: (label?: string) => string,
  options: SceneOptions,
): SeriesOption {
  const { theme, bare } = options
  const { spans = [], rules = [] } = panel
  const at = (axis: 'x' | 'y', value: number) => (axis === 'x' ? { xAxis: value } : { yAxis: value })
  const caption = (text?: string) => ({
    show: Boolean(text) && !bare,
    formatter: () => text ?? '',
    fontSize: 11,
  })
  const named = (panel.x.ticks ?? []).map((tick) => ({
    xAxis: tick.at,
    label: caption(),
    lineStyle: { type: 'solid' as const, color: theme.faint, width: 0.6 },
  }))
  const lines = rules.map((rule) => ({
    ...at(rule.axis, rule.at),
    label: { ...caption(rule.label), position: 'insideEndTop' as const, color: theme.muted },
    lineStyle: { color: theme.muted, width: 1 },
  }))
  return {
    type: 'line',
    data: [],
    silent: true,
    markLine: { symbol: 'none', silent: true, precision: 14, data: [...named, ...lines] },
    markArea: {
      silent: true,
      data: spans.map((span) => [
        {
          ...at(span.axis, span.from),
          itemStyle: { color: colourOf(span.series), opacity: 0.16 },
          label: {
            ...caption(span.label),
            position: span.axis === 'x' ? 'insideTop' : 'inside',
            color: theme.ink,
            opacity: 1,
          },
        },
        at(span.axis, span.to),
      ]),
    },
  }
}

/** The axes on the right of a panel: its second axis, or other scales for its first. */
function sideAxes(panel: CurvesFigure, range: [number, number], options: SceneOptions) {
  const seconds = panel.series.filter(({ second }) => second).map(({ y }) => y)
  const second = panel.secondY
    ? [axisOption(panel.secondY, rangeOf(panel.secondY, seconds, true), options)]
    : []
  const twins = (panel.y.twins ?? []).map(({ factor, reciprocal, ...twin }) => {
    const option = axisOption({ ...twin, log: panel.y.log }, range, options)
    const formatter = (y: number) =>
      reciprocal && y <= 0 ? '' : formatNumber(reciprocal ? factor / y : factor * y, 4)
    return { ...option, axisLabel: { ...option.axisLabel, formatter } }
  })
  return [...second, ...twins].map((axis, i) => ({
    ...axis,
    position: 'right',
    offset: i * sideAxisWidth,
    nameGap: 42,
    splitLine: { show: false },
  }))
}

export interface Chart {
  option: EChartsOption
  /** Where each panel lies, and what it shows. */
  plots: { box: Box; view: Bounds; secondRange?: [number, number] }[]
}

export function buildChart(figure: ChartFigure, options: SceneOptions): Chart {
  const { theme, width, bare } = options
  const panels = panelsOf(figure)
  const all = panels.flatMap(({ series }) => series)
  const labels = [...new Set(all.map(({ label }) => label))]
  const colourOf = (label?: string) =>
    theme.series[labels.indexOf(label!) % theme.series.length] ?? theme.series[4]
  const legend = labels.length > 1 && labels.length <= 24 && !bare ? labels.filter(Boolean) : []
  const firsts = all.filter(({ second }) => !second).map(({ y }) => y)
  const targets = panels.flatMap(({ rules = [] }) =>
    rules.filter(({ axis }) => axis === 'y').map(({ at }) => at),
  )
  const { view } = options
  const range: [number, number] = view
    ? [view.min[1], view.max[1]]
    : rangeOf(panels[0].y, [...firsts, targets], true)
  const sides = panels.map((panel) => sideAxes(panel, range, options))
  const gaps = sides.map((axes) => (bare ? 4 : axes.length * sideAxisWidth + (axes.length ? 4 : 24)))
  let left = bare ? 4 : 68
  const panelWidth = (width - left - gaps.reduce((sum, gap) => sum + gap)) / panels.length
  const top = bare
    ? 4
    : 14 +
      1.25 *
        legendHeight(
          legend.map((text) => ({ text })),
          0.9 * width,
        )
  const chart = {
    grid: [] as object[],
    xAxis: [] as object[],
    yAxis: [] as object[],
    series: [] as SeriesOption[],
  }
  const plots: Chart['plots'] = []
  panels.forEach((panel, gridIndex) => {
    const yAxisIndex = chart.yAxis.length
    chart.grid.push({ left, top, width: panelWidth, bottom: bare ? 4 : 44, outerBoundsMode: 'none' })
    const isScattered =
      panel.series.some(({ style }) => style === 'points' || style === 'bars') && !panel.x.ticks
    const xRange = rangeOf(
      panel.x,
      panel.series.map(({ x }) => x),
      isScattered,
    )
    if (view && panels.length === 1) xRange.splice(0, 2, view.min[0], view.max[0])
    const height = options.height - top - (bare ? 4 : 44)
    plots.push({
      box: { left, top, width: panelWidth, height },
      view: { min: [xRange[0], range[0]], max: [xRange[1], range[1]] },
      secondRange: panel.secondY && [sides[gridIndex][0].min, sides[gridIndex][0].max],
    })
    left += panelWidth + gaps[gridIndex]
    chart.xAxis.push({
      ...axisOption(panel.x, xRange, options, Math.min(8, panelWidth / 80)),
      gridIndex,
      nameGap: 27,
    })
    const y = { ...axisOption(panels[0].y, range, options), gridIndex, nameGap: 50 }
    chart.yAxis.push(gridIndex === 0 ? y : { ...y, name: '', axisLabel: { show: false } })
    chart.yAxis.push(...sides[gridIndex].map((axis) => ({ ...axis, gridIndex })))
    chart.series.push({
      ...annotations(panel, colourOf, options),
      xAxisIndex: gridIndex,
      yAxisIndex,
    } as SeriesOption)
    for (const series of panel.series) {
      const axes = {
        xAxisIndex: gridIndex,
        yAxisIndex: yAxisIndex + (series.second && panel.secondY ? 1 : 0),
      }
      chart.series.push({ ...seriesOption(series, panel, colourOf(series.label)), ...axes } as SeriesOption)
    }
  })
  const option: EChartsOption = {
    ...chart,
    xAxis: chart.xAxis as XAXisComponentOption[],
    yAxis: chart.yAxis as YAXisComponentOption[],
    animation: false,
    textStyle: { fontFamily: theme.font.replaceAll("'", '') },
    legend: {
      show: legend.length > 0,
      data: legend,
      top: 0,
      itemWidth: 16,
      itemHeight: 8,
      textStyle: { color: theme.ink },
    },
  }
  return { option, plots }
}
