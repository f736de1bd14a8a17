// The package's public types. The build ships this file as it is, so it imports nothing; index.ts is checked against it.

declare global {
  /** Merges with the declaration of Node or the DOM, so that neither is needed. */
  interface AbortSignal {
    readonly aborted: boolean
  }
}

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json }

/** The contents of a `.fieldform` file. `fieldform schema` describes every key. */
export interface Project {
  $schema?: string
  /** Always "fieldform". */
  format: string
  version?: number
  title?: string
  notes?: string
  units?: string
  /** Numbers or formulas. */
  parameters?: Record<string, number | string>
  geometries?: Record<string, Record<string, unknown>>
  studies?: Record<string, unknown>[]
  sweeps?: Record<string, unknown>[]
}

/** The path of a project file, or a project itself. */
export type ProjectSource = string | Project

export interface Problem {
  /** Its path in the project, such as `studies[0].loads[1].force`, or the flag of an option, such as `--set`. */
  field: string
  /** What the window calls that field. */
  label?: string
  problem: string
  remedy: string
  value?: unknown
}

/** What every function throws for bad input. */
export class InputError extends Error {
  constructor(problems: Problem | Problem[])
  readonly problems: Problem[]
}

export interface ProjectOptions {
  /** Other values for the project's parameters: numbers or formulas. */
  set?: Record<string, number | string>
  /** The folder of results. By default, `NAME.results` beside a file, and memory for a project object. */
  out?: string
}

export interface CheckOptions extends Pick<ProjectOptions, 'set'> {
  /** Study ids. By default, all. */
  study?: string | string[]
}

export interface StudyEstimate {
  study: string
  kind: string
  unknowns: number
  bytes: number
  seconds: number
}

export interface CheckResult {
  studies: StudyEstimate[]
}

export interface Progress {
  study: string
  /** From 0 to 1, if it can be told. */
  fraction?: number
  message: string
}

export interface ControlOptions {
  /** An error that it throws stops the work, and the call rejects with it. */
  onProgress?(progress: Progress): void
  /**
   * Cancels: the solver finishes its step, and the call resolves with the last state as a `cancelled` run. If it is
   * aborted before the call, the call rejects with its reason.
   */
  signal?: AbortSignal
  /** The same without waiting for the step, so that only the last preview and checkpoint are kept. */
  stopSignal?: AbortSignal
}

/** `finished` reached its end time. `capped` did not converge, and has a warning. `failed` has an `error`. */
export type RunStatus = 'converged' | 'finished' | 'capped' | 'cancelled' | 'failed'

/** The reference of each study kind lists its results. A complex number is `[re, im]`. */
export type Results = Record<string, Json>

export interface Run<Values = Results> {
  study: string
  kind: string
  status: RunStatus
  /** Where it is saved. A run that is kept in memory has none. */
  folder?: string
  /** The solver's wall time, meshing included. */
  seconds: number
  peakBytes?: number
  error?: string
  warnings: string[]
  results: Values
}

export interface RunOptions<Values = Results> extends ProjectOptions, ControlOptions {
  /** Study ids. By default, all. */
  study?: string | string[]
  /** By default, one for each core, up to 8. */
  threads?: number
  /** Go on from the checkpoint of a run that was stopped. */
  resume?: boolean
  /** Called as each study ends. */
  onRun?(run: Run<Values>): void
}

export interface RunResult<Values = Results> {
  runs: Run<Values>[]
}

export interface SweepRange {
  from: number | string
  to: number | string
  count: number | string
  spacing?: 'even' | 'log'
}

/** These are passed to sbatch. */
export interface SlurmOptions {
  partition?: string
  account?: string
  /** For each point. */
  time?: string
  /** For each point. By default, from the estimate. */
  memory?: string
}

export interface SweepOptions extends ProjectOptions, ControlOptions, SlurmOptions {
  /** Needed if the project has several. */
  study?: string
  /** The values of each parameter. Every combination is a point. */
  vary?: Record<string, SweepRange | (number | string)[]>
  /** The id of a sweep in the project, or with `vary` the name for a new one. */
  sweep?: string
  /** Plot the error against the first parameter, and fit its order. */
  convergence?: boolean
  /** Points at a time. By default, one for each core. */
  jobs?: number
  /** For each point. By default, 1. */
  threads?: number
  /** Submit the points as a Slurm job array. */
  slurm?: boolean
}

export interface SweepRun<Values = Results> extends Run<Values> {
  parameters: Record<string, number>
}

export interface SweepResult<Values = Results> {
  sweep: string
  runs: SweepRun<Values>[]
}

/** A project stands for its newest current results. What `run` or `sweep` returned stands for itself. */
export type ResultSource = ProjectSource | RunResult<unknown> | SweepResult<unknown> | Run<unknown>

export interface ExportOptions extends ProjectOptions {
  /** The format follows the extension: png, svg, gif, csv, npy, vtu, vti, stl, 3mf, dxf, inp or zip. */
  to: string
  /** Needed if there are several. */
  study?: string
  /** The figure, array or part. By default, the first that suits the format. */
  figure?: string
  /** In pixels. */
  width?: number
  height?: number
  /** The frame of an animation, from 0. By default, the last. */
  frame?: number
  /** With `band` and `k`, names a mode of a band study, whose figures are `mode`, `intensity` and `mode-energy`. */
  polarization?: string
  /** From 1, among the bands that were computed. */
  band?: number
  /** A point of the Brillouin zone, such as `M` or `Gamma`, or reduced coordinates. */
  k?: string | [number, number]
  /** Takes the mode or field that a click at this point of a figure would open. */
  click?: { figure: string; at: [number, number] }
  /** Leave out axes, legend and colour bar. */
  bare?: boolean
  /** For SVG: the part's outline at true scale, in place of a figure. */
  outline?: boolean
  /** The sides about which to mirror a half model. */
  mirror?: ('left' | 'right' | 'bottom' | 'top' | 'back' | 'front')[]
  /** Copies of a crystal's cell along each lattice vector. */
  tile?: [number, number]
  /** The depth of an extruded part. */
  thickness?: number
  /** The id of a sweep, whose figures are taken in place of a study's. */
  sweep?: string
  /** The name of a run's folder, in place of the newest current one. */
  run?: string
  /** Take a result whose input has changed since. */
  allowStale?: boolean
}

export interface ReportOptions extends ProjectOptions {
  /** Ends in .html or .pdf. */
  to: string
  /** Study ids. By default, all that have a result. */
  study?: string | string[]
  /** Names of figures. By default, all. */
  figure?: string | string[]
}

export interface WrittenFile {
  /** Absolute. */
  path: string
  /** What was written, such as a part's volume. */
  notes: string[]
  warnings: string[]
}

/** In C order, shaped (ny, nx) or (nz, ny, nx), with row 0 at the bottom. */
export interface ResultArray {
  shape: number[]
  data: Float64Array | Float32Array | Int32Array | Uint8Array
  /** `data` holds re and im in turn, which `shape` does not count. */
  complex?: boolean
}

export interface Example {
  name: string
  title: string
  notes: string
  kind: string
  /** Roughly how long it runs. */
  seconds?: number
}

/** Checks a project, and estimates the memory and time of its studies. */
export function check(project: ProjectSource, options?: CheckOptions): Promise<CheckResult>

/** Runs studies, one after the other. A run that fails is returned with that status, not thrown. */
export function run<Values = Results>(
  project: ProjectSource,
  options?: RunOptions<Values>,
): Promise<RunResult<Values>>

/** Runs a study over ranges of parameters. Only missing or stale points are computed. The project is not changed. */
export function sweep<Values = Results>(
  project: ProjectSource,
  options?: SweepOptions,
): Promise<SweepResult<Values>>

/** The arrays of a run, by name. */
export function readArrays(run: Run<unknown>): Promise<Record<string, ResultArray>>

/** Writes a figure, its data, a part, or the project with its results as a zip. */
export function exportResult(source: ResultSource, options: ExportOptions): Promise<WrittenFile>

/** Writes a report as HTML or PDF. */
export function report(source: ResultSource, options: ReportOptions): Promise<WrittenFile>

/** Lists the examples. */
export function examples(): Example[]
/** A new copy of an example's project. */
export function examples(name: string): Project
