// The loop of every gradient method: analyse, test for the end, and step.
import { formatNumber } from '@/model/format'
import { InputError } from '@/model/problem'
import type { Checkpoint } from '@/model/result'
import { mmaStep, type MmaMemory, type Response } from '@/solver/numerics/optimize/mma'
import { optimalityCriteriaStep } from '@/solver/numerics/optimize/optimality-criteria'
import {
  cellMeans,
  combination,
  mean,
  type Analysis,
  type Design,
  type Physics,
  type Realization,
} from './contracts'
import { addToTrail, emptyTrail, noteUnsolved, type Reached, type Step, type Trail } from './trail'
import { capped, outOfIterations, startOnly, underWay, withSolves, type Verdict } from './verdict'

export interface Plan {
  optimizer: 'oc' | 'mma' | 'gcmma'
  moveLimit: number
  /** The move limit for which the tolerances are meant. Under a smaller one they shrink in proportion. */
  usualMoveLimit: number
  /** How near MMA's asymptotes may come, if not as usual. */
  closest?: number
  maxIterations: number
  budget: number
  /** How far the budget falls in each iteration, from the start's volume. */
  volumeStep: number
  /** A stage ends when no variable changes by more than this… */
  changeTolerance: number
  /** …and the last also when the objective has varied by less than this share over `window` iterations. */
  objectiveTolerance: number
}

const window = 20
const mostRetreats = 5
const mostHalvings = 6
/** A design that still oscillates after so many iterations of one stage is calmed, by letting the asymptotes close in. */
const calmAfter = 150
export const closestWhenCalm = 0.0005

type State = {
  iteration: number
  variables: Float64Array
  /** The last design that was analysed, and its stage. */
  analysed?: Float64Array
  analysedStage: number
  stage: number
  /** The objective at each iteration of this stage. */
  objectives: number[]
  change: number
  moveLimit: number
  retreats: number
  /** How often the present step has been halved because it broke the mechanism. */
  halvings: number
  /** Minus the objective of the last design that was a working mechanism within its limits. */
  gain?: number
  memory: MmaMemory
  trail: Trail
  guess?: Float64Array
}

interface Evaluation {
  material: Realization
  volume: number
  analysis: Analysis
}

function largestChange(before: Float64Array, after: Float64Array): number {
  let change = 0
  for (let i = 0; i < after.length; i++) change = Math.max(change, Math.abs(after[i] - before[i]))
  return change
}

class Optimization {
  readonly state: State

  constructor(
    private readonly design: Design,
    private readonly physics: Physics,
    private readonly plan: Plan,
    resume?: Checkpoint,
  ) {
    this.state = resume
      ? (structuredClone(resume) as State)
      : {
          iteration: 0,
          variables: design.start(),
          analysedStage: 0,
          stage: 0,
          objectives: [],
          change: 1,
          moveLimit: plan.moveLimit,
          retreats: 0,
          halvings: 0,
          memory: {},
          trail: emptyTrail(),
        }
    if (this.state.guess) physics.guess.set(this.state.guess)
  }

  private volumeOf({ density }: Realization): number {
    return mean(cellMeans(density, this.physics))
  }

  evaluate(variables: Float64Array): Evaluation | undefined {
    const material = this.design.realize(variables, this.state.stage)
    const analysis = this.physics.analyse(material.density, material.interpolation, this.state.stage)
    return analysis && { material, volume: this.volumeOf(material), analysis }
  }

  private get isLastStage(): boolean {
    return this.state.stage === this.design.stageLengths.length - 1
  }

  /** The step that is allowed, beside the usual one. A slow design is not a settled one. */
  private get pace(): number {
    return Math.min(1, this.state.moveLimit / this.plan.usualMoveLimit)
  }

  /** A step that goes as far as it may has not settled, whatever the tolerance. */
  private get changeTolerance(): number {
    return Math.min(this.pace * this.plan.changeTolerance, this.state.moveLimit / 2)
  }

  /** The stopping rule that the design meets, as a sentence. */
  convergence({ volume, analysis }: Evaluation): string | undefined {
    const { state, plan } = this
    const isFeasible =
      volume <= 1.001 * plan.budget && analysis.constraints.every(({ value }) => value <= 0.001)
    if (!this.isLastStage || !isFeasible || state.objectives.length < 2) return undefined
    if (state.change <= this.changeTolerance)
      return `No variable changed by more than ${formatNumber(state.change, 2)} in the last iteration; the tolerance is ${formatNumber(this.changeTolerance, 2)}.`
    const recent = state.objectives.slice(-window - 1)
    const spread = (Math.max(...recent) - Math.min(...recent)) / analysis.scale
    const tolerance = this.pace * plan.objectiveTolerance
    if (recent.length <= window || spread >= tolerance) return undefined
    return `The objective varied by ${formatNumber(100 * spread, 2)} % over the last ${window} iterations; the tolerance is ${formatNumber(100 * tolerance, 2)} %.`
  }

  /** The next variables. */
  private proposal(now: Evaluation): Float64Array {
    const { design, plan, state } = this
    const { material, analysis } = now
    const budget = Math.max(
      plan.budget,
      state.trail.history.volume[0] - plan.volumeStep * (state.iteration + 1),
    )
    const { moveLimit } = state
    const gradient = material.pullBack(analysis.objective.gradient)
    if (plan.optimizer === 'oc') {
      const volumeAt =
        design.linearVolume ?? ((x: Float64Array) => this.volumeOf(design.realize(x, state.stage)))
      const excess = (x: Float64Array) => volumeAt(x) - budget
      return optimalityCriteriaStep(state.variables, {
        gradient,
        volumeGradient: material.volumeGradient(),
        moveLimit,
        excess,
      })
    }
    const valuesOf = ({ volume, analysis: { objective, constraints } }: Evaluation) => [
      objective.value / analysis.scale,
      volume / budget - 1,
      ...constraints.map(({ value }) => value),
    ]
    const gradients = [
      combination([[1 / analysis.scale, gradient]]),
      combination([[1 / budget, material.volumeGradient()]]),
      ...analysis.constraints.map((constraint) => material.pullBack(constraint.gradient)),
    ]
    const responses = valuesOf(now).map((value, index): Response => ({ value, gradient: gradients[index] }))
    const valuesAt = (x: Float64Array) => {
      const trial = this.evaluate(x)
      return trial && valuesOf(trial)
    }
    const [lower, upper] = design.bounds
    const resolution = design.resolution?.(state.stage) ?? 1
    const closest = state.objectives.length > calmAfter ? closestWhenCalm : (plan.closest ?? 0.01)
    return mmaStep(state.variables, responses, state.memory, {
      lower,
      upper,
      moveLimit: Math.min(moveLimit, resolution),
      closest: closest * resolution,
      valuesAt: plan.optimizer === 'gcmma' ? valuesAt : undefined,
    })
  }

  advance(now: Evaluation): void {
    const { state, design, plan } = this
    const next = this.proposal(now)
    const { objective, scale, constraints } = now.analysis
    const works =
      objective.value < -scale / 2 &&
      now.volume < 1.02 * plan.budget &&
      constraints.every(({ value }) => value < 0.1)
    if (works) state.gain = -objective.value
    else if (state.halvings === mostHalvings) state.gain = undefined
    state.halvings = 0
    // MMA's steps are held to the resolution, so they are measured by it too.
    const unit = plan.optimizer === 'oc' ? 1 : (design.resolution?.(state.stage) ?? 1)
    state.change = largestChange(state.variables, next) / unit
    state.variables = next
    state.iteration++
    const isSettled = state.change <= this.changeTolerance
    if (this.isLastStage || !(isSettled || state.objectives.length >= design.stageLengths[state.stage]))
      return
    state.stage++
    state.objectives = []
  }

  private halveStep(analysed: Float64Array): void {
    this.state.variables = this.state.variables.map((value, i) => (value + analysed[i]) / 2)
  }

  /** Goes halfway back to the last design that stood, and takes shorter steps from there. */
  retreat(analysed: Float64Array): void {
    this.halveStep(analysed)
    this.state.moveLimit /= 2
    this.state.retreats++
  }

  /** Halves a step that wrecks a working mechanism, for a broken hinge gives no gradient to mend it by. */
  undoesCollapse({ analysis }: Evaluation): boolean {
    const { state } = this
    if (state.gain === undefined || !state.analysed || state.halvings === mostHalvings) return false
    if (-analysis.objective.value > state.gain / 2 && analysis.constraints.every(({ value }) => value < 1))
      return false
    this.halveStep(state.analysed)
    state.memory.distances = state.memory.distances?.map((distance) => distance / 2)
    state.halvings++
    return true
  }

  checkpoint(): Checkpoint {
    return structuredClone({ ...this.state, guess: this.physics.guess.slice() })
  }
}

export function* optimize(
  design: Design,
  physics: Physics,
  plan: Plan,
  resume?: Checkpoint,
): Generator<Step, Reached, void> {
  const run = new Optimization(design, physics, plan, resume)
  const { state } = run
  const { trail } = state
  const expected = 100 + design.stageLengths.slice(0, -1).reduce((sum, length) => sum + length, 0)
  for (;;) {
    const { variables, analysed } = state
    const now = run.evaluate(variables)
    if (!now) {
      if (!analysed)
        throw new InputError({
          field: 'input.force',
          problem: 'The first design buckles under this force.',
          remedy: 'Lower it, or start from fewer holes.',
        })
      run.retreat(analysed)
      if (state.retreats <= mostRetreats) continue
      const warning = `The design buckles after iteration ${state.iteration - 1}, so this is the last one that stood. Lower the force or the stroke limit, or ask for wider hinges.`
      return {
        ...capped(warning),
        material: design.realize(analysed, state.analysedStage),
        variables: analysed,
        trail,
      }
    }
    if (run.undoesCollapse(now)) continue
    const { material, volume, analysis } = now
    state.analysed = variables
    state.analysedStage = state.stage
    state.objectives.push(analysis.objective.value)
    addToTrail(
      trail,
      { iteration: state.iteration, ...analysis.measures, volume },
      cellMeans(material.density, physics),
    )
    if (!analysis.converged) noteUnsolved(trail)
    const reached = (verdict: Verdict): Reached => ({
      ...withSolves(verdict, trail),
      material,
      variables,
      trail,
    })

    if (plan.maxIterations === 0) return reached(startOnly)
    if (state.iteration === 0 && !material.volumeGradient().some(Boolean))
      return reached(
        capped('The start has no boundary that can move. Start from holes, or with `holes` all 0.'),
      )
    const rule = run.convergence(now)
    if (rule) return reached({ status: 'converged', warnings: [], evidence: [rule] })
    if (state.iteration >= plan.maxIterations) return reached(outOfIterations(state.iteration))
    run.advance(now)
    yield {
      fraction: Math.max(state.iteration / plan.maxIterations, Math.tanh(state.iteration / expected)),
      reached: { ...underWay, material, variables, trail },
      checkpoint: () => run.checkpoint(),
    }
  }
}
