// The Brillouin zone of a 2D lattice. Cartesian wave vectors are in units of 2π/a; reduced ones are coordinates
// in the reciprocal basis.
import { roundToDecimals } from '../core/format'
import {
  between,
  combine,
  coordinatesIn,
  cross,
  distance,
  inner,
  lengthOf,
  minus,
  plus,
  shortestBasis,
  times,
  type Basis,
} from './plane'
import type { Point } from './schema'

export interface NamedPoint {
  name: string
  reduced: Point
  cartesian: Point
}

export interface Zone {
  type: 'square' | 'rectangular' | 'triangular' | 'oblique'
  reciprocal: Basis
  /** The shortest vectors that span the reciprocal lattice. */
  shortest: Basis
  /** The zone's corners in order, Cartesian. The second half are the opposites of the first. */
  polygon: Point[]
  points: NamedPoint[]
  defaultPath: string[]
}

/** The vectors b with bᵢ · aⱼ = δᵢⱼ. */
export function reciprocalBasis([first, second]: Basis): Basis {
  const area = cross(first, second)
  return [
    [second[1] / area, -second[0] / area],
    [-first[1] / area, first[0] / area],
  ]
}

/** The point as far from the origin as from two lattice points. */
function cornerBetween(first: Point, second: Point): Point {
  return combine(reciprocalBasis([first, second]), [inner(first, first) / 2, inner(second, second) / 2])
}

export function zoneOf(lattice: Basis): Zone {
  const reciprocal = reciprocalBasis(lattice)
  const shortest = shortestBasis(reciprocal)
  const first = shortest[0]
  const cosine = inner(first, shortest[1]) / (lengthOf(first) * lengthOf(shortest[1]))
  const isRight = Math.abs(cosine) < 1e-7
  const isEven = Math.abs(lengthOf(first) / lengthOf(shortest[1]) - 1) < 1e-3
  // With an obtuse pair, the zone's sides face first, first + second, second, and their opposites.
  const keeps = isRight ? cross(...reciprocal) > 0 : cosine < 0
  const second = times(shortest[1], keeps ? 1 : -1)
  const both = plus(first, second)
  const sides = isRight ? [first, second] : [first, both, second]
  const half = sides.map((side, i) => cornerBetween(side, sides[i + 1] ?? times(first, -1)))
  const [X, Y, C] = [first, second, both].map((side) => times(side, 0.5))

  function zone(type: Zone['type'], named: Record<string, Point>, defaultPath: string[]): Zone {
    const points = Object.entries({ Γ: [0, 0] as Point, ...named }).map(([name, cartesian]) => ({
      name,
      reduced: reducedOf(reciprocal, cartesian),
      cartesian,
    }))
    return {
      type,
      reciprocal,
      shortest,
      polygon: [...half, ...half.map((corner) => times(corner, -1))],
      points,
      defaultPath,
    }
  }
  if (isRight && isEven) return zone('square', { X, M: C, Y }, ['Γ', 'X', 'M', 'Γ'])
  if (isRight) return zone('rectangular', { X, S: C, Y }, ['Γ', 'X', 'S', 'Y', 'Γ'])
  if (isEven && Math.abs(Math.abs(cosine) - 0.5) < 1e-3) {
    return zone('triangular', { M: X, K: half[0], 'M′': C, 'K′': half[1] }, ['Γ', 'M', 'K', 'Γ'])
  }
  return zone('oblique', { X, H1: half[0], C, H: half[1], Y }, ['Γ', 'X', 'H1', 'C', 'H', 'Y', 'Γ'])
}

/** Reduced coordinates, with the rounding taken off halves and thirds. */
export function reducedOf(reciprocal: Basis, cartesian: Point): Point {
  const tidy = (value: number) =>
    Math.abs(6 * value - Math.round(6 * value)) < 1e-11 ? Math.round(6 * value) / 6 + 0 : value
  const [first, second] = coordinatesIn(reciprocal, cartesian)
  return [tidy(first), tidy(second)]
}

/** A named point, in any letter case. Γ may be written "gamma" or "G", and a rectangle's corner S or M. */
export function namedPoint(zone: Zone, written: string): NamedPoint | undefined {
  let name = written.trim().toUpperCase().replace("'", '′')
  if (name === 'G' || name === 'GAMMA') name = 'Γ'
  if (name === 'M' && zone.type === 'rectangular') name = 'S'
  return zone.points.find((point) => point.name === name)
}

/** The equivalent Cartesian wave vector within the zone. One on its edge stays where it is. */
export function foldIntoZone({ shortest }: Zone, k: Point): Point {
  const [first, second] = coordinatesIn(shortest, k).map(Math.floor)
  let best = k
  for (let corner = 0; corner < 4; corner++) {
    const image = minus(k, combine(shortest, [first + (corner % 2), second + (corner >> 1)]))
    if (lengthOf(image) < lengthOf(best) - 1e-12) best = image
  }
  return best
}

export interface SampledPath {
  reduced: Point[]
  /** The Cartesian distance along the path to each sample. */
  distances: number[]
  /** The path's corners, by their place among the samples. */
  stops: { index: number; label: string }[]
}

export function labelOf(zone: Zone, reduced: Point): string {
  const named = zone.points.find((point) => distance(point.reduced, reduced) < 1e-9)
  return named?.name ?? `(${reduced.map((value) => roundToDecimals(value, 3)).join(', ')})`
}

/** Divides each leg of a path, whose names must be known, into `steps` intervals. */
export function samplePath(zone: Zone, points: readonly (string | Point)[], steps: number): SampledPath {
  const corners = points.map((point) =>
    typeof point === 'string' ? namedPoint(zone, point)!.reduced : point,
  )
  const reduced = corners.flatMap((corner, leg) =>
    leg + 1 < corners.length
      ? Array.from({ length: steps }, (_, i) => between(corner, corners[leg + 1], i / steps))
      : [corner],
  )
  let travelled = 0
  const distances = reduced.map(
    (k, i) => (travelled += lengthOf(combine(zone.reciprocal, minus(k, reduced[i - 1] ?? k)))),
  )
  return {
    reduced,
    distances,
    stops: corners.map((corner, leg) => ({ index: leg * steps, label: labelOf(zone, corner) })),
  }
}
