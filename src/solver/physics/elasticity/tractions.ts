// From a load to a force at each point of its location.
import { Matrix, pseudoInverse } from 'ml-matrix'
import { InputError } from '@/model/core/problem'
import { inSpace } from '@/model/geometry/levels'
import type { Place } from '@/model/geometry/place'
import type { Domain } from '@/model/geometry/schema'
import { surfaceOfShape } from '@/model/geometry/shape-surface'
import {
  crossProduct,
  difference,
  dot,
  magnitude,
  scaled,
  shifted,
  type Vector,
} from '@/model/geometry/space'
import { shapeNamed } from '@/model/geometry/surface-place'
import { mostAxialShare } from '@/model/kinds/shared/elasticity/check'
import type { PlacePoint } from '@/solver/mesh/cut/place-points'

/** A load or a port. It has a pressure, a moment, or else the force `vector`. */
export interface Contact {
  /** Its path in the study, and what a message calls it. */
  field: string
  noun: string
  at: Place
  vector: number[]
  bearing?: boolean
  pressure?: number
  moment?: number | number[]
}

export function isZeroLoad({ vector, pressure, moment = 0 }: Contact): boolean {
  return !pressure && ![...vector, ...[moment].flat()].some(Boolean)
}

/** How far the sum of a load's forces may miss what was asked, as a share. A bore drops its axial part. */
const balanceTolerance = 2 * mostAxialShare

function sumOver(points: PlacePoint[], valueAt: (point: PlacePoint, index: number) => Vector): number[] {
  return points.reduce((sum, point, index) => shifted(sum, valueAt(point, index), point.weight), [0, 0, 0])
}

/** The shortest x for which (Σ w T) x is nearest to `target`, where `applied` gives T times a vector at each point. */
function balancing(
  points: PlacePoint[],
  applied: (vector: Vector, index: number) => Vector,
  target: Vector,
): { x: number[]; isMet: boolean } {
  const rows = Matrix.eye(3)
    .to2DArray()
    .map((unit) => sumOver(points, (_, index) => applied(unit, index)))
  const scale = Math.max(...rows.flat().map(Math.abs)) || 1
  const inverse = pseudoInverse(new Matrix(rows).div(scale), 1e-9).to2DArray()
  const x = inverse.map((row) => dot(row, target) / scale)
  const miss = difference(
    rows.map((row) => dot(row, x)),
    target,
  )
  return { x, isMet: magnitude(miss) <= balanceTolerance * magnitude(target) }
}

/** t = ω × r about the centroid, with [Σ w (|r|² I − r rᵀ)] ω = M. */
function momentForces(points: PlacePoint[], moment: Vector, total: number, field: string): number[][] {
  const centroid = scaled(
    sumOver(points, ({ position }) => position),
    1 / total,
  )
  const arms = points.map(({ position }) => difference(position, centroid))
  const { x: spin, isMet } = balancing(
    points,
    (turn, index) => crossProduct(arms[index], crossProduct(turn, arms[index])),
    moment,
  )
  if (isMet) return arms.map((arm, index) => scaled(crossProduct(spin, arm), points[index].weight))
  throw new InputError({
    field: `${field}.at`,
    problem: 'A point cannot take a moment, nor can a line about itself.',
    remedy: 'Put the moment on a hole, an edge or a face.',
  })
}

/**
 * t = (e·x) e on the pushed half, with e the bore's true radial direction. On a whole bore x lies along F and this is a
 * cosine pressure; on part of one, x leans so that the forces still add up to F.
 */
function bearingForces(
  points: PlacePoint[],
  { at, field }: Contact,
  force: Vector,
  domain: Domain,
): number[][] {
  const surface = surfaceOfShape(shapeNamed(domain, at.on!)!, domain.size)
  const radials = points.map(({ position, face, normal }) => {
    const radial = surface.normalAt(position, face!)
    const isPushed = face !== 'start' && face !== 'end' && dot(normal!, force) < 0
    return isPushed ? radial : [0, 0, 0]
  })
  const pressing = (x: Vector, index: number) => scaled(radials[index], dot(radials[index], x))
  const { x, isMet } = balancing(points, pressing, force)
  if (isMet) return points.map(({ weight }, index) => scaled(pressing(x, index), weight))
  throw new InputError({
    field: `${field}.force`,
    problem: 'The bore has no material on the side that this force pushes.',
    remedy: 'Turn the force, or switch the bearing load off.',
  })
}

/** The force at each point, with three entries. `thickness` is 1 in 3D. */
export function pointForces(
  points: PlacePoint[],
  contact: Contact,
  domain: Domain,
  thickness: number,
): number[][] {
  const { pressure, moment, bearing, field } = contact
  if (isZeroLoad(contact) || points.length === 0) return points.map(() => [0, 0, 0])
  if (pressure !== undefined)
    return points.map(({ normal, weight }) => scaled(normal!, -pressure * weight * thickness))
  const total = points.reduce((sum, { weight }) => sum + weight, 0)
  if (moment !== undefined)
    return momentForces(points, typeof moment === 'number' ? [0, 0, moment] : moment, total, field)
  const force = inSpace(contact.vector)
  if (bearing) return bearingForces(points, contact, force, domain)
  return points.map(({ weight }) => scaled(force, weight / total))
}
