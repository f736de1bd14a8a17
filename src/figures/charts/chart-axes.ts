// A chart's axes as ECharts options, with the room that their tick labels and titles need.
import type { Axis, Series } from '@/model/api/figure'
import { withUnit } from '@/model/core/units'
import { extentOf } from '../colours'
import type { SceneOptions } from '../scene'
import { lineHeight, widestText, wrapText } from '../text'
import { powerTicks, roundestWithin, roundStep, roundTicks, tickText, type Tick } from '../ticks'

export type Range = [number, number]

/** In pixels: from an axis to its tick labels, from those to its title, and from that to whatever follows. */
const [labelGap, titleGap, outerGap] = [8, 7, 6]

/** A range that holds all values. `rounded` widens it to round numbers. */
export function axisRange(axis: Axis, values: Series['x'][], rounded: boolean): Range {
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

function axisTicks({ ticks, log }: Axis, [min, max]: Range, count: number): Tick[] {
  const values = () => (log && max > 30 * min ? powerTicks : roundTicks)(min, max, count)
  return ticks ?? values().map((at) => ({ at, label: tickText(at) }))
}

type Twin = NonNullable<Axis['twins']>[number]

/** Round numbers of the twin's own unit, placed on the first axis. */
export function twinTicks(
  { factor, reciprocal }: Twin,
  [min, max]: Range,
  count: number,
  log?: boolean,
): Tick[] {
  if (!reciprocal || (log && min > 0)) {
    const range = (reciprocal ? [factor / max, factor / min] : [factor * min, factor * max]) as Range
    const ticks = axisTicks({ label: '', log }, range, count)
    return ticks.map(({ at, label }) => ({ at: reciprocal ? factor / at : at / factor, label }))
  }
  // Even steps of a reciprocal crowd at one end, so each stretch of the axis gets the roundest number in it.
  const stretch = (max - min) / Math.round(count)
  return Array.from({ length: Math.round(count) }, (_, i) => min + (i + 0.2) * stretch)
    .filter((start) => start > 0)
    .map((start) => roundestWithin(factor / (start + 0.6 * stretch), factor / start))
    .map((value) => ({ at: factor / value, label: tickText(value) }))
}

function axisOption(
  axis: Axis,
  [min, max]: Range,
  ticks: Tick[],
  title: string[],
  { theme, bare }: SceneOptions,
) {
  const customValues = ticks.map(({ at }) => at)
  const distance = (tick: Tick, value: number) => Math.abs(tick.at - value)
  const formatter = (value: number) =>
    ticks.toSorted((a, b) => distance(a, value) - distance(b, value))[0]?.label ?? ''
  return {
    type: axis.log ? 'log' : 'value',
    show: !bare,
    min,
    max,
    // The ticks are our own. Left to find its own, ECharts can fail on rounding at the ends.
    interval: axis.log ? 1 : (max - min) / 4,
    name: title.join('\n'),
    nameLocation: 'middle',
    nameMoveOverlap: false,
    nameTextStyle: { color: theme.ink, fontSize: 12, lineHeight },
    axisLine: { show: true, onZero: false, lineStyle: { color: theme.faint } },
    axisTick: { show: true, customValues },
    axisLabel: {
      color: axis.ticks ? theme.ink : theme.muted,
      margin: labelGap,
      customValues,
      hideOverlap: true,
      formatter,
    },
    splitLine: { show: !axis.ticks, lineStyle: { color: theme.gridLine } },
  }
}

/** Named positions have no unit to show. */
const axisTitle = ({ label, unit, ticks }: Axis, { units }: SceneOptions) =>
  ticks ? label : withUnit(label, unit, units)

/** The axis under a plot of `width`. `room` is the height that it takes. */
export function levelAxis(axis: Axis, range: Range, width: number, options: SceneOptions) {
  const title = wrapText(axisTitle(axis, options), width + 2 * labelGap)
  const ticks = axisTicks(axis, range, Math.min(8, width / 80))
  const nameGap = labelGap + 12 + titleGap
  return {
    option: { ...axisOption(axis, range, ticks, title, options), nameGap },
    room: nameGap + lineHeight * Math.max(1, title.length) + 3,
  }
}

/** An axis beside a plot of `height`, or with `twin` another scale for it. `room` is the width that it takes. */
export function uprightAxis(axis: Axis, range: Range, height: number, options: SceneOptions, twin?: Twin) {
  const title = wrapText(axisTitle(twin ?? axis, options), height + 2 * labelGap)
  const count = Math.max(2, Math.min(6, height / 40))
  const ticks = twin ? twinTicks(twin, range, count, axis.log) : axisTicks(axis, range, count)
  const nameGap = Math.ceil(labelGap + widestText(ticks.map(({ label }) => label)) + titleGap)
  return {
    option: { ...axisOption(axis, range, ticks, title, options), nameGap },
    room: nameGap + lineHeight * title.length + outerGap,
  }
}
