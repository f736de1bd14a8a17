import type { JsonObject } from '../../core/json'
import { combine, distance, inner, times } from '../../geometry/plane'
import type { Point } from '../../geometry/schema'
import { latticeVectors } from '../../geometry/shapes'
import {
  labelOf,
  namedPoint,
  reducedOf,
  samplePath,
  zoneOf,
  type SampledPath,
  type Zone,
} from '../../geometry/zone'
import type { ZonePath } from '../study-kind'
import type { BandsInput } from './schema'
import { expandSupercell, guidePeriod } from './supercell'

/** X lies along the guide, where the Bloch phase of one period is π, and Y across it. */
function alongGuide(zone: Zone, period: Point): Zone {
  const X = times(period, 0.5 / inner(period, period))
  const isNamedAlready = zone.points.some(
    ({ name, cartesian }) =>
      distance(cartesian, X) < 1e-9 && (name === 'X' || (name === 'Y' && Math.abs(period[0]) < 1e-9)),
  )
  if (isNamedAlready) return zone
  const across = zone.reciprocal.find((vector) => Math.abs(inner(vector, period)) < 0.5)!
  const named = Object.entries({ X, Y: times(across, 0.5) }).map(([name, cartesian]) => ({
    name,
    cartesian,
    reduced: reducedOf(zone.reciprocal, cartesian),
  }))
  const [origin, ...others] = zone.points.filter(({ name }) => name !== 'X' && name !== 'Y')
  return { ...zone, points: [origin, ...named, ...others], defaultPath: ['Γ', 'X'] }
}

const usualSteps = 16

/** The zone in which the study's wave vectors lie: its supercell's, if it has one. */
export function studyZone({ geometry, supercell }: Pick<BandsInput, 'geometry' | 'supercell'>): Zone {
  const zone = zoneOf(latticeVectors(expandSupercell({ ...geometry, shapes: [] }, supercell)))
  const period = guidePeriod({ geometry, supercell })
  return period ? alongGuide(zone, period) : zone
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

/** Wave vectors that differ only across a line defect show nothing of its dispersion. */
export function acrossGuideWarnings(input: BandsInput): string[] {
  const period = guidePeriod(input)
  if (!period || input.supercell!.changes.length === 0) return []
  const zone = studyZone(input)
  const { reduced } = studyPath(input, zone)
  const phases = reduced.map((k) => inner(combine(zone.reciprocal, k), period))
  if (reduced.length < 2 || phases.some((phase) => Math.abs(phase - phases[0]) > 1e-9)) return []
  const end = labelOf(zone, reducedOf(zone.reciprocal, times(period, 0.5 / inner(period, period))))
  return [
    `The wave vectors run across the line defect, where a guided band is flat. Along it, the path is from Γ to ${end}.`,
  ]
}

export function zonePath(input: BandsInput): ZonePath {
  const zone = studyZone(input)
  return { zone, path: studyPath(input, zone), corners: input.path?.points, list: input.k }
}
