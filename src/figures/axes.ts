// What surrounds a drawn field: axes and a legend.
import type { Axis } from '@/model/api/figure'
import { node, type SvgNode } from '@/model/core/markup'
import { withUnit } from '@/model/core/units'
import type { Box, Projection } from './projection'
import type { SceneOptions } from './scene'
import { label, pathThrough, pixel, uprightTitle } from './svg'
import { lineHeight, textWidth, widestText, wrapText } from './text'
import { roundTicks, tickText, type Tick } from './ticks'

function ticksOf({ view, box }: Projection, axis: Axis, index: number): Tick[] {
  const [from, to] = [view.min[index], view.max[index]]
  const slack = 1e-9 * (to - from)
  if (axis.ticks) return axis.ticks.filter(({ at }) => at >= from - slack && at <= to + slack)
  const count = index === 0 ? box.width / 80 : box.height / 55
  // One number alone gives no scale.
  const usual = roundTicks(from, to, count)
  return (usual.length > 1 ? usual : roundTicks(from, to, 3)).map((at) => ({ at, label: tickText(at) }))
}

/** The title of the y axis, and how far to the left of the plot it starts. */
function sideTitle(projection: Projection, y: Axis, { units, height }: SceneOptions) {
  const lines = wrapText(withUnit(y.label, y.unit, units), height - 16)
  const labels = widestText(ticksOf(projection, y, 1).map((tick) => tick.label))
  return { lines, offset: 14 + labels + lineHeight * lines.length }
}

/** The width that the y axis takes, with its labels and title. */
export function sideAxisRoom(projection: Projection, y: Axis, options: SceneOptions): number {
  return Math.ceil(sideTitle(projection, y, options).offset + 2)
}

export function drawAxes(projection: Projection, [x, y]: Axis[], options: SceneOptions): SvgNode[] {
  const { theme, units } = options
  const { left, top, width, height } = projection.box
  const bottom = top + height
  const marks: string[] = []
  const texts: SvgNode[] = []
  for (const tick of ticksOf(projection, x, 0)) {
    const [at] = projection.toScreen([tick.at, 0])
    marks.push(`M${pixel(at)} ${pixel(bottom)}v4`)
    texts.push(label(tick.label, at, bottom + 17, { 'text-anchor': 'middle', fill: theme.muted }))
  }
  for (const tick of ticksOf(projection, y, 1)) {
    const [, at] = projection.toScreen([0, tick.at])
    marks.push(`M${pixel(left)} ${pixel(at)}h-4`)
    texts.push(label(tick.label, left - 7, at + 4, { 'text-anchor': 'end', fill: theme.muted }))
  }
  const title = { 'text-anchor': 'middle', fill: theme.ink }
  const { lines, offset } = sideTitle(projection, y, options)
  const frame = `M${pixel(left)} ${pixel(top)}h${pixel(width)}v${pixel(height)}h${pixel(-width)}Z`
  return [
    node('path', { d: frame + marks.join(''), fill: 'none', stroke: theme.faint }),
    ...texts,
    label(withUnit(x.label, x.unit, units), left + width / 2, bottom + 35, title),
    ...uprightTitle(lines, left - offset, top + height / 2, options),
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
