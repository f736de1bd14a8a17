import { formatNumber } from '@/model/format'
import { flowMarkers } from '@/model/kinds/flow/ports'
import type { FlowInput } from '@/model/kinds/flow/schema'
import type { Estimate, RunStatus } from '@/model/result'
import { cellRoles, roleCodes } from '@/solver/mesh/grid'
import { gridFigure } from '@/solver/mesh/grid-figure'
import { generateWithArena, type Arena } from '@/solver/numerics/heap'
import { defineSolver, type Progress, type SolveOptions, type Solving } from '@/solver/solver'
import { partsOf, totalOf } from './energy'
import { designFigure, energyFigure } from './figures'
import { outcomeOf } from './outcome'
import { gridOf, problemOf, type FlowProblem } from './problem'
import { FlowBreakdown, scheduleOf, Scheme, type FlowState } from './scheme'
import { sharpOf } from './sharp'
import { startPhase } from './start'

const settledSteps = 5

function estimate(input: FlowInput): Estimate {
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

/** The largest relative change of the objective in the last few steps. */
function recentChange({ history }: FlowState): number {
  const totals = history.slice(-1 - settledSteps).map(totalOf)
  return Math.max(0, ...totals.slice(1).map((total, step) => Math.abs((total - totals[step]) / (total || 1))))
}

/** How the run ends at this state, if it does. */
function endingAt(input: FlowInput, state: FlowState): { status: RunStatus; reason: string } | undefined {
  const { cap, stepsToEnd } = scheduleOf(input)
  const steps = state.history.length - 1
  const change = `the objective changed by at most ${formatNumber(recentChange(state), 2)} of itself in each of the last ${Math.min(steps, settledSteps)}`
  if (cap === 0) return { status: 'finished', reason: 'The start was analysed and not changed.' }
  if (steps === stepsToEnd)
    return { status: 'finished', reason: `The end time was reached in ${steps} steps; ${change}.` }
  if (input.endTime === undefined && steps >= settledSteps && recentChange(state) < input.tolerance)
    return { status: 'converged', reason: `The design settled in ${steps} steps: ${change}.` }
  if (steps < cap) return undefined
  const swings = input.method.name !== 'first-order' && input.endTime === undefined
  const remedy = `Raise maxIterations${swings ? ', or shorten the step: long second-order steps swing about the optimum' : ''}.`
  return {
    status: 'capped',
    reason: `The run stopped at its limit of ${steps} steps; ${change}. ${remedy}`,
  }
}

function progressAt(problem: FlowProblem, state: FlowState): Progress {
  const steps = state.history.length - 1
  const { stepsToEnd } = scheduleOf(problem.input)
  return {
    fraction: Number.isFinite(stepsToEnd) ? steps / stepsToEnd : undefined,
    message: `Step ${steps}, objective ${formatNumber(totalOf(state.history[steps]), 6)}`,
    preview: () => [designFigure(problem, state), energyFigure(state.history)],
    snapshot: () => outcomeOf(problem, state),
    checkpoint: () => state,
  }
}

function* reporting<Result>(progress: Progress, work: Generator<unknown, Result, void>) {
  for (;;) {
    yield progress
    const next = work.next()
    if (next.done) return next.value
  }
}

function* solve(arena: Arena, input: FlowInput, { resume }: SolveOptions): Solving {
  const problem = problemOf(input)
  const scheme = new Scheme(arena, problem)
  let state =
    (resume as FlowState | undefined) ??
    (yield* reporting(
      { message: 'Solving the first flow' },
      scheme.begin(problem.layout.toField(startPhase(problem))),
    ))
  let ending = endingAt(input, state)
  try {
    for (; !ending; ending = endingAt(input, state))
      state = yield* reporting(progressAt(problem, state), scheme.step(state))
  } catch (error) {
    if (!(error instanceof FlowBreakdown)) throw error
    throw new Error(`Step ${state.history.length} failed. ${error.message}`, { cause: error })
  }

  const progress = { ...progressAt(problem, state), message: 'Solving the flow between solid walls' }
  if (state.before) {
    // A second-order step's flow is extrapolated, and swings about the true one.
    const flow = yield* reporting(progress, scheme.flowThrough(state.phase, state.flow))
    state = { ...state, flow, history: state.history.with(-1, partsOf(problem, state.phase, flow)) }
  }
  const sharp = yield* reporting(progress, sharpOf(problem, scheme.stokes, state))
  const outcome = outcomeOf(problem, state)
  if (ending.status === 'capped') outcome.warnings.unshift(ending.reason)
  if (typeof sharp === 'string') outcome.warnings.push(sharp)
  else outcome.results.sharp = sharp
  const divergence = `The flow's largest divergence is ${formatNumber(Number(outcome.results.divergence), 2)}.`
  return { ...outcome, status: ending.status, evidence: [ending.reason, divergence] }
}

export default defineSolver<FlowInput>({
  estimate,
  check(input) {
    const problem = problemOf(input)
    if (input.start !== undefined) startPhase(problem)
  },
  solve: (input, options) => generateWithArena((arena) => solve(arena, input, options)),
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
