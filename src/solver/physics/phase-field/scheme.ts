import type { Memory } from './memory'

export interface StepReport {
  /** The length of the step, for all fields or for each. */
  steps: number[]
  /** Steps that were thrown away, with the momentum. */
  restarts?: number
  /** The highest energy of the window. */
  ceiling?: number
  innerSteps?: number
  /** The energy falls without end along the step, which was not taken. */
  isUnbounded?: boolean
}

/** A way to lower a crystal's energy. A step updates every field once. */
export interface Scheme {
  step(): StepReport
  memory?: Memory
  /** True if its steps do without the gradient, so that a residual costs further transforms. */
  sparesGradient?: boolean
}
