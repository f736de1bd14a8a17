// The eigenvalues of the collocation matrix, by shift and invert. The iteration starts from Galerkin modes, so
// it meets none of the spurious values that a matrix which is not Hermitian may have. For the same reason it cannot
// use `blockEigensolver`.
import { EigenvalueDecomposition, Matrix as SmallMatrix } from 'ml-matrix'
import { InputError } from '@/model/core/problem'
import { lengthOf } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { foldIntoZone } from '@/model/geometry/zone'
import { interpolate } from '@/solver/mesh/elements/interpolate'
import { metricLength } from '@/solver/mesh/elements/space'
import { mapLength } from '@/solver/mesh/quads/mesh'
import { orthonormalRows } from '@/solver/numerics/dense/factors'
import { matrixOf, multiply, transposed, zeroMatrix } from '@/solver/numerics/dense/matrix'
import { generateWithArena, withArena, type Arena } from '@/solver/numerics/heap'
import { scaleColumns } from './bloch.wasm'
import { Collocation } from './collocation'
import type { Crystal } from './crystal'
import { expandMode } from './energy'
import { elementsAt } from './levels'
import { BandModel, type Working } from './model'
import { firstSelected } from './selection'
import { toFrequency } from './pencil'
import { spreadPoints, type Spectrum, type SpectrumRequest } from './spectrum'

/** The shared points' equations are stored as a full matrix. */
export const maxSharedPoints = 8000
const degrees = { first: 4, max: 24 }
/** Galerkin modes of this degree are exact to rounding for smooth interfaces, and serve as the reference. */
const referenceDegree = 14
/** Modes above the selection that the subspace holds, which hasten the highest selected ones. */
const spareModes = 3
const maxIterations = 60
/** The iteration stops at this share of the tolerance, within limits that keep it out of the plot of convergence. */
const iterationTolerance = { share: 1 / 100, min: 1e-12, max: 1e-10 }
/** The degree is raised until one wave vector meets this share of the tolerance, which leaves room for the others. */
const probeShare = 1 / 8

/** The highest degree that collocation can take on a mesh. A `wanted` degree above it is refused. */
export function highestDegree(crystal: Crystal, layers: number, wanted = degrees.first): number {
  const elements = elementsAt(crystal, layers)
  const highest = Math.min(degrees.max, Math.floor((maxSharedPoints / elements + 1) / 2))
  if (wanted <= highest) return highest
  throw new InputError({
    field: highest < degrees.first ? 'method.name' : 'method.degree',
    problem: `This mesh has ${elements} elements, too many for collocation of degree ${wanted}.`,
    remedy:
      highest < degrees.first
        ? 'Use the method "galerkin".'
        : `Enter ${highest} or less, or use the method "galerkin".`,
  })
}

/** The model's modes on the inner Chebyshev points, and the root of each point's mass. */
function galerkinStart(arena: Arena, model: BandModel, scheme: Collocation, k: Point) {
  const { space, rootMass, density } = model.operator
  const modes = model.modesAt(arena, k, spareModes)
  const width = scheme.degree + 1
  const isInner = (index: number) => index % width > 0 && index % width < scheme.degree
  const slots = [...Array(density.length * width * width).keys()].filter(
    (slot) => isInner(slot) && isInner(Math.floor(slot / width)),
  )
  const rows = zeroMatrix(arena, (2 * modes.coefficients.rows) / modes.parts, slots.length)
  for (let band = 0; 2 * band < rows.rows; band++) {
    const [re, im] = expandMode(arena, model, modes, band).map((part) =>
      interpolate(
        space,
        part.map((value, node) => value / rootMass[node]),
        scheme.basis.nodes,
      ),
    )
    slots.forEach((slot, i) => {
      const angle =
        2 * Math.PI * (k[0] * scheme.maps[mapLength * slot] + k[1] * scheme.maps[mapLength * slot + 1])
      rows.data[2 * band * slots.length + i] = re[slot] * Math.cos(angle) - im[slot] * Math.sin(angle)
      rows.data[(2 * band + 1) * slots.length + i] = im[slot] * Math.cos(angle) + re[slot] * Math.sin(angle)
    })
  }
  const weights = slots.map((slot) =>
    Math.sqrt(density[Math.floor(slot / width ** 2)] * scheme.metrics[metricLength * slot + 4]),
  )
  return { rows, weights, first: firstSelected(model.selection, modes.frequencies) }
}

/** Subspace iteration. A complex vector and its product with i are two real vectors of twice the length. */
function collocatedAt(
  arena: Arena,
  model: BandModel,
  scheme: Collocation,
  k: Point,
  tolerance: number,
): number[] {
  const { rows, weights, first } = galerkinStart(arena, model, scheme, k)
  const invert = scheme.inverseAt(arena, k)
  const length = rows.columns
  const [weighted, unweighted] = [weights, weights.map((weight) => 1 / weight)].map((scales) =>
    arena.doubles(scales),
  )
  let frequencies: number[] = []
  const span = zeroMatrix(arena, rows.rows, 2 * length)
  for (let row = 0; row < rows.rows; row += 2) {
    const [re, im] = [row, row + 1].map((part) => rows.data.subarray(part * length, (part + 1) * length))
    ;[re, im, im.map((value) => -value), re].forEach((part, i) => span.data.set(part, (2 * row + i) * length))
  }
  scaleColumns(2 * span.rows, length, span.data, weighted, span.data)
  for (
    let iteration = 0, change = Infinity;
    iteration < maxIterations && !(change <= tolerance);
    iteration++
  ) {
    const values = withArena((scratch) => {
      const basis = orthonormalRows(scratch, span)
      scaleColumns(2 * basis.rows, length, basis.data, unweighted, span.data)
      invert(matrixOf(span.data, 2 * span.rows, length))
      scaleColumns(2 * span.rows, length, span.data, weighted, span.data)
      const small = multiply(scratch, basis, transposed({ ...span, rows: basis.rows }))
      return new EigenvalueDecomposition(SmallMatrix.from1DArray(basis.rows, basis.rows, small.data))
        .realEigenvalues
    })
    values.sort((a, b) => b - a)
    const next = Array.from({ length: model.selection.bands }, (_, i) =>
      first + i === 0 && lengthOf(k) === 0 ? 0 : toFrequency(scheme.shift + 1 / values[2 * (first + i)]),
    )
    change = Math.max(...next.map((value, i) => Math.abs(value - frequencies[i])))
    frequencies = next
  }
  return frequencies
}

/** The frequencies of both methods at one degree. */
function* solveBothMethods(
  crystal: Crystal,
  request: SpectrumRequest,
  { degree, points, collocate = true }: { degree: number; points: Point[]; collocate?: boolean },
) {
  const level = { degree: Math.min(degree, referenceDegree), layers: request.grading ?? 0 }
  const model = new BandModel({
    crystal,
    polarization: request.polarization,
    level,
    selection: request,
    maxWavenumber: lengthOf(spreadPoints(points, 1)[0]),
  })
  return yield* generateWithArena(function* (arena) {
    try {
      const scheme = collocate ? new Collocation(arena, model.operator, degree) : undefined
      const found: { galerkin: number[]; collocation: number[] }[] = []
      for (const k of points) {
        yield* model.solveAt([k], points.length === 1 ? iterationTolerance.min : request.tolerance / 10)
        const { share, min, max } = iterationTolerance
        const tolerance = Math.max(min, Math.min(max, share * request.tolerance))
        found.push({
          galerkin: model.bandsAt(k),
          collocation: scheme
            ? withArena((scratch) => collocatedAt(scratch, model, scheme, k, tolerance))
            : [],
        })
        yield `collocation of degree ${degree}, wave vector ${found.length} of ${points.length}`
      }
      return found
    } finally {
      model.dispose()
    }
  })
}

const largestDifference = (first: number[], second: number[]) =>
  Math.max(...first.map((value, i) => Math.abs(value - second[i])))

/** Replaces the frequencies of a Galerkin spectrum, which measures their error, with those of collocation. */
export function* collocate(
  crystal: Crystal,
  request: SpectrumRequest,
  galerkin: Spectrum,
  wanted?: number,
): Working<Spectrum> {
  const layers = request.grading ?? 0
  const highest = highestDegree(crystal, layers, wanted)
  const points = request.points.map((k) => foldIntoZone(crystal.zone, k))
  const [probe] = spreadPoints(points, 1)
  const isSmooth = crystal.mesh.corners.size === 0
  const reference = isSmooth
    ? (yield* solveBothMethods(crystal, request, {
        degree: referenceDegree,
        points: [probe],
        collocate: false,
      }))[0].galerkin
    : galerkin.samples[points.indexOf(probe)].frequencies
  const comparison: NonNullable<Spectrum['comparison']> = []
  let last: number[] = []
  for (
    let degree = degrees.first - ((wanted ?? degrees.first) % 2);
    degree <= (wanted ?? highest);
    degree += 2
  ) {
    const [found] = yield* solveBothMethods(crystal, request, { degree, points: [probe] })
    const collocation = largestDifference(found.collocation, reference)
    comparison.push({
      degree,
      collocation,
      galerkin: degree < referenceDegree ? largestDifference(found.galerkin, reference) : null,
    })
    last = found.collocation
    if (!wanted && collocation <= probeShare * request.tolerance) break
  }
  const { degree } = comparison.at(-1)!
  const found =
    points.length === 1
      ? [last]
      : (yield* solveBothMethods(crystal, request, { degree, points })).map(({ collocation }) => collocation)
  const samples = galerkin.samples.map((sample, i) => ({ ...sample, frequencies: found[i] }))
  const difference = found.reduce(
    (worst, values, i) => Math.max(worst, largestDifference(values, galerkin.samples[i].frequencies)),
    0,
  )
  const elements = elementsAt(crystal, layers)
  return {
    ...galerkin,
    samples,
    comparison,
    error: galerkin.error + difference,
    degree,
    layers,
    elements,
    unknowns: elements * degree ** 2,
  }
}
