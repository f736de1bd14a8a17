// One pattern: its relaxation, and then the tests and comparisons that the study asks for.
import type { Outcome } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import { messageOf } from '@/model/core/problem'
import type { PhaseInput } from '@/model/kinds/crystal-phase/schema'
import { methodLabel } from '@/model/kinds/shared/phase-field/methods'
import { follow } from '@/solver/generators'
import { sizeOf } from '@/solver/numerics/fft/fft'
import type { Crystal, State } from '@/solver/physics/phase-field/crystal'
import { saveMemory, type SavedMemory } from '@/solver/physics/phase-field/memory'
import {
  newHistory,
  relax,
  type History,
  type Relaxed,
  type Relaxing,
} from '@/solver/physics/phase-field/relaxation/relax'
import {
  spectrumOfValues,
  stateFromCheckpoint,
  stateToCheckpoint,
  uniformNoise,
} from '@/solver/physics/phase-field/states'
import type { Progress, SolveOptions, Solving } from '@/solver/solver'
import { earlierWarnings } from '../earlier'
import { comparisonFigures, relaxationFigure, type Entrant } from './histories'
import { outcomeOf } from './outcome'
import { fieldFigure, wavesOf, windowOf } from './pictures'
import { startOf } from './start'
import { relaxationOf, settle } from './study'

type Saved = {
  start: ReturnType<typeof stateToCheckpoint>
  state: ReturnType<typeof stateToCheckpoint>
  history: History
  memory?: SavedMemory
}

function progressOf(input: PhaseInput, crystal: Crystal, history: History, stage: string): Progress {
  const { readings } = history
  const residual = readings.findLast((reading) => reading.residual !== undefined)!.residual!
  const share = Math.log(readings[0].residual! / residual) / Math.log(readings[0].residual! / input.tolerance)
  return {
    fraction: Math.max(0, Math.min(1, share || 0)),
    message: `${stage} ${readings.length}, energy ${formatNumber(crystal.energy, 10)}`,
    preview() {
      const { projection } = crystal.lattice
      const nodes = [401, 161, 33][projection.length - 1]
      const field = fieldFigure(wavesOf(crystal.state(), 400), 0, windowOf(input, projection), { nodes })
      return [field, relaxationFigure(history)]
    },
  }
}

/** Uniform noise has the standard deviation of its amplitude over √3. */
function withNoise({ lattice, spectra }: State, { noise, seed }: { noise: number; seed: number }): State {
  const noisy = spectra.map((spectrum, field) => {
    const values = uniformNoise(sizeOf(lattice.shape), Math.sqrt(3) * noise, seed + 7919 * field)
    return spectrumOfValues(values, lattice.shape).map((part, i) => part + spectrum[i])
  })
  return { lattice, spectra: noisy }
}

function addStability(outcome: Outcome, input: PhaseInput, before: Relaxed, after: Relaxed): void {
  const change = after.energy - before.energy
  // Noise also slides the crystal over the grid, which changes the energy by the grid's own error.
  const margin = Math.min(0.01, 1e-6 + 0.5 * Number(outcome.results.edgeShare))
  const isSame = Math.abs(change) <= margin * Math.abs(before.energy) + 1e-11
  const isKnown = after.end === 'converged' || isSame || change < 0
  outcome.results.stability = { stable: isKnown ? isSame : null, energy: after.energy }
  const reached = `After noise of ${input.perturb!.noise} the energy went to ${formatNumber(after.energy, 10)}`
  if (isSame) return void outcome.evidence!.push(`${reached}, as before.`)
  outcome.warnings!.push(
    isKnown
      ? `${reached}: the state is not stable against it.`
      : `${reached}, and had not converged. Raise "Maximum iterations" (maxIterations) to finish the test.`,
  )
  const figure = fieldFigure(wavesOf(after), 0, windowOf(input, after.lattice.projection), {
    title: 'After perturbation',
  })
  outcome.figures.push({ ...figure, name: 'perturbed' })
}

function addComparison(outcome: Outcome, entrants: Entrant[]): void {
  outcome.figures.unshift(...comparisonFigures(entrants))
  outcome.results.comparison = {
    methods: entrants.map(({ label }) => label),
    energies: entrants.map(({ energy }) => energy ?? null),
    iterations: entrants.map(({ history }) => history.readings.length - 1),
    seconds: entrants.map(({ seconds }) => seconds),
  }
  const unsettled = entrants.slice(1).filter(({ end }) => end !== 'converged')
  if (unsettled.length)
    outcome.warnings!.push(`These did not converge: ${unsettled.map(({ label }) => label).join('; ')}.`)
}

/** Adds the time that a relaxation itself takes to `clock`, without that of the previews. */
function* timed(relaxing: Relaxing, clock: { seconds: number }): Relaxing {
  let began = performance.now()
  function stopClock<Value>(value: Value): Value {
    clock.seconds += (performance.now() - began) / 1000
    return value
  }
  return stopClock(yield* follow(relaxing, stopClock, () => (began = performance.now())))
}

function finishEntrant(entrant: Entrant, { end, energy, residual }: Relaxed): void {
  Object.assign(entrant, { energy, residual, end: end === 'converged' ? end : 'not converged' })
}

export function* solveSingle(input: PhaseInput, { resume, earlier }: SolveOptions): Solving {
  const saved = resume as Saved | undefined
  const start = saved ? stateFromCheckpoint(saved.start) : startOf(input, earlier)
  const history = saved ? structuredClone(saved.history) : newHistory()
  const checkpointOf = (state: State): Saved => ({
    start: stateToCheckpoint(start),
    state: stateToCheckpoint(state),
    history: structuredClone(history),
  })
  const entrants: Entrant[] = [{ label: methodLabel(input.method), history, seconds: 0, end: '' }]
  const resumed = saved && { ...stateFromCheckpoint(saved.state), memory: saved.memory }
  const settling = settle(input, start, history, resumed)
  const relaxed = yield* follow(timed(settling, entrants[0]), (crystal) => ({
    ...progressOf(input, crystal, history, 'Iteration'),
    checkpoint: () => ({ ...checkpointOf(crystal.state()), memory: saveMemory(crystal.memory!) }),
    snapshot() {
      const now = {
        ...crystal.state(),
        energy: crystal.energy,
        residual: crystal.residual(),
        end: 'capped' as const,
      }
      return outcomeOf(input, start, now, history)
    },
  }))
  finishEntrant(entrants[0], relaxed)
  const outcome = outcomeOf(input, start, relaxed, history)
  outcome.warnings!.push(...earlierWarnings(earlier))
  const afterwards = (relaxing: Relaxing, own: History, stage: string) =>
    follow(relaxing, (crystal) => ({
      ...progressOf(input, crystal, own, `${stage}: iteration`),
      snapshot: () => outcome,
      checkpoint: () => checkpointOf(relaxed),
    }))

  if (input.perturb && relaxed.end === 'converged') {
    const own = newHistory()
    const method = { name: 'conjugate-gradient', coarseToFine: false } as const
    const relaxing = relax(withNoise(relaxed, input.perturb), { ...relaxationOf(input), method }, own)
    addStability(outcome, input, relaxed, yield* afterwards(relaxing, own, 'After perturbation'))
  }
  for (const [i, method] of input.compare.entries()) {
    const entrant: Entrant = { label: methodLabel(method), history: newHistory(), seconds: 0, end: '' }
    entrants.push(entrant)
    const relaxing = settle({ ...input, method }, start, entrant.history, undefined, `compare[${i}]`)
    try {
      finishEntrant(entrant, yield* afterwards(timed(relaxing, entrant), entrant.history, entrant.label))
    } catch (error) {
      entrant.end = messageOf(error)
    }
  }
  if (entrants.length > 1) addComparison(outcome, entrants)
  return outcome
}
