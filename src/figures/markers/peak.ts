import { node, type SvgNode } from '@/model/core/markup'
import { dotPath } from '../field/strokes'
import type { Box } from '../projection'
import { label, pathThrough, pixel } from '../svg'
import { textWidth } from '../text'
import type { Theme } from '../theme'

const [ringRadius, leader, tagHeight] = [6, 22, 20]

/** The ring that stays on a clicked point. */
export function drawMark(at: readonly number[], theme: Theme): SvgNode[] {
  const d = dotPath(at, ringRadius)
  return [
    node('path', { d, fill: 'none', stroke: theme.paper, 'stroke-width': 5 }),
    node('path', { d, fill: 'none', stroke: theme.ink, 'stroke-width': 2.5 }),
  ]
}

/** A ring round a point of the screen, with a tag on the side that has the most room in `box`. */
export function drawPeak([x, y]: readonly number[], text: string, box: Box, theme: Theme): SvgNode[] {
  const across = x < box.left + box.width / 2 ? 1 : -1
  const down = y < box.top + tagHeight + 2 * leader ? 1 : -1
  const pointAt = (reach: number) => [x + across * reach, y + down * reach]
  const width = textWidth(text) + 12
  const [endX, endY] = pointAt(leader)
  const [left, top] = [across > 0 ? endX : endX - width, endY - tagHeight / 2]
  const d = dotPath([x, y], ringRadius) + pathThrough([pointAt(ringRadius / Math.SQRT2), [endX, endY]])
  const tag = { x: pixel(left), y: pixel(top), width: pixel(width), height: tagHeight, rx: 4 }
  return [
    node('path', { d, fill: 'none', stroke: theme.paper, 'stroke-width': 4 }),
    node('path', { d, fill: 'none', stroke: theme.ink, 'stroke-width': 1.5 }),
    node('rect', { ...tag, fill: theme.paper, stroke: theme.ink }),
    label(text, left + width / 2, endY + 4, { fill: theme.ink, 'text-anchor': 'middle' }),
  ]
}
