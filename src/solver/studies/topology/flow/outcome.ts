import type { Outcome, Part, StoredArray } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import type { JsonObject } from '@/model/core/json'
import { totalFlow } from '@/model/kinds/flow/ports'
import { boxVolume } from '@/model/kinds/flow/schema'
import { largestDivergence, solidVolumeOf, speedSquared, totalOf } from '@/solver/physics/flow/energy'
import type { FlowProblem } from '@/solver/physics/flow/problem'
import { drawnShares } from './drawing'
import { flowFigures } from './figures'
import type { FlowState } from './scheme'
import { fluidPressure, inFluid, pressureDropOf, type Sharp } from './sharp'

/** The porous model is said to differ when its loss is this share away from that between solid walls. */
const notableLeak = 0.1

/** Whether the run sought an optimum, and did not only analyse a design or follow it in time. */
export function isDesign({ input }: FlowProblem, { history }: FlowState): boolean {
  return history.length > 1 && input.endTime === undefined
}

function rangeOf(values: Float64Array): number[] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))]
}

function reynoldsOf({ input: { density, viscosity }, openings }: FlowProblem): number | undefined {
  return (
    density && Math.max(...openings.map(({ speed, radius }) => (density * speed * 2 * radius) / viscosity))
  )
}

function leakWarning(problem: FlowProblem, state: FlowState, { results }: Sharp): string | false {
  const { viscosity, drag } = problem.input
  const parts = state.history.at(-1)!
  if (Math.abs(parts.viscous + parts.drag - results.loss) <= notableLeak * results.loss) return false
  const [porous, walled] = [pressureDropOf(problem, parts), results.pressureDrop].map((drop) =>
    formatNumber(drop, 3),
  )
  const cause =
    parts.viscous + parts.drag < results.loss
      ? `whose solid lets the flow in to a depth of ${formatNumber(Math.sqrt(viscosity / drag), 2)}`
      : 'where φ between 0 and ½ resists the flow too'
  const remedy = isDesign(problem, state)
    ? ' Raise "Brinkman penalization" (drag) to design for them more closely.'
    : ''
  return `The pressure drop is ${walled} with solid walls, but ${porous} in the porous model, ${cause}. Rely on the results with solid walls.${remedy}`
}

function warningsOf(problem: FlowProblem, state: FlowState, sharp?: Sharp): string[] {
  const { phase, inexactSteps } = state
  const { input, layout, targetVolume, openings } = problem
  const volume = solidVolumeOf(layout, phase)
  const reynolds = reynoldsOf(problem) ?? 0
  const [lowest] = rangeOf(phase)
  const spacing = Math.max(...layout.grid.spacing)
  const isDesigned = isDesign(problem, state) && input.volumePenalty > 0
  return [
    reynolds > 1 &&
      `The Reynolds number is ${formatNumber(reynolds, 3)}, too high for Stokes flow. Inertia is left out, and the real loss will be greater.`,
    lowest < -0.01 &&
      `φ fell to ${formatNumber(lowest, 2)}, so the Brinkman term is negative and drives the fluid: the loss is too low. Set "Bounds" (method.bounds) to "box", which keeps φ from 0 to 1.`,
    isDesigned &&
      Math.abs(volume - targetVolume) > 0.05 * boxVolume(input) &&
      `The solid volume is ${formatNumber(volume, 3)}, and its target ${formatNumber(targetVolume, 3)}. Raise the volume penalty to come closer.`,
    sharp !== undefined && leakWarning(problem, state, sharp),
    openings.some(({ radius }) => radius < 2 * spacing) &&
      'A port is less than four cells wide, so its loss is rough. Use more cells.',
    inexactSteps > 0 &&
      `In ${inexactSteps} steps an inner iteration stopped short of its tolerance. Use a shorter time step.`,
  ].filter((warning) => warning !== false)
}

/** At the cell centres, with the components last. */
function velocityArray({ layout }: FlowProblem, flow: Float64Array): StoredArray {
  const { dimension, grid } = layout
  const data = new Float64Array(dimension * grid.count)
  layout.strides.forEach((stride, axis) => {
    const u = layout.component(flow, axis)
    layout.places.forEach(
      (place, cell) => (data[dimension * cell + axis] = (u[place] + u[place + stride]) / 2),
    )
  })
  return { shape: [...grid.shape, dimension], data }
}

function manufacturedParts({ layout: { grid } }: FlowProblem, phase: Float64Array): Part[] {
  const solid = Float32Array.from(phase, (value) => Math.max(0, Math.min(1, value)))
  return Object.entries({ channel: solid.map((value) => 1 - value), solid })
    .filter(([, values]) => values.some((value) => value > 0.5))
    .map(([name, values]) => ({ name, bounds: grid.bounds, grid: { shape: grid.shape, values } }))
}

function sharpArrays(problem: FlowProblem, sharp: Sharp): Record<string, StoredArray> {
  const { layout } = problem
  return {
    sharpVelocity: velocityArray(problem, sharp.flow),
    sharpPressure: {
      shape: layout.grid.shape,
      data: layout.toCells(inFluid(sharp, fluidPressure(problem, sharp))),
    },
  }
}

/** The results of a state, but for how the run ended. */
export function outcomeOf(
  problem: FlowProblem,
  state: FlowState,
  sharp?: Sharp,
): Outcome & { warnings: string[] } {
  const { layout } = problem
  const { drag, perimeterWeight, volumePenalty } = problem.input
  const { flow, history } = state
  const { shape, dimension } = layout.grid
  const parts = history.at(-1)!
  const phase = layout.toCells(state.phase)
  const pressure = layout.toCells(layout.component(flow, dimension))
  // A finished drawing is shown and exported with its walls where they are drawn, within the cells.
  const made = problem.filling ? drawnShares(problem) : phase
  const results: JsonObject = {
    objective: totalOf(parts),
    parts,
    loss: parts.viscous + parts.drag,
    pressureDrop: pressureDropOf(problem, parts),
    solidVolume: solidVolumeOf(layout, state.phase),
    targetSolidVolume: problem.targetVolume,
    initialObjective: totalOf(history[0]),
    flowRate: totalFlow(problem.openings, 'in'),
    maxSpeed: Math.sqrt(rangeOf(speedSquared(layout, flow))[1]),
    phaseRange: rangeOf(phase),
    pressureRange: rangeOf(pressure),
    divergence: largestDivergence(layout, flow),
    weights: { drag, perimeterWeight, volumePenalty },
    iterations: history.length - 1,
  }
  const reynolds = reynoldsOf(problem)
  if (reynolds) results.reynolds = reynolds
  if (dimension === 3) results.flowIterations = state.flowIterations
  if (sharp)
    results.sharp = { ...sharp.results, maxSpeed: Math.sqrt(rangeOf(speedSquared(layout, sharp.flow))[1]) }
  return {
    status: 'finished',
    results,
    figures: flowFigures(problem, { ...state, phase: layout.toField(made) }, sharp),
    arrays: {
      phase: { shape, data: phase },
      velocity: velocityArray(problem, flow),
      pressure: { shape, data: pressure },
      objective: { shape: [history.length], data: Float64Array.from(history, totalOf) },
      ...(sharp && sharpArrays(problem, sharp)),
    },
    parts: manufacturedParts(problem, made),
    warnings: warningsOf(problem, state, sharp),
  }
}
