// Which outlines lie within which.
import { roundToDigits } from '@/model/core/format'
import { flattenOutline, type Outline } from '@/model/geometry/arcs'
import { boxAround, boxSearch, longestSide, type Box } from '@/model/geometry/box-tree'
import { between, distance } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import type { Dropped } from '../reading'
import { chordsPerCircle, distanceToSegment, type Path } from './path'

export interface Ring {
  outline: Required<Outline>
  area: number
  box: Box
  paint: Path['paint']
}

export type NestedRing = Ring & { parent?: NestedRing; depth: number; overlaps: boolean }

/** A point within this share of an outline's size is on it: several times the sag of its chords. */
const touchShare = 3e-4
const samplesAcross = 16

type Location = 'inside' | 'outside' | 'on'

function locator({ outline, box }: Ring): (point: Point) => Location {
  const { points } = flattenOutline(outline, () => chordsPerCircle)
  const reach = touchShare * longestSide(box)
  const endOf = (side: number) => points[(side + 1) % points.length]
  const sidesNear = boxSearch(points.map((point, side) => boxAround([point, endOf(side)], reach)))
  return (point) => {
    const [x, y] = point
    let isInside = false
    for (const side of sidesNear([x, y, Infinity, y])) {
      const [from, to] = [points[side], endOf(side)]
      if (distanceToSegment(point, from, to) <= reach) return 'on'
      if (from[1] > y !== to[1] > y && x < between(from, to, (y - from[1]) / (to[1] - from[1]))[0])
        isInside = !isInside
    }
    return isInside ? 'inside' : 'outside'
  }
}

function samplesOn({ outline, box }: Ring): Point[] {
  const { points, sides } = flattenOutline(outline, () => 2 * samplesAcross)
  return points.flatMap((point, i) => {
    if (outline.bulges[sides[i]]) return [point]
    const next = points[(i + 1) % points.length]
    const count = Math.ceil((samplesAcross * distance(point, next)) / longestSide(box))
    return Array.from({ length: count }, (_, step) => between(point, next, step / count))
  })
}

/** Each ring after the one that it lies in. A ring may touch that one. Doubles go, and so does the hatching of a part of a ring. */
export function nestRings(rings: Ring[], dropped: Dropped): NestedRing[] {
  const sorted = rings
    .map((ring): NestedRing => ({ ...ring, depth: 0, overlaps: false }))
    .sort((a, b) => b.area - a.area)
  const ringsNear = boxSearch(sorted.map(({ box }) => box))
  const locators: ReturnType<typeof locator>[] = []
  const kept = new Set<NestedRing>()

  /** Finds a ring's place among the larger ones, or says why it has none. */
  function place(ring: NestedRing, index: number): string | undefined {
    const larger = ringsNear(ring.box).filter((other) => other < index && kept.has(sorted[other]))
    const samples = larger.length ? samplesOn(ring) : []
    for (const otherIndex of larger.sort((a, b) => b - a)) {
      const other = sorted[otherIndex]
      const locations = samples.map((locators[otherIndex] ??= locator(other)))
      const [inside, outside] = ['inside', 'outside'].map(
        (where) => locations.filter((each) => each === where).length,
      )
      if (inside + outside === 0 && ring.area > 0.99 * other.area) {
        // Of a hatching and its outline, the outline is kept: it may have arcs where the hatching has chords.
        if (other.paint === 'hatch')
          Object.assign(other, { outline: ring.outline, area: ring.area, paint: ring.paint })
        return 'doubled outline'
      }
      if (outside > 0 && inside === 0) continue
      if (ring.paint === 'hatch' && !other.paint && inside < samples.length)
        return 'hatching of a part of an outline'
      ring.overlaps ||= outside > 0
      if (outside > 0 && (ring.paint !== 'paper' || other.paint === 'paper')) continue
      Object.assign(ring, { parent: other, depth: other.depth + 1 })
      break
    }
    return undefined
  }
  sorted.forEach((ring, index) => {
    const reason = place(ring, index)
    if (reason) dropped.add(reason)
    else kept.add(ring)
  })
  // Equal holes stay in the file's order, which rounding in their areas would shuffle.
  const rounded = ({ area }: Ring) => roundToDigits(area, 4)
  const order = new Map(rings.map(({ box }, index) => [box, index]))
  return [...kept].sort(
    (a, b) => a.depth - b.depth || rounded(b) - rounded(a) || order.get(a.box)! - order.get(b.box)!,
  )
}
