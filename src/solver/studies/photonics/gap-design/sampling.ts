// The bands of a drawn cell at some wave vectors, at one level of the band solver: quicker than a verdict.
import { combine, lengthOf } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { foldIntoZone } from '@/model/geometry/zone'
import type { Polarization } from '@/model/kinds/bands/schema'
import type { Crystal } from '@/solver/physics/bloch/crystal'
import { refinementLevels } from '@/solver/physics/bloch/levels'
import { BandModel, type Working } from '@/solver/physics/bloch/model'
import { solveAlongPath } from '@/solver/physics/bloch/spectrum'
import type { Split, Tables } from './goal'

export interface Sampled {
  tables: Tables
  /** Cartesian. */
  points: Point[]
  models: Partial<Record<Polarization, BandModel>>
}

/** The bands that a search follows over the gap. */
export const bandsOver = 2

export function disposeModels({ models }: Sampled): void {
  for (const model of Object.values(models)) model.dispose()
}

/** The bands at these reduced wave vectors, good to about `tolerance`. The caller disposes of them. */
export function* sampleBands(
  crystal: Crystal,
  envelope: Split,
  reduced: Point[],
  tolerance: number,
): Working<Sampled> {
  const { zone } = crystal
  const points = reduced.map((k) => foldIntoZone(zone, combine(zone.reciprocal, k)))
  const maxWavenumber = Math.max(...points.map(lengthOf))
  const sampled: Sampled = { tables: {}, points, models: {} }
  let isKept = false
  try {
    for (const { polarization, below } of envelope) {
      const selection = { bands: below + bandsOver }
      const [level] = refinementLevels(crystal, polarization, selection, { tolerance })
      const model = new BandModel({ crystal, polarization, level, selection, maxWavenumber })
      sampled.models[polarization] = model
      yield* solveAlongPath(model, points, tolerance / 4)
      sampled.tables[polarization] = points.map((k) =>
        model.pencil.frequenciesAt(k).slice(0, selection.bands),
      )
    }
    isKept = true
    return sampled
  } finally {
    if (!isKept) disposeModels(sampled)
  }
}

export function* sampleTables(...request: Parameters<typeof sampleBands>): Working<Tables> {
  const sampled = yield* sampleBands(...request)
  disposeModels(sampled)
  return sampled.tables
}
