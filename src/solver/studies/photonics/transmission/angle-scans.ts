// Refines a sweep of angles, at each frequency that the figure draws a curve for.
import { isSweep } from '@/model/kinds/shared/scattering/fields'
import type { TransmissionInput } from '@/model/kinds/transmission/schema'
import { mostAngleCurves } from './figures'
import {
  canResolve,
  leastRefined,
  refiningRounds,
  roughPlaces,
  unresolvedWarning,
  type SweepPoint,
} from './refinement'
import { sampleAt, type AngleScan, type Sample } from './samples'
import type { Slab } from './slab'

/** Angles that share one condensation of the cell, between two chances to cancel. */
const anglesAtOnce = 16

export function refinesAngles({ adaptive, angles }: TransmissionInput, frequencyCount: number): boolean {
  return adaptive && isSweep(angles) && angles.count >= leastRefined && frequencyCount <= mostAngleCurves
}

const pointsAt = (angles: number[], answers: Sample['answers']): SweepPoint[] =>
  answers.map((answer, i) => ({ at: angles[i], answers: [answer], phases: answer.phases ?? [] }))

/** `sample` holds the answers at `angles`, each with its Bloch phases. */
export function* refineAngles(
  slab: Slab,
  { frequency, answers }: Sample,
  angles: number[],
): Generator<void, { scan: AngleScan; warnings: string[] }, void> {
  const { periods } = slab.input
  const points = pointsAt(angles, answers).sort((a, b) => a.at - b.at)
  const isTried = canResolve(points, periods)
  const rough = () => roughPlaces(points, periods, Math.max(60, angles.length >> 1))
  for (let round = 0; isTried && round < refiningRounds; round++) {
    const added = rough()
    for (let first = 0; first < added.length; first += anglesAtOnce) {
      yield
      const some = added.slice(first, first + anglesAtOnce)
      points.push(...pointsAt(some, sampleAt(slab, frequency, some, 'each').answers))
    }
    points.sort((a, b) => a.at - b.at)
  }
  return {
    scan: { frequency, angles: points.map(({ at }) => at), answers: points.map((point) => point.answers[0]) },
    warnings: isTried && rough().length === 0 ? [] : [unresolvedWarning('angles', isTried)],
  }
}
