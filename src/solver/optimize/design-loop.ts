// The loop of every gradient method: evaluate, test for the end, and step.
import { combination } from '@/solver/numerics/arrays'
import { mmaStep, type MmaMemory } from '@/solver/numerics/optimize/mma'
import { optimalityCriteriaStep } from '@/solver/numerics/optimize/optimality-criteria'
import { excess, type Constraint, type Evaluation, type Plan, type Problem } from './problem'

/** Why the loop ended. The study puts it into words. */
export type Ending =
  | { reason: 'small-change'; change: number; tolerance: number }
  | { reason: 'flat-objective'; spread: number; iterations: number; tolerance: number }
  | { reason: 'start-only' | 'no-gradient' | 'out-of-iterations' }
  /** No shorter step could be evaluated either. `state.accepted` is the last design that could, if any. */
  | { reason: 'breakdown' }

/** Plain data, for checkpoints. */
export type LoopState = {
  iteration: number
  variables: Float64Array
  stage: number
  accepted?: { variables: Float64Array; stage: number }
  /** The objective at each iteration of this stage. */
  objectives: number[]
  /** Each constraint's value at the start. */
  firstValues?: number[]
  change: number
  moveLimit: number
  retreats: number
  /** How often the guard has halved the present step. */
  halvings: number
  soundObjective?: number
  memory: MmaMemory
}

/** The iterations over which the objective must be flat. Fewer would take a plateau for the end. */
const flatIterations = 20
/** A constraint is met within this share of its limit. */
const feasibleExcess = 0.001
/** By then the step is under a thirtieth of the first, and a shorter one would not help. */
const [mostRetreats, mostHalvings] = [5, 6]
/** A design that still oscillates after so many iterations of one stage is calmed, by letting the asymptotes close in. */
const calmAfter = 150
const usualClosest = 0.01
export const closestWhenCalm = 0.0005

function largestChange(before: Float64Array, after: Float64Array): number {
  let change = 0
  for (let i = 0; i < after.length; i++) change = Math.max(change, Math.abs(after[i] - before[i]))
  return change
}

export class DesignLoop<Own extends Evaluation> {
  readonly state: LoopState

  constructor(
    private readonly problem: Problem<Own>,
    private readonly plan: Plan,
    resumed?: LoopState,
  ) {
    this.state = resumed ?? {
      iteration: 0,
      variables: problem.start(),
      stage: 0,
      objectives: [],
      change: 1,
      moveLimit: plan.moveLimit,
      retreats: 0,
      halvings: 0,
      memory: {},
    }
  }

  /** Calls `accept` with each design that it keeps, and yields after each step, when `state` can be saved. */
  *run(accept: (evaluation: Own) => void): Generator<void, Ending, void> {
    const { state, problem } = this
    for (;;) {
      const now = problem.evaluate(state.variables, state.stage)
      if (!now) {
        if (!state.accepted || state.retreats === mostRetreats) return { reason: 'breakdown' }
        this.retreat()
        continue
      }
      if (this.undoesWreck(now)) continue
      state.accepted = { variables: state.variables, stage: state.stage }
      state.objectives.push(now.objective.value)
      state.firstValues ??= now.constraints.map(({ value }) => value)
      accept(now)
      const ending = this.ending(now)
      if (ending) return ending
      this.advance(now)
      yield
    }
  }

  private get isLastStage(): boolean {
    return this.state.stage === this.problem.stageLengths.length - 1
  }

  private get resolution(): number {
    return this.problem.resolution?.(this.state.stage) ?? 1
  }

  /** The step that is allowed, beside the usual one. A slow design is not a settled one. */
  private get pace(): number {
    return Math.min(1, this.state.moveLimit / this.plan.usualMoveLimit)
  }

  /** A step that goes as far as it may has not settled, whatever the tolerance. */
  private get changeTolerance(): number {
    return Math.min(this.pace * this.plan.changeTolerance, this.state.moveLimit / 2)
  }

  private ending(now: Own): Ending | undefined {
    const { state, plan } = this
    if (plan.maxIterations === 0) return { reason: 'start-only' }
    const responses = [...now.constraints, now.objective]
    if (state.iteration === 0 && !responses.some((response) => response.gradient().some(Boolean)))
      return { reason: 'no-gradient' }
    const capped =
      state.iteration >= plan.maxIterations ? { reason: 'out-of-iterations' as const } : undefined
    return this.convergence(now) ?? capped
  }

  private convergence({ constraints, scale }: Own): Ending | undefined {
    const { change, objectives } = this.state
    const isFeasible = constraints.every((constraint) => excess(constraint) <= feasibleExcess)
    if (!this.isLastStage || !isFeasible || objectives.length < 2) return undefined
    if (change <= this.changeTolerance)
      return { reason: 'small-change', change, tolerance: this.changeTolerance }
    const recent = objectives.slice(-flatIterations - 1)
    const spread = (Math.max(...recent) - Math.min(...recent)) / scale
    const tolerance = this.pace * this.plan.objectiveTolerance
    if (recent.length <= flatIterations || spread >= tolerance) return undefined
    return { reason: 'flat-objective', spread, iterations: flatIterations, tolerance }
  }

  /** The constraints with the limits that this step aims for. */
  private eased(constraints: Constraint[]): Constraint[] {
    const { firstValues = [], iteration } = this.state
    return constraints.map((constraint, index) => {
      const { limit, easing = Infinity } = constraint
      return { ...constraint, limit: Math.max(limit, firstValues[index] - easing * (iteration + 1)) }
    })
  }

  private criteriaStep({ objective, constraints }: Own): Float64Array {
    const [{ gradient, valueAt, limit }, ...others] = this.eased(constraints)
    if (!valueAt || others.length > 0)
      throw new Error('The optimality criteria method takes one constraint, which must need no analysis.')
    return optimalityCriteriaStep(this.state.variables, {
      gradient: objective.gradient(),
      volumeGradient: gradient(),
      moveLimit: this.state.moveLimit,
      excess: (variables) => valueAt(variables) - limit,
    })
  }

  private asymptoteStep(now: Own): Float64Array {
    const { problem, plan, state, resolution } = this
    const scaledValues = ({ objective, constraints }: Own) => [
      objective.value / now.scale,
      ...this.eased(constraints).map(excess),
    ]
    const gradients = [
      combination([[1 / now.scale, now.objective.gradient()]]),
      ...this.eased(now.constraints).map(({ limit, gradient }) => combination([[1 / limit, gradient()]])),
    ]
    const responses = scaledValues(now).map((value, index) => ({ value, gradient: gradients[index] }))
    const valuesAt = (variables: Float64Array) => {
      const trial = problem.evaluate(variables, state.stage)
      return trial && scaledValues(trial)
    }
    const [lower, upper] = problem.bounds
    const closest = state.objectives.length > calmAfter ? closestWhenCalm : (plan.closest ?? usualClosest)
    return mmaStep(state.variables, responses, state.memory, {
      lower,
      upper,
      moveLimit: Math.min(state.moveLimit, resolution),
      closest: closest * resolution,
      valuesAt: plan.optimizer === 'gcmma' ? valuesAt : undefined,
    })
  }

  private advance(now: Own): void {
    const { state, problem } = this
    const isByCriteria = this.plan.optimizer === 'oc'
    const next = isByCriteria ? this.criteriaStep(now) : this.asymptoteStep(now)
    if (problem.guard?.isSound(now)) state.soundObjective = now.objective.value
    else if (state.halvings === mostHalvings) state.soundObjective = undefined
    state.halvings = 0
    // MMA's steps are held to the resolution, so they are measured by it too.
    state.change = largestChange(state.variables, next) / (isByCriteria ? 1 : this.resolution)
    state.variables = next
    state.iteration++
    const isStageOver =
      state.change <= this.changeTolerance || state.objectives.length >= problem.stageLengths[state.stage]
    if (this.isLastStage || !isStageOver) return
    state.stage++
    state.objectives = []
  }

  private halveStep(): void {
    const { variables } = this.state.accepted!
    this.state.variables = this.state.variables.map((value, i) => (value + variables[i]) / 2)
  }

  /** Goes halfway back to the last design that could be evaluated, and takes shorter steps from there. */
  private retreat(): void {
    this.halveStep()
    this.state.moveLimit /= 2
    this.state.retreats++
  }

  private undoesWreck(now: Own): boolean {
    const { state } = this
    if (state.soundObjective === undefined || state.halvings === mostHalvings) return false
    if (!this.problem.guard?.isWrecked(now, state.soundObjective)) return false
    this.halveStep()
    state.memory.distances = state.memory.distances?.map((distance) => distance / 2)
    state.halvings++
    return true
  }
}
