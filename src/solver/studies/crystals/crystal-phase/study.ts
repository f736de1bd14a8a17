// What every use of a study shares: its relaxation, and the name of the state that it reaches.
import type { PhaseInput } from '@/model/kinds/crystal-phase/schema'
import { coarsestGrid, energyOf, patternOf } from '@/model/kinds/crystal-phase/setup'
import type { State } from '@/solver/physics/phase-field/crystal'
import { isDisordered } from '@/solver/physics/phase-field/disorder'
import {
  relax,
  type History,
  type Relaxation,
  type Relaxing,
} from '@/solver/physics/phase-field/relaxation/relax'
import { normsOf } from '@/solver/physics/phase-field/states'
import { strongestWaves } from '@/solver/physics/quasiperiodic/plane-waves'
import { relaxCell } from './cell'

export function relaxationOf(input: PhaseInput): Relaxation {
  const { model, method, tolerance, maxIterations } = input
  return { energy: energyOf(model), method, tolerance, maxIterations, coarsest: coarsestGrid(input) }
}

/** Relaxes the fields, and the cell if the study asks for that. */
export function* settle(
  input: PhaseInput,
  start: State,
  history: History,
  resumed?: State,
  path?: string,
): Relaxing {
  const relaxation = { ...relaxationOf(input), path }
  // A resumed state on the full grid may have a lattice that is already stretched.
  const isFull = resumed?.lattice.shape.join() === start.lattice.shape.join()
  const relaxed = isFull
    ? yield* relax(resumed!, { ...relaxation, coarsest: undefined }, history)
    : yield* relax(start, relaxation, history, resumed)
  if (input.relaxCell === 'none' || input.maxIterations === 0) return relaxed
  return yield* relaxCell(relaxed, relaxation, input.relaxCell, history)
}

/** Whether the start's main waves are all still there, none of them far weaker than it was beside the others. */
export function keepsWaves(start: State, end: State): boolean {
  const [before, after] = [start.spectra[0], end.spectra[0]]
  const placeOf = (position: number) => end.lattice.positionOf(start.lattice.indexAt(position))
  const size = (spectrum: Float64Array, i: number) => Math.hypot(spectrum[2 * i], spectrum[2 * i + 1])
  const [strongest] = strongestWaves(after, { floor: 0.999, most: 1 })
  return strongestWaves(before, { floor: 0.9 }).every(
    (i) => size(after, placeOf(i)) > 0.01 * size(after, strongest),
  )
}

export function stateName(
  input: PhaseInput,
  start: State,
  end: State & { energy: number },
  norms = normsOf(end).norms,
): string {
  const uniform = energyOf(input.model).terms.find(({ factors }) => factors.length === 0)?.coefficient ?? 0
  if (isDisordered(norms, input.tolerance, uniform - end.energy)) return 'disordered'
  const pattern = input.start === undefined && patternOf(input)
  return pattern && keepsWaves(start, end) ? pattern : 'ordered'
}
