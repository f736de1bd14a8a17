import { formatNumber } from '../../../core/format'
import { inSpace } from '../../../geometry/levels'
import { rangesOf } from '../../../geometry/place'
import { surfaceOfShape } from '../../../geometry/shape-surface'
import {
  crossProduct,
  difference,
  dot,
  magnitude,
  normalized,
  shifted,
  unitVector,
} from '../../../geometry/space'
import { centroidOf, placeFacets, shapeNamed } from '../../../geometry/surface-place'
import type { FreeMotion } from '../../study-kind'
import { heldAxes, type ElasticInput, type Support } from './fields'

export function formatPoint(point: readonly number[]): string {
  const noise = 1e-7 * Math.max(...point.map(Math.abs))
  return `(${point.map((value) => formatNumber(Math.abs(value) < noise ? 0 : value, 4)).join(', ')})`
}

/** A point that cannot move along a unit direction. */
export interface Restraint {
  point: readonly number[]
  direction: readonly number[]
}

/** A motion is free if it moves the held points, in the mean square, by less than this share of their spread squared. */
const leastResistance = 1e-7

/** A basis of the null space of a positive semidefinite matrix. Each vector's last entry that is not 0 is 1. */
function nullVectors(matrix: number[][]): number[][] {
  const found: number[][] = []
  const resisted: number[][] = []
  const product = (first: number[], second: number[]) =>
    dot(
      first,
      matrix.map((row) => dot(row, second)),
    )
  for (const index of matrix.keys()) {
    const vector = resisted.reduce(
      (rest, other) => shifted(rest, other, -product(other, rest) / product(other, other)),
      unitVector(index, matrix.length),
    )
    if (product(vector, vector) > leastResistance) resisted.push(vector)
    else found.push(vector)
  }
  return found
}

function directionName(direction: number[]): string {
  return 'xyz'[direction.findIndex((part) => Math.abs(part) > 1 - 1e-9)] ?? formatPoint(direction)
}

/** The rigid motions u = t + ω × (x − origin) of a body in a box of `size` that move no restraint along its direction. */
export function rigidMotions(size: readonly number[], restraints: Restraint[]): FreeMotion[] {
  const dimension = size.length
  const origin = restraints[0]?.point.slice(0, dimension) ?? size.map((length) => length / 2)
  const spread =
    restraints.reduce((most, { point }) => Math.max(most, magnitude(difference(origin, point))), 0) || 1
  const rows = restraints.map(({ point, direction }) => {
    const lever = crossProduct(difference(point.slice(0, dimension), origin), direction).map(
      (part) => part / spread,
    )
    return [...direction.slice(0, dimension), ...lever.slice(dimension === 2 ? 2 : 0)]
  })
  const unknowns = Array.from({ length: dimension === 2 ? 3 : 6 }, (_, index) => index)
  const gram = unknowns.map((i) =>
    unknowns.map((j) => rows.reduce((sum, row) => sum + (row[i] * row[j]) / rows.length, 0)),
  )
  return nullVectors(gram).map((motion) => {
    const slide = motion.slice(0, dimension)
    const turn = dimension === 2 ? [0, 0, motion[2]] : motion.slice(3)
    if (!turn.some(Boolean))
      return { label: `slide along ${directionName(normalized(slide))}`, slide: normalized(slide) }
    const pivot = shifted(origin, crossProduct(turn, slide), spread / dot(turn, turn)).map((value) =>
      Math.abs(value) < 1e-9 * spread ? 0 : value,
    )
    const line = dimension === 2 ? '' : `a line along ${directionName(normalized(turn))} through `
    return { label: `turn about ${line}${formatPoint(pivot)}`, turnAbout: pivot }
  })
}

function restraintsOf(support: Support, { geometry }: ElasticInput): Restraint[] {
  const { at, fix } = support
  const { size } = geometry
  const alongAxes = (point: number[]) =>
    heldAxes(support, size.length).map((axis) => ({ point, direction: unitVector(axis) }))
  if (at.on === undefined) {
    const corners = rangesOf(at, size).reduce<number[][]>(
      (points, range) => points.flatMap((point) => range.map((value) => [...point, value])),
      [[]],
    )
    return corners.flatMap(alongAxes)
  }
  const shape = shapeNamed(geometry, at.on)
  const facets = placeFacets(at, geometry)
  if (!shape || fix !== 'normal') return facets.flatMap(({ corners }) => corners.flatMap(alongAxes))
  // A facet's own normal would make a spline of a pin, and hide that it can turn.
  const surface = surfaceOfShape(shape, size)
  return facets.flatMap(({ corners, face }) =>
    corners.map((corner) => {
      const point = inSpace(centroidOf([corner, centroidOf(corners)]))
      return { point, direction: surface.normalAt(point, face) }
    }),
  )
}

export function freeMotions(input: ElasticInput): FreeMotion[] {
  return rigidMotions(
    input.geometry.size,
    input.supports.flatMap((support) => restraintsOf(support, input)),
  )
}
