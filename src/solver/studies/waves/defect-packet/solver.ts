import type { Estimate, Outcome } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import { InputError } from '@/model/core/problem'
import { toleranceOf, type DefectPacketInput } from '@/model/kinds/defect-packet/schema'
import { judgeAccuracy } from '@/solver/accuracy'
import { follow } from '@/solver/generators'
import { cellBytes } from '@/solver/physics/scattering/budget'
import { climbDegrees, degreeRemedy, inBatches, type Ladder } from '@/solver/physics/scattering/sweep'
import { defineSolver, type SolveOptions, type Solving } from '@/solver/solver'
import { packetFigures, resampled, startFigure, type Moment } from './figures'
import { invert, planInversions, pointsOf, reachOf, type Inversion } from './inversion'
import { breaksOf, latticeOf } from './lattice'
import { middles, packetOf } from './packet'
import transformsTask from './packet-transforms.task'

/** The inversions that are done, with what they gave, and the transforms of the next. */
type State = {
  ladder: Ladder
  inversions: Inversion[]
  changes: number[]
  moments: Moment[]
  transforms: Float64Array[]
  widenings: number
}

type Saved = Omit<State, 'transforms'> & { transforms: { values: Float64Array }[] }

function savedOf({ transforms, ...rest }: State): Saved {
  return { ...structuredClone(rest), transforms: transforms.map((values) => ({ values })) }
}

function restored({ transforms, ...rest }: Saved): State {
  return { ...structuredClone(rest), transforms: transforms.map(({ values }) => values) }
}

/** Watches γ² ∫ |û|² at a few energies, which is about the share that is held near each. */
function chooseDegree(input: DefectPacketInput, { damping }: Inversion): Generator<void, Ladder, void> {
  const { lowest, highest } = packetOf(input)
  const { degree: fixed } = input.mesh
  return climbDegrees(fixed ? [fixed - 2, fixed] : [6, 8, 10, 12, 14, 16], toleranceOf(input), (degree) => {
    const lattice = latticeOf({ input, degree })
    const total = lattice.probability(lattice.initial)
    return [0.03, 0.12, 0.3, 0.6].map(
      (share) =>
        (4 *
          damping ** 2 *
          lattice.probability(lattice.transformAt([damping, -lowest - share * (highest - lowest)]))) /
        total,
    )
  })
}

function outcomeOf(
  input: DefectPacketInput,
  { ladder, inversions, changes, moments: later }: State,
): Outcome {
  const lattice = latticeOf({ input, degree: ladder.degree })
  const moments = [{ time: 0, field: lattice.initial, held: 1 }, ...later].sort((a, b) => a.time - b.time)
  const asked = input.times.flatMap((time) => moments.find((moment) => moment.time === time) ?? [])
  const fields = asked.map(({ field }) => field)
  const aliasing = Math.max(
    0,
    ...inversions.map(({ damping, spacing, times }) =>
      times.at(-1)! * spacing < 2 * Math.PI ? Math.exp((-2 * Math.PI * damping) / spacing) : 1,
    ),
  )
  const filtering = Math.max(0, ...changes)
  const error = Math.max(ladder.error, filtering, aliasing)
  const { outside } = packetOf(input)
  const places = input.cell.map((length) => middles(length, 128))
  const inversionRemedy = input.inversion
    ? "Change the inversion's settings"
    : 'Smooth the packet and the potential'
  const remedy =
    ladder.error === error
      ? degreeRemedy(input.mesh, 'Use more elements')
      : `${inversionRemedy}, or accept a larger tolerance.`
  const verdict = judgeAccuracy([
    { of: 'the survival probability', error, tolerance: toleranceOf(input), remedy },
  ])
  return {
    status: verdict.status,
    results: {
      held: asked.map(({ held }) => (verdict.status === 'converged' ? Math.min(1, held) : held)),
      errorEstimate: error,
      center: resampled(lattice, fields, [[0], [0]]).map((value) => [...value]),
      times: asked.map(({ time }) => time),
      inversions: inversions.map((own) => ({
        damping: own.damping,
        centre: own.centre,
        reach: reachOf(own),
        count: own.count,
        from: own.times[0],
        to: own.times.at(-1),
      })),
      degree: ladder.degree,
      unknowns: lattice.count,
    },
    figures: packetFigures(input, lattice, moments),
    arrays: {
      packet: {
        shape: [asked.length, ...places.map(() => 128)],
        data: Float64Array.from(resampled(lattice, fields, places).flatMap((field) => [...field])),
        complex: true,
      },
    },
    warnings: [
      ...verdict.warnings,
      ...(outside > toleranceOf(input)
        ? [
            `A fraction of ${formatNumber(outside, 2)} of the packet starts outside the cell, and was cut off.`,
          ]
        : []),
    ],
    evidence: [
      `Narrowing the inversion's range by a sixth changes the survival probability by ${formatNumber(filtering, 2)}, and aliasing in time adds at most ${formatNumber(aliasing, 2)}.`,
      `At degree ${ladder.degree}, the error from the mesh is about ${formatNumber(ladder.error, 2)}.`,
    ],
  }
}

function* solve(input: DefectPacketInput, { resume }: SolveOptions): Solving {
  const planned = planInversions(input)
  const saved = resume && restored(resume as Saved)
  const unsolved: Ladder = { degree: 12, error: 0, changes: [] }
  const ladder =
    saved?.ladder ??
    (planned.length
      ? yield* follow(chooseDegree(input, planned[0]), () => ({ message: 'Choosing the degree' }))
      : unsolved)
  const state: State = saved ?? {
    ladder,
    inversions: planned,
    changes: [],
    moments: [],
    transforms: [],
    widenings: 0,
  }
  const shared = { input, degree: ladder.degree }
  while (state.changes.length < state.inversions.length) {
    const index = state.changes.length
    const inversion = state.inversions[index]
    yield* follow(inBatches(transformsTask, shared, pointsOf(inversion), state.transforms), () => ({
      fraction: (index + state.transforms.length / inversion.count) / planned.length,
      message: `Frequency ${state.transforms.length} of ${inversion.count}`,
      preview: () => [startFigure(input)],
      snapshot: () => outcomeOf(input, state),
      checkpoint: () => savedOf(state),
    }))
    const lattice = latticeOf(shared)
    const heldOf = (field: Float64Array) => lattice.probability(field) / lattice.probability(lattice.initial)
    const moments = inversion.times.map((time): Moment => {
      const field = invert(inversion, state.transforms, time)
      return { time, field, held: heldOf(field) }
    })
    if (!moments.every(({ held }) => Number.isFinite(held)))
      throw new Error('The inversion overflowed. Lower its damping.')
    const checked = moments.filter(({ time }) => input.times.includes(time))
    const change = Math.max(
      0,
      ...checked.map(({ time, held }) =>
        Math.abs(held - heldOf(invert(inversion, state.transforms, time, 5 / 6))),
      ),
    )
    if (change > toleranceOf(input) && !input.inversion && state.widenings++ < 4) {
      inversion.count = 2 * Math.ceil(0.75 * inversion.count)
      continue
    }
    state.changes.push(change)
    state.moments.push(...moments)
    Object.assign(state, { transforms: [], widenings: 0 })
  }
  return outcomeOf(input, state)
}

function estimate(input: DefectPacketInput): Estimate {
  const { cell, mesh, torus = 9 } = input
  const degree = mesh.degree ?? 12
  const elements = breaksOf(input).reduce((product, breaks) => product * (breaks.length - 1), 1)
  const unknowns = elements * degree ** cell.length
  const counts = planInversions(input).map(({ count }) => count)
  const kept = 40 * unknowns * Math.max(0, ...counts)
  const matrices = cell.length === 1 ? 1e4 * elements : 2 * cellBytes(elements, degree) + 4000 * unknowns
  const each =
    cell.length === 1
      ? 3e-5 * elements
      : 1e-9 * elements * degree ** 6 + 5e-9 * (60 + torus ** 2) * unknowns ** 1.5
  return {
    unknowns,
    bytes: 110e6 + kept + matrices,
    seconds: 0.3 + each * counts.reduce((sum, count) => sum + count, 10),
    field: kept > matrices ? 'times' : mesh.elements ? 'mesh.elements' : 'initial',
  }
}

function check(input: DefectPacketInput): void {
  if (planInversions(input).length <= 20) return
  throw new InputError({
    field: 'times',
    problem: 'The times span too many orders of magnitude.',
    remedy: 'Leave out the earliest.',
  })
}

export default defineSolver<DefectPacketInput>({
  estimate,
  check,
  solve,
  inspect: { live: (input) => ({ figures: [startFigure(input)] }) },
})
