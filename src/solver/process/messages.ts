import type { Figure } from '@/model/api/figure'
import type { Checkpoint, Estimate, Outcome } from '@/model/api/result'
import type { JsonObject } from '@/model/core/json'
import type { Problem } from '@/model/core/problem'
import type { Inspection, InspectionRequest, SolveOptions } from '../solver'

export interface Job {
  kind: string
  input: JsonObject
}

export interface RunJob extends Job, SolveOptions {
  threads: number
  previews: boolean
}

export type Question = Job &
  ({ type: 'check' } | ({ type: 'inspect'; inspection: string } & InspectionRequest))

export type ToSolver = ({ type: 'run' } & RunJob) | { type: 'cancel' } | Question

export interface Checked {
  estimate: Estimate
  /** The names of the inspections that the kind answers. */
  inspections: string[]
}

/** Only `done` means that a run succeeded: a process that ends without it has crashed. */
export type FromSolver =
  | { type: 'progress'; fraction?: number; message: string; figures?: Figure[] }
  | { type: 'checkpoint'; checkpoint: Checkpoint }
  | { type: 'done'; outcome: Outcome; seconds: number; peakBytes: number }
  | { type: 'answer'; answer: Checked | Inspection }
  | { type: 'refused'; problems: Problem[] }
  | { type: 'failed'; error: string }
