import type { Outcome } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import type { PhaseInput } from '@/model/kinds/crystal-phase/schema'
import { energyOf, latticeOf, patternOf, phaseShape } from '@/model/kinds/crystal-phase/setup'
import { unboundedWarnings } from '@/model/kinds/shared/phase-field/energy'
import { commensurateWarnings } from '@/model/kinds/shared/quasiperiodic/relations'
import type { State } from '@/solver/physics/phase-field/crystal'
import type { History, Relaxed } from '@/solver/physics/phase-field/relaxation/relax'
import { stateArrays } from '@/solver/physics/phase-field/state-arrays'
import { isPeriodic, normsOf, valuesOfSpectrum } from '@/solver/physics/phase-field/states'
import { rangeOf } from '@/solver/physics/quasiperiodic/sampling'
import { wavesToArray } from '@/solver/physics/quasiperiodic/wave-figures'
import { relaxationFigure, stepsFigure } from './histories'
import { numbered, stateFigures, wavesOf, windowOf } from './pictures'
import { stateName } from './study'

/** A field this much weaker than the strongest has died away beside it. */
const faintField = 1e-5

/** What can be told before the run. */
export function inputWarnings(input: PhaseInput): string[] {
  const projection = latticeOf(input)
  return [
    ...unboundedWarnings(energyOf(input.model)),
    ...(isPeriodic(projection) ? [] : commensurateWarnings(projection, phaseShape(input)[0] - 1)),
  ]
}

function endWarnings(input: PhaseInput, { end, residual, energy }: Relaxed, { readings }: History): string[] {
  if (end === 'converged') return []
  if (end === 'unbounded')
    return [`The fields kept growing, and the run was stopped at an energy of ${formatNumber(energy, 3)}.`]
  if (input.maxIterations === 0) return ['No iteration was allowed, so this is the initial condition.']
  if (residual < input.tolerance)
    return ["The cell's size has not converged. Try another scale, or a uniform stretch."]
  const latest = readings.slice(-50)
  const rises = latest.filter((reading, i) => i > 0 && reading.energy > latest[i - 1].energy + 1e-10).length
  const remedy =
    rises > 10 && 'step' in input.method
      ? `The energy swings up and down: reduce "Time step" (method.step) from ${input.method.step}.`
      : 'constant' in input.method
        ? 'Raise "Maximum iterations" (maxIterations), or "Energy shift C" (method.constant) if the residual has stalled: the auxiliary variable drifts.'
        : 'Raise "Maximum iterations" (maxIterations), or choose another method.'
  return [
    `After ${readings.length - 1} iterations the residual is still ${formatNumber(residual, 2)}. ${remedy}`,
  ]
}

function stateWarnings(input: PhaseInput, state: string, edgeShare: number): string[] {
  if (state === 'disordered')
    return [
      'The fields collapsed to zero, the disordered state. Lower the reduced temperature, or raise the initial amplitude.',
    ]
  const pattern = input.start === undefined && patternOf(input)
  return [
    ...(pattern && pattern !== state
      ? [`The ${pattern} pattern lost some of its main waves, and became another.`]
      : []),
    ...(edgeShare > 0.02
      ? [`The outermost modes hold ${formatNumber(100 * edgeShare, 2)} % of the norm. Use a finer grid.`]
      : []),
  ]
}

export function outcomeOf(input: PhaseInput, start: State, relaxed: Relaxed, history: History): Outcome {
  const { lattice, energy, residual, end } = relaxed
  const { readings, grids } = history
  const { norms, edgeShare } = normsOf(relaxed)
  const state = stateName(input, start, relaxed, norms)
  const values = relaxed.spectra.map((spectrum) => valuesOfSpectrum(spectrum, lattice.shape))
  const waves = wavesOf(relaxed)
  const vanished = norms.map((norm) => state === 'disordered' || norm < faintField * Math.max(...norms))
  const iterations = readings.length - 1
  const newton = readings.filter(({ innerSteps }) => innerSteps !== undefined)
  const stretches = start.lattice.projection.map(
    (row, axis) => Math.hypot(...row) / Math.hypot(...lattice.projection[axis]),
  )
  return {
    status: end === 'converged' ? 'converged' : 'capped',
    results: {
      energy,
      state,
      residual,
      iterations,
      blockUpdates: input.method.name === 'bregman' ? iterations * values.length : undefined,
      restarts: readings.reduce((sum, { restarts = 0 }) => sum + restarts, 0),
      ...(input.method.name === 'hybrid' && {
        newtonSteps: newton.length,
        innerSteps: newton.reduce((sum, { innerSteps }) => sum + innerSteps!, 0),
      }),
      norms,
      maxima: values.map((field) => rangeOf(field)[1]),
      edgeShare,
      cellStretch: input.relaxCell === 'none' ? undefined : stretches.map((stretch) => stretch || 1),
    },
    figures: [
      ...stateFigures(waves, windowOf(input, lattice.projection), { isStored: true, vanished }),
      relaxationFigure(history),
      ...(iterations > 0 ? [stepsFigure(history)] : []),
    ],
    arrays: {
      ...stateArrays(lattice, values),
      ...Object.fromEntries(waves.map((each, field) => [numbered('field', field), wavesToArray(each)])),
    },
    warnings: [
      ...inputWarnings(input),
      ...endWarnings(input, relaxed, history),
      ...stateWarnings(input, state, edgeShare),
    ],
    evidence: [
      `The largest Fourier coefficient of the gradient is ${formatNumber(residual, 2)}, against a tolerance of ${formatNumber(input.tolerance)}.`,
      `It took ${iterations} iterations on ${grids.map(({ shape }) => shape.join(' × ')).join(', then ')} points.`,
      `The outermost modes of the grid hold ${formatNumber(edgeShare, 2)} of the norm.`,
    ],
  }
}
