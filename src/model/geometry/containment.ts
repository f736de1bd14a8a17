import { bulgesOver } from './arcs'
import { boxAround, boxSearch, type Box } from './box-tree'
import type { Domain, DomainShape, PlaneShape, Point, Role } from './schema'
import { isPlaneShape, outlineContains, outlinesOf, planeShapeContains } from './shapes'
import { boxAxes, cylinderAxes, dot, extrusionAxes, type Vector } from './space'
import { surfaceCrossings } from './surface-crossings'

export type Contains = (x: number, y: number, z: number) => boolean

/** A polygon with more sides than this is cut into so many horizontal strips. */
const stripCount = 64

/** The test of `planeShapeContains`, prepared for many points: a ray meets only the sides in its own strip. */
export function planeContainment(shape: PlaneShape): (point: Point) => boolean {
  if (shape.type !== 'polygon' || shape.points.length <= stripCount)
    return (point) => planeShapeContains(shape, point)
  const { points } = shape
  const [, bottom, , top] = boxAround(points)
  const stripAt = (y: number) => Math.floor((stripCount * (y - bottom)) / (top - bottom))
  const strips = Array.from({ length: stripCount + 1 }, (): number[] => [])
  points.forEach(([x2, y2], i) => {
    const [x1, y1] = points.at(i - 1)!
    for (let strip = stripAt(Math.min(y1, y2)); strip <= stripAt(Math.max(y1, y2)); strip++)
      strips[strip].push(x1, y1, x2, y2)
  })
  return (point) => {
    const [x, y] = point
    const ends = strips[stripAt(y)] ?? []
    let isInside = bulgesOver(shape, point) % 2 === 1
    for (let i = 0; i < ends.length; i += 4) {
      const [y1, y2] = [ends[i + 1], ends[i + 3]]
      if (y1 > y !== y2 > y && x < ends[i] + ((y - y1) * (ends[i + 2] - ends[i])) / (y2 - y1))
        isInside = !isInside
    }
    return isInside
  }
}

/** A plane shape in a 3D domain runs through the whole depth. */
export function containment(shape: DomainShape): Contains {
  if (isPlaneShape(shape)) {
    const contains = planeContainment(shape)
    return (x, y) => contains([x, y])
  }
  if (shape.type === 'surface') {
    const crossingsAt = surfaceCrossings(shape)
    return (x, y, z) => crossingsAt(y, z).filter((crossing) => crossing < x).length % 2 === 1
  }
  if (shape.type === 'extrusion') {
    const [across, up, along] = extrusionAxes(shape)
    const [from, to] = [Math.min(...shape.range), Math.max(...shape.range)]
    return (...point) =>
      point[along] >= from && point[along] <= to && outlineContains(shape, [point[across], point[up]])
  }
  const [cx, cy, cz] = shape.center
  if (shape.type === 'box') {
    const axes = boxAxes(shape)
    return (x, y, z) =>
      axes.every((axis, i) => Math.abs(dot(axis, [x - cx, y - cy, z - cz])) <= shape.size[i] / 2)
  }
  if (shape.type === 'cylinder') {
    const [across, up, along] = cylinderAxes(shape)
    return (x, y, z) => {
      const offset = [x - cx, y - cy, z - cz]
      const distance = Math.hypot(dot(offset, across), dot(offset, up))
      return distance < shape.radius && Math.abs(dot(offset, along)) <= (shape.length ?? Infinity) / 2
    }
  }
  const [a, b, c] = shape.type === 'sphere' ? [shape.radius, shape.radius, shape.radius] : shape.radii
  return (x, y, z) => ((x - cx) / a) ** 2 + ((y - cy) / b) ** 2 + ((z - cz) / c) ** 2 < 1
}

/** Up to this many shapes are simply tried in turn. */
const fewShapes = 16

/** A box in x and y that holds a shape with room to spare. Shapes in space are given one that holds everything. */
function roughBox(shape: DomainShape): Box {
  const far = Number.MAX_VALUE / 4
  if (!isPlaneShape(shape)) return [-far, -far, far, far]
  const outline = outlinesOf(shape.type === 'pixels' ? { ...shape, rows: ['#'] } : shape, 24)[0]
  const [left, bottom, right, top] = boxAround(outline)
  // More than an arc bulges beyond its chords.
  return boxAround(outline, 0.05 * Math.max(right - left, top - bottom))
}

/** Gives the index of the last shape that holds a point, or −1. */
export function topShapeSearch(shapes: readonly DomainShape[]): (x: number, y: number, z: number) => number {
  const tests = shapes.map(containment)
  if (shapes.length <= fewShapes) return (x, y, z) => tests.findLastIndex((contains) => contains(x, y, z))
  const shapesAt = boxSearch(shapes.map(roughBox))
  return (x, y, z) =>
    shapesAt([x, y, x, y]).reduce((last, index) => (index > last && tests[index](x, y, z) ? index : last), -1)
}

/** The role of any point: that of the last shape that holds it. Outside the box, all is void. */
export function roleFunction({ size, shapes, background = 'design' }: Domain): (point: Vector) => Role {
  const topShapeAt = topShapeSearch(shapes)
  return (point) => {
    if (size.some((length, axis) => point[axis] < 0 || point[axis] > length)) return 'void'
    const [x, y, z = 0] = point
    return shapes[topShapeAt(x, y, z)]?.role ?? background
  }
}
