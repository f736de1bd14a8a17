import type { Outcome } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import type { JsonObject } from '@/model/core/json'
import type { FrontInput } from '@/model/kinds/moving-front/schema'
import { signedDistance } from './distance'
import {
  areaFigure,
  eventsFigure,
  filmFigure,
  frontsFigure,
  outlineOf,
  snapshotOf,
  type Snapshot,
} from './figures'
import { depthOf, massOf, positionError, shapeError, shareAt } from './measures'
import type { Plan } from './plan'
import { formulaRegion, startDistance } from './start'
import type { FrontEvent } from './topology'

/** All that a run has to remember. */
export type FrontState = {
  unknown: Float32Array
  time: number
  steps: number
  pieces: number
  initialMass: number
  /** The layer of cells in which a 3D front is outlined. */
  layer: number
  snapshots: Snapshot[]
  events: FrontEvent[]
  warnings: string[]
  ending?: 'vanished' | 'steady'
}

function exactDistance(input: FrontInput, plan: Plan, time: number): Float32Array | undefined {
  if (input.returnsToStart) return startDistance(input, plan)
  if (input.exactFront === undefined) return undefined
  return signedDistance(plan.grid, formulaRegion(input, input.exactFront, time), plan.periodic)
}

function endingOf({ ending, time, pieces }: FrontState): string {
  const when = `t = ${formatNumber(time, 4)}`
  if (ending === 'steady') return `The front was steady at ${when}.`
  if (ending === 'vanished')
    return `The front had vanished by ${when}: ${pieces ? 'the inside fills the domain' : 'nothing is left inside'}.`
  return `The run reached ${when}.`
}

export function outcomeOf(input: FrontInput, plan: Plan, state: FrontState): Outcome {
  const { grid, width, cellSize } = plan
  const { time, events, layer } = state
  const depth = depthOf(plan, state.unknown)
  const last = snapshotOf(plan, depth, time, layer)
  const snapshots = [...state.snapshots.filter((snapshot) => snapshot.time < time), last]
  const timesOf = (type: FrontEvent['type']) =>
    events.filter((event) => event.type === type).map((event) => event.time)
  const results: JsonObject = {
    area: last.area,
    initialArea: snapshots[0].area,
    // Once the front has gone, the profile's tail would soon follow it.
    massLossPercent: state.pieces === 0 ? 100 : 100 * (1 - massOf(plan, depth) / state.initialMass),
    pieces: state.pieces,
    splitTimes: timesOf('split'),
    mergeTimes: timesOf('merge'),
    time,
    steps: state.steps,
    timeStep: plan.step,
  }
  if (state.ending === 'vanished') results.vanishTime = events.at(-1)?.time ?? time

  const warnings = [...state.warnings]
  const exact = exactDistance(input, plan, time)
  const error = exact && positionError(plan, depth, exact)
  if (error) Object.assign(results, { positionError: error, shapeError: shapeError(plan, depth, exact) })
  else if (input.exactFront !== undefined && state.ending !== 'vanished')
    warnings.push(
      'There is no position error, as the exact front does not pass through the domain at the end.',
    )
  const unsteady = input.steadyTolerance !== undefined && !state.ending
  if (unsteady)
    warnings.push(
      'The front was not yet steady at the end time. Run for longer, or raise the steady-state tolerance.',
    )

  const exactOutline =
    exact &&
    outlineOf(
      grid,
      exact.map((value) => -value),
      layer,
    )
  const material = depth.map((value) => Math.max(0, Math.min(1, 0.5 + value / (2 * cellSize))))
  const pictures = [
    filmFigure(plan, snapshots, snapshots[0]),
    frontsFigure(plan, snapshots, layer, exactOutline),
  ]
  return {
    status: state.ending === 'steady' ? 'converged' : unsteady ? 'capped' : 'finished',
    results,
    figures: [
      // A film opens at its end, which says nothing of a front that has come back or gone.
      ...(input.returnsToStart || state.ending === 'vanished' ? pictures.toReversed() : pictures),
      areaFigure(plan, snapshots, events),
      eventsFigure(events),
    ],
    arrays: {
      phase: { shape: grid.shape, data: depth.map((value) => 2 * shareAt(value, width) - 1) },
      distance: { shape: grid.shape, data: depth.map((value) => -value) },
    },
    parts: state.pieces
      ? [{ name: 'shape', bounds: grid.bounds, grid: { shape: grid.shape, values: material } }]
      : [],
    warnings,
    evidence: [
      endingOf(state),
      `It took ${state.steps} steps of at most ${formatNumber(plan.step, 3)}; the stability limit is ${formatNumber(plan.stabilityBound, 3)}.`,
    ],
  }
}
