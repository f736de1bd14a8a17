import type { Estimate, Outcome } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import type { Domain } from '@/model/geometry/schema'
import { cornerCount, isPlaneShape } from '@/model/geometry/shapes'
import { valuesOf } from '@/model/kinds/shared/scattering/fields'
import { arrivingMode, turnOf, type WaveguideInput } from '@/model/kinds/waveguide/schema'
import { judgeAccuracy } from '@/solver/accuracy'
import { follow } from '@/solver/generators'
import { isQuickToMesh } from '@/solver/mesh/quads/drawing'
import { meshFigure } from '@/solver/mesh/quads/figure'
import { generateWithArena, type Arena } from '@/solver/numerics/heap'
import { affordableDegrees, cellBytes } from '@/solver/physics/scattering/budget'
import { climbDegrees, degreeRemedy, inBatches, spread, type Ladder } from '@/solver/physics/scattering/sweep'
import { defineSolver, type SolveOptions, type Solving } from '@/solver/solver'
import { buildCells, gradedMesh, largestKSquared, meshBlocks, firstOccurrences } from './cells'
import { sampleAt, type Sample } from './chain'
import samplesTask, { type ChainWork } from './chain-samples.task'
import { chainFigure, fieldFigures, spectrumFigures } from './figures'
import { findBands, type CellBands } from './stop-bands'

const planeShapes = ({ shapes }: Domain) => shapes.flatMap((shape) => (isPlaneShape(shape) ? [shape] : []))

function degreesToTry(input: WaveguideInput): number[] {
  const distinct = [...new Set(firstOccurrences(input))]
  return affordableDegrees(input.mesh, 4, 1200e6, (degree) =>
    distinct.reduce((sum, block) => sum + gradedMesh(input, block, degree).quads.length, 0),
  )
}

/** What extrapolation leaves of the damping, at a few values of k²: the asymptotic method has none. */
function dampingError(input: WaveguideInput, degree: number, samples: Sample[]): number {
  if (input.method.name !== 'extrapolation' || input.blocks.at(-1)!.count !== 'infinite') return 0
  const undamped: WaveguideInput = { ...input, method: { name: 'asymptotic' } }
  const kSquared = valuesOf(input.kSquared)
  const errors = spread([...samples.keys()], 5).map((i) =>
    Math.abs(sampleAt(undamped, buildCells({ input, degree }), kSquared[i], false).R - samples[i].R),
  )
  return Math.max(0, ...errors)
}

function buildOutcome(
  input: WaveguideInput,
  ladder: Ladder,
  samples: Sample[],
  bands: (CellBands | null)[],
): Outcome {
  const kSquared = valuesOf(input.kSquared).slice(0, samples.length)
  const isSemiInfinite = input.blocks.at(-1)!.count === 'infinite'
  const balance = samples.reduce((most, { R, T }) => Math.max(most, Math.abs(R + T - 1)), 0)
  const change = samples.reduce((most, sample) => Math.max(most, sample.change), 0)
  function warning(isMeant: (sample: Sample) => boolean, text: string): string[] {
    const places = kSquared.filter((_, i) => isMeant(samples[i])).slice(0, 3)
    return places.length
      ? [`At k² = ${places.map((place) => formatNumber(place, 7)).join(', ')} ${text}`]
      : []
  }
  const unsettled = warning(
    (sample) => sample.change > Math.max(1e-6, input.tolerance),
    'the semi-infinite block did not converge under recursive doubling. Try the other method.',
  )
  const remedy = degreeRemedy(
    input.mesh,
    'Use smaller elements, draw any curved jump of the index as a shape',
  )
  const verdict = judgeAccuracy(
    [
      { of: 'R and T', error: ladder.error, tolerance: input.tolerance, remedy },
      {
        of: 'R and T from the damping',
        error: dampingError(input, ladder.degree, samples),
        tolerance: input.tolerance,
        remedy:
          'Lower "Damping" (method.damping), raise "Extrapolation levels" (method.levels), or use the asymptotic method.',
      },
    ],
    unsettled,
  )
  const stored = (key: 'R' | 'T') => ({
    shape: [samples.length],
    data: Float64Array.from(samples, (sample) => sample[key]),
  })
  return {
    status: verdict.status,
    results: {
      R: samples.map(({ R }) => R),
      T: samples.map(({ T }) => T),
      ...(bands.some(Boolean) && {
        stopBands: bands.flatMap((own, block) => own?.stopBands.map((band) => ({ ...band, block })) ?? []),
      }),
      errorEstimate: ladder.error,
      ...(!isSemiInfinite && { energyBalance: balance }),
      modes: samples.map(({ modes }) => modes),
      kSquared,
      degree: ladder.degree,
    },
    figures: spectrumFigures(kSquared, samples, bands),
    arrays: { R: stored('R'), T: stored('T'), degree: { shape: [1], data: Int32Array.of(ladder.degree) } },
    warnings: [
      ...warning(
        ({ isAtCutOff }) => isAtCutOff,
        'a mode of the empty guide is at its cut-off, where R and T have a kink and are less accurate.',
      ),
      ...warning(
        ({ isAtEdge }) => isAtEdge,
        'a block is at a band edge, where R and T are sensitive to the mesh.',
      ),
      ...verdict.warnings,
    ],
    evidence: [
      `At degree ${ladder.degree}, R and T at some test values changed by ${formatNumber(ladder.changes.at(-1)!.change, 2)} from the degree before, so their error is about ${formatNumber(ladder.error, 2)}.`,
      isSemiInfinite
        ? `The last doubling changed the semi-infinite block's boundary operator by ${formatNumber(change, 2)}.`
        : `R + T is 1 to within ${formatNumber(balance, 2)}.`,
    ],
  }
}

function* solveIn(arena: Arena, input: WaveguideInput, { resume }: SolveOptions): Solving {
  const kSquared = valuesOf(input.kSquared)
  const rising = kSquared.toSorted((a, b) => a - b)
  const probes = spread(rising, 5).slice(kSquared.length > 5 ? 1 : 0)
  const climbing = climbDegrees(degreesToTry(input), input.tolerance, (degree) =>
    probes.map((value) => sampleAt(input, buildCells({ input, degree }), value, false).R),
  )
  const ladder =
    (resume?.ladder as Ladder | undefined) ??
    (yield* follow(climbing, () => ({ message: 'Choosing the degree' })))
  const { degree } = ladder
  const originals = firstOccurrences(input)
  const work: ChainWork = { input, degree, interpolants: [], looksForEdges: kSquared.length < 40 }
  const longest = Math.max(...input.blocks.map(({ count }) => (count === 'infinite' ? 1000 : count)))
  for (const [block, original] of kSquared.length >= 40 ? originals.entries() : []) {
    const fitting = buildCells({ input, degree })[block].interpolate(
      arena,
      [rising[0], rising.at(-1)!],
      Math.max(1e-12, (0.01 * input.tolerance) / longest),
      50,
    )
    work.interpolants.push(
      original < block
        ? work.interpolants[original]
        : yield* follow(fitting, () => ({ message: 'Condensing the cells' })),
    )
  }
  const samples = [...((resume?.samples as Sample[] | undefined) ?? [])]
  const bands: (CellBands | null)[] = []
  const progress = () => ({
    fraction: (0.6 * samples.length) / kSquared.length + (0.4 * bands.length) / originals.length,
    message:
      samples.length < kSquared.length
        ? `k² ${samples.length} of ${kSquared.length}`
        : 'Finding the stop bands',
    preview: () => spectrumFigures(kSquared, samples, []),
    snapshot: () => buildOutcome(input, ladder, samples, []),
    checkpoint: () => ({ ladder, samples: [...samples] }),
  })
  yield* follow(inBatches(samplesTask, work, kSquared, samples), progress)
  const pictures = fieldFigures(
    input,
    buildCells({ input, degree }),
    input.field.kSquared ?? kSquared[kSquared.length >> 1],
  )
  for (const block of input.findStopBands ? originals.keys() : []) {
    const isRepeated = input.blocks.some(({ count }, other) => originals[other] === block && count !== 1)
    // Eigenvalues converge faster than fields, so the search needs no more than this degree.
    bands.push(
      isRepeated
        ? yield* follow(
            findBands(input, block, input.mesh.degree ?? Math.min(degree, input.tolerance < 1e-6 ? 8 : 6)),
            progress,
          )
        : null,
    )
  }
  const outcome = buildOutcome(input, ladder, samples, bands)
  outcome.figures.splice(kSquared.length === 1 ? 0 : 1, 0, ...pictures)
  return outcome
}

function estimate(input: WaveguideInput): Estimate {
  const size =
    input.mesh.size ?? Math.min(input.blocks[0].geometry.size[1], 3 / Math.sqrt(largestKSquared(input)))
  const cells = [...new Set(firstOccurrences(input))].map((block) => input.blocks[block].geometry)
  const byWaves = cells.reduce((sum, cell) => sum + (2 * cell.size[0] * cell.size[1]) / size ** 2, 0)
  const byShapes = cells
    .flatMap(planeShapes)
    .reduce((sum, shape) => sum + Math.max(30, 37 * cornerCount(shape)), 4)
  const [elements, degree] = [byWaves + byShapes, input.mesh.degree ?? 8]
  const face = Math.max(4, cells[0].size[1] / size) * degree
  // A narrow cell with shapes is cut into squares.
  const squares = cells.map(({ size: [width, height], shapes }) => (shapes.length > 0 ? height / width : 0))
  const longestFace = Math.max(face, Math.max(...squares) * degree)
  return {
    unknowns: Math.round(elements * degree ** 2),
    bytes: 90e6 + 0.3 * cellBytes(elements, degree) + Math.max(1e4 * face ** 2, 1e3 * longestFace ** 2),
    seconds:
      0.3 +
      2e-8 * elements * degree ** 6 +
      8e-8 * (valuesOf(input.kSquared).length + 200) * cells.length * longestFace ** 3,
    field: input.mesh.size ? 'mesh.size' : byWaves > byShapes ? 'kSquared' : 'blocks',
  }
}

export default defineSolver<WaveguideInput>({
  estimate,
  check(input) {
    if (input.blocks.every(({ geometry }) => isQuickToMesh(planeShapes(geometry)))) degreesToTry(input)
  },
  solve: (input, options) => generateWithArena((arena) => solveIn(arena, input, options)),
  inspect: {
    live: (input) => ({ figures: [chainFigure(input)] }),
    field(input, { query, arrays }) {
      const cutOff = (turnOf(input, arrivingMode(input)) / input.blocks[0].geometry.size[1]) ** 2
      const cells = buildCells({ input, degree: arrays.degree?.data[0] ?? 6 })
      return {
        figures: fieldFigures(
          input,
          cells,
          Math.max(1.000001 * cutOff + 1e-9 * largestKSquared(input), Number(query[String(query.on)])),
        ),
      }
    },
    mesh: (input) => ({
      figures: [...new Set(firstOccurrences(input))].map((block) => ({
        ...meshFigure(
          meshBlocks(input)[block].drawing,
          gradedMesh(input, block, input.mesh.degree ?? 6),
          'length',
        ),
        name: block === 0 ? 'mesh' : `mesh-${block + 1}`,
        title: `Mesh of block ${block + 1}`,
      })),
    }),
  },
})
