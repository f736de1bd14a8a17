// The crisp edge of a part in a 2D figure. It is drawn as lines, so it stays sharp at any zoom.
import type { FieldFigure } from '@/model/api/figure'
import { node, type SvgNode } from '@/model/core/markup'
import type { Point } from '@/model/geometry/schema'
import { corners } from '@/model/geometry/shapes'
import type { Projection } from '../projection'
import { pathThrough } from '../svg'
import { inkOf, type Theme } from '../theme'
import { displacementAt } from './field-raster'
import { runsOf } from './strokes'

/** Fills the outline, or else covers the picture of the values outside it with paper. */
export function drawOutline(
  figure: FieldFigure,
  projection: Projection,
  magnification: number,
  theme: Theme,
): SvgNode[] {
  const { outline, grid } = figure
  if (!outline) return []
  function moved(point: Point): number[] {
    if (!grid || !figure.displacement) return point
    const shift = displacementAt({ ...figure, grid }, point)
    return point.map((value, axis) => value + magnification * shift[axis])
  }
  const rings = runsOf(outline.points).map((ring) => ring.map((point) => projection.toScreen(moved(point))))
  const d = rings.map((ring) => pathThrough(ring, true)).join('')
  if (outline.fill) return [node('path', { d, fill: inkOf(outline.fill, theme), 'fill-rule': 'evenodd' })]
  const { left, top, width, height } = projection.box
  const frame = pathThrough(corners(left - 1, top - 1, left + width + 1, top + height + 1), true)
  return [
    node('path', { d: frame + d, fill: theme.paper, 'fill-rule': 'evenodd' }),
    node('path', { d, fill: 'none', stroke: theme.ink, 'stroke-width': 0.6, 'stroke-linejoin': 'round' }),
  ]
}
