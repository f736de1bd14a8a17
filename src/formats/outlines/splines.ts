import { distance, minus, plus, times } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { bezierAt, extendByCurve, startPath, type Path } from './path'

export interface Nurbs {
  degree: number
  controls: Point[]
  knots: number[]
  weights: number[]
}

/** De Boor's algorithm in homogeneous coordinates, within the knot span that starts at `span`. */
function nurbsAt({ degree, controls, knots, weights }: Nurbs, span: number, u: number): Point {
  const first = span - degree
  const work = controls
    .slice(first, span + 1)
    .map(([x, y], j) => [x, y, 1].map((value) => value * (weights[first + j] ?? 1)))
  for (let level = 1; level <= degree; level++) {
    for (let j = degree; j >= level; j--) {
      const share = (u - knots[first + j]) / (knots[span + 1 + j - level] - knots[first + j])
      for (let part = 0; part < 3; part++)
        work[j][part] = (1 - share) * work[j - 1][part] + share * work[j][part]
    }
  }
  const [x, y, weight] = work[degree]
  return [x / weight, y / weight]
}

const highestDegree = 25

/** Undefined if the knots do not fit the control points. */
export function nurbsPath(curve: Nurbs): Path | undefined {
  const { degree, controls, knots } = curve
  const isSound =
    Number.isInteger(degree) &&
    degree >= 1 &&
    degree <= highestDegree &&
    knots.length === controls.length + degree + 1
  let path: Path | undefined
  for (let span = degree; isSound && span < controls.length; span++) {
    const [from, to] = [knots[span], knots[span + 1]]
    if (!(to > from)) continue
    path ??= startPath(nurbsAt(curve, span, from))
    extendByCurve(path, (t) => nurbsAt(curve, span, from + t * (to - from)))
  }
  return path
}

/** Each sweep at least halves the error, for the system's diagonal is twice the rest of its row. */
const sweeps = 50

/**
 * The C² cubic through the points, with chord length as its parameter, as CAD programs build it. Its slopes solve
 * h₊ m₋ + 2 (h₋ + h₊) m + h₋ m₊ = 3 (h₊ d₋ + h₋ d₊), for chords of length h and direction d. An end takes its
 * given tangent, or else has no curvature.
 */
export function fittedPath(
  given: Point[],
  isPeriodic: boolean,
  tangents: (Point | undefined)[],
): Path | undefined {
  const points = (isPeriodic ? [...given, given[0]] : given).filter(
    (point, i, all) => i === 0 || distance(point, all[i - 1]) > 0,
  )
  const count = points.length - 1
  if (count < 1) return undefined
  const lengths = points.slice(1).map((point, i) => distance(point, points[i]))
  const chords = lengths.map((length, i) => times(minus(points[i + 1], points[i]), 1 / length))
  const slopes = [...chords, chords[count - 1]]
  function slopeAt(i: number): Point {
    if (!isPeriodic && (i === 0 || i === count)) {
      const [tangent, chord, neighbour] = i
        ? [tangents[1], chords[i - 1], slopes[i - 1]]
        : [tangents[0], chords[0], slopes[1]]
      return tangent
        ? times(tangent, 1 / Math.hypot(...tangent))
        : minus(times(chord, 1.5), times(neighbour, 0.5))
    }
    const [before, after] = [(i + count - 1) % count, i % count]
    const behind = times(minus(times(chords[before], 3), slopes[before]), lengths[after])
    const ahead = times(minus(times(chords[after], 3), slopes[after + 1]), lengths[before])
    return times(plus(behind, ahead), 0.5 / (lengths[before] + lengths[after]))
  }
  for (let sweep = 0; sweep < sweeps; sweep++) for (const i of slopes.keys()) slopes[i] = slopeAt(i)
  const path = startPath(points[0])
  lengths.forEach((length, i) => {
    const handles = [
      plus(points[i], times(slopes[i], length / 3)),
      minus(points[i + 1], times(slopes[i + 1], length / 3)),
    ]
    extendByCurve(path, (t) => bezierAt([points[i], ...handles, points[i + 1]], t))
  })
  return path
}
