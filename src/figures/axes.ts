// What surrounds a drawn field: axes, a colour bar and a legend.
import type { Axis } from '@/model/api/figure'
import { node, type SvgNode } from '@/model/core/markup'
import { withUnit } from '@/model/core/units'
import type { Palette } from './colours'
import type { Box, Projection } from './projection'
import type { SceneOptions } from './scene'
import { label, pathThrough, pixel, textWidth } from './svg'
import { powerTicks, roundTicks, tickText } from './ticks'

function ticksOf({ view, box }: Projection, axis: Axis, index: number): { at: number; label: string }[] {
  const [from, to] = [view.min[index], view.max[index]]
  const slack = 1e-9 * (to - from)
  if (axis.ticks) return axis.ticks.filter(({ at }) => at >= from - slack && at <= to + slack)
  const count = index === 0 ? box.width / 80 : box.height / 55
  return roundTicks(from, to, count).map((at) => ({ at, label: tickText(at) }))
}

export function drawAxes(projection: Projection, [x, y]: Axis[], { theme, units }: SceneOptions): SvgNode[] {
  const { left, top, width, height } = projection.box
  const bottom = top + height
  const marks: string[] = []
  const texts: SvgNode[] = []
  for (const tick of ticksOf(projection, x, 0)) {
    const [at] = projection.toScreen([tick.at, 0])
    marks.push(`M${pixel(at)} ${pixel(bottom)}v4`)
    texts.push(label(tick.label, at, bottom + 17, { 'text-anchor': 'middle', fill: theme.muted }))
  }
  const sideTicks = ticksOf(projection, y, 1)
  for (const tick of sideTicks) {
    const [, at] = projection.toScreen([0, tick.at])
    marks.push(`M${pixel(left)} ${pixel(at)}h-4`)
    texts.push(label(tick.label, left - 7, at + 4, { 'text-anchor': 'end', fill: theme.muted }))
  }
  const title = { 'text-anchor': 'middle', fill: theme.ink }
  const side = Math.max(12, left - 16 - Math.max(0, ...sideTicks.map((tick) => textWidth(tick.label))))
  const turned = `translate(${pixel(side)} ${pixel(top + height / 2)}) rotate(-90)`
  const frame = `M${pixel(left)} ${pixel(top)}h${pixel(width)}v${pixel(height)}h${pixel(-width)}Z`
  return [
    node('path', { d: frame + marks.join(''), fill: 'none', stroke: theme.faint }),
    ...texts,
    label(withUnit(x.label, x.unit, units), left + width / 2, bottom + 35, title),
    label(withUnit(y.label, y.unit, units), 0, 0, { ...title, transform: turned }),
  ]
}

/** An editor's grid: `lines` holds the x of the upright lines, then the y of the level ones. */
export function drawGridLines(projection: Projection, lines: number[][], colour: string): SvgNode {
  const { min, max } = projection.view
  const segment = (from: number[], to: number[]) =>
    pathThrough([from, to].map((end) => projection.toScreen(end)))
  const upright = lines[0].map((x) => segment([x, min[1]], [x, max[1]]))
  const level = lines[1].map((y) => segment([min[0], y], [max[0], y]))
  const d = [...upright, ...level].join('')
  return node('path', { d, stroke: colour, 'stroke-opacity': 0.16, fill: 'none', 'pointer-events': 'none' })
}

export const colourBarWidth = 92

export function drawColourBar(palette: Palette, beside: Box, options: SceneOptions): SvgNode[] {
  const { theme, units } = options
  const { scale, range } = palette
  const height = Math.min(Math.max(beside.height, Math.min(150, options.height - 40)), 320)
  const left = pixel(beside.left + beside.width + 14)
  const top = pixel(Math.max(8, beside.top + (beside.height - height) / 2))
  // Each slice reaches to the top, and the next paints over it, so that no seams show.
  const slices = Array.from({ length: 64 }, (_, i) => {
    const fill = palette.colourAtStep(Math.round((255 * i) / 63))
    return node('rect', { x: left, y: top, width: 12, height: pixel(height * (1 - i / 64)), fill })
  })
  const ticks = (scale.log ? powerTicks : roundTicks)(range[0], range[1], height / 40)
  const labels = ticks.map((value) => {
    const y = top + height * (1 - palette.positionOf(value) / 256)
    return label(tickText(value), left + 17, y + 4, { fill: theme.muted })
  })
  const side = left + 33 + Math.min(44, Math.max(0, ...ticks.map((value) => textWidth(tickText(value)))))
  const turned = `translate(${pixel(side)} ${pixel(top + height / 2)}) rotate(-90)`
  const title = { 'text-anchor': 'middle', fill: theme.ink, transform: turned }
  return [
    ...slices,
    node('rect', { x: left, y: top, width: 12, height: pixel(height), fill: 'none', stroke: theme.faint }),
    ...labels,
    label(withUnit(scale.label, scale.unit, units), 0, 0, title),
  ]
}

export interface LegendEntry {
  text: string
  fill?: string
  line?: string
  dashed?: boolean
}

const legendRowHeight = 19
const entryWidth = ({ text }: LegendEntry) => 34 + textWidth(text)

function legendRows(entries: LegendEntry[], width: number): LegendEntry[][] {
  const rows: LegendEntry[][] = []
  let used = Infinity
  for (const entry of entries) {
    if (used + entryWidth(entry) > width - 20) {
      rows.push([])
      used = 0
    }
    rows.at(-1)!.push(entry)
    used += entryWidth(entry)
  }
  return rows
}

export function legendHeight(entries: LegendEntry[], width: number): number {
  return legendRowHeight * legendRows(entries, width).length
}

export function drawLegend(entries: LegendEntry[], above: Box, { theme, width }: SceneOptions): SvgNode[] {
  return legendRows(entries, width).flatMap((row, index, rows) => {
    const y = pixel(above.top - 8 - legendRowHeight * (rows.length - 1 - index))
    const total = row.reduce((sum, entry) => sum + entryWidth(entry), 0)
    let next = Math.max(8, Math.min(width - total, above.left + (above.width - total) / 2))
    return row.flatMap((entry) => {
      const x = pixel(next)
      next += entryWidth(entry)
      const dashes = entry.dashed ? '4 2' : undefined
      const sample = entry.fill
        ? node('rect', { x: x + 4, y: y - 10, width: 12, height: 12, fill: entry.fill, stroke: theme.faint })
        : node('path', {
            d: `M${x} ${y - 4}h16`,
            stroke: entry.line,
            'stroke-width': 2,
            'stroke-dasharray': dashes,
          })
      return [sample, label(entry.text, x + 21, y, { fill: theme.ink })]
    })
  })
}
