// The eigenvalues of the collocation matrix, by shift and invert. The iteration starts from Galerkin modes, so
// it meets none of the spurious values that a matrix which is not Hermitian may have.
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
import { frequencyOf } from './pencil'
import { spreadPoints, type Spectrum, type SpectrumRequest } from './spectrum'

/** The shared points' equations are stored as a full matrix. */
export const mostShared = 8000

/** The highest degree that collocation can take on a mesh. A `wanted` degree above it is refused. */
export function highestDegree(crystal: Crystal, layers: number, wanted = 4): number {
  const elements = elementsAt(crystal, layers)
  const highest = Math.min(24, Math.floor((mostShared / elements + 1) / 2))
  if (wanted <= highest) return highest
  throw new InputError({
    field: highest < 4 ? 'method.name' : 'method.degree',
    problem: `This mesh has ${elements} elements, too many for collocation of degree ${wanted}.`,
    remedy:
      highest < 4 ? 'Use the method "galerkin".' : `Enter ${highest} or less, or use the method "galerkin".`,
  })
}

/** The model's modes on the inner Chebyshev points, and the root of each point's mass. */
function startOf(arena: Arena, model: BandModel, scheme: Collocation, k: Point) {
  const { space, rootMass, density } = model.operator
  const modes = model.modesAt(arena, k, 3)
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
  return { rows, weights, first: model.firstOf(modes.frequencies) }
}

/** Subspace iteration. A complex vector and its product with i are two real vectors of twice the length. */
function collocatedAt(
  arena: Arena,
  model: BandModel,
  scheme: Collocation,
  k: Point,
  tolerance: number,
): number[] {
  const { rows, weights, first } = startOf(arena, model, scheme, k)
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
  for (let iteration = 0, change = Infinity; iteration < 60 && !(change <= tolerance); iteration++) {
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
      first + i === 0 && lengthOf(k) === 0 ? 0 : frequencyOf(scheme.shift + 1 / values[2 * (first + i)]),
    )
    change = Math.max(...next.map((value, i) => Math.abs(value - frequencies[i])))
    frequencies = next
  }
  return frequencies
}

/** The frequencies of both methods at one degree. */
function* bothAt(
  crystal: Crystal,
  request: SpectrumRequest,
  degree: number,
  points: Point[],
  collocate = true,
) {
  const level = { degree: Math.min(degree, 14), layers: request.grading ?? 0 }
  const model = new BandModel(
    crystal,
    request.polarization,
    level,
    request,
    lengthOf(spreadPoints(points, 1)[0]),
  )
  return yield* generateWithArena(function* (arena) {
    try {
      const scheme = collocate ? new Collocation(arena, model.operator, degree) : undefined
      const found: { galerkin: number[]; collocation: number[] }[] = []
      for (const k of points) {
        yield* model.train([k], points.length === 1 ? 1e-12 : request.tolerance / 10)
        const all = model.pencil.frequenciesAt(k)
        const tolerance = Math.max(1e-12, Math.min(1e-10, request.tolerance / 100))
        found.push({
          galerkin: all.slice(model.firstOf(all)).slice(0, request.bands),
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
    ? (yield* bothAt(crystal, request, 14, [probe], false))[0].galerkin
    : galerkin.samples[points.indexOf(probe)].frequencies
  const comparison: NonNullable<Spectrum['comparison']> = []
  let last: number[] = []
  for (let degree = 4 - ((wanted ?? 4) % 2); degree <= (wanted ?? highest); degree += 2) {
    const [found] = yield* bothAt(crystal, request, degree, [probe])
    const collocation = largestDifference(found.collocation, reference)
    comparison.push({
      degree,
      collocation,
      galerkin: degree < 14 ? largestDifference(found.galerkin, reference) : null,
    })
    last = found.collocation
    if (!wanted && collocation <= request.tolerance / 8) break
  }
  const { degree } = comparison.at(-1)!
  const found =
    points.length === 1
      ? [last]
      : (yield* bothAt(crystal, request, degree, points)).map(({ collocation }) => collocation)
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
