import type { StartSolver } from '@/workspace/running/solver-process'

export interface Installation {
  startSolver: StartSolver
  /** The folder of the built window. */
  windowFolder: string
  /** The built command itself, which cluster jobs run. */
  commandPath: string
}
