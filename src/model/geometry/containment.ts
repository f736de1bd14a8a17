import type { Domain, DomainShape, Role } from './schema'
import { isPlaneShape, outlineContains, planeShapeContains } from './shapes'
import { boxAxes, cylinderAxes, dot, extrusionAxes, type Vector } from './space'
import { surfaceCrossings } from './surface-crossings'

export type Contains = (x: number, y: number, z: number) => boolean

/** A plane shape in a 3D domain runs through the whole depth. */
export function containment(shape: DomainShape): Contains {
  if (isPlaneShape(shape)) return (x, y) => planeShapeContains(shape, [x, y])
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

/** The role of any point: that of the last shape that holds it. Outside the box, all is void. */
export function roleFunction({ size, shapes, background = 'design' }: Domain): (point: Vector) => Role {
  const layers = shapes.map((shape) => ({ contains: containment(shape), role: shape.role }))
  return (point) => {
    if (size.some((length, axis) => point[axis] < 0 || point[axis] > length)) return 'void'
    const [x, y, z = 0] = point
    return layers.findLast(({ contains }) => contains(x, y, z))?.role ?? background
  }
}
