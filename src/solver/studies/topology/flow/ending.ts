import type { RunStatus } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import { flowSettings, type FlowSettings } from '@/model/kinds/flow/settings'
import { totalOf } from '@/solver/physics/flow/energy'
import type { FlowProblem } from '@/solver/physics/flow/problem'
import { damping } from './phase-step'
import { scheduleOf, type FlowState } from './scheme'

export interface Ending {
  status: RunStatus
  reason: string
}

const settledSteps = 5
/** The least ξ with which no step can raise the objective. */
const fullStabilizer = 0.5
/** A step this many times shorter than a full one is named as the cause of a run that does not settle. */
const shortStep = 10

/** The largest relative change of the objective in the last few steps. */
function recentChange({ history }: FlowState): number {
  const totals = history.slice(-1 - settledSteps).map(totalOf)
  return Math.max(0, ...totals.slice(1).map((total, step) => Math.abs((total - totals[step]) / (total || 1))))
}

/**
 * How many times shorter the steps are than full ones: those of the automatic time step and stabilizer. A step
 * with the damping c lowers J by about ‖δJ/δφ‖²/c, so c times the change measures the distance from an optimum.
 */
function shortness(input: FlowSettings): number {
  const full = flowSettings({
    ...input,
    method: { ...input.method, step: undefined, stabilizer: fullStabilizer },
  })
  return Math.max(1, damping(input, scheduleOf(input).timeStep) / damping(full, full.method.step))
}

function remedyFor(input: FlowSettings): string {
  if (input.endTime !== undefined) return 'Raise "Maximum iterations" (maxIterations).'
  if (shortness(input) > shortStep)
    return `Its steps are ${formatNumber(shortness(input), 2)} times shorter than they could be: lengthen "Time step" (method.step), or lower "Stabilizer" (method.stabilizer).`
  if (input.method.name === 'first-order') return 'Raise "Maximum iterations" (maxIterations).'
  return 'Raise "Maximum iterations" (maxIterations), or shorten the step: long second-order steps swing about the optimum.'
}

/** How the run ends at this state, if it does. */
export function endingAt({ input, filling }: FlowProblem, state: FlowState): Ending | undefined {
  const { cap, stepsToEnd } = scheduleOf(input)
  const steps = state.history.length - 1
  const change = `the objective changed by at most ${formatNumber(recentChange(state), 2)} of itself in each of the last ${Math.min(steps, settledSteps)}`
  if (cap === 0) return { status: 'finished', reason: 'The initial design was analysed and not changed.' }
  if (filling) {
    const reason = `The drawing and the solid volume leave nothing to design, so the result is the drawing, with the rest of the box ${filling}.`
    return { status: 'converged', reason }
  }
  if (steps === stepsToEnd)
    return { status: 'finished', reason: `The end time was reached in ${steps} steps; ${change}.` }
  // A change that is lost in rounding proves nothing.
  const fullChange = Math.max(recentChange(state), Number.EPSILON) * shortness(input)
  if (input.endTime === undefined && steps >= settledSteps && fullChange < input.tolerance)
    return { status: 'converged', reason: `The design converged in ${steps} steps: ${change}.` }
  if (steps < cap) return undefined
  return {
    status: 'capped',
    reason: `The run stopped at its limit of ${steps} steps; ${change}. ${remedyFor(input)}`,
  }
}
