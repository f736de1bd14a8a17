import type { Estimate, Outcome } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import { flowMarkers, portNames } from '@/model/kinds/flow/ports'
import type { FlowInput } from '@/model/kinds/flow/schema'
import { flowSettings } from '@/model/kinds/flow/settings'
import { follow } from '@/solver/generators'
import { cellRoles, roleCodes } from '@/solver/mesh/grid'
import { gridFigure } from '@/solver/mesh/grid-figure'
import { generateWithArena, type Arena } from '@/solver/numerics/heap'
import { partsOf, totalOf } from '@/solver/physics/flow/energy'
import { gridOf, problemOf, type FlowProblem } from '@/solver/physics/flow/problem'
import { defineSolver, type Progress, type SolveOptions, type Solving } from '@/solver/solver'
import { fieldErrors, finerRun } from './comparison'
import { endingAt, type Ending } from './ending'
import { designFigure, energyFigure } from './figures'
import { isDesign, outcomeOf } from './outcome'
import { FlowBreakdown, scheduleOf, Scheme, type FlowState } from './scheme'
import { cutWalls, solveBetweenWalls, type Walls } from './sharp'
import { startPhase } from './start'

/** The automatic drag lets slow branches seep through the solid. A design that strands a port is begun again with more. */
const dragGrowth = 4
const mostRestarts = 4

function estimateRun(input: FlowInput): Estimate {
  const { count, dimension } = gridOf(input)
  const { cap, stepsToEnd } = scheduleOf(input)
  const steps = Math.min(cap, Number.isFinite(stepsToEnd) ? stepsToEnd : 60)
  const solves = 3 + steps * (input.method.name === 'second-order' ? 2 : 1)
  const isPlane = dimension === 2
  return {
    unknowns: (dimension + 2) * count,
    bytes: 90e6 + count * (isPlane ? 700 + 70 * Math.log2(count) : 1150),
    seconds: solves * count * (isPlane ? 1e-6 + 5e-9 * Math.sqrt(count) : 5e-6),
    field: 'cells',
  }
}

function estimate(input: FlowInput): Estimate {
  const own = estimateRun(input)
  if (!input.compareWith) return own
  const finer = estimateRun(finerRun(input))
  return { ...own, bytes: finer.bytes, seconds: own.seconds + finer.seconds }
}

function progressAt(problem: FlowProblem, state: FlowState): Progress {
  const steps = state.history.length - 1
  const { stepsToEnd } = scheduleOf(problem.input)
  return {
    fraction: Number.isFinite(stepsToEnd) ? steps / stepsToEnd : undefined,
    message: `Step ${steps}, objective ${formatNumber(totalOf(state.history[steps]), 6)}${state.restarts ? `, with ${dragGrowth ** state.restarts} times the Brinkman penalization` : ''}`,
    preview: () => [designFigure(problem, state), energyFigure(state.history)],
    snapshot: () => outcomeOf(problem, state),
    checkpoint: () => state,
  }
}

function* reporting<Result>(progress: Progress, work: Generator<unknown, Result, void>) {
  yield progress
  return yield* follow(work, () => progress)
}

function* design(problem: FlowProblem, scheme: Scheme, first: FlowState) {
  let state = first
  let ending = endingAt(problem, state)
  try {
    for (; !ending; ending = endingAt(problem, state))
      state = yield* reporting(progressAt(problem, state), scheme.step(state))
  } catch (error) {
    if (!(error instanceof FlowBreakdown)) throw error
    throw new Error(`Step ${state.history.length} failed. ${error.message}`, { cause: error })
  }
  if (!state.before) return { state, ending }
  // A second-order step's flow is extrapolated, and swings about the true one.
  const flow = yield* reporting(progressAt(problem, state), scheme.flowThrough(state.phase, state.flow))
  const history = state.history.with(-1, partsOf(problem, state.phase, flow))
  return { state: { ...state, flow, history }, ending }
}

function strandedWarning(problem: FlowProblem, state: FlowState, stranded: number[]): string {
  const remedy = isDesign(problem, state)
    ? 'Lower the solid volume, raise "Brinkman penalization" (drag), or draw a void shape along the way.'
    : 'Open a way in the drawing or the initial design.'
  return `With solid walls no channel serves ${portNames(stranded)}: the flow there only leaks through the solid, and the part would not work. ${remedy}`
}

function* conclude(
  problem: FlowProblem,
  scheme: Scheme,
  { state, ending }: { state: FlowState; ending: Ending },
  walls: Walls,
): Solving {
  const progress = { ...progressAt(problem, state), message: 'Solving the flow between solid walls' }
  const isServed = walls.stranded.length === 0
  const sharp = isServed
    ? yield* reporting(progress, solveBetweenWalls(problem, scheme.stokes, walls, state))
    : undefined
  const outcome = outcomeOf(problem, state, sharp)
  const warnings = [
    ending.status === 'capped' && ending.reason,
    !isServed && strandedWarning(problem, state, walls.stranded),
    isServed &&
      !sharp &&
      'The flow between solid walls did not converge, so its loss is not given. Make the cells more nearly square.',
    Boolean(state.restarts) &&
      `The automatic "Brinkman penalization" (drag) left a port without a channel, so the design was begun again with ${dragGrowth ** state.restarts!} times as much, ${formatNumber(problem.input.drag, 4)}.`,
    ...outcome.warnings,
  ].filter((warning) => warning !== false)
  const status = !sharp && ending.status === 'converged' ? 'capped' : ending.status
  const divergence = `The flow's maximum divergence is ${formatNumber(Number(outcome.results.divergence), 2)}.`
  return { ...outcome, status, warnings, evidence: [ending.reason, divergence] }
}

/** One design from the start, or from a checkpoint. It has no outcome if it is to be begun again with more drag. */
function* attempt(
  arena: Arena,
  input: FlowInput,
  restarts: number,
  resume?: FlowState,
): Generator<Progress, Outcome | undefined, void> {
  const problem = problemOf({ ...input, drag: flowSettings(input).drag * dragGrowth ** restarts })
  const scheme = new Scheme(arena, problem)
  const first =
    resume ??
    (yield* reporting(
      { message: 'Solving the first flow' },
      scheme.begin(problem.layout.toField(startPhase(problem))),
    ))
  const last = yield* design(problem, scheme, { ...first, restarts })
  const walls = cutWalls(problem, last.state.phase)
  const mayRestart = input.drag === undefined && isDesign(problem, last.state) && restarts < mostRestarts
  if (walls.stranded.length > 0 && mayRestart) return undefined
  return yield* conclude(problem, scheme, last, walls)
}

function* solveRun(input: FlowInput, checkpoint?: FlowState): Solving {
  let resume = checkpoint
  for (let restarts = resume?.restarts ?? 0; ; restarts++, resume = undefined) {
    const outcome = yield* generateWithArena((arena) => attempt(arena, input, restarts, resume))
    if (outcome) return outcome
  }
}

function* solve(input: FlowInput, { resume }: SolveOptions): Solving {
  const outcome = yield* solveRun(input, resume as FlowState | undefined)
  if (!input.compareWith || outcome.status !== 'finished') return outcome
  const progress = { message: 'Repeating the run, finer', snapshot: () => outcome }
  const finer = yield* reporting(progress, solveRun(finerRun(input)))
  return { ...outcome, results: { ...outcome.results, errors: fieldErrors(outcome, finer) } }
}

export default defineSolver<FlowInput>({
  estimate,
  check(input) {
    const problem = problemOf(input)
    if (input.start !== undefined) startPhase(problem)
  },
  solve,
  inspect: {
    mesh(input) {
      const grid = gridOf(input)
      const shades = { [roleCodes.solid]: 1, [roleCodes.design]: 0.25, [roleCodes.void]: 0 }
      const values = Float64Array.from(cellRoles(input.geometry, grid), (role) => shades[role as 0 | 1 | 2])
      return {
        figures: [gridFigure(grid, { values, label: 'Open, free or solid', markers: flowMarkers(input) })],
      }
    },
  },
})
