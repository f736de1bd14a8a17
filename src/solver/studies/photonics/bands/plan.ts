import type { Estimate } from '@/model/api/result'
import { formatBytes } from '@/model/core/format'
import { limits } from '@/model/core/limits'
import { InputError } from '@/model/core/problem'
import { combine, cross } from '@/model/geometry/plane'
import { cornerCount, latticeVectors, shapeArea } from '@/model/geometry/shapes'
import type { SampledPath } from '@/model/geometry/zone'
import type { BandsInput, Polarization } from '@/model/kinds/bands/schema'
import { expandSupercell } from '@/model/kinds/bands/supercell'
import { studyPath, studyZone } from '@/model/kinds/bands/wave-vectors'
import { isQuickToMesh } from '@/solver/mesh/quads/drawing'
import { highestDegree, maxSharedPoints } from '@/solver/physics/bloch/collocated-bands'
import { meshCrystal, type Crystal } from '@/solver/physics/bloch/crystal'
import {
  digitsFor,
  refinementLevels,
  levelBytes,
  modeCount,
  modelBytes,
  maxModelBytes,
} from '@/solver/physics/bloch/levels'
import type { SpectrumRequest } from '@/solver/physics/bloch/spectrum'
import { distinctStops } from './figures/tables'

/** A study, meshed and ready to be solved. */
export interface Plan {
  input: BandsInput
  crystal: Crystal
  path: SampledPath
  requestFor(polarization: Polarization): SpectrumRequest
}

/** A check and the run that follows it share one mesh. */
const plans = new WeakMap<BandsInput, Plan>()

export function planBands(input: BandsInput): Plan {
  if (plans.has(input)) return plans.get(input)!
  const { bands, near, method, mesh, tolerance } = input
  const crystal = {
    ...meshCrystal(expandSupercell(input.geometry, input.supercell), input, mesh),
    zone: studyZone(input),
  }
  const path = studyPath(input, crystal.zone)
  const isGalerkin = method.name === 'galerkin'
  const request = {
    bands,
    near,
    // A Galerkin run measures the error of collocation, so it must be the more accurate.
    tolerance: isGalerkin ? tolerance : tolerance / 4,
    degree: isGalerkin ? (method.degree ?? mesh.degree) : undefined,
    grading: mesh.grading,
    points: path.reduced.map((k) => combine(crystal.zone.reciprocal, k)),
    searchZone: input.searchZone ?? !(near || input.supercell),
    stops: distinctStops(path).map(({ index }) => index),
  }
  plans.set(input, { input, crystal, path, requestFor: (polarization) => ({ ...request, polarization }) })
  return plans.get(input)!
}

export function checkPlan({ input, crystal, requestFor }: Plan): void {
  if (input.method.name === 'collocation')
    highestDegree(crystal, input.mesh.grading ?? 0, input.method.degree ?? input.mesh.degree)
  for (const polarization of input.polarizations) {
    const request = requestFor(polarization)
    const bytes = levelBytes(crystal, input, refinementLevels(crystal, polarization, input, request)[1])
    if (bytes <= limits.memoryBytes) continue
    throw new InputError({
      field: request.degree ? 'mesh.degree' : 'geometry.shapes',
      problem: `This is too large: its mesh needs about ${formatBytes(bytes)} of memory, and the limit is ${formatBytes(limits.memoryBytes)}.`,
      remedy: 'Lower the degree or the number of bands, or simplify the drawing.',
    })
  }
}

export function checkBandsInput(input: BandsInput): void {
  const [across, up] = input.supercell?.repeat ?? [1, 1]
  if (isQuickToMesh(input.geometry.shapes, across * up)) checkPlan(planBands(input))
}

/** Measured on outlines of thousands of corners: the elements that each brings, and those of its least grading. */
const [elementsPerCorner, gradedPerCorner] = [11, 8]

/** A guess at the mesh: the fewest elements, and those for each mode, shape, corner, and layer of grading at a corner. */
const usualElements = { least: 16, perMode: 3, perShape: 28, perCorner: 6, perLayer: 8 }
/** The memory of a solver process that has done nothing yet. */
const processBytes = 90e6
/**
 * Rough seconds: to start, for each unknown of each mode, and at each k for the cube of the basis's size and the square
 * of collocation's shared points. A path solves each mode `pathSolves` times, and the gaps cost `gapPoints` more k.
 */
const cost = { start: 0.1, unknown: 2e-6, dense: 1e-9, shared: 1e-8, pathSolves: 3, gapPoints: 20 }
const usualBasis = { perMode: 6, fixed: 50 }

function largestCause({ mesh, method, near, supercell }: BandsInput, isIntricate: boolean): string {
  if (mesh.size) return 'mesh.size'
  if (near) return 'near'
  if (supercell) return 'supercell.repeat'
  if (method.degree ?? mesh.degree) return 'mesh.degree'
  return isIntricate ? 'geometry.shapes' : 'bands'
}

/** Guesses the mesh from the shapes, without making it. */
export function estimateBands(input: BandsInput): Estimate {
  const { geometry, supercell, mesh, method, polarizations } = input
  const copies = supercell ? supercell.repeat[0] * supercell.repeat[1] : 1
  const cellArea = Math.abs(cross(...latticeVectors(geometry)))
  let [corners, excess] = [0, 0]
  for (const shape of geometry.shapes) {
    corners += cornerCount(shape)
    excess += Math.min(1, shapeArea(shape) / cellArea) * (Number(shape.epsilon) - Number(geometry.background))
  }
  const count = modeCount(
    copies * cellArea,
    Math.max(1, Number(geometry.background) + excess / Math.max(1, geometry.shapes.length / 2)),
    input,
  )
  const digits = digitsFor(input.tolerance)
  const layers = mesh.grading ?? (polarizations.includes('TE') ? digits : 1)
  const bySize = mesh.size ? (2 * copies * cellArea) / mesh.size ** 2 : usualElements.perMode * count
  const byShapes =
    copies * (usualElements.perShape * geometry.shapes.length + usualElements.perCorner * corners)
  const elements =
    Math.max(usualElements.least, bySize, byShapes) + usualElements.perLayer * layers * corners * copies
  const fixed = method.degree ?? mesh.degree
  const degree = fixed ?? Math.round(digits + 2)
  const byCorners =
    copies * corners * (elementsPerCorner + (polarizations.includes('TE') ? gradedPerCorner : 0))
  const least = modelBytes(fixed || mesh.size ? elements : Math.max(bySize, byCorners), fixed ?? 4, count)
  const shared = method.name === 'collocation' ? Math.min(maxSharedPoints, 2 * elements * degree) : 0
  const unknowns = Math.round(elements * degree ** 2)
  const points = studyPath(input, studyZone(input)).reduced.length
  const basis = usualBasis.perMode * count + usualBasis.fixed
  const work =
    cost.unknown * unknowns * count * (points > 1 ? cost.pathSolves : 1) +
    (cost.dense * basis ** 3 + cost.shared * shared ** 2) * (points + cost.gapPoints)
  return {
    unknowns,
    bytes:
      processBytes +
      16 * shared ** 2 +
      Math.max(least, Math.min(maxModelBytes, modelBytes(elements, degree, count))),
    seconds: cost.start + polarizations.length * work,
    field: largestCause(input, byCorners > bySize),
  }
}
