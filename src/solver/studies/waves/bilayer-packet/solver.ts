import type { Checkpoint, Estimate, Outcome, StoredArray } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import { dimensionOf, indexSetsOf, stackProjection } from '@/model/kinds/bilayer-packet/layers'
import type { BilayerInput } from '@/model/kinds/bilayer-packet/schema'
import { commensurateWarnings } from '@/model/kinds/shared/quasiperiodic/relations'
import { sizeOf } from '@/solver/numerics/fft/fft'
import { generateWithArena } from '@/solver/numerics/heap'
import { addScaled, dot, norm } from '@/solver/numerics/vector'
import { diffractionFigure } from '@/solver/physics/quasiperiodic/diffraction'
import {
  viewedBounds,
  viewWaves,
  waveFigure,
  wavesToArray,
} from '@/solver/physics/quasiperiodic/wave-figures'
import {
  filmFigure,
  filmFromArray,
  filmToArray,
  frameWaves,
  isFrameStep,
  viewFilm,
  type Frame,
} from '@/solver/physics/quasiperiodic/wave-film'
import { defineSolver, type Solving } from '@/solver/solver'
import { stepCount } from '../time-steps'
import { Basis, boxOf, usesBox } from './basis'
import * as figures from './figures'
import { Stack } from './schemes'

/** Steps of the fourth-order run that the error is measured against. */
function referenceSteps({ method, endTime }: BilayerInput): number {
  const steps = stepCount(endTime, method.step)
  return method.name === 'yoshida' ? 8 * steps : Math.max(400, steps)
}

function estimate(input: BilayerInput): Estimate {
  const counts = indexSetsOf(input).map(
    (set) => sizeOf(boxOf(set)) * (set.reach.length === 2 && !usesBox(input) ? 0.75 : 1),
  )
  const unknowns = sizeOf(counts)
  const sizes = input.layers.map((_, j) => counts[j] * (input.shared ? counts[counts.length - 1] : 1))
  const total = (of: (size: number) => number) => sizes.reduce((sum, size) => sum + of(size), 0)
  const factored = ['crank-nicolson', 'backward-euler'].includes(input.method.name)
  const stages =
    (input.method.name === 'yoshida' ? 3 : 1) * stepCount(input.endTime, input.method.step) +
    (input.measureError ? 3 * referenceSteps(input) : 0)
  const stage =
    unknowns * total((size) => 2e-8 + (usesBox(input) ? 3e-8 : size * (factored ? 1.5e-9 : 4e-10)))
  return {
    unknowns: Math.round(unknowns),
    bytes:
      90e6 + 200 * unknowns + total((size) => 200 * size ** 2 + unknowns * (40 + (factored ? 16 * size : 0))),
    seconds:
      0.4 +
      stages * stage +
      total((size) => 3e-9 * size ** 3 + (factored ? 6e-10 * unknowns * size ** 2 : 0)),
    field: 'cutoff',
  }
}

function latticeWarnings(input: BilayerInput): string[] {
  return commensurateWarnings(
    stackProjection(input),
    2 * Math.max(...indexSetsOf(input).flatMap(({ reach }) => reach)),
  )
}

function outcomeOf(
  input: BilayerInput,
  basis: Basis,
  state: Float64Array,
  steps: number,
  frames: Frame[],
  readings: figures.Reading[],
): Outcome {
  const [first, latest] = [readings[0], readings[readings.length - 1]]
  const { massDrift, energyDrift } = figures.driftsOf(latest, first)
  const { energyScale, ...last } = latest
  const bounds = figures.windowOf(input)
  const waves = basis.waves(state)
  const warnings = latticeWarnings(input)
  if (Math.max(Math.abs(massDrift), Math.abs(energyDrift)) > 0.01)
    warnings.push(
      `The mass changed by ${formatNumber(100 * massDrift, 2)} % and the energy by ${formatNumber(100 * energyDrift, 2)} %. Shorten the step, or choose a scheme of higher order.`,
    )
  if (input.initial.type === 'gaussian' && first.mass < 1.001)
    warnings.push(
      'The basis has too few long waves to form this packet, so the initial condition is almost uniform. Lower "Width parameter γ" (initial.gamma), or raise the cut-off.',
    )
  const history = Object.fromEntries(
    (['time', 'mass', 'energy', 'meanAmplitude'] as const).map((key) => [
      key,
      readings.map((reading) => reading[key]),
    ]),
  )
  return {
    status: 'finished',
    results: { ...last, massDrift, energyDrift, history, basis: basis.counts, unknowns: basis.size, steps },
    figures: [
      filmFigure(frames, bounds, figures.densityPicture('film', 'The density over time', 'film')),
      waveFigure(
        waves,
        bounds,
        figures.densityPicture('density', `The density at t = ${formatNumber(last.time, 4)}`, 'wave'),
      ),
      figures.potentialFigure(input, bounds),
      figures.conservationFigure(readings),
      figures.amplitudeFigure(readings),
      diffractionFigure(waves, { name: 'spectrum', title: 'Spectrum at the end', mean: true, floor: 1e-4 }),
    ],
    arrays: {
      film: filmToArray(frames),
      wave: wavesToArray(waves),
      coefficients: { shape: basis.counts, data: state.slice(), complex: true },
    },
    warnings,
    evidence: [
      `Over ${steps} steps the mass changed by ${formatNumber(massDrift, 2)} of itself, and the energy by ${formatNumber(energyDrift, 2)}.`,
    ],
  }
}

function solve(input: BilayerInput, resume?: Checkpoint): Solving {
  return generateWithArena(function* (arena) {
    const stack = new Stack(arena, input)
    const { basis } = stack
    const steps = stepCount(input.endTime, input.method.step)
    const advance = stack.stepOf(input.method, input.endTime / steps)
    const state = arena.doubles((resume?.state as Float64Array | undefined) ?? basis.start())
    const frames = resume ? filmFromArray(resume.film as unknown as StoredArray) : []
    const readings = [...((resume?.readings as figures.Reading[] | undefined) ?? [])]
    const frameCount = input.snapshots ?? [100, 30][dimensionOf(input) - 1]
    let step = (resume?.step as number | undefined) ?? 0
    const read = () => ({
      time: (input.endTime * step) / steps,
      mass: dot(state, state),
      ...stack.energyOf(state),
      meanAmplitude: [state[0], state[1]],
    })
    const snapshot = () =>
      outcomeOf(
        input,
        basis,
        state,
        step,
        frames,
        isFrameStep(step, steps, frameCount) ? readings : [...readings, read()],
      )
    const checkpoint = () => ({
      state: state.slice(),
      step,
      film: { ...filmToArray(frames) },
      readings: [...readings],
    })
    const preview = () => [
      waveFigure(
        frames[frames.length - 1].waves,
        figures.windowOf(input),
        figures.densityPicture('density', 'The density'),
      ),
      figures.conservationFigure(readings),
    ]
    function record(): void {
      readings.push(read())
      frames.push({ time: readings[readings.length - 1].time, waves: basis.waves(state, frameWaves) })
    }

    if (!resume) record()
    while (step < steps) {
      yield { fraction: step / steps, message: `Step ${step} of ${steps}`, preview, snapshot, checkpoint }
      advance(state, ++step)
      if (!(dot(state, state) < 1e12 * readings[0].mass))
        throw new Error(
          `The wave grew a millionfold by step ${step}. Shorten "Time step" (method.step), or choose a scheme that keeps the mass.`,
        )
      if (isFrameStep(step, steps, frameCount)) record()
    }
    const outcome = snapshot()
    if (!input.measureError) return outcome

    const reference = arena.doubles(basis.start())
    const count = referenceSteps(input)
    const refine = stack.stepOf({ name: 'yoshida', step: 0, form: 'matrix' }, input.endTime / count)
    for (let done = 0; done < count; done++) {
      yield {
        fraction: done / count,
        message: `Reference run, step ${done} of ${count}`,
        snapshot: () => outcome,
        checkpoint,
      }
      refine(reference, done)
    }
    const size = norm(reference)
    addScaled(reference, -1, state)
    outcome.results.error = norm(reference) / size
    outcome.evidence!.push(
      `Against ${count} steps of fourth order, the relative error is ${formatNumber(norm(reference) / size, 3)}.`,
    )
    return outcome
  })
}

export default defineSolver<BilayerInput>({
  estimate,
  check: (input) => void (input.initial.type === 'coefficients' && new Basis(input).start()),
  solve: (input, { resume }) => solve(input, resume),
  inspect: {
    live(input) {
      const bounds = figures.windowOf(input)
      const pictures = [figures.potentialFigure(input, bounds)]
      if (estimate(input).unknowns < 1e6) {
        const basis = new Basis(input)
        pictures.push(
          waveFigure(
            basis.waves(basis.start(), { floor: 1e-4, most: 1000 }),
            bounds,
            figures.densityPicture('start', 'The initial condition'),
          ),
        )
      }
      pictures.push(
        diffractionFigure(figures.potentialWaves(input), { title: 'Diffraction pattern of the layers' }),
      )
      return { figures: pictures, warnings: latticeWarnings(input) }
    },
    potential: (input, { query }) => ({
      figures: [figures.potentialFigure(input, viewedBounds(query, dimensionOf(input)))],
    }),
    view: viewWaves,
    film: viewFilm,
  },
})
