// The bands of one polarization, from the mesh to the gaps. Other studies call `solveSpectrum` too. Its steps:
//   1. Choose the discretization, by raising it until the bands settle at a few wave vectors (`refinement.ts`).
//   2. Enrich the reduced basis at a few points of the path, and read the bands from it at all (`model.ts`).
//   3. Survey the whole zone, and refine the edges of each gap (`survey.ts`, `gaps.ts`).
//   4. Prove by an inertia count that no band is missing (`completeness.ts`).
import { distance, lengthOf, meanOf, times } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { foldIntoZone } from '@/model/geometry/zone'
import type { Polarization } from '@/model/kinds/bands/schema'
import { withArena, type Arena } from '@/solver/numerics/heap'
import type { NodalBasis } from './basis'
import { proveComplete } from './completeness'
import type { Crystal } from './crystal'
import { energyShares } from './energy'
import { findGaps, type Gap } from './gaps'
import { refinementLevels, type Accuracy } from './levels'
import { basisShare, basisTolerance, refineDiscretization, type Refinement } from './refinement'
import { pictureMode, type ModePicture } from './mode-picture'
import { BandModel, type Working } from './model'
import { firstSelected, type Selection } from './selection'
import type { Level } from './operator'
import type { Modes } from './pencil'
import { outlinePoints, surveyZone, type Survey } from './survey'

/** The basis is enriched at so many points of a path at a time, and at no more than `maxPoints` before sampling. */
const pathSolving = { batch: 4, maxPoints: 60 }
/** Compression pays on a path of over `points` points, once the basis is larger than converged bands usually need. */
const compressWhen = { points: 8, vectorsPerBand: 8, fixedVectors: 16 }
/** Modes closer than the error count as degenerate, unless they are farther apart than this. */
const widestDegeneracy = 1e-5
/** The factor on the error at the probes, for a request that goes beyond them. */
const probeMargin = 1.5
/** The change of fewer bands than this, at the probes, says too little about the rest of the zone to step back on. */
const leastBandsToStepBack = 4
/** No smaller error is claimed, since rounding is of this size. */
const leastError = 1e-12
/** How often the bands are solved anew after the inertia count has found one missing. */
const maxRetries = 2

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
  changes: Refinement['changes']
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
  // The first is the farthest from Γ. Γ itself is barely above zero, so that it can be chosen.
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

/** Solves at ever denser sets of the points, until a set that is new to the basis needs nothing added. */
export function* solveAlongPath(model: BandModel, points: Point[], tolerance: number): Working<void> {
  const ordered = spreadPoints(points, pathSolving.maxPoints)
  for (let first = 0; first < ordered.length; first += pathSolving.batch) {
    const grew = yield* model.solveAt(ordered.slice(first, first + pathSolving.batch), tolerance)
    if (!grew && first > 0) return
  }
}

interface Sampling {
  tolerance: number
  /** Modes this close in frequency share the mean of their velocities. */
  degeneracy: number
  withShares?: boolean
}

function readSample(
  arena: Arena,
  model: BandModel,
  modes: Modes,
  { degeneracy, withShares }: Sampling,
): Sample {
  const below = firstSelected(model.selection, modes.frequencies)
  const bands = Array.from({ length: model.selection.bands }, (_, i) => below + i)
  const velocities = model.pencil.groupVelocities(modes)
  const cluster = (band: number) =>
    velocities.filter(
      (_, other) => Math.abs(modes.frequencies[other] - modes.frequencies[band]) <= degeneracy,
    )
  return {
    below,
    frequencies: bands.map((band) => modes.frequencies[band]),
    velocities: bands.map((band) => meanOf(cluster(band))),
    shares: withShares ? energyShares(arena, model, modes, below, bands.length) : [],
  }
}

/** Enriches the basis at k first, if its residuals there ask for that. */
function* sampleAt(model: BandModel, k: Point, sampling: Sampling): Working<Sample> {
  const { tolerance } = sampling
  const sample = withArena((arena) => {
    const modes = model.modesAt(arena, k, 1)
    const isConverged = model.isSolvedAt(k, tolerance) || model.areOuterBandsConverged(modes, tolerance)
    return isConverged && readSample(arena, model, modes, sampling)
  })
  if (sample) return sample
  yield* model.solveAt([k], tolerance)
  return withArena((arena) => readSample(arena, model, model.modesAt(arena, k, 1), sampling))
}

function* solvePathAndZone(model: BandModel, request: SpectrumRequest, points: Point[], error: number) {
  const tolerance = basisTolerance(request.tolerance)
  // Points between the solved ones fare a little worse.
  yield* solveAlongPath(model, points, points.length > pathSolving.batch ? tolerance / 2 : tolerance)
  const usualSize = compressWhen.vectorsPerBand * request.bands + compressWhen.fixedVectors
  if (points.length > compressWhen.points && model.basis.size > usualSize) model.compress()
  const samples: Sample[] = []
  const degeneracy = Math.min(error, widestDegeneracy)
  for (const [index, k] of points.entries()) {
    samples.push(
      yield* sampleAt(model, k, { tolerance, degeneracy, withShares: request.stops?.includes(index) }),
    )
    yield `wave vector ${index + 1} of ${points.length}`
  }
  const { near } = request
  const offsets = samples.map(({ frequencies }) =>
    Math.min(...frequencies.map((value) => Math.abs(value - (near ?? 0)))),
  )
  const shown = near ? { picture: pictureMode(model, points[offsets.indexOf(Math.min(...offsets))]) } : {}
  if (!request.searchZone) return { samples, ...shown, survey: [], gaps: [] }
  const belows = samples.map(({ below }) => below)
  const survey = yield* surveyZone(model, Math.min(...belows) + request.bands)
  return {
    samples,
    ...shown,
    survey,
    gaps: yield* findGaps(model, survey, { tolerance, narrowest: 2 * error, firstBand: Math.max(...belows) }),
  }
}

export function* solveSpectrum(crystal: Crystal, request: SpectrumRequest): Working<Spectrum> {
  const { polarization, tolerance, searchZone } = request
  const points = request.points.map((k) => foldIntoZone(crystal.zone, k))
  const all = searchZone ? [...points, ...outlinePoints(crystal.zone)] : points
  const maxWavenumber = all.reduce((longest, k) => Math.max(longest, lengthOf(k)), 0)
  // Discretization errors are largest far from Γ, where the periodic part of a mode varies most.
  const probes =
    points.length <= 2 ? spreadPoints([...points, ...spreadPoints(all, 1)], 3) : spreadPoints(points, 2)
  const levels = refinementLevels(crystal, polarization, request, request)
  const create = (level: Level, start?: NodalBasis) =>
    new BandModel({ crystal, polarization, level, selection: request, maxWavenumber, start })
  const goesBeyond = all.length > probes.length
  const { model, changes, ...refined } = yield* refineDiscretization(create, {
    levels,
    probes,
    tolerance,
    margin: goesBeyond ? probeMargin : 1,
    mayStepBack: goesBeyond && request.bands >= leastBandsToStepBack && request.degree === undefined,
  })
  try {
    const error = Math.max(refined.error + basisShare * tolerance, leastError)
    for (let attempt = 0; ; attempt++) {
      const found = yield* solvePathAndZone(model, request, points, error)
      const tops = [
        ...found.samples.map(({ frequencies }) => frequencies.at(-1)!),
        ...found.gaps.map(({ to }) => to),
      ]
      const before = probes.map((k) => model.bandsAt(k))
      const basisSize = model.basis.size
      const count = yield* proveComplete(model, tops.reduce((a, b) => Math.max(a, b)) + error, maxWavenumber)
      // What the proof added to the basis may hold a band that was missing.
      let isSettled = true
      if (model.basis.size > basisSize) {
        yield* model.solveAt(probes, basisShare * tolerance, { again: true })
        isSettled = probes.every((k, i) =>
          model.bandsAt(k).every((value, band) => before[i][band] - value <= error),
        )
      }
      if (!isSettled && attempt < maxRetries) continue
      const { space, level } = model.operator
      const size = { ...level, elements: space.mesh.quads.length, unknowns: space.count, basisSize }
      return {
        polarization,
        ...found,
        error: error + model.unconvergedError,
        proved: isSettled && count !== undefined,
        changes,
        ...size,
      }
    }
  } finally {
    model.dispose()
  }
}
