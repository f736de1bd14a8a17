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

export interface Slope {
  value: number
  gradient: Point
}

/**
 * A local minimum in the plane, by Newton's method with a Hessian from differences and then BFGS updates. Steps
 * are no longer than `reach`. `isDone` judges a value and the fall that is still expected. Undefined if the
 * function is not smooth and convex enough.
 */
export function newtonMinimum(
  slopeAt: (point: Point) => Slope,
  point: Point,
  reach: number,
  isDone: (value: number, fall: number) => boolean,
): Point | undefined {
  let here = slopeAt(point)
  const offset = reach / 200
  const columnOf = (step: Point) =>
    times(minus(slopeAt(plus(point, step)).gradient, here.gradient), 1 / offset)
  let hessian: Basis = [columnOf([offset, 0]), columnOf([0, offset])]
  if (!(hessian[0][0] > 0 && cross(...hessian) > 0)) return undefined
  for (let iteration = 0; iteration < 15; iteration++) {
    let step = coordinatesIn(hessian, times(here.gradient, -1))
    if (isDone(here.value, -inner(step, here.gradient) / 2)) return point
    step = times(step, Math.min(1, reach / lengthOf(step)))
    let next = slopeAt(plus(point, step))
    for (let halving = 0; !(next.value < here.value); halving++) {
      if (halving === 3) return undefined
      step = times(step, 0.4)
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
