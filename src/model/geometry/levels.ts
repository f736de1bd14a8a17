// Simple shapes as level functions: one for each face, negative inside, and the shape is where all are negative.
import { boxFaces, type Face } from './place'
import type { DomainShape } from './schema'
import { boxAxes, cylinderAxes, dot, normalized, scaled, shifted, type Vector } from './space'

/** Points and normals have three entries, with z = 0 in 2D. */
export interface Level {
  face: Face
  /** The signed distance, or for an ellipse a lower bound on it. */
  valueAt(point: ArrayLike<number>): number
  /** The unit outward normal of the level surface through a point. */
  normalAt(point: ArrayLike<number>): number[]
  /** The normal of a flat face. */
  flat?: Vector
}

export const inSpace = ([x, y, z = 0]: Vector): number[] => [x, y, z]

export function planeLevel(face: Face, normal: Vector, offset: number): Level {
  const [a, b, c] = normal
  return {
    face,
    valueAt: (point) => a * point[0] + b * point[1] + c * point[2] - offset,
    normalAt: () => [a, b, c],
    flat: normal,
  }
}

function slab(faces: readonly Face[], center: Vector, along: Vector, length: number): Level[] {
  return [scaled(along, -1), along].map((normal, end) =>
    planeLevel(faces[end], normal, dot(normal, center) + length / 2),
  )
}

/** An ellipse or ellipsoid with these radii along these axes. With two axes it is endless along the third. */
function roundLevel(center: Vector, axes: Vector[], radii: Vector): Level {
  const rows = radii.map((radius, index) => scaled(axes[index], 1 / radius))
  const offsets = rows.map((row) => dot(row, center))
  const least = Math.min(...radii)
  return {
    face: 'side',
    valueAt(point) {
      let square = 0
      for (let row = 0; row < rows.length; row++) square += (dot(rows[row], point) - offsets[row]) ** 2
      return least * (Math.sqrt(square) - 1)
    },
    normalAt(point) {
      const slope = rows.reduce((sum, row, i) => shifted(sum, row, dot(row, point) - offsets[i]), [0, 0, 0])
      return normalized(slope.some(Boolean) ? slope : axes[0])
    },
  }
}

/** Undefined for a shape that is made of facets. */
export function levelsOf(shape: DomainShape): Level[] | undefined {
  if (!('center' in shape) || shape.type === 'pixels') return undefined
  const center = inSpace(shape.center)
  if (shape.type === 'cylinder') {
    const axes = cylinderAxes(shape)
    const ends = shape.length ? slab(['start', 'end'], center, axes[2], shape.length) : []
    return [roundLevel(center, axes, [shape.radius, shape.radius]), ...ends]
  }
  const axes = boxAxes(
    shape.type === 'box' ? shape : { rotation: [0, 0, 'angle' in shape ? shape.angle : 0] },
  )
  if ('size' in shape)
    return shape.size.flatMap((length, axis) => slab(boxFaces.slice(2 * axis), center, axes[axis], length))
  const radii = 'radii' in shape ? shape.radii : shape.center.map(() => shape.radius)
  return [roundLevel(center, axes, radii)]
}
