import { latticeVectors } from '../../geometry/shapes'
import { labelOf, samplePath, zoneOf, type SampledPath, type Zone } from '../../geometry/zone'
import type { BandsInput } from './schema'
import { expandSupercell } from './supercell'

/** The zone in which the study's wave vectors lie: its supercell's, if it has one. */
export function studyZone({ geometry, supercell }: Pick<BandsInput, 'geometry' | 'supercell'>): Zone {
  return zoneOf(latticeVectors(expandSupercell({ ...geometry, shapes: [] }, supercell)))
}

/** The wave vectors asked for. A list is spaced evenly, and each entry of a short one is a stop. */
export function studyPath({ k, path }: Pick<BandsInput, 'k' | 'path'>, zone: Zone): SampledPath {
  if (!k) return samplePath(zone, path?.points ?? zone.defaultPath, path?.steps ?? 16)
  const stride = k.length <= 8 ? 1 : Math.ceil(k.length / 5)
  const stops = k.flatMap((point, index) => (index % stride ? [] : [{ index, label: labelOf(zone, point) }]))
  return { reduced: k, distances: k.map((_, index) => index), stops }
}
