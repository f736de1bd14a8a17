// Outlines whose sides are straight or circular. A side's bulge is tan(θ/4) for its arc θ, as in DXF.
import { cross, distance, minus } from './plane'
import type { Point } from './schema'

export interface Outline {
  points: Point[]
  /** For the side from each point to the next. Positive arcs run anticlockwise. */
  bulges?: number[]
}

export interface Arc {
  center: Point
  radius: number
  /** The direction of its first point from the centre, and the signed angle that it sweeps, in radians. */
  start: number
  sweep: number
}

/** The arc of one side, unless that is straight. */
export function arcOfSide({ points, bulges }: Outline, side: number): Arc | undefined {
  const bulge = bulges?.[side]
  if (!bulge) return undefined
  const [from, to] = [points[side], points[(side + 1) % points.length]]
  const [dx, dy] = minus(to, from)
  // The centre lies to the left of the chord's middle, by this share of the chord.
  const offset = (1 - bulge ** 2) / (4 * bulge)
  const center: Point = [from[0] + dx / 2 - offset * dy, from[1] + dy / 2 + offset * dx]
  const start = Math.atan2(from[1] - center[1], from[0] - center[0])
  return { center, radius: distance(from, center), start, sweep: 4 * Math.atan(bulge) }
}

/** The outline by chords, with the side that each belongs to. `chordsOf` gives their number in a whole circle. */
export function flattenOutline(
  outline: Outline,
  chordsOf: (radius: number) => number,
): { points: Point[]; sides: number[] } {
  if (!outline.bulges) return { points: outline.points, sides: [...outline.points.keys()] }
  const points: Point[] = []
  const sides: number[] = []
  outline.points.forEach((corner, side) => {
    points.push(corner)
    sides.push(side)
    const arc = arcOfSide(outline, side)
    if (!arc) return
    const count = Math.ceil((chordsOf(arc.radius) * Math.abs(arc.sweep)) / (2 * Math.PI))
    for (let step = 1; step < count; step++) {
      const angle = arc.start + (arc.sweep * step) / count
      points.push([
        arc.center[0] + arc.radius * Math.cos(angle),
        arc.center[1] + arc.radius * Math.sin(angle),
      ])
      sides.push(side)
    }
  })
  return { points, sides }
}

/** The number of sides for which a point lies between the arc and its chord. */
export function bulgesOver(outline: Outline, point: Point): number {
  const { points, bulges = [] } = outline
  let count = 0
  bulges.forEach((bulge, side) => {
    const arc = arcOfSide(outline, side)
    if (!arc || distance(point, arc.center) >= arc.radius) return
    const chord = minus(points[(side + 1) % points.length], points[side])
    // A point on the chord counts as if nudged along x and then along y, as the crossing test takes it.
    const toLeft = cross(chord, minus(point, points[side])) || -chord[1] || chord[0]
    if (bulge * toLeft < 0) count++
  })
  return count
}

/** The exact area, positive for an outline that runs anticlockwise. */
export function outlineArea(outline: Outline): number {
  const { points } = outline
  return points.reduce((area, point, side) => {
    const arc = arcOfSide(outline, side)
    const segment = arc ? arc.radius ** 2 * (arc.sweep - Math.sin(arc.sweep)) : 0
    return area + (cross(point, points[(side + 1) % points.length]) + segment) / 2
  }, 0)
}
