import type { CurvesFigure, Figure, Series } from '@/model/api/figure'
import type { History, Reading } from './relax'

/** A reading's value against its iteration, where it has one. Long runs are thinned. */
function seriesOf(
  label: string,
  readings: Reading[],
  valueOf: (reading: Reading) => number | undefined,
): Series {
  const all = readings.flatMap((reading, i) => (valueOf(reading) === undefined ? [] : [i]))
  const stride = Math.ceil(all.length / 2000)
  const kept = all.filter((_, place) => place % stride === 0 || place === all.length - 1)
  return { label, x: Float64Array.from(kept), y: Float64Array.from(kept, (i) => valueOf(readings[i])!) }
}

const iterationAxis = { label: 'Iteration' }
const positive = (value: number | undefined) => (value && value > 0 ? value : undefined)

function rulesOf({ grids, readings }: History): CurvesFigure['rules'] {
  const newton = readings.findIndex(({ innerSteps }) => innerSteps !== undefined)
  const changes = grids.slice(1).filter(({ from }, i) => from !== grids[i + 2]?.from)
  return [
    ...changes.map(({ from, shape }) => ({ axis: 'x' as const, at: from, label: shape.join('×') })),
    ...(newton > 0 ? [{ axis: 'x' as const, at: newton - 1, label: 'Newton' }] : []),
  ]
}

export function historyFigure(history: History): CurvesFigure {
  const { readings } = history
  const hasWindow = readings.some(({ ceiling, energy }) => ceiling !== undefined && ceiling > energy)
  const series: Series[] = [
    seriesOf('Energy', readings, ({ energy }) => energy),
    ...(hasWindow
      ? [
          {
            ...seriesOf('Maximum in the window', readings, ({ ceiling }) => ceiling),
            style: 'dashed' as const,
          },
        ]
      : []),
    {
      ...seriesOf('Restarts', readings, ({ restarts, energy }) => (restarts ? energy : undefined)),
      style: 'points',
    },
    { ...seriesOf('Residual', readings, ({ residual }) => positive(residual)), second: true },
  ]
  return {
    type: 'curves',
    name: 'history',
    title: 'Energy and residual',
    x: iterationAxis,
    y: { label: 'Energy' },
    secondY: { label: 'Residual', log: true },
    series: series.filter(({ x }) => x.length > 0),
    rules: rulesOf(history),
  }
}

export function stepsFigure(history: History): Figure {
  const { readings } = history
  const count = readings[1]?.steps.length ?? 0
  return {
    type: 'curves',
    name: 'steps',
    title: 'Steps',
    x: iterationAxis,
    y: { label: 'Step size', log: true },
    series: Array.from({ length: count }, (_, j) =>
      seriesOf(count > 1 ? `u${j + 1}` : 'Step', readings, ({ steps }) => positive(steps[j])),
    ),
    rules: rulesOf(history),
  }
}

export interface Entrant {
  label: string
  history: History
  seconds: number
  /** "converged", or why not. */
  end: string
  energy?: number
  residual?: number
}

export function comparisonFigures(entrants: Entrant[]): Figure[] {
  const settled = entrants.find(({ end }) => end === 'converged') ?? entrants[0]
  const error = ({ energy }: Reading) => Math.max(1e-15, Math.abs(energy - settled.energy!))
  const errors = entrants.map(({ label, history }) => seriesOf(label, history.readings.slice(1), error))
  const series = errors.map((each) => ({ ...each, x: each.x.map((i) => i + 1) }))
  return [
    {
      type: 'curves',
      name: 'comparison',
      title: 'The methods side by side',
      caption: `The distance from the energy that "${settled.label}" reached.`,
      x: { ...iterationAxis, log: true },
      y: { label: 'Energy error', log: true },
      series,
    },
    {
      type: 'table',
      name: 'methods',
      title: 'Iterations and times',
      columns: [
        { label: 'Method' },
        { label: 'Iterations' },
        { label: 'Time', unit: 'time', digits: 2 },
        { label: 'Energy', digits: 13 },
        { label: 'Residual', digits: 2 },
        { label: 'End' },
      ],
      rows: entrants.map(({ label, history, seconds, energy, residual, end }) => [
        label,
        history.readings.length - 1,
        seconds,
        energy ?? null,
        residual ?? null,
        end,
      ]),
    },
  ]
}
