// The bands of one polarization, from the mesh to the gaps. Other studies call `solveSpectrum` too.
import { distance, lengthOf, meanOf, times } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { foldIntoZone } from '@/model/geometry/zone'
import type { Polarization } from '@/model/kinds/bands/schema'
import { withArena, type Arena } from '@/solver/numerics/heap'
import type { Seed } from './basis'
import { proveComplete } from './completeness'
import type { Crystal, Selection } from './crystal'
import { energyShares } from './energy'
import { findGaps, type Gap } from './gaps'
import { basisShare, climb, ladderOf, type Accuracy, type Climb } from './levels'
import { pictureOf, type ModePicture } from './mode-picture'
import { BandModel, type Working } from './model'
import type { Level } from './operator'
import type { Modes } from './pencil'
import { outlinePoints, surveyZone, type Survey } from './survey'

export interface SpectrumRequest extends Selection, Accuracy {
  polarization: Polarization
  /** Cartesian, in units of 2π/a. */
  points: Point[]
  /** Survey the whole zone and find the gaps. */
  searchZone: boolean
  /** The places among `points` at which energy shares are wanted. */
  stops?: number[]
}

/** The selected bands at one k. */
export type Sample = {
  /** The number of bands below the first. */
  below: number
  frequencies: number[]
  velocities: Point[]
  /** By band, then by material. */
  shares: number[][]
}

export type Spectrum = {
  polarization: Polarization
  samples: Sample[]
  gaps: Gap[]
  /** Empty if the zone was not searched. */
  survey: Survey
  error: number
  /** Whether an inertia count showed that no band is missing. */
  proved: boolean
  changes: Climb['changes']
  degree: number
  layers: number
  elements: number
  unknowns: number
  basisSize: number
  /** For a supercell: the gaps of the cell that it repeats, within the range of its bands. */
  hostGaps?: Gap[]
  /** With `near`: the nearest mode at the wave vector where one comes nearest. */
  picture?: ModePicture
  /** For collocation: the error of both methods at one wave vector. */
  comparison?: { degree: number; collocation: number; galerkin: number | null }[]
}

/** Up to `count` points that lie far from Γ and from each other. k and −k count as one. */
export function spreadPoints(points: Point[], count: number): Point[] {
  const clearances = points.map((k) => 10 * lengthOf(k) + 1e-9)
  const chosen: Point[] = []
  while (chosen.length < count) {
    const best = clearances.reduce((found, clearance, i) => (clearance > clearances[found] ? i : found), 0)
    if (!(clearances[best] > 1e-12)) break
    const next = points[best]
    points.forEach((k, i) => {
      const clearance = Math.min(distance(k, next), distance(k, times(next, -1)))
      clearances[i] = chosen.length === 0 ? clearance : Math.min(clearances[i], clearance)
    })
    chosen.push(next)
  }
  return chosen
}

/** Trains on ever denser sets of the points, until a set that is new to the basis needs nothing added. */
export function* trainOnPath(model: BandModel, points: Point[], tolerance: number): Working<void> {
  const ordered = spreadPoints(points, 60)
  for (let first = 0; first < ordered.length; first += 4) {
    const grew = yield* model.train(ordered.slice(first, first + 4), tolerance)
    if (!grew && first > 0) return
  }
}

function sampleOf(
  arena: Arena,
  model: BandModel,
  modes: Modes,
  closeness: number,
  withShares = false,
): Sample {
  const below = model.firstOf(modes.frequencies)
  const bands = Array.from({ length: model.selection.bands }, (_, i) => below + i)
  const velocities = model.pencil.velocitiesOf(modes)
  const clusterOf = (band: number) =>
    velocities.filter((_, other) => Math.abs(modes.frequencies[other] - modes.frequencies[band]) <= closeness)
  return {
    below,
    frequencies: bands.map((band) => modes.frequencies[band]),
    velocities: bands.map((band) => meanOf(clusterOf(band))),
    shares: withShares ? energyShares(arena, model, modes, below, bands.length) : [],
  }
}

function selectedAt(model: BandModel, k: Point): number[] {
  const frequencies = model.pencil.frequenciesAt(k)
  return frequencies.slice(model.firstOf(frequencies)).slice(0, model.selection.bands)
}

/** Trains the model at k first, if its residuals there ask for that. */
function* sampleAt(
  model: BandModel,
  k: Point,
  tolerance: number,
  closeness: number,
  withShares?: boolean,
): Working<Sample> {
  const sample = withArena((arena) => {
    const modes = model.modesAt(arena, k, 1)
    const holds = model.isTrainedAt(k, tolerance) || model.holdsAtRim(modes, tolerance)
    return holds && sampleOf(arena, model, modes, closeness, withShares)
  })
  if (sample) return sample
  yield* model.train([k], tolerance)
  return withArena((arena) => sampleOf(arena, model, model.modesAt(arena, k, 1), closeness, withShares))
}

function* explore(model: BandModel, request: SpectrumRequest, points: Point[], error: number) {
  const tolerance = Math.max(basisShare * request.tolerance, 1e-14)
  // Points between the trained ones fare a little worse.
  yield* trainOnPath(model, points, points.length > 4 ? tolerance / 2 : tolerance)
  if (points.length > 8 && model.basis.size > 8 * request.bands + 16) model.compress()
  const samples: Sample[] = []
  for (const [index, k] of points.entries()) {
    samples.push(yield* sampleAt(model, k, tolerance, Math.min(error, 1e-5), request.stops?.includes(index)))
    yield `wave vector ${index + 1} of ${points.length}`
  }
  const { near } = request
  const offsets = samples.map(({ frequencies }) =>
    Math.min(...frequencies.map((value) => Math.abs(value - (near ?? 0)))),
  )
  const shown = near ? { picture: pictureOf(model, points[offsets.indexOf(Math.min(...offsets))]) } : {}
  if (!request.searchZone) return { samples, ...shown, survey: [], gaps: [] }
  const belows = samples.map(({ below }) => below)
  const survey = yield* surveyZone(model, Math.min(...belows) + request.bands)
  return {
    samples,
    ...shown,
    survey,
    gaps: yield* findGaps(model, survey, tolerance, 2 * error, Math.max(...belows)),
  }
}

export function* solveSpectrum(crystal: Crystal, request: SpectrumRequest): Working<Spectrum> {
  const { polarization, tolerance, searchZone } = request
  const points = request.points.map((k) => foldIntoZone(crystal.zone, k))
  const all = searchZone ? [...points, ...outlinePoints(crystal.zone)] : points
  const reach = all.reduce((longest, k) => Math.max(longest, lengthOf(k)), 0)
  // Discretization errors are largest far from Γ, where the periodic part of a mode varies most.
  const probes =
    points.length <= 2 ? spreadPoints([...points, ...spreadPoints(all, 1)], 3) : spreadPoints(points, 2)
  const levels = ladderOf(crystal, polarization, request, request)
  const create = (level: Level, seed?: Seed) =>
    new BandModel(crystal, polarization, level, request, reach, seed)
  const goesBeyond = all.length > probes.length
  const { model, changes, ...climbed } = yield* climb(create, levels, probes, {
    tolerance,
    margin: goesBeyond ? 1.5 : 1,
    // The change of a few bands at the probes says too little about the rest of the zone.
    mayStepBack: goesBeyond && request.bands >= 4 && request.degree === undefined,
  })
  try {
    const error = Math.max(climbed.error + basisShare * tolerance, 1e-12)
    for (let attempt = 0; ; attempt++) {
      const found = yield* explore(model, request, points, error)
      const tops = [
        ...found.samples.map(({ frequencies }) => frequencies.at(-1)!),
        ...found.gaps.map(({ to }) => to),
      ]
      const before = probes.map((k) => selectedAt(model, k))
      const basisSize = model.basis.size
      const count = yield* proveComplete(model, tops.reduce((a, b) => Math.max(a, b)) + error, reach)
      // What the proof added to the basis may hold a band that was missing.
      let isSettled = true
      if (model.basis.size > basisSize) {
        yield* model.train(probes, basisShare * tolerance, true)
        isSettled = probes.every((k, i) =>
          selectedAt(model, k).every((value, band) => before[i][band] - value <= error),
        )
      }
      if (!isSettled && attempt < 2) continue
      const { space, level } = model.operator
      const size = { ...level, elements: space.mesh.quads.length, unknowns: space.count, basisSize }
      return {
        polarization,
        ...found,
        error: error + model.shortfall,
        proved: isSettled && count !== undefined,
        changes,
        ...size,
      }
    }
  } finally {
    model.dispose()
  }
}
