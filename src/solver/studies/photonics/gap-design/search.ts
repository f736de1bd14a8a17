// What the two methods have in common.
import type { Figure } from '@/model/api/figure'
import type { Checkpoint } from '@/model/api/result'
import type { JsonObject } from '@/model/core/json'
import { combine, type Basis } from '@/model/geometry/plane'
import type { Cell, Point } from '@/model/geometry/schema'
import { latticeSymmetries, orbitLeaders } from '@/model/geometry/symmetry'
import { foldIntoZone, reducedOf, type Zone } from '@/model/geometry/zone'

/** The crystal that a search has reached, and how it got there. */
export interface Design {
  cell: Cell
  results: JsonObject
  figures: Figure[]
  isCapped: boolean
  warnings: string[]
  evidence: string[]
}

export interface SearchProgress {
  fraction: number
  message: string
  preview?: () => Figure[]
  design?: () => Design
  checkpoint: () => Checkpoint
}

export type Searching<Result = Design> = Generator<SearchProgress, Result, void>

export const halfTurn: Basis[] = [
  [
    [-1, 0],
    [0, -1],
  ],
]

/** Lattices this near to a symmetric one, such as those typed with four digits, count as symmetric. */
export const symmetryTolerance = 2e-4

/**
 * Reduced wave vectors on a grid over the zone, without those that time reversal makes alike, or the lattice's
 * symmetry if the crystal has it. With a multiple of 6 steps, it holds the points of high symmetry.
 */
export function zoneGrid(zone: Zone, steps: number, isSymmetric: boolean): Point[] {
  const operations = isSymmetric ? latticeSymmetries(zone.shortest, symmetryTolerance) : halfTurn
  return [...new Set(orbitLeaders(operations, steps))].map((index) => {
    const k = combine(zone.shortest, [(index % steps) / steps, Math.floor(index / steps) / steps])
    return reducedOf(zone.reciprocal, foldIntoZone(zone, k))
  })
}

/** Yields what `describe` makes of each step of some work, and returns the work's result. */
export function* relay<Step, Told, Result>(
  work: Generator<Step, Result, void>,
  describe: (step: Step) => Told,
): Generator<Told, Result, void> {
  let result: Result | undefined
  const steps = (function* () {
    result = yield* work
  })()
  for (const step of steps) yield describe(step)
  return result!
}
