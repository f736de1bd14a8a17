import type { Figure } from '@/model/api/figure'
import type { FromSolver } from '@/solver/process/messages'
import type { ResultStore } from '../results/store'
import type { StartSolver } from './solver-process'

export interface RunProgress {
  fraction?: number
  message: string
  figures?: Figure[]
}

export interface Cancellation {
  /** The solver ends its step, however long that takes, and hands over its last state. */
  signal: AbortSignal
  /** The solver is ended at once. Its last preview and checkpoint remain. */
  stopSignal: AbortSignal
}

export interface RunOptions extends Partial<Cancellation> {
  startSolver: StartSolver
  threads?: number
  previews?: boolean
  resume?: boolean
  /** The run's name in the store. By default, the study's next number. */
  name?: string
  label?: string
  /** Where to look for the results that the study starts from, and last where to save them. By default, its own store. */
  earlierStores?: ResultStore[]
  onProgress?(progress: RunProgress): void
}

/** The last message of a run. */
export type Ending = Extract<FromSolver, { type: 'done' | 'refused' | 'failed' }>
