import { historyFigure, timeAxis, type Curve } from '@/figures/build/history'
import type { CurvesFigure, Figure } from '@/model/api/figure'
import type { Outcome } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import type { GrowthInput } from '@/model/kinds/crystal-growth/schema'
import { asDisordered } from '@/solver/physics/phase-field/disorder'
import { stateArrays } from '@/solver/physics/phase-field/state-arrays'
import { rangeOf } from '@/solver/physics/quasiperiodic/sampling'
import { hasMelted, inputWarnings } from './cautions'
import type { Flow } from './flow'
import { boxFigure, filmGrid, spectrumFigure, stillFigure } from './pictures'
import type { Tally } from './schemes'
import { sampleInBox } from './start'

export type Reading = { time: number; energy: number; modified?: number; mean: number; multiplier: number }

export type Course = {
  readings: Reading[]
  frames: { time: number; values: Float32Array }[]
  isSteady: boolean
  /** From the studies that the start came from. */
  warnings: string[]
}

export const frameCount = ({ snapshots, box }: GrowthInput) => snapshots ?? (box.length === 2 ? 30 : 10)

function timeCurves(
  readings: Reading[],
  heading: Pick<Figure, 'name' | 'title' | 'caption'>,
  label: string,
  curves: Curve<Reading>[],
): CurvesFigure {
  return historyFigure(readings, { ...heading, x: timeAxis, at: ({ time }) => time, y: { label }, curves })
}

/** The roughness of noise holds far more energy than the ordering, and would flatten the curve. */
export function energyFigure(readings: Reading[]): CurvesFigure {
  const figure = timeCurves(readings, { name: 'history', title: 'Energy' }, 'Energy per volume', [
    { label: 'Energy', value: ({ energy }) => energy },
    { label: 'Modified energy', style: 'dashed', value: ({ modified }) => modified },
  ])
  const [least, most] = rangeOf(figure.series[0].y.slice(Math.ceil(readings.length / 50) + 1))
  const span = most - least
  if (!(span > 0 && readings[0].energy - most > 10 * span)) return figure
  const caption = `It starts at ${formatNumber(readings[0].energy, 4)}, far above the plot.`
  return { ...figure, caption, y: { ...figure.y, range: [least - 0.05 * span, most + 0.3 * span] } }
}

function historyFigures({ method }: GrowthInput, readings: Reading[]): Figure[] {
  const [first] = readings
  const ratio: Curve<Reading> = { label: 'E/E(0)', value: ({ energy }) => energy / first.energy }
  const drift: Curve<Reading> = { label: 'Mass error', value: ({ mean }) => Math.abs(mean - first.mean) }
  const multiplier: Curve<Reading> = { label: 'Lagrange multiplier', value: (reading) => reading.multiplier }
  return [
    energyFigure(readings),
    ...(first.energy > 0
      ? [
          timeCurves(
            readings,
            { name: 'relative-energy', title: 'Energy over its initial value' },
            'E/E(0)',
            [ratio],
          ),
        ]
      : []),
    timeCurves(readings, { name: 'mass', title: 'Mass error' }, 'Drift of the mean', [drift]),
    ...(hasMultiplier(method)
      ? [
          timeCurves(
            readings,
            { name: 'multiplier', title: 'Lagrange multiplier', caption: 'A fallback shows as 1.' },
            'β',
            [multiplier],
          ),
        ]
      : []),
  ]
}

const hasMultiplier = ({ name }: GrowthInput['method']) => name.startsWith('lagrange') || name === 'sav'

function runWarnings({ method, exact }: GrowthInput, { readings }: Course, tally: Tally): string[] {
  const span = Math.abs(readings.at(-1)!.energy) + 1e-9
  const rises = readings.filter(
    ({ energy }, i) => i > 0 && energy > readings[i - 1].energy + 1e-6 * span,
  ).length
  const reduce = `Reduce "Time step" (method.step) from ${method.step}.`
  const warnings = []
  if (rises > 0 && exact === undefined)
    warnings.push(`The energy rose in ${rises} of the recorded steps. ${reduce}`)
  if (tally.unsolved > 0)
    warnings.push(`In ${tally.unsolved} steps the implicit equation was not solved. ${reduce}`)
  if ('dampedStart' in method && !method.dampedStart && tally.fallbacks > tally.steps / 2)
    warnings.push(
      'Most steps found no multiplier near 1. Turn on "Rannacher start-up" (method.dampedStart), which smooths a rough initial condition.',
    )
  return warnings
}

function errorOf(input: GrowthInput, values: Float64Array, time: number): number | undefined {
  if (input.exact === undefined) return undefined
  const exact = sampleInBox(input.exact, input, 'exact', time)
  return Math.sqrt(exact.reduce((sum, value, i) => sum + (value - values[i]) ** 2, 0) / exact.length)
}

/** The course must end with a reading and a frame of the flow's present state. */
export function outcomeOf(input: GrowthInput, { box, field }: Flow, tally: Tally, course: Course): Outcome {
  const { readings, frames, isSteady } = course
  const { time, energy, modified, mean } = readings.at(-1)!
  const values = field.values.slice(0, box.points)
  const [minimum, maximum] = rangeOf(values)
  const residual = box.residual(field)
  const massError = readings.reduce(
    (most, reading) => Math.max(most, Math.abs(reading.mean - readings[0].mean)),
    0,
  )
  const filmed = { label: 'Time', unit: 'time' as const, values: frames.map((frame) => frame.time) }
  const film = frames.map((frame) => frame.values)
  const isMelted = hasMelted(input, { spread: box.spread(field.spectrum), mean, energy, isSteady })
  const shown = isMelted ? field.spectrum.slice().fill(0, 2) : field.spectrum
  const marked = (figure: Figure) => (isMelted ? asDisordered(figure, mean) : figure)
  return {
    status: tally.unsolved > 0 ? 'capped' : isSteady ? 'converged' : 'finished',
    results: {
      error: errorOf(input, values, time),
      energy,
      startEnergy: readings[0].energy,
      modifiedEnergy: modified,
      time,
      massError: input.exact === undefined ? massError : undefined,
      multiplier: hasMultiplier(input.method) ? tally.multiplier : undefined,
      fallbacks: tally.fallbacks,
      halvings: tally.halvings,
      residual,
      mean,
      minimum,
      maximum,
      steps: tally.steps,
    },
    figures: [
      marked(
        stillFigure(input, shown, { name: 'field', title: `The field at t = ${formatNumber(time, 4)}` }),
      ),
      boxFigure(input, filmGrid(input, frameCount(input)), film, {
        name: 'film',
        title: 'The field over time',
        frames: filmed,
      }),
      marked(spectrumFigure(box.lattice, shown)),
      ...historyFigures(input, readings),
    ],
    arrays: {
      ...stateArrays(box.lattice, [values]),
      history: {
        shape: [readings.length, 4],
        data: Float64Array.from(
          readings.flatMap((each) => [each.time, each.energy, each.mean, each.multiplier]),
        ),
      },
    },
    warnings: [...course.warnings, ...inputWarnings(input), ...runWarnings(input, course, tally)],
    evidence: [
      isSteady
        ? `The state was steady at t = ${formatNumber(time, 4)}: the chemical potential is uniform to ${formatNumber(residual, 2)}.`
        : `The end time was reached in ${tally.steps} steps, with the chemical potential uniform to ${formatNumber(residual, 2)}.`,
      ...(input.exact === undefined ? [`The mean drifted by at most ${formatNumber(massError, 2)}.`] : []),
    ],
  }
}
