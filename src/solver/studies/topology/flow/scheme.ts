import { formatNumber } from '@/model/core/format'
import type { FlowInput } from '@/model/kinds/flow/schema'
import { flowSettings } from '@/model/kinds/flow/settings'
import type { Arena } from '@/solver/numerics/heap'
import {
  faceDrag,
  linearGradient,
  partsOf,
  speedSquared,
  wellSlope,
  type Parts,
} from '@/solver/physics/flow/energy'
import type { FlowProblem } from '@/solver/physics/flow/problem'
import { SaddlePointSolver } from '@/solver/physics/flow/saddle-point'
import type { StokesSolver } from '@/solver/physics/flow/stokes'
import { StreamSolver } from '@/solver/physics/flow/stream-function'
import { PhaseStep } from './phase-step'

/** All that a run has to remember. A step makes a new one, so an earlier one can be drawn or saved at any time. */
export type FlowState = {
  phase: Float64Array
  flow: Float64Array
  /** The same a step earlier, for the second-order methods. */
  before?: { phase: Float64Array; flow: Float64Array }
  /** At the start, and after each step. */
  history: Parts[]
  /** The most MINRES iterations that a flow has taken. */
  flowIterations: number
  /** The steps in which an inner iteration stopped short of its tolerance. */
  inexactSteps: number
  /** How often the design was begun again with more drag. */
  restarts?: number
}

type Work<Result> = Generator<unknown, Result, void>

const mostPasses = 50

/** The flow has no solution, or none was found. */
export class FlowBreakdown extends Error {}

/** With an end time, the steps are shortened evenly to meet it. */
export function scheduleOf(input: FlowInput) {
  const { method, endTime, maxIterations } = flowSettings(input)
  if (endTime === undefined)
    return { timeStep: method.step, cap: maxIterations ?? 1000, stepsToEnd: Infinity }
  const stepsToEnd = Math.max(1, Math.ceil(endTime / method.step - 1e-9))
  return { timeStep: endTime / stepsToEnd, cap: Math.min(stepsToEnd, maxIterations ?? 1e6), stepsToEnd }
}

function combined(a: number, first: Float64Array, b: number, second: Float64Array): Float64Array {
  return first.map((value, index) => a * value + b * second[index])
}

function squaredDistance(first: Float64Array, second: Float64Array, length: number): number {
  let sum = 0
  for (let index = 0; index < length; index++) sum += (first[index] - second[index]) ** 2
  return sum
}

/** The energy-stable schemes of Li, Wang, Yu, Xia and Kim. */
export class Scheme {
  readonly stokes: StokesSolver
  private readonly phaseStep: PhaseStep
  private flowIterations = 0

  constructor(
    arena: Arena,
    private readonly problem: FlowProblem,
  ) {
    const Stokes = problem.layout.dimension === 2 ? StreamSolver : SaddlePointSolver
    this.stokes = new Stokes(arena, problem)
    this.phaseStep = new PhaseStep(arena, problem, scheduleOf(problem.input).timeStep)
  }

  *flowThrough(phase: Float64Array, guess: Float64Array): Work<Float64Array> {
    const flow = guess.slice()
    const { solved, iterations } = yield* this.stokes.solve(faceDrag(this.problem, phase), flow)
    this.flowIterations = Math.max(this.flowIterations, iterations)
    if (solved && flow.every(Number.isFinite)) return flow
    const lowest = phase.reduce((least, value) => Math.min(least, value))
    throw new FlowBreakdown(
      lowest < 0
        ? `Without bounds φ fell to ${formatNumber(lowest, 2)}, so the Brinkman term was negative and drove the fluid: the flow has no stable solution. Set "Bounds" (method.bounds) to "box", which keeps φ from 0 to 1.`
        : 'The flow could not be solved. Make the cells more nearly square, or lower "Brinkman penalization" (drag).',
    )
  }

  *begin(phase: Float64Array): Work<FlowState> {
    const flow = yield* this.flowThrough(phase, this.problem.boundary)
    const history = [partsOf(this.problem, phase, flow)]
    return { phase, flow, history, flowIterations: this.flowIterations, inexactSteps: 0 }
  }

  *step(state: FlowState): Work<FlowState> {
    const isFirstOrder = this.problem.input.method.name === 'first-order'
    const { phase, flow, exact } = yield* isFirstOrder ? this.firstOrder(state) : this.secondOrder(state)
    return {
      ...state,
      phase,
      flow,
      before: isFirstOrder ? undefined : { phase: state.phase, flow: state.flow },
      history: [...state.history, partsOf(this.problem, phase, flow)],
      flowIterations: Math.max(state.flowIterations, this.flowIterations),
      inexactSteps: state.inexactSteps + Number(!exact),
    }
  }

  /** r = −[(γ/ε)(F′(φ̃) + ξ(φ − φ̃)) + L(φ) + (α/2) squares]. With φ̃ = φ and squares = |u|², it is −δJ/δφ. */
  push(phase: Float64Array, ahead: Float64Array, squares: Float64Array): Float64Array {
    const { input, width, layout } = this.problem
    const push = linearGradient(this.problem, phase)
    for (const place of layout.places) {
      const well = wellSlope(ahead[place]) + input.method.stabilizer * (phase[place] - ahead[place])
      push[place] = -(
        push[place] +
        (input.perimeterWeight / width) * well +
        (input.drag / 2) * squares[place]
      )
    }
    return push
  }

  private *firstOrder(state: FlowState) {
    const push = this.push(state.phase, state.phase, speedSquared(this.problem.layout, state.flow))
    const [phase, exact] = yield* this.phaseStep.advance(state.phase, push)
    return { phase, flow: yield* this.flowThrough(phase, state.flow), exact }
  }

  /** The flow is solved at the middle of the step. The decoupled method stops after one pass. */
  private *secondOrder(state: FlowState) {
    const { layout, input, openings, force } = this.problem
    const before = state.before ?? state
    const ahead = combined(1.5, state.phase, -0.5, before.phase)
    const squares = speedSquared(layout, state.flow)
    const slowest = Math.min(...openings.map(({ speed }) => speed))
    let phase = combined(2, state.phase, -1, before.phase)
    let flow = combined(2, state.flow, -1, before.flow)
    let middle = combined(0.5, state.flow, 0.5, before.flow)
    for (let pass = 1; ; pass++) {
      const push = this.push(state.phase, ahead, combined(0.5, squares, 0.5, speedSquared(layout, flow)))
      const [nextPhase, exact] = yield* this.phaseStep.advance(state.phase, push)
      middle = yield* this.flowThrough(combined(0.5, state.phase, 0.5, nextPhase), middle)
      const nextFlow = combined(2, middle, -1, state.flow)
      const change =
        squaredDistance(phase, nextPhase, phase.length) +
        squaredDistance(flow, nextFlow, force.length) / slowest ** 2
      ;[phase, flow] = [nextPhase, nextFlow]
      const agrees =
        input.method.name !== 'second-order' || change / layout.grid.count < input.method.innerTolerance
      if (agrees || pass === mostPasses) return { phase, flow, exact: exact && agrees }
    }
  }
}
