import { node, type SvgNode } from '@/model/core/markup'
import { withUnit } from '@/model/core/units'
import type { Palette } from './colours'
import type { Box } from './projection'
import type { SceneOptions } from './scene'
import { label, pathThrough, pixel, uprightTitle } from './svg'
import { lineHeight, widestText, wrapText } from './text'
import { powerTicks, roundTicks, tickText } from './ticks'

/** In pixels. A clipped end takes a point and a word. */
const [plotGap, barWidth, labelGap, titleGap, clippedEndHeight] = [14, 12, 5, 7, 24]

/** The ticks follow the figure's height, not the bar's, so that the bar's room is known before the plot is placed. */
function lettering({ scale, range }: Palette, { height, units }: SceneOptions) {
  const ticks = (scale.log ? powerTicks : roundTicks)(range[0], range[1], Math.min(5, height / 70))
  const title = wrapText(withUnit(scale.label, scale.unit, units), height - 16)
  return { ticks, title, titleOffset: barWidth + labelGap + widestText(ticks.map(tickText)) + titleGap }
}

/** The width that a colour bar takes beside its plot. */
export function colourBarRoom(palette: Palette, options: SceneOptions): number {
  const { title, titleOffset } = lettering(palette, options)
  return Math.ceil(plotGap + titleOffset + lineHeight * title.length + 8)
}

export function drawColourBar(palette: Palette, beside: Box, options: SceneOptions): SvgNode[] {
  const { theme } = options
  const { ticks, title, titleOffset } = lettering(palette, options)
  const [below, above] = palette.isClipped.map((isClipped) => (isClipped ? clippedEndHeight : 0))
  const wanted = Math.min(Math.max(beside.height, 150 + below + above), 340, options.height - 24)
  const height = Math.max(20, wanted - below - above)
  const left = pixel(beside.left + beside.width + plotGap)
  const top = pixel(Math.max(8, beside.top + (beside.height - wanted) / 2) + above)
  // Each slice reaches to the top, and the next paints over it, so that no seams show.
  const slices = Array.from({ length: 64 }, (_, i) => {
    const fill = palette.colourAtStep(Math.round((255 * i) / 63))
    return node('rect', { x: left, y: top, width: barWidth, height: pixel(height * (1 - i / 64)), fill })
  })
  const labels = ticks.map((value) => {
    const y = top + height * (1 - palette.positionOf(value) / 256)
    return label(tickText(value), left + barWidth + labelGap, y + 4, { fill: theme.muted })
  })
  function clippedEnd(y: number, outward: number, step: number): SvgNode[] {
    const middle = left + barWidth / 2
    const d = pathThrough(
      [
        [left, y],
        [middle, y + 10 * outward],
        [left + barWidth, y],
      ],
      true,
    )
    const word = { fill: theme.muted, 'font-size': 10, 'text-anchor': 'middle' }
    return [
      node('path', { d, fill: palette.colourAtStep(step), stroke: theme.faint }),
      label('clipped', middle, y + 17 * outward + 3.5, word),
    ]
  }
  return [
    ...slices,
    node('rect', {
      x: left,
      y: top,
      width: barWidth,
      height: pixel(height),
      fill: 'none',
      stroke: theme.faint,
    }),
    ...(below ? clippedEnd(top + height, 1, 0) : []),
    ...(above ? clippedEnd(top, -1, 255) : []),
    ...labels,
    ...uprightTitle(title, left + titleOffset, top + height / 2, options),
  ]
}
