// What dragging does to a shape. Each function gives a new shape; 3D shapes are handled as seen along z.
import { silhouetteOf } from '../drawing/geometry-figure'
import { boundsOf } from '../drawing/projection'
import type { DomainShape, PlaneShape, Point, Shape } from './schema'
import { corners, outlinesOf, rotate, toLocal, toWorld } from './shapes'

export interface Handle {
  label: string
  at: Point
  look: 'corner' | 'turn'
  /** A length snaps, in place of the point. */
  isRadial?: boolean
  /** The index of the polygon's point that this is. */
  point?: number
  dragTo(to: Point, snap: { length(value: number): number; angle(degrees: number): number }): Shape
}

/** Takes off the noise of arithmetic. */
export const tidy = (value: number): number => Number(value.toPrecision(10)) + 0
const tidyPoint = ([x, y]: readonly number[], size = 1): Point =>
  [x, y].map((value) => (Math.abs(value) < 1e-10 * size ? 0 : tidy(value))) as Point
const degreesTo = ([x, y]: Point, from: Point) => (Math.atan2(y - from[1], x - from[0]) * 180) / Math.PI

export const outlineOf = (shape: Shape): PlaneShape => silhouetteOf(shape as DomainShape)

function centreOf(points: Point[]): Point {
  const { min, max } = boundsOf(points)
  return [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2]
}

function placedExtrusion(
  shape: Extract<Shape, { type: 'extrusion' }>,
  map: (point: number[]) => number[],
): Shape {
  if (shape.axis === 'z') return { ...shape, points: shape.points.map(map) as Point[] }
  // Seen along z, its range lies on one axis of the plane, and the first coordinate of its points on the other.
  const along = Number(shape.axis === 'y')
  const mapOn = (axis: number, value: number) => map([0, 0].with(axis, value))[axis]
  return {
    ...shape,
    points: shape.points.map(([across, z]) => [mapOn(1 - along, across), z]),
    range: [mapOn(along, shape.range[0]), mapOn(along, shape.range[1])],
  }
}

/** Applies a map of the plane to a shape's position, or to all its points. */
function placed(shape: Shape, map: (point: Point) => readonly number[]): Shape {
  const mapped = ([x, y, ...rest]: readonly number[]) => [
    ...tidyPoint(map([x, y]), Math.hypot(x, y)),
    ...rest,
  ]
  if (shape.type === 'polygon') return { ...shape, points: shape.points.map(mapped) as Point[] }
  if (shape.type === 'extrusion') return placedExtrusion(shape, mapped)
  if (shape.type !== 'surface') return { ...shape, center: mapped(shape.center) } as Shape
  const { vertices } = shape
  return { ...shape, vertices: vertices.flatMap((_, i) => (i % 3 ? [] : mapped(vertices.slice(i, i + 3)))) }
}

export function moved(shape: Shape, [dx, dy]: Point): Shape {
  return placed(shape, ([x, y]) => [x + dx, y + dy])
}

/** The shape's image in the line where coordinate `axis` is `at`. */
export function mirroredShape(shape: Shape, axis: number, at: number): Shape {
  const image = placed(shape, (point) => point.with(axis, 2 * at - point[axis]))
  if (image.type === 'surface') return { ...image, triangles: image.triangles.toReversed() }
  if (image.type === 'pixels')
    image.rows = axis ? image.rows.toReversed() : image.rows.map((row) => [...row].reverse().join(''))
  return 'angle' in image ? { ...image, angle: 0 - image.angle } : image
}

function turnHandle(shape: Shape & { center: Point; angle: number }, reach: number): Handle {
  const at = toWorld(shape, [0, reach])
  return {
    label: 'Rotate',
    at,
    look: 'turn',
    dragTo: (to, snap) => ({ ...shape, angle: snap.angle(degreesTo(to, shape.center) - 90) }),
  }
}

function cornerHandles(shape: Extract<Shape, { size: number[] }>): Handle[] {
  const frame = { center: shape.center.slice(0, 2) as Point, angle: 'angle' in shape ? shape.angle : 0 }
  const [halfX, halfY] = shape.size.map((length) => length / 2)
  return corners(-halfX, -halfY, halfX, halfY).map(([x, y]) => ({
    label: 'Resize',
    at: toWorld(frame, [x, y]),
    look: 'corner',
    dragTo(to) {
      // The opposite corner stays.
      const [u, v] = toLocal(frame, to)
      const size = tidyPoint([Math.abs(u + x), Math.abs(v + y)], halfX + halfY)
      const center = tidyPoint(toWorld(frame, [(u - x) / 2, (v - y) / 2]), halfX + halfY)
      if (size.includes(0)) return shape
      return {
        ...shape,
        size: [...size, ...shape.size.slice(2)],
        center: [...center, ...shape.center.slice(2)],
      } as Shape
    },
  }))
}

function polygonHandles(shape: Extract<Shape, { type: 'polygon' }>, gap: number): Handle[] {
  const centre = centreOf(shape.points)
  const { max } = boundsOf(shape.points)
  const about = (map: (offset: Point) => Point) =>
    placed(shape, ([x, y]) => map([x - centre[0], y - centre[1]]).map((value, axis) => value + centre[axis]))
  const outer: Point = [max[0] + gap / 2, max[1] + gap / 2]
  const reach = ([x, y]: Point) => Math.hypot(x - centre[0], y - centre[1])
  const points = shape.points.length > 200 ? [] : shape.points
  return [
    ...points.map((at, point): Handle => ({
      label: `Point ${point + 1}: drag it, or double-click to remove it`,
      at,
      point,
      look: 'corner',
      dragTo: (to) => ({ ...shape, points: shape.points.with(point, to) }),
    })),
    {
      label: 'Rotate',
      at: [centre[0], max[1] + gap],
      look: 'turn',
      dragTo: (to, snap) => about((offset) => rotate(offset, snap.angle(degreesTo(to, centre) - 90))),
    },
    {
      label: 'Resize',
      at: outer,
      look: 'turn',
      dragTo: (to) =>
        about(([x, y]) => [x, y].map((value) => value * Math.max(0.02, reach(to) / reach(outer))) as Point),
    },
  ]
}

/** `gap` is how far from the shape a handle for turning stands. */
export function handlesOf(shape: Shape, gap: number): Handle[] {
  if (shape.type === 'polygon') return polygonHandles(shape, gap)
  if (shape.type === 'surface' || shape.type === 'extrusion') return []
  if (shape.type === 'box') return cornerHandles(shape)
  if ('size' in shape) return [...cornerHandles(shape), turnHandle(shape, shape.size[1] / 2 + gap)]
  const frame = { center: shape.center.slice(0, 2) as Point, angle: 'angle' in shape ? shape.angle : 0 }
  const radial = (axis: number, radius: number, change: (radius: number) => object): Handle => ({
    label: 'Radius',
    at: toWorld(frame, axis ? [0, radius] : [radius, 0]),
    look: 'corner',
    isRadial: true,
    dragTo: (to, snap) => ({ ...shape, ...change(snap.length(Math.hypot(...toLocal(frame, to))) || radius) }),
  })
  if ('radius' in shape)
    return [
      radial(Number(shape.type === 'cylinder' && shape.axis === 'x'), shape.radius, (radius) => ({ radius })),
    ]
  const radii = [0, 1].map((axis) =>
    radial(axis, shape.radii[axis], (radius) => ({ radii: shape.radii.with(axis, radius) })),
  )
  return shape.type === 'ellipse' ? [...radii, turnHandle(shape, shape.radii[1] + gap)] : radii
}

/** The point of a shape that snaps to the grid when it is moved. */
export function anchorOf(shape: Shape): Point {
  const outline = outlineOf(shape)
  return outline.type === 'polygon' || shape.type === 'rectangle' ? outlinesOf(outline)[0][0] : outline.center
}

/** Pixels with the one under a point set, or undefined if the point lies outside them. */
export function paintedRows(
  shape: Extract<Shape, { type: 'pixels' }>,
  at: Point,
  isFilled: boolean,
): string[] | undefined {
  const [x, y] = toLocal(shape, at)
  const column = Math.floor((x / shape.size[0] + 0.5) * shape.rows[0].length)
  const row = Math.floor((0.5 - y / shape.size[1]) * shape.rows.length)
  if (shape.rows[row]?.[column] === undefined) return undefined
  return shape.rows.with(row, [...shape.rows[row]].with(column, isFilled ? '#' : '.').join(''))
}
