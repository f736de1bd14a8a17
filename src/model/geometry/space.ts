// Vectors of two or three entries, and the own axes of shapes in space.
import type { DomainShape } from './schema'
import { rotate } from './shapes'

export type Vector = readonly number[]
export type ShapeOf<Type extends DomainShape['type']> = Extract<DomainShape, { type: Type }>

/** Over the entries of the first. */
export function dot(a: Vector, b: ArrayLike<number>): number {
  let sum = 0
  for (let axis = 0; axis < a.length; axis++) sum += a[axis] * b[axis]
  return sum
}

export const difference = (a: Vector, b: Vector): number[] => a.map((value, axis) => value - b[axis])
export const scaled = (a: Vector, factor: number): number[] => a.map((value) => factor * value)
export const magnitude = (a: Vector): number => Math.sqrt(dot(a, a))
export const normalized = (a: Vector): number[] => scaled(a, 1 / magnitude(a))

/** a + factor · b. */
export function shifted(a: Vector, b: Vector, factor = 1): number[] {
  return a.map((value, axis) => value + factor * b[axis])
}

/** A vector of the plane counts as one with z = 0. */
export function crossProduct([a, b, c = 0]: Vector, [x, y, z = 0]: Vector): number[] {
  return [b * z - c * y, c * x - a * z, a * y - b * x]
}

export function unitVector(axis: number, dimension = 3): number[] {
  return Array.from({ length: dimension }, (_, index) => Number(index === axis))
}

/** Turns a vector about an axis of the domain, anticlockwise seen from its tip. */
function turned(vector: number[], axis: number, degrees: number): number[] {
  const [first, second] = [(axis + 1) % 3, (axis + 2) % 3]
  const [across, up] = rotate([vector[first], vector[second]], degrees)
  return vector.with(first, across).with(second, up)
}

/** The directions of a box's width, height and depth. */
export function boxAxes({ rotation = [] }: Pick<ShapeOf<'box'>, 'rotation'>): number[][] {
  return [0, 1, 2].map((own) =>
    rotation.reduce((vector, degrees, axis) => turned(vector, axis, degrees), unitVector(own)),
  )
}

/** Two directions across a cylinder and the one along it, right-handed. */
export function cylinderAxes({ axis }: Pick<ShapeOf<'cylinder'>, 'axis'>): number[][] {
  const along = typeof axis === 'string' ? unitVector('xyz'.indexOf(axis)) : normalized(axis)
  const sizes = along.map(Math.abs)
  const up = normalized(crossProduct(along, unitVector((sizes.indexOf(Math.max(...sizes)) + 1) % 3)))
  return [crossProduct(up, along), up, along]
}

/** The domain's axes on which an extrusion's points have their two coordinates, and the one that it runs along. */
export function extrusionAxes({ axis }: Pick<ShapeOf<'extrusion'>, 'axis'>): number[] {
  const along = 'xyz'.indexOf(axis)
  return [...[0, 1, 2].filter((other) => other !== along), along]
}
