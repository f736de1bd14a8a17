// Where a sweep of frequencies or of angles needs more points.
import type { Complex } from '@/model/core/complex'
import { isTravelling } from '@/solver/physics/scattering/band-lines'
import type { Answer } from './samples'

/** A point of a sweep, `at` a frequency or an angle. The functions here take them in rising order. */
export type SweepPoint = { at: number; answers: Answer[]; phases: Complex[] }

/** The shortest sweep that is drawn as a curve, and so refined. */
export const leastRefined = 20
/** Each round halves the roughest intervals. */
export const refiningRounds = 12
/** The distance of T from the line through its neighbours, and the share of a fringe, that an interval may hold. */
const [mostBend, mostFringes] = [0.02, 0.3]

/** How far the travelling Bloch waves of one point turn, in a period, on their way to the nearest of another. */
function turnBetween({ phases }: SweepPoint, other: SweepPoint): number {
  const turns = phases.filter(isTravelling).map(([phase]) => {
    const steps = other.phases.map(([re, im]) => [Math.abs(Math.abs(re) - Math.abs(phase)), im])
    return steps.sort((a, b) => Math.hypot(...a) - Math.hypot(...b))[0]?.[0] ?? 0
  })
  return Math.max(0, ...turns)
}

/** The fringes in each interval: a slab resonates whenever it holds one more half of a Bloch wave. */
function countFringes(points: SweepPoint[], periods: number): number[] {
  return points
    .slice(1)
    .map(
      (next, i) => (periods / Math.PI) * Math.max(turnBetween(points[i], next), turnBetween(next, points[i])),
    )
}

/** A thick slab has more fringes than a sweep can follow. */
export function canResolve(points: SweepPoint[], periods: number): boolean {
  return countFringes(points, periods).reduce((sum, fringes) => sum + fringes, 0) < points.length
}

/** How far each T lies from the line through its neighbours. */
function interpolationErrors(points: SweepPoint[]): number[] {
  return points.map(({ at, answers }, i) => {
    const [before, after] = [points[i - 1], points[i + 1]]
    if (!before || !after) return 0
    const share = (at - before.at) / (after.at - before.at)
    const misses = answers.map(({ T }, place) =>
      Math.abs(T - (1 - share) * before.answers[place].T - share * after.answers[place].T),
    )
    return Math.max(...misses)
  })
}

/** The middles of at most `most` intervals in which the curve bends sharply, or a resonance could hide. */
export function roughPlaces(points: SweepPoint[], periods: number, most: number): number[] {
  const bends = interpolationErrors(points)
  return countFringes(points, periods)
    .map((fringes, i) => ({
      middle: (points[i].at + points[i + 1].at) / 2,
      roughness: Math.max(bends[i], bends[i + 1], fringes > mostFringes ? fringes : 0),
    }))
    .filter(({ roughness }) => roughness > mostBend)
    .sort((a, b) => b.roughness - a.roughness)
    .slice(0, most)
    .map(({ middle }) => middle)
}

/** For a sweep that could not be refined, or not far enough. */
export function unresolvedWarning(swept: 'frequencies' | 'angles', isTried: boolean): string {
  const cause = isTried
    ? `The sweep of ${swept} still bends sharply after refining, so some peaks may be higher than drawn.`
    : `The slab has more fringes than the sweep has ${swept}, so the curve only samples them.`
  return `${cause} Narrow the sweep, or raise its count.`
}
