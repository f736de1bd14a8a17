// What a drag from one point to another makes, for each tool.
import type { JsonObject } from '@/model/core/json'
import { tidy } from '@/model/geometry/handles'
import type { Place } from '@/model/geometry/place'
import type { Geometry, Point } from '@/model/geometry/schema'
import type { Snapper } from './snapping'

export const shapeTools = [
  { name: 'select', label: 'Select and move', key: 'V', hint: '' },
  { name: 'rectangle', label: 'Draw a rectangle', key: 'R', hint: 'Drag from corner to corner.' },
  { name: 'circle', label: 'Draw a circle', key: 'C', hint: 'Drag from the centre outward.' },
  { name: 'ellipse', label: 'Draw an ellipse', key: 'E', hint: 'Drag from the centre outward.' },
  {
    name: 'polygon',
    label: 'Draw a polygon',
    key: 'P',
    hint: 'Click each corner. Click the first again, or press Enter, to finish.',
  },
  {
    name: 'pixels',
    label: 'Paint pixels',
    key: 'B',
    hint: 'Drag to paint. Start on a painted pixel to erase.',
  },
] as const

export type ShapeTool = (typeof shapeTools)[number]['name']

/** In 3D, a rectangle becomes a box and a circle a cylinder, through the whole depth. */
export function draggedShape(
  tool: ShapeTool,
  from: Point,
  to: Point,
  geometry: Geometry,
  snap: Snapper,
): JsonObject | undefined {
  const depth = geometry.type === 'domain' ? geometry.size[2] : undefined
  const spans = [0, 1].map((axis) => Math.abs(to[axis] - from[axis]))
  if (tool === 'circle') {
    const radius = snap.length(Math.hypot(...spans))
    if (radius === 0) return undefined
    return depth
      ? { type: 'cylinder', center: [...from, depth / 2], radius }
      : { type: 'circle', center: from, radius }
  }
  const corner = snap.point(to)
  const size = [0, 1].map((axis) => tidy(Math.abs(corner[axis] - from[axis])))
  if (size.includes(0)) return undefined
  if (tool === 'ellipse') return { type: 'ellipse', center: from, radii: size }
  const center = [0, 1].map((axis) => tidy((from[axis] + corner[axis]) / 2))
  return depth
    ? { type: 'box', center: [...center, depth / 2], size: [...size, depth] }
    : { type: 'rectangle', center, size }
}

/** Empty pixels over the whole domain, or over a cell. */
export function blankPixels(geometry: Geometry): JsonObject {
  const size = geometry.type === 'domain' ? geometry.size.slice(0, 2) : [1, 1]
  const across = geometry.type === 'domain' ? 40 : 12
  const [columns, rows] = size.map((length) => Math.max(2, Math.round((across * length) / Math.max(...size))))
  const center = size.map((length) => (geometry.type === 'domain' ? length / 2 : 0))
  return { type: 'pixels', center, size, rows: Array<string>(rows).fill('.'.repeat(columns)) }
}

/** A place from the range on each axis. An axis that it covers whole is left out. */
export function placeOf(ranges: number[][], size: number[]): Place {
  const entries = ranges.flatMap((range, axis) => {
    const [from, to] = range.map((end) => tidy(Math.max(0, Math.min(size[axis], end)))).sort((a, b) => a - b)
    return from === 0 && to === size[axis] ? [] : [['xyz'[axis], from === to ? from : [from, to]]]
  })
  return Object.fromEntries(entries) as Place
}

/** A drag that runs nearly along an axis means a line. */
export function draggedRanges(from: Point, to: Point): [number, number][] {
  const spans = [0, 1].map((axis) => Math.abs(to[axis] - from[axis]))
  return [0, 1].map((axis) => [from[axis], spans[axis] < 0.25 * spans[1 - axis] ? from[axis] : to[axis]])
}

/** A place that is dragged keeps its size and stays in the domain. One along a side stays on it. */
export function shiftedRanges(ranges: number[][], by: Point, size: number[], snap: Snapper): number[][] {
  const start = snap.point([ranges[0][0] + by[0], ranges[1][0] + by[1]])
  return ranges.map(([from, to], axis) => {
    const isOnSide =
      axis < 2 &&
      from === to &&
      (from === 0 || from === size[axis]) &&
      ranges[1 - axis][0] !== ranges[1 - axis][1]
    if (axis === 2 || isOnSide) return [from, to]
    const low = Math.max(0, Math.min(size[axis] - (to - from), start[axis]))
    return [low, low + to - from]
  })
}
