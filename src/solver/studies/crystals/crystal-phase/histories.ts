import { historyFigure, historySeries, iterationAxis } from '@/figures/build/history'
import type { CurvesFigure, Figure } from '@/model/api/figure'
import type { History, Reading } from '@/solver/physics/phase-field/relaxation/relax'

/** A long relaxation is thinned to about so many points. */
const mostPoints = 2000

const positive = (value: number | undefined) => (value && value > 0 ? value : undefined)

function rulesOf({ grids, readings }: History): CurvesFigure['rules'] {
  const newton = readings.findIndex(({ innerSteps }) => innerSteps !== undefined)
  const changes = grids.slice(1).filter(({ from }, i) => from !== grids[i + 2]?.from)
  return [
    ...changes.map(({ from, shape }) => ({ axis: 'x' as const, at: from, label: shape.join('×') })),
    ...(newton > 0 ? [{ axis: 'x' as const, at: newton - 1, label: 'Newton' }] : []),
  ]
}

export function relaxationFigure(history: History): CurvesFigure {
  const { readings } = history
  const hasWindow = readings.some(({ ceiling, energy }) => ceiling !== undefined && ceiling > energy)
  return historyFigure(readings, {
    name: 'history',
    title: 'Energy and residual',
    x: iterationAxis,
    y: { label: 'Energy' },
    secondY: { label: 'Residual', log: true },
    curves: [
      { label: 'Energy', value: ({ energy }) => energy },
      {
        label: 'Maximum in the window',
        style: 'dashed',
        value: ({ ceiling }) => (hasWindow ? ceiling : undefined),
      },
      {
        label: 'Restarts',
        style: 'points',
        value: ({ restarts, energy }) => (restarts ? energy : undefined),
      },
      { label: 'Residual', second: true, value: ({ residual }) => positive(residual) },
    ],
    rules: rulesOf(history),
    mostPoints,
  })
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
      historySeries(
        readings,
        { label: count > 1 ? `u${j + 1}` : 'Step', value: ({ steps }) => positive(steps[j]) },
        { mostPoints },
      ),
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
  const value = (reading: Reading, iteration: number) => (iteration > 0 ? error(reading) : undefined)
  const series = entrants.map(({ label, history }) =>
    historySeries(history.readings, { label, value }, { mostPoints }),
  )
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
