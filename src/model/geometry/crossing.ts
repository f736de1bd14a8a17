// Where the sides of a polygon cross, by the sweep of Shamos and Hoey: n log n comparisons, whatever the outline.
import { between } from './plane'
import type { Point } from './schema'

/** Positive if c lies to the left of the line from a to b. */
const turn = (a: Point, b: Point, c: Point) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])

/** The point at which the segments ab and cd cross. Touching is not crossing. */
export function segmentCrossing(a: Point, b: Point, c: Point, d: Point): Point | undefined {
  if (turn(a, b, c) * turn(a, b, d) >= 0 || turn(c, d, a) * turn(c, d, b) >= 0) return undefined
  return between(a, b, turn(c, d, a) / (turn(c, d, a) - turn(c, d, b)))
}

/** The sweep meets points by x, then by y, as a line that leans a little would. */
const sweepOrder = (a: Point, b: Point) => a[0] - b[0] || a[1] - b[1]

type Side = [start: Point, end: Point]

/** The first of the sides, which rise, that does not lie below. */
function firstNotBelow(sides: Side[], isBelow: (side: Side) => boolean): number {
  let [low, high] = [0, sides.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if (isBelow(sides[middle])) low = middle + 1
    else high = middle
  }
  return low
}

/** A point at which two sides of a polygon cross. Two that do are neighbours on the sweep line before they meet. */
export function selfCrossing(points: readonly Point[]): Point | undefined {
  const sides = points
    .map((point, i) => [point, points[(i + 1) % points.length]].sort(sweepOrder) as Side)
    .filter(([start, end]) => sweepOrder(start, end) !== 0)
  // At one point, sides end before others start.
  const events = sides
    .flatMap((side) => [
      { at: side[0], side, starts: 1 },
      { at: side[1], side, starts: 0 },
    ])
    .sort((a, b) => sweepOrder(a.at, b.at) || a.starts - b.starts)
  const cut: Side[] = []
  const crossingBelow = (index: number) =>
    index > 0 && index < cut.length ? segmentCrossing(...cut[index - 1], ...cut[index]) : undefined
  for (const { at, side, starts } of events) {
    let crossing: Point | undefined
    if (starts) {
      const index = firstNotBelow(cut, (other) => (turn(...other, at) || turn(...other, side[1])) > 0)
      cut.splice(index, 0, side)
      crossing = crossingBelow(index) ?? crossingBelow(index + 1)
    } else {
      const near = firstNotBelow(cut, (other) => turn(...other, at) > 0)
      // Rounding may have put the side before its place.
      const found = cut.indexOf(side, near)
      const index = found < 0 ? cut.lastIndexOf(side, near) : found
      cut.splice(index, 1)
      crossing = crossingBelow(index)
    }
    if (crossing) return crossing
  }
  return undefined
}
