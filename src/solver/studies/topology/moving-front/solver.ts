import type { Estimate } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import type { FrontInput } from '@/model/kinds/moving-front/schema'
import { regularGrid, sampleCells } from '@/solver/mesh/grid'
import { gridFigure } from '@/solver/mesh/grid-figure'
import { generateWithArena, type Arena } from '@/solver/numerics/heap'
import { defineSolver, type SolveOptions, type Solving } from '@/solver/solver'
import { areaFigure, filmFigure, fullestLayer, pictureShape, snapshotOf } from './figures'
import { depthOf, massOf } from './measures'
import { outcomeOf, type FrontState } from './outcome'
import { checkStep, gridOf, legsOf, planRun, type Plan } from './plan'
import { checkStart, settingWarnings, startDistance, startRegion, startUnknown } from './start'
import { Stepper } from './stepper'
import { PieceTracker } from './topology'

function estimate(input: FrontInput): Estimate {
  const grid = gridOf(input)
  const plan = planRun(
    input,
    regularGrid(
      grid.size,
      grid.size.map(() => (grid.dimension === 2 ? 16 : 8)),
    ),
  )
  const terms = [plan.normalSpeed, plan.counterTerm, ...plan.velocity].filter((term) => term !== undefined)
  const sweeps = (input.endTime / plan.step) * (plan.method.stepping === 'heun' ? 2 : 1)
  const nanoseconds = terms.reduce((sum, { varies }) => sum + (varies.inTime ? 80 : 3), 1.5)
  const film = (input.snapshots + 1) * pictureShape(grid).reduce((product, length) => product * length)
  return {
    unknowns: grid.count,
    bytes: 95e6 + grid.count * (55 + 8 * terms.length) + 3 * film,
    seconds: grid.count * (3e-6 + 1e-9 * nanoseconds * sweeps),
    field: 'cells',
  }
}

function initialState(input: FrontInput, plan: Plan): FrontState {
  const distance = startDistance(input, plan)
  const unknown = startUnknown(input, plan, distance)
  const depth = depthOf(plan, unknown)
  const layer = fullestLayer(plan.grid, depth)
  return {
    unknown,
    time: 0,
    steps: 0,
    pieces: 0,
    initialMass: massOf(plan, depth),
    layer,
    snapshots: [snapshotOf(plan, depth, 0, layer)],
    events: [],
    warnings: settingWarnings(plan, distance, input.endTime),
  }
}

function largestPhaseChange({ method }: Plan, before: Float32Array, after: Float32Array): number {
  const phase = (value: number) =>
    method.unknown === 'phase' ? value : Math.tanh(value / (Math.SQRT2 * method.width))
  return after.reduce(
    (largest, value, cell) => Math.max(largest, Math.abs(phase(value) - phase(before[cell]))),
    0,
  )
}

function* solve(arena: Arena, input: FrontInput, { resume }: SolveOptions): Solving {
  const plan = planRun(input)
  yield { fraction: 0, message: 'Measuring the initial outline' }
  const state = resume ? (structuredClone(resume) as FrontState) : initialState(input, plan)
  const stepper = new Stepper(arena, plan, state.unknown)
  const tracker = new PieceTracker(plan, state.unknown)
  const snapshotNow = () => snapshotOf(plan, depthOf(plan, state.unknown), state.time, state.layer)
  let before: Float32Array = new Float32Array(plan.grid.count)
  for (const leg of legsOf(input, plan)) {
    if (leg.to <= state.time) continue
    stepper.advance(leg)
    ;[before, state.unknown] = [state.unknown, before]
    stepper.read(state.unknown)
    state.time = leg.to
    state.steps += leg.steps
    state.events.push(...tracker.follow(before, state.unknown, leg))
    state.pieces = tracker.count
    const tolerance = input.steadyTolerance
    if (tracker.hasVanished) state.ending = 'vanished'
    else if (tolerance && largestPhaseChange(plan, before, state.unknown) < tolerance * leg.steps)
      state.ending = 'steady'
    if (state.ending) break
    if (leg.snapshot) state.snapshots.push(snapshotNow())
    yield {
      fraction: state.time / input.endTime,
      message: `t = ${formatNumber(state.time, 3)}, ${state.pieces} ${state.pieces === 1 ? 'piece' : 'pieces'}`,
      preview: () => [
        filmFigure(plan, [snapshotNow()], state.snapshots[0]),
        areaFigure(plan, state.snapshots, state.events),
      ],
      snapshot: () => outcomeOf(input, plan, state),
      checkpoint: () => structuredClone(state),
    }
  }
  return outcomeOf(input, plan, state)
}

export default defineSolver<FrontInput>({
  estimate,
  check(input) {
    const plan = planRun(input)
    checkStep(plan, input.endTime)
    checkStart(input, plan.grid)
  },
  solve: (input, options) => generateWithArena((arena) => solve(arena, input, options)),
  inspect: {
    mesh(input) {
      const grid = gridOf(input)
      const contains = startRegion(input)
      const values = sampleCells(grid, ([x, y, z]) => Number(contains(x, y, z)))
      return { figures: [gridFigure(grid, { values, label: 'Inside' })] }
    },
  },
})
