// Engineers' symbols for supports, loads and ports. They keep their size in pixels at any zoom.
import type { Bounds, Marker } from '../figures/figure'
import type { Point } from '../geometry/schema'
import { corners } from '../geometry/shapes'
import type { Projection } from './projection'
import { arrowHead, dotPath } from './strokes'
import { label, node, pathThrough, textWidth, type SvgNode } from './svg'
import type { Theme } from './theme'

/** The pixels that symbols need round a drawing. */
export const markerMargin = 46
const arrowLength = 32

export function markerColour({ type }: Pick<Marker, 'type'>, theme: Theme): string {
  if (type === 'support') return theme.support
  return type === 'force' || type === 'outlet' ? theme.force : theme.accent
}

const along = (point: readonly number[], direction: readonly number[], distance: number): Point => [
  point[0] + distance * direction[0],
  point[1] + distance * direction[1],
]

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

/** A pin is a triangle on hatched ground; a roller is a triangle on wheels. */
function supportSymbol(at: Point, away: Point, isPinned: boolean): string {
  const place = (depth: number, side: number) => along(along(at, away, depth), [-away[1], away[0]], side)
  const triangle = pathThrough([at, place(10, -6), place(10, 6)], true)
  if (!isPinned) {
    const ground = pathThrough([place(15.5, -8), place(15.5, 8)])
    return triangle + dotPath(place(12.7, -3.5), 2) + dotPath(place(12.7, 3.5), 2) + ground
  }
  const hatches = [-6, -2, 2, 6].map((side) => pathThrough([place(10, side + 2), place(15, side - 2)]))
  return triangle + pathThrough([place(10, -9), place(10, 9)]) + hatches.join('')
}

export function arrowPath(tail: readonly number[], tip: readonly number[]): string {
  return pathThrough([tail, tip]) + arrowHead(tail, tip, 8)
}

/** The symbols of a marker, and the point and direction from which its label stands off. */
function symbolsOf(marker: Marker, from: Point, to: Point, outward: Point) {
  const [x = 0, y = 0] = marker.vector ?? []
  const middle = along(from, [to[0] - from[0], to[1] - from[1]], 0.5)
  if (marker.type === 'support') {
    const isPinned = !marker.vector || (x !== 0 && y !== 0)
    const isSideways = isPinned ? outward[0] !== 0 && outward[1] === 0 : x !== 0
    const away: Point = isSideways ? [outward[0] || -1, 0] : [0, outward[1] || 1]
    const d = evenlyBetween(from, to, 26).map((point) => supportSymbol(point, away, isPinned))
    return { d: d.join(''), end: along(middle, away, 16), away }
  }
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

function drawLabel(text: string, end: number[], away: number[], { box }: Projection, fill: string): SvgNode {
  const isSideways = Math.abs(away[0]) > Math.abs(away[1])
  const half = textWidth(text) / 2
  const x = Math.max(box.left + half + 3, Math.min(box.left + box.width - half - 3, end[0]))
  const y = isSideways ? end[1] - 9 : end[1] + (away[1] > 0 ? 11 : -3)
  return label(text, x, y, { fill, 'text-anchor': 'middle', 'font-size': 11 })
}

export function drawMarker(marker: Marker, bounds: Bounds, projection: Projection, theme: Theme): SvgNode {
  const colour = markerColour(marker, theme)
  const [from, to] = [0, 1].map((end) => projection.toScreen(marker.ranges.map((range) => range[end])))
  const isRegion = Math.abs(to[0] - from[0]) > 3 && Math.abs(to[1] - from[1]) > 3
  const centre = along(from, [to[0] - from[0], to[1] - from[1]], 0.5)
  const outward = outwardOf(marker, bounds)
  const { d, end, away } = isRegion
    ? symbolsOf(marker, centre, centre, outward)
    : symbolsOf(marker, from, to, outward)
  const place = pathThrough(corners(from[0], from[1], to[0], to[1]), true)
  const style = { stroke: colour, fill: colour, 'stroke-linejoin': 'round' }
  const isSupport = marker.type === 'support'
  return node('g', { 'data-field': marker.field }, [
    node('path', { ...style, d: place, 'fill-opacity': 0.15, 'stroke-width': isRegion ? 1 : 3 }),
    node('path', {
      ...style,
      d,
      'fill-opacity': isSupport ? 0.25 : 1,
      'stroke-width': isSupport ? 1.2 : 1.8,
    }),
    ...(marker.label ? [drawLabel(marker.label, end, away, projection, colour)] : []),
  ])
}
