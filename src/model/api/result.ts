import type { Json, JsonObject } from '../core/json'
import type { UnitSystem } from '../core/units'
import type { Outline } from '../geometry/arcs'
import type { Bounds, Figure, Grid, Surface } from './figure'

/** `finished` reached its end time; `capped` ran out of iterations or could not meet its tolerance. */
export type RunStatus = 'converged' | 'finished' | 'capped' | 'cancelled' | 'failed'

export type NumberArray = Float64Array | Float32Array | Int32Array | Uint8Array

/** An array for numpy, in C order. A complex one holds re and im in turn, and `shape` does not count that. */
export interface StoredArray {
  shape: number[]
  data: NumberArray
  complex?: boolean
}

/** A part as it is made. In 2D, closed outlines with the material on their left. */
export type PartShape = { outlines: Outline[] } | { surface: Surface }

/** Something to manufacture: its `shape`, or without one the region of a grid whose values are high. */
export interface Part {
  /** `fieldform export --figure` takes it. The first part is the default. */
  name: string
  bounds: Bounds
  /** One frame, with values from 0 (empty) to 1 (material). The outline is cut to keep their mean. */
  grid: Grid
  /** The depth of a 2D part. */
  thickness?: number
  /** Points that must stay joined by material: a warning is given if a load no longer reaches a support. */
  loads?: number[][]
  supports?: number[][]
  /** The finished part, with its mirror images. */
  shape?: PartShape
  /** Whole sentences, which every export of the part repeats. */
  warnings?: string[]
  /** Set by a cancelled run, which leaves it to the export to build the shape. */
  isUnbuilt?: boolean
}

/** What a solver returns. */
export interface Outcome {
  status: RunStatus
  /** Numbers and small nested lists, under the names that scripts rely on. */
  results: JsonObject
  /** The first is the study's main figure. */
  figures: Figure[]
  /** Each is saved as `NAME.npy`. */
  arrays?: Record<string, StoredArray>
  parts?: Part[]
  /** Whole sentences. A capped run must have one. */
  warnings?: string[]
  /** Why the result can be trusted, as sentences: the stopping rule and what was reached. */
  evidence?: string[]
}

/** The state from which a run can go on and end as an unbroken one would. */
export type Checkpoint = { [key: string]: Json | NumberArray | Checkpoint | Checkpoint[] | undefined }

/** The size of a run, found without allocating for it. */
export interface Estimate {
  unknowns: number
  bytes: number
  seconds: number
  /** The field to lower if the run is too large, such as `cells`. */
  field: string
}

/** What `run.json` holds, beside the figures. */
export interface RunRecord {
  study: string
  kind: string
  /** The user's name for the run. */
  label?: string
  program: string
  /** When it started, in ISO 8601. */
  started: string
  seconds: number
  /** The most memory that the solver process held. */
  peakBytes?: number
  status: RunStatus
  units: UnitSystem
  parameters: JsonObject
  /** The study as the solver saw it: formulas evaluated, defaults filled in, geometries written out. */
  input: JsonObject
  results: JsonObject
  warnings: string[]
  evidence: string[]
  /** Why a run failed. */
  error?: string
}

export interface StoredRun extends RunRecord {
  figures: Figure[]
  arrays: Record<string, StoredArray>
  parts: Part[]
}
