// What the design loop is given: minimize f(x) within bounds, under named constraints gᵢ(x) ≤ limitᵢ.

/** A function at the present variables. Its gradient is found only if a step is taken from there. */
export interface Objective {
  value: number
  gradient(): Float64Array
}

export interface Constraint extends Objective {
  name: string
  /** Above zero. */
  limit: number
  /** If the start lies above the limit, the steps aim for a limit that falls by this much in each iteration. */
  easing?: number
  /** Its value at other variables, with no analysis. The optimality criteria method needs it. */
  valueAt?(variables: Float64Array): number
}

export interface Evaluation {
  objective: Objective
  /** The objective's typical size, above zero. */
  scale: number
  constraints: Constraint[]
}

/** For a problem in which one step can lose what no gradient leads back to. Such a step is halved. */
export interface Guard {
  isSound(now: Evaluation): boolean
  /** `soundObjective` is that of the last sound design. */
  isWrecked(now: Evaluation, soundObjective: number): boolean
}

/** Continuation goes through stages from 0. The last is the problem itself. */
export interface Variables {
  bounds: [number, number]
  start(): Float64Array
  /** The most iterations of each stage. */
  stageLengths: number[]
  /** The change of a variable that turns void into solid at a stage, where that is far less than its range. */
  resolution?(stage: number): number
}

export interface Problem<Own extends Evaluation> extends Variables {
  /** Nothing is returned for a design that cannot be analysed. The loop then steps back. */
  evaluate(variables: Float64Array, stage: number): Own | undefined
  guard?: Guard
}

export interface Plan {
  optimizer: 'oc' | 'mma' | 'gcmma'
  moveLimit: number
  /** The move limit for which the tolerances are meant. Under a smaller one they shrink in proportion. */
  usualMoveLimit: number
  /** How near MMA's asymptotes may come, if not as usual. */
  closest?: number
  maxIterations: number
  /** A stage ends when no variable changes by more than this… */
  changeTolerance: number
  /** …and the last also when the objective has varied by less than this share over some iterations. */
  objectiveTolerance: number
}

/** By how much a constraint exceeds its limit, as a share of it. It is met at or below 0. */
export const excess = ({ value, limit }: Pick<Constraint, 'value' | 'limit'>) => value / limit - 1
