import { combine, inner, type Basis } from './plane'
import type { Point } from './schema'

/**
 * The rotations and mirrors of a lattice, given by its shortest basis. Each is the images of the two basis vectors
 * in whole coordinates, so `combine(operation, coordinates)` applies it. `tolerance` is relative.
 */
export function latticeSymmetries(basis: Basis, tolerance: number): Basis[] {
  const steps = [1, 0, -1].flatMap((i) => [0, 1, -1].map((j): Point => [i, j]))
  const slack = tolerance * inner(basis[0], basis[0])
  const keeps = (first: Point, second: Point, i: number, j: number) =>
    Math.abs(inner(combine(basis, first), combine(basis, second)) - inner(basis[i], basis[j])) <= slack
  const [firsts, seconds] = [0, 1].map((axis) => steps.filter((step) => keeps(step, step, axis, axis)))
  return firsts.flatMap((first) =>
    seconds.filter((second) => keeps(first, second, 0, 1)).map((second): Basis => [first, second]),
  )
}

/** For each point (i, j) / steps of a periodic grid, at j · steps + i, the first that a group of operations takes it to. */
export function orbitLeaders(operations: Basis[], steps: number): Int32Array {
  const wrap = (value: number) => ((value % steps) + steps) % steps
  const leaders = new Int32Array(steps * steps).fill(-1)
  for (let index = 0; index < leaders.length; index++) {
    if (leaders[index] >= 0) continue
    leaders[index] = index
    for (const operation of operations) {
      const [i, j] = combine(operation, [index % steps, Math.floor(index / steps)])
      leaders[wrap(j) * steps + wrap(i)] = index
    }
  }
  return leaders
}
