// Engineers' symbols for supports, loads and ports. They keep their size in pixels at any zoom.
import type { Bounds, Marker } from '@/model/api/figure'
import { node, type SvgNode } from '@/model/core/markup'
import type { Point } from '@/model/geometry/schema'
import { corners } from '@/model/geometry/shapes'
import { dotPath } from '../field/strokes'
import type { Projection } from '../projection'
import type { SceneOptions } from '../scene'
import { pathThrough } from '../svg'
import { textWidth } from '../text'
import {
  along,
  arrowLength,
  arrowPath,
  markerColour,
  markerText,
  momentGlyphs,
  supportSymbol,
  tag,
  type Glyphs,
} from './marker-glyphs'
import { surfaceGlyphs } from './surface-glyphs'

/** The pixels that symbols need round a drawing. */
export const markerMargin = 52

/** On the screen, the way out of the bounds along each axis on whose edge the marker lies; otherwise 0. */
function outwardOf({ ranges }: Marker, { min, max }: Bounds): Point {
  const [x, y] = [0, 1].map((axis) => {
    const slack = 1e-6 * (max[axis] - min[axis])
    if (ranges[axis][1] <= min[axis] + slack) return -1
    return ranges[axis][0] >= max[axis] - slack ? 1 : 0
  })
  return [x, -y]
}

function evenlyBetween(from: Point, to: Point, spacing: number): Point[] {
  const count = Math.min(60, Math.round(Math.hypot(to[0] - from[0], to[1] - from[1]) / spacing))
  const span = [to[0] - from[0], to[1] - from[1]]
  if (count === 0) return [along(from, span, 0.5)]
  return Array.from({ length: count + 1 }, (_, i) => along(from, span, i / count))
}

/** The symbols of a marker that has only its ranges. */
function rangeGlyphs(marker: Marker, from: Point, to: Point, outward: Point): Glyphs {
  const [x = 0, y = 0] = marker.vector ?? []
  const middle = along(from, [to[0] - from[0], to[1] - from[1]], 0.5)
  if (marker.type === 'support') {
    const isPinned = !marker.vector || (x !== 0 && y !== 0)
    const isSideways = isPinned ? outward[0] !== 0 && outward[1] === 0 : x !== 0
    const away: Point = isSideways ? [outward[0] || -1, 0] : [0, outward[1] || 1]
    const d = evenlyBetween(from, to, 26).map((point) => supportSymbol(point, away, isPinned))
    return { d: d.join(''), end: along(middle, away, 16), away }
  }
  if (marker.symbol === 'moment') return momentGlyphs(middle, 18, marker.vector![2])
  const flow = marker.type === 'inlet' ? -1 : marker.type === 'outlet' ? 1 : 0
  const vector = x || y ? [x, -y] : [flow * outward[0], flow * outward[1]]
  const length = Math.hypot(...vector)
  if (marker.type === 'probe' || length === 0)
    return { d: dotPath(middle, 4), end: along(middle, [0, -1], 8), away: [0, -1] }
  const direction = vector.map((component) => component / length)
  // An arrow that points into the drawing ends on its place, so that it hides nothing.
  const side = direction[0] * outward[0] + direction[1] * outward[1] < -1e-9 ? -1 : 1
  const arrows = evenlyBetween(from, to, 22).map((point) => {
    const far = along(point, direction, side * arrowLength)
    return side < 0 ? arrowPath(far, point) : arrowPath(point, far)
  })
  const away = direction.map((component) => side * component)
  // A label stands above a stack of level arrows, where it crosses none.
  const isLevel = Math.abs(away[0]) > Math.abs(away[1])
  const anchor = isLevel ? (from[1] < to[1] ? from : to) : middle
  return { d: arrows.join(''), end: along(anchor, away, arrowLength), away }
}

function labelPosition(text: string, { end, away }: Glyphs, { box }: Projection): Point {
  const isSideways = Math.abs(away[0]) > Math.abs(away[1])
  const half = textWidth(text) / 2
  const x = Math.max(box.left + half + 1, Math.min(box.left + box.width - half - 1, end[0]))
  return [x, isSideways ? end[1] - 10 : end[1] + (away[1] > 0 ? 13 : -5)]
}

export function drawMarker(
  marker: Marker,
  bounds: Bounds,
  projection: Projection,
  options: SceneOptions,
): SvgNode {
  const { theme, units, bare } = options
  const { surface } = marker
  const colour = markerColour(marker, theme)
  const [from, to] = [0, 1].map((end) => projection.toScreen(marker.ranges.map((range) => range[end])))
  const isRegion = !surface && Math.abs(to[0] - from[0]) > 3 && Math.abs(to[1] - from[1]) > 3
  const centre = along(from, [to[0] - from[0], to[1] - from[1]], 0.5)
  const glyphs = surface
    ? surfaceGlyphs(marker, surface, projection)
    : rangeGlyphs(marker, isRegion ? centre : from, isRegion ? centre : to, outwardOf(marker, bounds))
  const place = surface
    ? surface.lines.map((line) => pathThrough(line.map((point) => projection.toScreen(point)))).join('')
    : pathThrough(corners(from[0], from[1], to[0], to[1]), true)
  const isSupport = marker.type === 'support'
  const style = { stroke: colour, 'stroke-linejoin': 'round', 'stroke-width': isSupport ? 1.2 : 1.6 }
  const text = markerText(bare ? { ...marker, magnitude: undefined } : marker, units)
  const isInView = [0, 1].every(
    (axis) =>
      marker.ranges[axis][1] >= projection.view.min[axis] &&
      marker.ranges[axis][0] <= projection.view.max[axis],
  )
  return node('g', { 'data-field': marker.field }, [
    node('path', {
      ...style,
      d: place,
      fill: isRegion ? colour : 'none',
      'fill-opacity': 0.15,
      'stroke-width': isRegion ? 1 : 2,
    }),
    node('path', { ...style, d: glyphs.d, fill: colour, 'fill-opacity': isSupport ? 0.25 : 1 }),
    ...(glyphs.open ? [node('path', { ...style, d: glyphs.open, fill: 'none' })] : []),
    ...(text && isInView ? [tag(text, ...labelPosition(text, glyphs, projection), colour, theme)] : []),
  ])
}
