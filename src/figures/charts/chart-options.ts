// Curves as ECharts options, for the window and for exports. Labels go through functions, never through
// ECharts' templates, so that users' text stays text.
import type { EChartsOption, SeriesOption, XAXisComponentOption, YAXisComponentOption } from 'echarts'
import type { Axis, Bounds, CurvesFigure, PanelsFigure, Series } from '@/model/api/figure'
import { legendHeight } from '../axes'
import type { Box } from '../projection'
import type { SceneOptions } from '../scene'
import { lineHeight } from '../text'
import { axisRange, levelAxis, uprightAxis, type Range } from './chart-axes'

export type ChartFigure = CurvesFigure | PanelsFigure

export const panelsOf = (figure: ChartFigure): CurvesFigure[] =>
  figure.type === 'panels' ? figure.panels : [figure]

/** In pixels: the margin of a bare chart, and the room after a panel for the last label of its x axis. */
const [bareMargin, panelGap, rightMargin] = [4, 32, 22]
/** Other scales for the y axis are left out where they would squeeze a panel below this width. */
const leastPanelWidth = 130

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

/** A ring that stays on the clicked point. */
function markOption(point: number[], { theme }: SceneOptions): SeriesOption {
  const itemStyle = { color: 'transparent', borderColor: theme.ink, borderWidth: 2.5, opacity: 1 }
  return { type: 'scatter', data: [point], symbolSize: 13, itemStyle, silent: true, z: 10 }
}

/** The axes on the right of a panel: its second axis, and the first `twinCount` other scales of the shared one. */
function sideAxes(
  panel: CurvesFigure,
  range: Range,
  height: number,
  twinCount: number,
  options: SceneOptions,
) {
  const { y, secondY } = panel
  const seconds = panel.series.filter(({ second }) => second).map((series) => series.y)
  const axes = [
    ...(secondY ? [uprightAxis(secondY, axisRange(secondY, seconds, true), height, options)] : []),
    ...(y.twins ?? []).slice(0, twinCount).map((twin) => uprightAxis(y, range, height, options, twin)),
  ]
  let room = 0
  const placed = axes.map((axis) => {
    const offset = room
    room += axis.room
    return { ...axis.option, position: 'right', offset, splitLine: { show: false } }
  })
  return { axes: placed, room }
}

/** The upright axes for plots of `height`, and the width that they leave to each panel. */
function shareWidth(panels: CurvesFigure[], range: Range, height: number, options: SceneOptions) {
  const { width, bare } = options
  const first = uprightAxis(panels[0].y, range, height, options)
  const left = bare ? bareMargin : first.room
  for (let twinCount = panels.at(-1)!.y.twins?.length ?? 0; ; twinCount--) {
    const isLast = (index: number) => index === panels.length - 1
    const sides = panels.map((panel, i) => sideAxes(panel, range, height, isLast(i) ? twinCount : 0, options))
    const gaps = sides.map(({ room }, i) =>
      bare ? bareMargin : Math.max(room, isLast(i) ? rightMargin : panelGap),
    )
    const panelWidth = Math.max(20, (width - left - gaps.reduce((sum, gap) => sum + gap)) / panels.length)
    if (panelWidth >= leastPanelWidth || twinCount === 0) return { first, left, sides, gaps, panelWidth }
  }
}

function levelRange({ x, series }: CurvesFigure): Range {
  const isScattered = series.some(({ style }) => style === 'points' || style === 'bars') && !x.ticks
  return axisRange(
    x,
    series.map((each) => each.x),
    isScattered,
  )
}

/** Where the panels lie. A title that wraps under them takes height, and the upright axes are then fitted again. */
function layOut(panels: CurvesFigure[], range: Range, top: number, options: SceneOptions) {
  const { view, bare } = options
  for (let bottom = bare ? bareMargin : 3 * lineHeight + 2; ;) {
    const height = Math.max(20, options.height - top - bottom)
    const across = shareWidth(panels, range, height, options)
    const levels = panels.map((panel) => {
      const xRange: Range = view && panels.length === 1 ? [view.min[0], view.max[0]] : levelRange(panel)
      return levelAxis(panel.x, xRange, across.panelWidth, options)
    })
    const needed = Math.max(...levels.map(({ room }) => room))
    if (bare || needed <= bottom) return { ...across, levels, height }
    bottom = needed
  }
}

export interface Chart {
  option: EChartsOption
  /** Where each panel lies, and what it shows. */
  plots: { box: Box; view: Bounds; secondRange?: [number, number] }[]
}

export function buildChart(figure: ChartFigure, options: SceneOptions): Chart {
  const { theme, width, bare, mark, hidden = [] } = options
  const panels = panelsOf(figure).map((panel, _, [{ y }]) => ({ ...panel, y }))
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
    : axisRange(panels[0].y, [...firsts, targets], true)
  const top = bare
    ? 4
    : 14 +
      1.25 *
        legendHeight(
          legend.map((text) => ({ text })),
          0.9 * width,
        )
  const { first, sides, gaps, levels, panelWidth, height, ...layout } = layOut(panels, range, top, options)
  let { left } = layout
  const chart = {
    grid: [] as object[],
    xAxis: [] as object[],
    yAxis: [] as object[],
    series: [] as SeriesOption[],
  }
  const plots: Chart['plots'] = []
  panels.forEach((panel, gridIndex) => {
    const yAxisIndex = chart.yAxis.length
    const box = { left, top, width: panelWidth, height }
    const { min, max } = levels[gridIndex].option
    const [second] = sides[gridIndex].axes
    chart.grid.push({ ...box, outerBoundsMode: 'none' })
    plots.push({
      box,
      view: { min: [min, range[0]], max: [max, range[1]] },
      secondRange: panel.secondY && [second.min, second.max],
    })
    left += panelWidth + gaps[gridIndex]
    chart.xAxis.push({ ...levels[gridIndex].option, gridIndex })
    const y = { ...first.option, gridIndex }
    chart.yAxis.push(gridIndex === 0 ? y : { ...y, name: '', axisLabel: { show: false } })
    chart.yAxis.push(...sides[gridIndex].axes.map((axis) => ({ ...axis, gridIndex })))
    // A range that belongs to a curve, such as a gap of one polarization, goes with it.
    const spans = panel.spans?.filter(({ series }) => series === undefined || !hidden.includes(series))
    chart.series.push({
      ...annotations({ ...panel, spans }, colourOf, options),
      xAxisIndex: gridIndex,
      yAxisIndex,
    } as SeriesOption)
    if (mark?.panel === gridIndex) {
      const axes = {
        xAxisIndex: gridIndex,
        yAxisIndex: yAxisIndex + (mark.isSecond && panel.secondY ? 1 : 0),
      }
      chart.series.push({ ...markOption(mark.point, options), ...axes } as SeriesOption)
    }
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
      selected: Object.fromEntries(hidden.map((label) => [label, false])),
      top: 0,
      inactiveColor: theme.faint,
      inactiveBorderColor: theme.faint,
      itemWidth: 16,
      itemHeight: 8,
      textStyle: { color: theme.ink },
    },
  }
  return { option, plots }
}
