import { arcOfSide, type Outline } from '@/model/geometry/arcs'
import { boxAround, longestSide } from '@/model/geometry/box-tree'
import { distance } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { signedArea } from '@/model/geometry/shapes'
import { distanceToSegment, withoutArcs, type Path } from './path'

/** Douglas and Peucker's simplification: drops the points within `tolerance` of what remains. */
export function simplified(ring: Point[], tolerance: number): Point[] {
  const kept = new Set([0])
  const stretches = [[0, ring.length]]
  for (const [from, to] of stretches) {
    const [a, b] = [ring[from], ring[to % ring.length]]
    const length = distance(a, b)
    let [farthest, largest] = [-1, tolerance]
    for (let i = from + 1; i < to; i++) {
      const offset = length ? Math.abs(2 * signedArea([a, b, ring[i]])) / length : distance(a, ring[i])
      if (offset > largest) [farthest, largest] = [i, offset]
    }
    if (farthest < 0) continue
    kept.add(farthest)
    stretches.push([from, farthest], [farthest, to])
  }
  return ring.filter((_, i) => kept.has(i))
}

/** Shares of an outline's size: points this near are one, and arcs whose circles are this near are one. */
const [samePoint, sameCircle] = [1e-7, 1e-4]

interface Side {
  from: Point
  to: Point
  bulge: number
}

const arcOf = ({ from, to, bulge }: Side) => arcOfSide({ points: [from, to], bulges: [bulge] }, 0)

/** The one side that two make, if they lie on one line or one circle. A line that doubles back loses its spur. */
function merged(first: Side, second: Side, size: number): Side | undefined {
  const [a, b, c] = [first.from, first.to, second.to]
  const [own, next] = [arcOf(first), arcOf(second)]
  if (!own && !next) {
    const offset = Math.min(
      distanceToSegment(b, a, c),
      distanceToSegment(c, a, b),
      distanceToSegment(a, b, c),
    )
    return offset <= 1e-3 * samePoint * size ? { from: a, to: c, bulge: 0 } : undefined
  }
  if (!own || !next || own.sweep * next.sweep < 0) return undefined
  const isOneCircle = distance(own.center, next.center) < sameCircle * Math.min(size, own.radius)
  const sweep = own.sweep + next.sweep
  // A side cannot hold a whole circle, and holds a nearly whole one badly.
  return isOneCircle && Math.abs(sweep) < 1.9 * Math.PI
    ? { from: a, to: c, bulge: Math.tan(sweep / 4) }
    : undefined
}

/** A closed path with one side for each straight or circular stretch, so that each is one face to pick. */
export function fewestSides({ points, bulges }: Path): Required<Outline> {
  const size = longestSide(boxAround(points))
  const sides: Side[] = []
  for (const [index, given] of bulges.entries()) {
    const bulge = Math.abs(given) < samePoint ? 0 : given
    let side = { from: sides.at(-1)?.to ?? points[0], to: points[index + 1], bulge }
    while (sides.length) {
      const joined = merged(sides.at(-1)!, side, size)
      if (!joined) break
      sides.pop()
      side = joined
    }
    if (distance(side.from, side.to) > samePoint * size) sides.push(side)
  }
  while (sides.length > 2) {
    const joined = merged(sides.at(-1)!, sides[0], size)
    if (!joined) break
    sides.pop()
    if (distance(joined.from, joined.to) > samePoint * size) sides[0] = joined
    else sides.shift()
  }
  return { points: sides.map(({ from }) => from), bulges: sides.map(({ bulge }) => bulge) }
}

/** The outline as a polygon of at most `most` points. */
export function thinned({ points, bulges }: Required<Outline>, most: number): Required<Outline> {
  let ring = withoutArcs({ points: [...points, points[0]], bulges }).points.slice(0, -1)
  for (let tolerance = 1e-5 * longestSide(boxAround(ring)); ring.length > most; tolerance *= 3)
    ring = simplified(ring, tolerance)
  return { points: ring, bulges: ring.map(() => 0) }
}
