// Starts from the results of other studies. Those are solved here again, so a run depends on its input alone.
import type { Estimate, Outcome, StoredArray } from '@/model/api/result'
import { quote } from '@/model/core/format'
import { InputError } from '@/model/core/problem'
import type { Earlier } from '@/model/project/earlier'
import { follow } from '@/solver/generators'
import { sizeOf } from '@/solver/numerics/fft/fft'
import type { State } from '@/solver/physics/phase-field/crystal'
import { spectrumOfValues } from '@/solver/physics/phase-field/states'
import { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'
import type { Progress, Solver } from '@/solver/solver'
import growthSolver from './crystal-growth/solver'
import phaseSolver from './crystal-phase/solver'

const solverOf = (kind: string) => (kind === 'crystal-phase' ? phaseSolver : growthSolver) as Solver

/** The arrays from which another study can start: the fields on their grid, and the wave vector of each grid axis. */
export function stateArrays(lattice: LiftedLattice, fields: Float64Array[]): Record<string, StoredArray> {
  const { projection, shape } = lattice
  const data = fields.length === 1 ? fields[0] : new Float64Array(fields.length * sizeOf(shape))
  if (fields.length > 1) fields.forEach((values, j) => data.set(values, j * values.length))
  return {
    values: { shape: fields.length > 1 ? [fields.length, ...shape] : [...shape], data },
    projection: { shape: [projection.length, shape.length], data: Float64Array.from(projection.flat()) },
  }
}

function stateIn({ values, projection }: Record<string, StoredArray>): State {
  const [rows, rank] = projection.shape
  const matrix = Array.from({ length: rows }, (_, row) => [
    ...projection.data.subarray(row * rank, (row + 1) * rank),
  ])
  const shape = values.shape.slice(-rank)
  const points = sizeOf(shape)
  const spectra = Array.from({ length: values.data.length / points }, (_, j) =>
    spectrumOfValues(values.data.subarray(j * points, (j + 1) * points) as Float64Array, shape),
  )
  return { lattice: new LiftedLattice(matrix, shape, true), spectra }
}

/** Blames the start for a fault that lies in the earlier study. */
function within<Result>(id: string, work: () => Result): Result {
  try {
    return work()
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    const problem = `The study ${quote(id)} cannot run: ${error.message}`
    throw new InputError({ field: 'start', problem, remedy: 'Fix that study first.' })
  }
}

export function checkEarlier(earlier: Earlier = {}): void {
  for (const [id, { kind, input }] of Object.entries(earlier)) {
    if (input.diagram) {
      const problem = `The study ${quote(id)} is a phase diagram, and has no one state.`
      throw new InputError({ field: 'start', problem, remedy: 'Name a study of a single pattern.' })
    }
    within(id, () => solverOf(kind).check?.(input))
  }
}

export function withEarlier(own: Estimate, earlier: Earlier = {}): Estimate {
  return Object.values(earlier).reduce((sum, { kind, input }) => {
    const { bytes, seconds } = solverOf(kind).estimate(input)
    const field = bytes > sum.bytes ? 'start' : sum.field
    return { ...sum, bytes: Math.max(sum.bytes, bytes), seconds: sum.seconds + seconds, field }
  }, own)
}

export interface EarlierResults {
  states: Map<string, State>
  warnings: string[]
}

export function* solveEarlier(earlier: Earlier = {}): Generator<Progress, EarlierResults, void> {
  const results: EarlierResults = { states: new Map(), warnings: [] }
  for (const [id, { kind, input }] of Object.entries(earlier)) {
    // What a study does after it has its state is of no use here.
    const solving = solverOf(kind).solve({ ...input, compare: [], perturb: undefined }, {})
    const outcome: Outcome = yield* follow(solving, ({ message, preview }) => ({
      message: `The earlier study ${quote(id)}: ${message}`,
      preview,
    }))
    results.states.set(id, stateIn(outcome.arrays!))
    if (outcome.status === 'capped')
      results.warnings.push(`The earlier study ${quote(id)} had not converged.`)
  }
  return results
}

/** The field that a start names, as a state of its own. */
export function earlierField(
  { states }: EarlierResults,
  { study, field }: { study: string; field?: number },
  place: number,
  path: string,
): State {
  const { lattice, spectra } = states.get(study)!
  const spectrum = spectra[field ? field - 1 : Math.min(place, spectra.length - 1)]
  if (spectrum) return { lattice, spectra: [spectrum] }
  const problem = `The study ${quote(study)} has no field ${field}.`
  throw new InputError({ field: `${path}.field`, problem, remedy: `Enter at most ${spectra.length}.` })
}
