import { historyFigure, timeAxis } from '@/figures/build/history'
import type { Figure } from '@/model/api/figure'
import type { Outcome } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import {
  diffusionSchema,
  diffusionShape,
  type DiffusionInput,
} from '@/model/kinds/quasiperiodic-diffusion/schema'
import { projectionMatrix } from '@/model/kinds/shared/quasiperiodic/projection'
import { commensurateWarnings } from '@/model/kinds/shared/quasiperiodic/relations'
import { fieldOf } from '@/model/schema/field'
import { mentionField } from '@/model/schema/labels'
import { diffractionFigure } from '@/solver/physics/quasiperiodic/diffraction'
import { latticeWindow, mediumFigure } from '@/solver/physics/quasiperiodic/medium'
import { valueOfWaves } from '@/solver/physics/quasiperiodic/plane-waves'
import { rangeOf } from '@/solver/physics/quasiperiodic/sampling'
import { gridValuesOf } from '@/solver/physics/quasiperiodic/torus'
import { waveFigure, wavesToArray, type WavePicture } from '@/solver/physics/quasiperiodic/wave-figures'
import { filmFigure, filmToArray, type Frame } from '@/solver/physics/quasiperiodic/wave-film'
import { conductivityOf, hasRealData, ownGrid } from './fields'
import type { DiffusionProblem } from './problem'

/** What is recorded at each frame. Probes hold real parts. */
export type Reading = { time: number; norm: number; mean: number; probes: number[] }

export interface Course {
  step: number
  frames: Frame[]
  readings: Reading[]
  mostIterations: number
  worstResidual: number
  failedSteps: number
}

export const windowOf = (input: DiffusionInput) =>
  latticeWindow(input.window, projectionMatrix(input.projection))

export function latticeWarnings(input: DiffusionInput): string[] {
  return commensurateWarnings(projectionMatrix(input.projection), diffusionShape(input)[0] - 1)
}

export function pictureOf(input: DiffusionInput, name: string, title: string): WavePicture {
  return { name, title, colour: { label: hasRealData(input) ? 'u' : 'Re u', map: 'sequential' } }
}

/** More curves than this cannot be told apart. */
const mostProbes = 6

export function normFigure(readings: Reading[]): Figure {
  const probes = readings[0].probes
    .slice(0, mostProbes)
    .map((_, i) => ({ label: `Probe ${i + 1}`, value: (reading: Reading) => reading.probes[i] }))
  return historyFigure(readings, {
    name: 'history',
    title: 'History',
    caption: 'Without a source the mean stays as it is, and the norm falls towards it.',
    x: timeAxis,
    at: ({ time }) => time,
    y: { label: 'u' },
    curves: [
      { label: 'Norm', value: ({ norm }) => norm },
      { label: 'Mean', style: 'dashed', value: ({ mean }) => mean },
      ...probes,
    ],
  })
}

/** The plane of x1 and x2, where the other phases are 0. */
function torusFigure(input: DiffusionInput, values: Float64Array): Figure {
  const [length] = diffusionShape(input)
  const stride = values.length / length ** 2
  const nodes = length + 1
  const plane = new Float32Array(nodes * nodes).map(
    (_, i) => values[stride * (((i % nodes) % length) * length + (Math.floor(i / nodes) % length))],
  )
  return {
    type: 'field',
    ...pictureOf(input, 'torus', 'The field on the torus'),
    caption: 'The periodic function of which u is an oblique slice, where any further phases are 0.',
    bounds: { min: [0, 0], max: [2 * Math.PI, 2 * Math.PI] },
    x: { label: 'x1' },
    y: { label: 'x2' },
    grid: { shape: [nodes, nodes], values: plane, at: 'nodes' },
  }
}

function warningsOf(
  input: DiffusionInput,
  { lattice, conductivity }: DiffusionProblem,
  course: Course,
  edgeShare: number,
): string[] {
  const warnings = latticeWarnings(input)
  const stiffness =
    (input.endTime / input.steps) * rangeOf(conductivity)[1] * rangeOf(lattice.squaredLengths())[1]
  if (input.method.firstStep === 'explicit' && stiffness > 2)
    warnings.push(
      `The explicit first step magnifies the shortest waves ${formatNumber(stiffness - 1, 2)} times. Use the implicit one, or more steps.`,
    )
  if (edgeShare > 1e-3)
    warnings.push(
      `The outermost modes hold ${formatNumber(100 * edgeShare, 2)} % of the norm. Use a finer grid.`,
    )
  const given = {
    initial: input.initial,
    conductivity: input.conductivity,
    source: typeof input.source === 'object' ? input.source.field : undefined,
  }
  for (const [field, value] of Object.entries(given)) {
    if ((ownGrid(value) ?? 0) > lattice.shape[0])
      warnings.push(
        `Some modes of ${mentionField(fieldOf(diffusionSchema), input, field)} lie beyond the grid. Raise it to ${ownGrid(value)}.`,
      )
  }
  if (course.failedSteps > 0)
    warnings.push(
      `In ${course.failedSteps} steps the solve did not converge. Lower the contrast of the conductivity, or raise the tolerance.`,
    )
  return warnings
}

/** Whether a film's last frame spans so little of its colour scale that it looks blank. */
function hasFaded(film: Figure): boolean {
  if (!('frames' in film) || !film.frames || !film.grid) return false
  const { values } = film.grid
  const [least, most] = rangeOf(values)
  const [low, high] = rangeOf(values.subarray(values.length - values.length / film.frames.values.length))
  return high - low < (most - least) / 2
}

export function outcomeOf(
  input: DiffusionInput,
  problem: DiffusionProblem,
  solution: Float64Array,
  course: Course,
): Outcome {
  const { lattice } = problem
  const time = (input.endTime * course.step) / input.steps
  const real = hasRealData(input)
  const reported = ([re, im]: ArrayLike<number> & Iterable<number>) => (real ? re : [re, im])
  const edges = lattice.edgeCounts()
  const power = solution.reduce((sum, part) => sum + part * part, 0)
  const edgeShare = Math.sqrt(
    solution.reduce((sum, part, i) => sum + (edges[i >> 1] ? part * part : 0), 0) / (power || 1),
  )
  const all = lattice.waves(solution, { floor: 1e-14, most: input.probes.length ? Infinity : 1 })
  const waves = lattice.waves(solution)
  const values = gridValuesOf(solution, lattice.shape)
  const bounds = windowOf(input)
  const film = filmFigure(course.frames, bounds, {
    ...pictureOf(input, 'film', 'The field over time'),
    array: 'film',
  })
  const field = waveFigure(waves, bounds, {
    ...pictureOf(input, 'field', `The field at t = ${formatNumber(time, 4)}`),
    array: 'field',
  })
  return {
    status: course.failedSteps > 0 ? 'capped' : 'finished',
    results: {
      error: problem.errorOf(solution, time),
      norm: Math.sqrt(power),
      mean: reported(solution),
      probes: input.probes.map((point) => reported(valueOfWaves(all, point))),
      edgeShare,
      time,
      mostIterations: course.mostIterations,
      form: problem.form,
      unknowns: lattice.size,
    },
    figures: [
      ...(hasFaded(film) ? [field, film] : [film, field]),
      normFigure(course.readings),
      diffractionFigure(waves, {
        name: 'spectrum',
        title: 'Spectrum at the end',
        mean: true,
        floor: waves.dimension === 1 ? 1e-6 : 1e-4,
      }),
      mediumFigure(conductivityOf(input), bounds),
      ...(lattice.shape.length > 1 ? [torusFigure(input, values)] : []),
    ],
    arrays: {
      film: filmToArray(course.frames),
      field: wavesToArray(waves),
      torus: { shape: [...lattice.shape], data: values, complex: true },
    },
    warnings: warningsOf(input, problem, course, edgeShare),
    evidence: [
      `No step needed more than ${course.mostIterations} iterations, or left a relative residual above ${formatNumber(course.worstResidual, 2)}.`,
      `The outermost modes of the grid hold ${formatNumber(edgeShare, 2)} of the norm.`,
    ],
  }
}
