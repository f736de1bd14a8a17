import {
  combine,
  coordinatesIn,
  cross,
  inner,
  lengthOf,
  minus,
  plus,
  times,
  type Basis,
} from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'

/** The step of the differences is the longest step over this. */
const differenceDivisor = 200
/** A smooth minimum takes a handful. More mean a kink, which the caller has another method for. */
const maxIterations = 15
/** A step that does not descend is shortened by this factor, so many times at most. */
const backtracking = { factor: 0.4, tries: 3 }

export interface Slope {
  value: number
  gradient: Point
}

/**
 * A local minimum in the plane, by Newton's method with a Hessian from differences and then BFGS updates. Steps
 * are no longer than `maxStep`. `isDone` judges a value and the fall that is still expected. Undefined if the
 * function is not smooth and convex enough.
 */
export function newtonMinimum(
  slopeAt: (point: Point) => Slope,
  point: Point,
  maxStep: number,
  isDone: (value: number, fall: number) => boolean,
): Point | undefined {
  let here = slopeAt(point)
  const offset = maxStep / differenceDivisor
  const hessianColumn = (step: Point) =>
    times(minus(slopeAt(plus(point, step)).gradient, here.gradient), 1 / offset)
  let hessian: Basis = [hessianColumn([offset, 0]), hessianColumn([0, offset])]
  if (!(hessian[0][0] > 0 && cross(...hessian) > 0)) return undefined
  for (let iteration = 0; iteration < maxIterations; iteration++) {
    let step = coordinatesIn(hessian, times(here.gradient, -1))
    if (isDone(here.value, -inner(step, here.gradient) / 2)) return point
    step = times(step, Math.min(1, maxStep / lengthOf(step)))
    let next = slopeAt(plus(point, step))
    for (let tries = 0; !(next.value < here.value); tries++) {
      if (tries === backtracking.tries) return undefined
      step = times(step, backtracking.factor)
      next = slopeAt(plus(point, step))
    }
    const [change, expected] = [minus(next.gradient, here.gradient), combine(hessian, step)]
    if (inner(change, step) > 0) {
      hessian = hessian.map((column, axis) =>
        plus(
          column,
          minus(
            times(change, change[axis] / inner(change, step)),
            times(expected, expected[axis] / inner(expected, step)),
          ),
        ),
      ) as Basis
    }
    point = plus(point, step)
    here = next
  }
  return undefined
}
