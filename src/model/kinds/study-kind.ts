import type { z } from 'zod'
import type { Marker } from '../api/figure'
import type { JsonObject } from '../core/json'
import type { Problem } from '../core/problem'
import type { Quantity, UnitSystem } from '../core/units'
import type { Place } from '../geometry/place'
import type { Cell, Domain, Point } from '../geometry/schema'
import type { SampledPath, Zone } from '../geometry/zone'

export const families = ['Topology', 'Photonics', 'Waves and heat', 'Crystals'] as const

export interface ResultCaption {
  label: string
  unit?: Quantity
  help?: string
  /** Shown at the top of the window's result, the terminal's summary and the report. */
  headline?: boolean
  /** The paths of results that take its place in the headline, where a run has one of them. */
  supersededBy?: string[]
  digits?: number
  /** The path of the result that estimates its error. No digit below that error's first is shown. */
  error?: { path: string; isRelative?: boolean }
  /** The value is `[re, im]`, or a list of such. */
  complex?: boolean
}

/** A starting point in the wizard. Its study's `geometry` is filled in. */
export interface Template {
  title: string
  description: string
  units?: UnitSystem
  parameters?: JsonObject
  geometry?: JsonObject
  /** Further geometries, which the study names itself. */
  geometries?: Record<string, JsonObject>
  study: JsonObject
}

export interface WizardStep {
  title: string
  help: string
  /** Paths into the study, such as `method.radius`, or into its geometry, such as `geometry.size`. */
  fields: string[]
}

/** Lets the user put an entry of the study on the drawing, by clicking a point or dragging along an edge. */
export interface PlacementTool {
  label: string
  marker: Marker['type']
  /** The study's key: a list, which gains an entry, or a single entry, which is replaced. */
  field: string
  /** What it does, for its button. */
  help?: string
  /** Makes the entry for a place on a hole, edge or face. With this, they light up and can be clicked. */
  attach?(at: Place, domain: Domain): JsonObject
  /** The entry for a place. When its marker is dragged, `previous` is the entry as written, to be moved. */
  create(at: Place, size: number[], previous?: JsonObject): JsonObject | number[]
}

/** A choice that sets several keys of the written study at once. */
export interface StudySwitch {
  label: string
  help: string
  /** The wizard shows it in the step that has this field, and in its review. */
  beside: string
  isOn(written: JsonObject): boolean
  turn(written: JsonObject, isOn: boolean): JsonObject
}

/** A change to the written study that a run's results suggest. */
export interface Remedy {
  label: string
  apply(written: JsonObject): JsonObject
}

/** A cell that a study builds from copies of its drawing. */
export interface BuiltCell {
  cell: Cell
  /** The middle of the parallelogram that holds whole copies. */
  centre: Point
}

/** A study kind as the model knows it. Forms, checks, wizards, the reference and reports derive from this. */
export interface StudyKind<Input = unknown> {
  /** The value of `kind` in the file, and the name of its folders here and under `solver/studies`. */
  name: string
  title: string
  family: (typeof families)[number]
  /** Its position within the family. */
  order: number
  /** The user's question that it answers. */
  question: string
  /** The textbook's terms that fit all its studies. The gallery's search finds them, and the reference lists them. */
  keywords?: string[]
  /** The example that leads the gallery and gives the kind its picture. Without it, the quickest does. */
  cover?: string
  /** A `group` of the study's keys, other than `id`, `kind`, `title` and `notes`. */
  schema: z.ZodType<Input>
  /** Whether every key that has a dimension names its `unit`, so that a project can be converted to other units. */
  hasUnits?: boolean
  /** Faults that involve several fields. It runs at every keystroke, so it must be quick. */
  check?(input: Input): Problem[]
  /**
   * For a study that varies project parameters itself: the path of its `record` keyed by their names. Its input
   * then has `varied` too, from which `geometryAt` gives its geometries at other values.
   */
  varies?: string
  /** The kinds from whose results a study may start. Its input then has `earlier` too: see `project/earlier.ts`. */
  follows?: string[]
  /** For keys in which the same problem can be written in several ways: one of those ways. Staleness goes by it. */
  plainSpelling?(input: Input): JsonObject
  /** Every result by its dotted path, such as `sharp.compliance`. */
  results: Record<string, ResultCaption>
  /** The governing equations for the report, in TeX on one line each: scripts, but no stacked fractions. */
  equations?: string[]
  /** For the report: a paragraph on the method chosen, and its papers by author and title. */
  describeMethod(input: Input): { summary: string; citations: string[] }
  /** What the legend calls the part of a domain that no shape covers, if not "Design". */
  groundLabel?: string
  /** What is solved, if that is not the drawing itself. Pictures, reports and exports show it. */
  supercell?(input: Input): BuiltCell | undefined
  /** For a kind whose `path.points`, or else its list `k`, are wave vectors: what the zone picker shows. */
  zonePath?(input: Input): ZonePath
  /** Its `live` picture stands beside the drawing of any cell. */
  previewsCells?: boolean
  /** The supports, loads and ports to draw on the geometry. */
  markers?(input: Input): Marker[]
  /** Rigid motions that the supports leave free, to show on the drawing. */
  freeMotions?(input: Input): FreeMotion[]
  placementTools?: PlacementTool[]
  switches?: StudySwitch[]
  /** Offered beside the warnings of a run whose input is still the study's. */
  remedies?(results: JsonObject): Remedy[]
  /** Without these, the wizard starts from the kind's examples. */
  templates?: Template[]
  /** Without these, the wizard's steps follow from the schema. */
  steps?: WizardStep[]
  /** The study's keys that shape its mesh, shown in the mesh editor. */
  meshFields?: string[]
  /** For the convergence check: the keys to change in the written study for a finer run. */
  refine?(input: Input): JsonObject
}

export interface ZonePath {
  zone: Zone
  /** As it is computed. */
  path: SampledPath
  /** The corners that the study gives, if it does. */
  corners?: (string | Point)[]
  /** A list of wave vectors is computed in place of any path. */
  list?: Point[]
}

export type FreeMotion = { label: string } & ({ slide: number[] } | { turnAbout: number[] })

export function defineKind<Input>(kind: StudyKind<Input>): StudyKind<Input> {
  return kind
}
