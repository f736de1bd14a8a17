import { latticeVectors } from '../../geometry/shapes'
import { labelOf, namedPoint, samplePath, zoneOf, type SampledPath, type Zone } from '../../geometry/zone'
import type { JsonObject } from '../../json'
import type { BandsInput } from './schema'
import { expandSupercell } from './supercell'

const usualSteps = 16

/** The zone in which the study's wave vectors lie: its supercell's, if it has one. */
export function studyZone({ geometry, supercell }: Pick<BandsInput, 'geometry' | 'supercell'>): Zone {
  return zoneOf(latticeVectors(expandSupercell({ ...geometry, shapes: [] }, supercell)))
}

/** The wave vectors asked for. A list is spaced evenly, and each entry of a short one is a stop. */
export function studyPath({ k, path }: Pick<BandsInput, 'k' | 'path'>, zone: Zone): SampledPath {
  if (!k) return samplePath(zone, path?.points ?? zone.defaultPath, path?.steps ?? usualSteps)
  const stride = k.length <= 8 ? 1 : Math.ceil(k.length / 5)
  const stops = k.flatMap((point, index) => (index % stride ? [] : [{ index, label: labelOf(zone, point) }]))
  return { reduced: k, distances: k.map((_, index) => index), stops }
}

/** The path by its corners' wave vectors, whether it is the usual one, names its points or gives their numbers. */
export function plainPath(input: Pick<BandsInput, 'geometry' | 'supercell' | 'k' | 'path'>): JsonObject {
  if (input.k) return {}
  const zone = studyZone(input)
  const points = (input.path?.points ?? zone.defaultPath).map((point) =>
    typeof point === 'string' ? (namedPoint(zone, point)?.reduced ?? point) : point,
  )
  return { path: { points, steps: input.path?.steps ?? usualSteps } }
}
