import { bulgesOver, flattenOutline, type Outline } from './arcs'
import type { Cell, PlaneShape, Point, Shape } from './schema'

const planeTypes = new Set(['circle', 'ellipse', 'rectangle', 'polygon', 'pixels'])

export function isPlaneShape(shape: Shape): shape is PlaneShape {
  return planeTypes.has(shape.type)
}

export function latticeVectors({ lattice }: Pick<Cell, 'lattice'>): [Point, Point] {
  if (typeof lattice !== 'string') return [lattice[0], lattice[1]]
  return [[1, 0], lattice === 'square' ? [0, 1] : [0.5, Math.sqrt(3) / 2]]
}

/** Turns a point about the origin, anticlockwise. Quarter turns are exact. */
export function rotate([x, y]: Point, degrees: number): Point {
  const radians = (degrees * Math.PI) / 180
  const exact = degrees % 90 === 0
  const cos = exact ? Math.round(Math.cos(radians)) : Math.cos(radians)
  const sin = exact ? Math.round(Math.sin(radians)) : Math.sin(radians)
  return [cos * x - sin * y, sin * x + cos * y]
}

type Centred = { center: Point; angle?: number }

/** From a shape's own axes, about its centre, to Cartesian coordinates. */
export function toWorld({ center, angle = 0 }: Centred, local: Point): Point {
  const [x, y] = rotate(local, angle)
  return [center[0] + x, center[1] + y]
}

export function toLocal({ center, angle = 0 }: Centred, [x, y]: Point): Point {
  return rotate([x - center[0], y - center[1]], -angle)
}

export const isFilledPixel = (character: string | undefined): boolean =>
  character === '#' || character === '1'

/** The corners of a rectangle, anticlockwise. */
export function corners(left: number, bottom: number, right: number, top: number): Point[] {
  return [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ]
}

/** A shape as closed polygons: curves by `segments` chords, pixels as one rectangle for each filled run. */
export function outlinesOf(shape: PlaneShape, segments = 96): Point[][] {
  if (shape.type === 'polygon') return [flattenOutline(shape, () => segments).points]
  if (shape.type === 'circle' || shape.type === 'ellipse') {
    const [a, b] = shape.type === 'circle' ? [shape.radius, shape.radius] : shape.radii
    const angles = Array.from({ length: segments }, (_, i) => (2 * Math.PI * i) / segments)
    return [angles.map((angle) => toWorld(shape, [a * Math.cos(angle), b * Math.sin(angle)]))]
  }
  const [width, height] = shape.size
  const rows = shape.type === 'pixels' ? shape.rows : ['#']
  const xOf = (column: number) => width * (column / rows[0].length - 0.5)
  const yOf = (row: number) => height * (0.5 - row / rows.length)
  return rows.flatMap((row, j) =>
    Array.from(row.matchAll(/[#1]+/g), ({ index, 0: run }) =>
      corners(xOf(index), yOf(j + 1), xOf(index + run.length), yOf(j)).map((point) => toWorld(shape, point)),
    ),
  )
}

/** The filled pixels, and the runs that they form along the rows. */
export function countPixels(rows: readonly string[]): { filled: number; runs: number } {
  let [filled, runs] = [0, 0]
  for (const row of rows) {
    for (let column = 0, wasFilled = false; column < row.length; column++) {
      const isFilled = isFilledPixel(row[column])
      if (isFilled) filled++
      if (isFilled && !wasFilled) runs++
      wasFilled = isFilled
    }
  }
  return { filled, runs }
}

/** The curves and straight sides of a shape, counted without making them. */
export function edgeCount(shape: PlaneShape): number {
  if (shape.type === 'pixels') return 4 * countPixels(shape.rows).runs
  if (shape.type === 'polygon') return shape.points.length
  return shape.type === 'rectangle' ? 4 : 1
}

/** The corners of a shape's outline. Runs of pixels that continue one another have none between them. */
export function cornerCount(shape: PlaneShape): number {
  if (shape.type === 'circle' || shape.type === 'ellipse') return 0
  if (shape.type !== 'pixels') return edgeCount(shape)
  let count = 0
  for (let row = 0; row <= shape.rows.length; row++) {
    const [above = '', below = ''] = [shape.rows[row - 1], shape.rows[row]]
    // An outline turns wherever the step between the two rows changes.
    for (let column = 0, before = 0; column <= shape.rows[0].length; column++) {
      const step = Number(isFilledPixel(above[column])) - Number(isFilledPixel(below[column]))
      if (step !== before) count++
      before = step
    }
  }
  return count
}

export function shapeArea(shape: PlaneShape): number {
  if (shape.type !== 'pixels') return Math.abs(signedArea(outlinesOf(shape)[0]))
  const { rows, size } = shape
  return (size[0] * size[1] * countPixels(rows).filled) / (rows.length * rows[0].length)
}

/** Positive for a polygon that runs anticlockwise. */
export function signedArea(points: readonly Point[]): number {
  let twice = 0
  points.forEach(([x, y], i) => {
    const [nextX, nextY] = points[(i + 1) % points.length]
    twice += x * nextY - nextX * y
  })
  return twice / 2
}

export function polygonContains(points: readonly Point[], [x, y]: Point): boolean {
  let inside = false
  for (let i = 0, previous = points.length - 1; i < points.length; previous = i++) {
    const [x1, y1] = points[previous]
    const [x2, y2] = points[i]
    if (y1 > y !== y2 > y && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1)) inside = !inside
  }
  return inside
}

export function outlineContains(outline: Outline, point: Point): boolean {
  return polygonContains(outline.points, point) !== (bulgesOver(outline, point) % 2 === 1)
}

export function planeShapeContains(shape: PlaneShape, point: Point): boolean {
  if (shape.type === 'polygon') return outlineContains(shape, point)
  const [x, y] = toLocal(shape, point)
  if (shape.type === 'circle') return Math.hypot(x, y) < shape.radius
  if (shape.type === 'ellipse') return Math.hypot(x / shape.radii[0], y / shape.radii[1]) < 1
  const [across, down] = [x / shape.size[0] + 0.5, 0.5 - y / shape.size[1]]
  if (!(across >= 0 && across <= 1 && down >= 0 && down <= 1)) return false
  if (shape.type === 'rectangle') return true
  const row = shape.rows[Math.floor(down * shape.rows.length)]
  return isFilledPixel(row?.[Math.floor(across * row.length)])
}
