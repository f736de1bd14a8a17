// What dragging does to a shape. Each function gives a new shape; 3D shapes are handled as seen along z.
import { roundToDigits } from '../core/format'
import { boundsOf } from './bounds'
import { boxFaces, type Face } from './place'
import type { DomainShape, Geometry, PlaneShape, Point, Shape } from './schema'
import { corners, outlinesOf, rotate, toLocal, toWorld } from './shapes'
import { silhouetteOf } from './silhouette'
import { cylinderAxes } from './space'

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
export const tidy = (value: number): number => roundToDigits(value, 10)
const tidyPoint = ([x, y]: readonly number[], size = 1): Point =>
  [x, y].map((value) => (Math.abs(value) < 1e-10 * size ? 0 : tidy(value))) as Point
const degreesTo = ([x, y]: Point, from: Point) => (Math.atan2(y - from[1], x - from[0]) * 180) / Math.PI

export function outlineOf(shape: Shape, geometry: Geometry): PlaneShape {
  return geometry.type === 'cell' ? (shape as PlaneShape) : silhouetteOf(shape as DomainShape, geometry.size)
}

export type Outlined = Extract<Shape, { type: 'polygon' | 'extrusion' }>

/** Whether a shape's own points are seen along z. */
export const showsItsPoints = (shape: Shape): shape is Outlined =>
  shape.type === 'polygon' || (shape.type === 'extrusion' && shape.axis === 'z')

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

const negated = (value: number) => 0 - value

/** Whether a shape's own axis is this axis of the domain. */
const runsAlong = (shape: Shape, axis: number) => 'axis' in shape && shape.axis === 'xyz'[axis]

/** The shape's image in the line where coordinate `axis` is `at`. */
export function mirroredShape(shape: Shape, axis: number, at: number): Shape {
  const image = { ...placed(shape, (point) => point.with(axis, 2 * at - point[axis])) }
  if (image.type === 'surface') return { ...image, triangles: mirroredTriangles(image.triangles) }
  if (image.type === 'pixels')
    image.rows = axis ? image.rows.toReversed() : image.rows.map((row) => [...row].reverse().join(''))
  if (image.type === 'extrusion' && runsAlong(image, axis)) image.range = [image.range[1], image.range[0]]
  else if ('bulges' in image && image.bulges) image.bulges = image.bulges.map(negated)
  if (image.type === 'box' && image.rotation)
    image.rotation = image.rotation.map((degrees, about) => (about === axis ? degrees : negated(degrees)))
  if (image.type === 'cylinder' && typeof image.axis !== 'string')
    image.axis = image.axis.with(axis, negated(image.axis[axis]))
  return 'angle' in image ? { ...image, angle: negated(image.angle) } : image
}

/** Each triangle turns the other way, and keeps its place in the list, which its face goes by. */
function mirroredTriangles(triangles: number[]): number[] {
  return triangles.map((_, slot) => triangles[slot + 2 - 2 * (slot % 3)])
}

/** What a face is called in the mirror image of its shape. */
export function mirroredFace(shape: Shape, axis: number, face: Face): Face {
  const pair: readonly Face[] = runsAlong(shape, axis)
    ? ['start', 'end']
    : boxFaces.slice(2 * axis, 2 * axis + 2)
  return pair.includes(face) ? pair[1 - pair.indexOf(face)] : face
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
  const angle = shape.type === 'box' ? (shape.rotation?.[2] ?? 0) : shape.angle
  const frame = { center: shape.center.slice(0, 2) as Point, angle }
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

function polygonHandles(shape: Outlined, gap: number): Handle[] {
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

/** The direction in the plane, in degrees, in which a cylinder shows its true radius. */
function acrossCylinder(shape: Extract<Shape, { type: 'cylinder' }>): number {
  const [x, y] = cylinderAxes(shape)[2]
  return x ? degreesTo([x, y], [0, 0]) + 90 : 0
}

/** `gap` is how far from the shape a handle for turning stands. */
export function handlesOf(shape: Shape, gap: number): Handle[] {
  if (shape.type === 'polygon' || shape.type === 'extrusion')
    return showsItsPoints(shape) ? polygonHandles(shape, gap) : []
  if (shape.type === 'surface') return []
  if (shape.type === 'box') return shape.rotation?.[0] || shape.rotation?.[1] ? [] : cornerHandles(shape)
  if ('size' in shape) return [...cornerHandles(shape), turnHandle(shape, shape.size[1] / 2 + gap)]
  const angle = shape.type === 'cylinder' ? acrossCylinder(shape) : 'angle' in shape ? shape.angle : 0
  const frame = { center: shape.center.slice(0, 2) as Point, angle }
  const radial = (axis: number, radius: number, change: (radius: number) => object): Handle => ({
    label: 'Radius',
    at: toWorld(frame, axis ? [0, radius] : [radius, 0]),
    look: 'corner',
    isRadial: true,
    dragTo: (to, snap) => ({ ...shape, ...change(snap.length(Math.hypot(...toLocal(frame, to))) || radius) }),
  })
  if ('radius' in shape) return [radial(0, shape.radius, (radius) => ({ radius }))]
  const radii = [0, 1].map((axis) =>
    radial(axis, shape.radii[axis], (radius) => ({ radii: shape.radii.with(axis, radius) })),
  )
  return shape.type === 'ellipse' ? [...radii, turnHandle(shape, shape.radii[1] + gap)] : radii
}

/** The point of a shape that snaps to the grid when it is moved. */
export function anchorOf(shape: Shape, geometry: Geometry): Point {
  if (shape.type !== 'rectangle' && 'center' in shape) return [shape.center[0], shape.center[1]]
  return outlinesOf(outlineOf(shape, geometry))[0][0]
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
