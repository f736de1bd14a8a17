import { join } from 'node:path'
import { forkSolvers, type StartSolver } from '@/workspace/running/solver-process'

export interface Installation {
  startSolver: StartSolver
  /** The folder of the built window. */
  windowFolder: string
  /** The built command itself, which cluster jobs run. */
  commandPath: string
}

/** `folder` holds the built entry points. */
export function installedIn(folder: string, { isSilent = false } = {}): Installation {
  return {
    startSolver: forkSolvers(join(folder, 'solver.js'), { isSilent }),
    windowFolder: join(folder, '../renderer'),
    commandPath: join(folder, 'cli.js'),
  }
}
