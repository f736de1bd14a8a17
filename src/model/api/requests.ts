// What the window may ask of the workspace, and what it hears back. Every request is checked against its schema.
import { z } from 'zod'
import { isObject, type JsonObject } from '../core/json'
import type { Problem } from '../core/problem'
import { toDocument, type ProjectDocument } from '../project/document'
import type { CommandName } from './commands'
import { exportFormats, exportOptionsSchema, type Side } from './export-options'
import type { Figure } from './figure'
import { readOptionsSchema, type Imported } from './imported'
import type { Estimate, RunRecord, RunStatus } from './result'

const text = z.string().max(4096)
const object = z.custom<JsonObject>(isObject)
const document = z.custom<ProjectDocument>(isObject).transform(toDocument)
/** The id of an open project. */
const project = z.string().regex(/^[0-9a-f]{16}$/)
const cluster = z.strictObject({ partition: text, account: text, time: text, memory: text }).partial()
const question = { inspection: text, query: object }
/** A run's name, or a sweep's id. */
const source = z.union([z.strictObject({ run: text }), z.strictObject({ sweep: text })])

export type ClusterSettings = z.output<typeof cluster>
export type ResultSource = z.output<typeof source>

export const requestSchemas = {
  start: z.strictObject({}),
  browse: z.strictObject({ folder: text }),
  choosePath: z.strictObject({ purpose: z.enum(['open', 'save']), name: text }),
  example: z.strictObject({ name: text }),
  create: z.strictObject({ document }),
  open: z.strictObject({ path: text }),
  recover: z.strictObject({ project }),
  autosave: z.strictObject({ project, document, isChanged: z.boolean(), wizard: document.optional() }),
  save: z.strictObject({ project, document, path: text.optional(), overwrite: z.boolean().optional() }),
  close: z.strictObject({ project }),
  quit: z.strictObject({}),
  showInFolder: z.strictObject({ path: text }),
  results: z.strictObject({ project, document }),
  readRun: z.strictObject({ project, run: text }),
  labelRun: z.strictObject({ project, run: text, label: text }),
  duplicateRun: z.strictObject({ project, run: text }),
  deleteRun: z.strictObject({ project, run: text }),
  run: z.strictObject({
    project,
    document,
    study: text,
    resume: z.boolean().optional(),
    label: text.optional(),
  }),
  sweep: z.strictObject({
    project,
    document,
    sweep: text,
    jobs: z.number().int().min(1).max(256),
    cluster: cluster.optional(),
  }),
  readSweep: z.strictObject({ project, document, sweep: text }),
  cancel: z.strictObject({ job: z.number(), now: z.boolean().optional() }),
  check: z.strictObject({ document, study: text }),
  inspect: z.strictObject({ document, study: text, ...question }),
  inspectRun: z.strictObject({ project, run: text, ...question }),
  export: z.strictObject({
    project,
    document,
    source,
    format: z.enum(exportFormats),
    options: exportOptionsSchema,
    preview: z.boolean().optional(),
  }),
  report: z.strictObject({
    project,
    document,
    items: z.array(z.strictObject({ source, figures: z.array(text).optional() })).max(200),
    format: z.enum(['html', 'pdf']),
    preview: z.boolean().optional(),
  }),
  pack: z.strictObject({ project, document }),
  /** A drawing's bytes in base 64, and its reader's options. */
  readDrawing: z.strictObject({ name: text, data: z.string(), options: readOptionsSchema }),
}

export type RequestName = keyof typeof requestSchemas
export type Request<Name extends RequestName> = z.output<(typeof requestSchemas)[Name]>

export interface Example {
  name: string
  title: string
  notes: string
  kind: string
  seconds?: number
}

export interface StartPage {
  version: string
  cores: number
  hasSlurm: boolean
  examples: Example[]
  recents: string[]
  /** Unsaved work that can be recovered. */
  drafts: { project: string; title: string; path?: string; time: string }[]
}

export interface OpenedProject {
  project: string
  document: ProjectDocument
  /** The project as the wizard had it, if that was open. */
  wizard?: ProjectDocument
  path?: string
  isChanged: boolean
}

export type NamedRecord = RunRecord & { name: string }
export interface PartSummary {
  name: string
  dimension: number
  /** The sides in which the run has mirrored it already. */
  mirrored: Side[]
  /** Whether it can be written as a finite element deck. */
  hasDeck: boolean
}

export type ShownRun = NamedRecord & {
  figures: Figure[]
  arrays: string[]
  parts: PartSummary[]
}

export interface ShownSweep {
  summary: string
  figures: Figure[]
  /** The names of the figures that a report shows by default. */
  main: string[]
  /** Joined to a point's name, it gives that point's run. */
  prefix: string
  points: { name: string; status?: RunStatus; error?: string }[]
}

export interface Answer {
  figures: Figure[]
  warnings?: string[]
}

/** A file that the desktop has written to `path`, or that the browser gets as `data`. With neither, it was cancelled. */
export interface Delivery {
  name: string
  notes: string[]
  path?: string
  data?: Uint8Array
}

export interface JobState {
  id: number
  project: string
  study: string
  sweep?: string
  state: 'queued' | 'running' | 'cancelling' | 'ended'
  message: string
  fraction?: number
  figures?: Figure[]
  /** Once it has ended: the name of its run, or why there is none. */
  run?: string
  problems?: Problem[]
}

/** A question that a newer one has replaced is answered with null. */
export interface Replies {
  start: StartPage
  browse: { root: string; folder: string; entries: { name: string; isFolder: boolean }[] }
  choosePath: string | null
  example: ProjectDocument
  create: OpenedProject
  open: OpenedProject
  recover: OpenedProject
  autosave: void
  save: { path: string; conflict?: 'changed' | 'exists'; note?: string }
  close: void
  quit: void
  showInFolder: void
  results: {
    runs: NamedRecord[]
    damaged: string[]
    resumable: string[]
    hasCheckpoints: boolean
    /** Results are filed under these, or may be, so no new study or sweep takes one. */
    usedIds: string[]
    jobs: JobState[]
  }
  readRun: ShownRun
  labelRun: void
  duplicateRun: string
  deleteRun: void
  run: number
  sweep: number
  readSweep: ShownSweep
  cancel: void
  check: { estimate: Estimate; inspections: string[] } | null
  inspect: Answer | null
  inspectRun: Answer | null
  export: Delivery
  report: Delivery
  pack: Delivery
  readDrawing: Imported
}

/** Errors travel as data: one that is thrown across processes loses its fields. */
export type Reply = { value: unknown } | { problems: Problem[] }

export type WorkspaceEvent =
  | { type: 'job'; job: JobState }
  | { type: 'command'; command: CommandName | 'saveAndQuit' }
  | { type: 'open'; path: string }

/** Over HTTP, each page names itself in this header, so that a project is open in one tab at a time. */
export const windowHeader = 'fieldform-window'

/** What a host gives the window. */
export interface Bridge {
  request(name: string, payload: unknown): Promise<Reply>
  onEvent(listener: (event: WorkspaceEvent) => void): void
  /** Opens a project that was dropped on the window. Only the desktop can learn where such a file lies. */
  openDropped?(file: File): void
}

/** Styles are inline because the controls write their own. Nothing is loaded from anywhere else. */
export const contentSecurityPolicy = [
  "default-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ')
