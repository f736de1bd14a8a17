import type { Figure } from '@/model/api/figure'
import type { Checkpoint, Outcome } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import type { Json } from '@/model/core/json'
import {
  quasicrystalShape,
  selectionOf,
  waveVectorsOf,
  type QuasicrystalInput,
} from '@/model/kinds/quasicrystal-modes/schema'
import { projectionMatrix } from '@/model/kinds/shared/quasiperiodic/projection'
import { commensurateWarnings } from '@/model/kinds/shared/quasiperiodic/relations'
import { finish, follow } from '@/solver/generators'
import { generateWithArena, withArena } from '@/solver/numerics/heap'
import { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'
import { latticeWindow, mediumFigure, mediumFigures } from '@/solver/physics/quasiperiodic/medium'
import { modeArrays, modeFigures } from '@/solver/physics/quasiperiodic/mode-figures'
import { viewedBounds, viewWaves, wavesFromArray } from '@/solver/physics/quasiperiodic/wave-figures'
import { defineSolver, type Progress, type Solving } from '@/solver/solver'
import { estimate } from './estimate'
import * as figures from './figures'
import { Quasicrystal, type Mode, type Summary } from './modes'
import { Pencil } from './pencil'
import { periodicApproximant, permittivityMedium, shellSpectrum } from './permittivity'
import { sampleCount } from './rayleigh'
import type { Search } from './search'

const plotWindow = (input: QuasicrystalInput) =>
  latticeWindow(input.window, projectionMatrix(input.projection))
const latticeWarnings = (input: QuasicrystalInput) =>
  commensurateWarnings(projectionMatrix(input.projection), quasicrystalShape(input)[0] - 1)

/** The mode with most of the wave q itself comes first, or the one nearest the target. */
function leadingMode(input: QuasicrystalInput, modes: Mode[]): number {
  const selection = selectionOf(input)
  const near = selection === 'dominant' ? 0 : selection.near
  const scores = modes.map(({ summary }) =>
    near > 0 ? -Math.abs(summary.value - near) : summary.centralWeight,
  )
  return scores.indexOf(Math.max(...scores))
}

function drawModes(input: QuasicrystalInput, modes: Mode[]): Figure[] {
  const index = leadingMode(input, modes)
  const summaries = modes.map(({ summary }) => summary)
  const [modulus, real] = modeFigures(modes[index].waves, plotWindow(input), {
    index,
    caption: figures.modeCaption(summaries[index]),
  })
  return [
    real,
    modulus,
    ...(modes.length > 1 ? [figures.spectrumFigure(summaries)] : []),
    figures.modeTable(summaries),
    ...figures.quotientFigures(modes[index], index),
  ]
}

function buildOutcome(
  input: QuasicrystalInput,
  crystal: Quasicrystal,
  points: figures.Point[],
  modes: Mode[],
): Outcome {
  const atPoints = <Value extends Json>(values: Value[]) => (input.path ? values : values[0])
  const listed = (read: (mode: Summary) => Json) => atPoints(points.map((point) => point.modes.map(read)))
  const all = points.flatMap((point) => point.modes)
  const unresolved = all.filter(({ resolved }) => !resolved).length
  const converged = points.every((point) => point.converged)
  const residual = formatNumber(Math.max(...points.map((point) => point.residual)), 2)
  const shells = shellSpectrum(crystal.epsilon, crystal.pencil.lattice.shape)
  const approximant = periodicApproximant(input)
  const warnings = latticeWarnings(input)
  if (!converged)
    warnings.push(
      `The eigensolver did not converge: its residual is ${residual}. Raise the tolerance, or select modes near a value.`,
    )
  if (unresolved > 0) {
    const cause =
      typeof input.epsilon === 'string'
        ? "They have weight in the grid's outermost plane waves: use a finer grid."
        : 'A sharp medium converges slowly, so take them as qualitative.'
    warnings.push(`${unresolved} of ${all.length} modes are labelled unresolved. ${cause}`)
  }
  return {
    status: converged ? 'converged' : 'capped',
    results: {
      eigenvalues: listed(({ value }) => value),
      rayleigh: listed(({ rayleigh }) => rayleigh),
      rayleighSpread: listed(({ spread }) => spread),
      rayleighError: listed(({ rayleigh, value }) => rayleigh - value),
      labels: listed(figures.resolutionLabel),
      unresolved,
      centralWeights: listed(({ centralWeight }) => centralWeight),
      edgeWeights: listed(({ edgeWeight }) => edgeWeight),
      strongestIndices: listed(({ strongest }) => strongest),
      q: atPoints(waveVectorsOf(input).slice(0, points.length)),
      dominantBranch: input.path && points.map(({ dominant }) => dominant!),
      supercell: approximant && {
        period: approximant.period,
        eigenvalues: atPoints(points.map(({ supercell }) => supercell!)),
      },
      shells,
      unknowns: crystal.pencil.mass.size,
    },
    figures: [
      ...(input.path ? [figures.bandsFigure(input, points)] : drawModes(input, modes)),
      ...mediumFigures(permittivityMedium(input, { sharp: true }), plotWindow(input)),
      ...figures.torusFigures(input),
      figures.shellFigure(input, shells),
    ],
    arrays: input.path ? {} : modeArrays(modes),
    warnings,
    evidence: [
      `The largest relative residual is ${residual}; the tolerance is ${input.tolerance}.`,
      `${all.length - unresolved} of ${all.length} modes pass the Rayleigh check, and have almost no weight in the grid's outermost plane waves.`,
    ],
  }
}

function solve(input: QuasicrystalInput, resume?: Checkpoint): Solving {
  return generateWithArena(function* (arena) {
    const crystal = new Quasicrystal(arena, input)
    const approximant = periodicApproximant(input)
    const supercell =
      approximant &&
      new Pencil(
        arena,
        new LiftedLattice(approximant.projection, approximant.shape),
        permittivityMedium(input).sample(approximant.phases()),
        input.tolerance,
      )
    const selection = selectionOf(input)
    const waveVectors = waveVectorsOf(input)
    const samples = sampleCount(input, waveVectors.length * (selection === 'dominant' ? 1 : selection.count))
    const points = [...((resume?.points as figures.Point[] | undefined) ?? [])]
    let modes: Mode[] = []

    function progress(doing: string): Progress {
      if (!input.path) return { message: doing }
      const message = `Wave vector ${points.length + 1} of ${waveVectors.length}`
      if (points.length === 0) return { fraction: 0, message }
      return {
        fraction: points.length / waveVectors.length,
        message,
        preview: () => [figures.bandsFigure(input, points)],
        snapshot: () => buildOutcome(input, crystal, points, []),
        checkpoint: () => ({ points: [...points] }),
      }
    }
    const run = (search: Search) => follow(search, () => progress('Finding modes'))

    for (const q of waveVectors.slice(points.length)) {
      const found = yield* run(crystal.pencil.search(q, selection))
      modes = []
      for (const index of found.values.keys()) {
        yield progress(`Checking mode ${index + 1} of ${found.values.length} in space`)
        modes.push(crystal.describe(q, found, index, samples))
      }
      const dominant =
        input.path && selection !== 'dominant' ? yield* run(crystal.pencil.search(q, 'dominant')) : found
      const sameRange =
        selection !== 'dominant' && selection.near === 0 ? { below: Math.max(...found.values) } : selection
      const periodic = supercell && (yield* run(supercell.search(q, sameRange)))
      const searches = [found, dominant, periodic ?? found]
      points.push({
        modes: modes.map(({ summary }) => summary),
        dominant: dominant.values[0],
        supercell: periodic?.values,
        converged: searches.every(({ converged }) => converged),
        residual: Math.max(...searches.map(({ residual }) => residual)),
      })
    }
    return buildOutcome(input, crystal, points, modes)
  })
}

/** The mode under a click on the band diagram, solved for again. */
function modeOfBand(input: QuasicrystalInput, point: number, value: number): Figure[] {
  return withArena((arena) => {
    const crystal = new Quasicrystal(arena, input)
    const q = waveVectorsOf(input)[point]
    const found = finish(
      crystal.pencil.search(q, input.select === 'dominant' ? 'dominant' : { near: value, count: 1 }),
    )
    const { summary, waves } = crystal.describe(q, found, 0, sampleCount(input, 30))
    const title = `Mode at q = (${q.map((entry) => formatNumber(entry, 4)).join(', ')})`
    const pictures = modeFigures(waves, plotWindow(input), {
      index: 0,
      caption: figures.modeCaption(summary),
    })
    return pictures.reverse().map((figure) => ({ ...figure, title, onView: undefined }))
  })
}

export default defineSolver<QuasicrystalInput>({
  estimate,
  solve: (input, { resume }) => solve(input, resume),
  inspect: {
    live: (input) => ({
      figures: mediumFigures(permittivityMedium(input, { sharp: true }), plotWindow(input)),
      warnings: latticeWarnings(input),
    }),
    medium(input, { query }) {
      const medium = permittivityMedium(input, { sharp: true })
      return { figures: [mediumFigure(medium, viewedBounds(query, medium.projection.length))] }
    },
    mode(input, { query, arrays }) {
      const index = (query.modes as number[])[Number(query.index)]
      return {
        figures: modeFigures(wavesFromArray(arrays[`mode-${index + 1}`]), plotWindow(input), {
          index,
        }).reverse(),
      }
    },
    band(input, { query }) {
      const index = Number(query.index)
      return {
        figures: modeOfBand(input, (query.points as number[] | undefined)?.[index] ?? index, Number(query.y)),
      }
    },
    view: viewWaves,
  },
})
