// Cutting works on chords. This finds again the stretches of an outline that follow a drawn circle or arc.
import { arcOfSide, type Outline } from '@/model/geometry/arcs'
import { angleBetween, between, distance, inner, minus, plus, times } from '@/model/geometry/plane'
import type { DomainShape, Point } from '@/model/geometry/schema'

export interface Circle {
  center: Point
  radius: number
}

/** The chords of a whole circle while it is cut. They stay within 2e-5 of its radius. */
export const chordsForCutting = 512
const chordAngle = (2 * Math.PI) / chordsForCutting
/** Rounding in the cut, as a share of a radius. */
const slack = 1e-6
/** The centre of a longer arc would be ill defined by its ends and its bulge. */
const longestSweep = (2 * Math.PI) / 3
/** Each round takes a corner nearer to where its two sides truly meet. */
const settlingRounds = 30

export function circlesOfOutline(outline: Outline): Circle[] {
  return outline.points.flatMap((_, side) => arcOfSide(outline, side) ?? [])
}

export function circlesOfShape(shape: DomainShape): Circle[] {
  if (shape.type === 'circle') return [shape]
  if (shape.type === 'ellipse' && shape.radii[0] === shape.radii[1])
    return [{ center: shape.center, radius: shape.radii[0] }]
  return shape.type === 'polygon' ? circlesOfOutline(shape) : []
}

function liesOnChords({ center, radius }: Circle, point: Point): boolean {
  const share = distance(point, center) / radius
  return share < 1 + slack && share > Math.cos(chordAngle / 2) - slack
}

export function isSameCircle(a?: Circle, b?: Circle): boolean {
  return !!a && !!b && distance(a.center, b.center) + Math.abs(a.radius - b.radius) < slack * a.radius
}

/** For each side of a ring, the circle of which it is a chord. A lone chord could be a short straight side. */
function circlesAlong(ring: Point[], circles: Circle[]): (Circle | undefined)[] {
  let last: Circle | undefined
  const found = ring.map((from, side) => {
    const to = ring[(side + 1) % ring.length]
    const middle = between(from, to, 0.5)
    const fits = (circle: Circle) =>
      liesOnChords(circle, from) && liesOnChords(circle, to) && liesOnChords(circle, middle)
    if (!last || !fits(last)) last = circles.find(fits)
    return last
  })
  return found.map((circle, side) =>
    isSameCircle(circle, found.at(side - 1)) || isSameCircle(circle, found[(side + 1) % ring.length])
      ? circle
      : undefined,
  )
}

/** The nearest point of a side's circle, or of its line if it is straight. */
function nearestOnSide(point: Point, from: Point, to: Point, circle?: Circle): Point {
  if (circle) {
    const outwards = minus(point, circle.center)
    return plus(circle.center, times(outwards, circle.radius / distance(point, circle.center)))
  }
  const along = minus(to, from)
  return between(from, to, inner(minus(point, from), along) / inner(along, along))
}

/** A closed ring with arcs in place of its chords of these circles. */
export function withTrueArcs(ring: Point[], circles: Circle[]): Outline {
  const along = circlesAlong(ring, circles)
  if (!along.some(Boolean)) return { points: ring }
  const following = (index: number) => ring[(index + 1) % ring.length]

  function settled(index: number): Point {
    let point = ring[index]
    for (let round = 0; round < settlingRounds && (along[index] || along.at(index - 1)); round++) {
      point = nearestOnSide(point, ring.at(index - 1)!, ring[index], along.at(index - 1))
      point = nearestOnSide(point, ring[index], following(index), along[index])
    }
    // Where a line leaves an arc at a tangent the rounds are slow, and it is the arc that must be true.
    const ending = along[index] ? undefined : along.at(index - 1)
    return ending ? nearestOnSide(point, ring[index], ring[index], ending) : point
  }

  const isCorner = (index: number) => !isSameCircle(along.at(index - 1), along[index])
  const start = Math.max(0, [...ring.keys()].findIndex(isCorner))
  const corners: number[] = []
  for (let step = 0, sweep = 0; step < ring.length; step++) {
    const index = (start + step) % ring.length
    if (step === 0 || isCorner(index) || Math.abs(sweep) > longestSweep) {
      corners.push(index)
      sweep = 0
    }
    const circle = along[index]
    if (circle) sweep += sweepBetween(circle, ring[index], following(index))
  }
  const points = corners.map(settled)
  const bulges = corners.map((index, side) => {
    const circle = along[index]
    return circle ? Math.tan(sweepBetween(circle, points[side], points[(side + 1) % points.length]) / 4) : 0
  })
  return { points, bulges }
}

function sweepBetween({ center }: Circle, from: Point, to: Point): number {
  return angleBetween(minus(from, center), minus(to, center))
}
