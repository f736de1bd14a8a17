// Xie, Xia, Yu and Li's phase field. Each step adds material where the strain energy is high, under a penalty on
// the volume, and then restores the edge's profile.
import type { Checkpoint } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import { evenHoles } from '@/model/kinds/shared/elasticity/methods'
import { phaseFieldTiming, type PhaseFieldMethod } from '@/model/kinds/structure/phase-field'
import { overrideDrawn } from '@/solver/mesh/cell-material'
import { sampleCells } from '@/solver/mesh/grid'
import { mean } from '@/solver/numerics/arrays'
import { seededRandom } from '@/solver/numerics/random'
import { fallingRoot } from '@/solver/numerics/root'
import type { PointFunction } from '@/solver/optimize/design'
import type { Body } from '@/solver/physics/elasticity/body'
import type { ElasticAnalyser } from '../layout/elastic-analyser'
import { distanceToTileCentre, givenStart } from '../layout/starts'
import { addToTrail, emptyTrail, noteUnsolved, type Reached, type Step, type Trail } from '../layout/trail'
import { outOfIterations, startOnly, underWay, withSolves, type Verdict } from '../layout/verdict'
import { Interface, profile } from './interface'

type State = {
  step: number
  phase: Float64Array
  pressure: number
  change: number
  trail: Trail
  guess?: Float64Array
}

/** The paper's raw drive takes each load as a traction on one edge of its cells, which are 0.01 long. */
const rawLoadScale = 0.01
const usualStrength = { raw: 1, normalised: 0.3 }
const usualStabiliser = 0.5

function startOf(body: Body, method: PhaseFieldMethod, width: number): PointFunction {
  const { grid } = body
  const given = givenStart(body)
  if (given) return given
  if (method.noise) return seededRandom(method.seed)
  const holes = method.holes ?? evenHoles(grid.size, 2)
  if (holes.includes(0)) return () => method.startVolume ?? 1
  const removed = holes.reduce(
    (tile, count, axis) => (tile * grid.size[axis]) / count,
    1 - (method.startVolume ?? body.budget),
  )
  const radius = holes.length === 2 ? Math.sqrt(removed / Math.PI) : Math.cbrt((0.75 * removed) / Math.PI)
  const distanceAt = distanceToTileCentre(grid, holes)
  return (point) => profile(distanceAt(point) - radius, width)
}

/** β A, for a penalty on the volume's share. The box's height is the unit of length, so units do not matter. */
function volumeStiffness({ grid: { size } }: Body, { volumePenalty }: PhaseFieldMethod): number {
  return volumePenalty * Math.max(1, size[0] / size[1])
}

/** φ* = clip(φ + (S − m)/c), where the pressure m = β (V(φ*) − V₀) is solved for with the clip inside. */
function grow(
  body: Body,
  state: State,
  drive: Float64Array,
  inertia: number,
  stiffness: number,
): Float64Array {
  const { phase } = state
  const grown = new Float64Array(phase.length)
  function grownAt(pressure: number): Float64Array {
    for (let cell = 0; cell < phase.length; cell++) {
      const value = phase[cell] + (drive[cell] - pressure) / inertia
      grown[cell] = value < 0 ? 0 : value > 1 ? 1 : value
    }
    return overrideDrawn(grown, body.roles)
  }
  const imbalance = (pressure: number) => mean(grownAt(pressure)) - body.budget - pressure / stiffness
  state.pressure = fallingRoot(imbalance, { guess: state.pressure, stride: 0.01, tolerance: 1e-12 })
  return grownAt(state.pressure)
}

/** How far a step goes beside the usual one, up to 1. A slow flow is not a settled one. */
function pace(method: PhaseFieldMethod, timeStep: number, usualStep: number): number {
  const inertia = (1 / usualStep + usualStabiliser) / (1 / timeStep + method.stabiliser)
  const usual = usualStrength[method.drive]
  return Math.min(1, inertia) * Math.min(1, (method.strength ?? usual) / usual)
}

function verdictOf(
  { step, change }: State,
  { endTime, tolerance }: { endTime: number; tolerance: number },
  steps: number,
  cap = Infinity,
): Verdict | undefined {
  if (cap === 0) return startOnly
  const last = `The root mean square change in the last step was ${formatNumber(change, 2)}; the tolerance is ${formatNumber(tolerance, 2)}.`
  if (change < tolerance) return { status: 'converged', warnings: [], evidence: [last] }
  if (step >= steps)
    return {
      status: 'finished',
      warnings: [],
      evidence: [`The end time of ${endTime} was reached.`, last],
    }
  return step >= cap ? outOfIterations(step) : undefined
}

export function* evolvePhase(
  body: Body,
  analyser: ElasticAnalyser,
  method: PhaseFieldMethod,
  resume?: Checkpoint,
): Generator<Step, Reached, void> {
  const { grid, roles, input } = body
  const { width, timeStep, usualStep, steps, solveEvery, redistanceEvery } = phaseFieldTiming(input, method)
  const edge = new Interface(grid, roles, width)
  const interpolation = { penalty: method.penalty, floor: method.voidStiffness }
  const stiffness = volumeStiffness(body, method)
  const ending = { endTime: method.endTime, tolerance: method.tolerance * pace(method, timeStep, usualStep) }
  const lastStep = Math.min(steps, input.maxIterations ?? Infinity)
  const state = (structuredClone(resume) as State | undefined) ?? {
    step: 0,
    phase: overrideDrawn(sampleCells(grid, startOf(body, method, width)), roles),
    pressure: 0,
    change: 1,
    trail: emptyTrail(),
  }
  if (state.guess) analyser.guess.set(state.guess)
  const materialVolume = grid.count * grid.cellVolume * (grid.dimension === 2 ? input.material.thickness : 1)

  function advance(drive: Float64Array): void {
    const grown = grow(body, state, drive, 1 / timeStep + method.stabiliser, stiffness)
    let next =
      method.model === 'classical'
        ? edge.classicalStep(grown, timeStep)
        : edge.curvatureFreeStep(grown, timeStep, method.regulariser)
    state.step++
    if (state.step % redistanceEvery === 0 && state.step < lastStep) next = edge.redistance(next)
    overrideDrawn(next, roles)
    state.change = Math.sqrt(mean(next.map((value, cell) => (value - state.phase[cell]) ** 2)))
    state.phase = next
  }

  for (;;) {
    const { phase, trail } = state
    const { objective, measures, converged } = analyser.analyse(phase, interpolation)!
    const { value: compliance, gradient } = objective
    const volume = mean(phase)
    // The drive is S = −weight · ∂c/∂φ for each cell, times the number of cells.
    const weight =
      method.drive === 'raw'
        ? ((method.strength ?? usualStrength.raw) * rawLoadScale ** 2) / (2 * materialVolume)
        : ((method.strength ?? usualStrength.normalised) * body.budget) / (method.penalty * compliance)
    const energy = weight * compliance + (stiffness / 2) * (volume - body.budget) ** 2
    addToTrail(trail, { iteration: state.step, ...measures, volume, energy }, phase)
    if (!converged) noteUnsolved(trail)
    const material = {
      density: phase,
      interpolation,
      sharp: () => phase.map((value) => Number(value >= 0.5)),
    }
    const reached = (verdict: Verdict): Reached => ({ ...verdict, material, variables: phase, trail })
    const verdict = verdictOf(state, ending, steps, input.maxIterations)
    if (verdict) return reached(withSolves(verdict, trail))

    // The strain is kept between analyses, while the factor φ^(q − 1) follows the phase.
    const power = (value: number) => (method.penalty === 3 ? value * value : value ** (method.penalty - 1))
    const strain = gradient.map((slope, cell) =>
      phase[cell] > 1e-30 ? (-weight * grid.count * slope) / power(phase[cell]) : 0,
    )
    for (let lag = 0; lag < solveEvery && state.step < lastStep; lag++)
      advance(strain.map((value, cell) => value * power(state.phase[cell])))
    yield {
      fraction: state.step / lastStep,
      reached: reached(underWay),
      checkpoint: () => structuredClone({ ...state, guess: analyser.guess.slice() }),
    }
  }
}
