import { quote } from '../core/format'
import { valueAt, type JsonObject } from '../core/json'
import { formatPath, InputError, isWithin, parsePath, type Path, type Problem } from '../core/problem'
import { suggest } from '../core/suggest'
import type { UnitSystem } from '../core/units'
import type { Scope } from '../formula/evaluate'
import { FormulaError } from '../formula/syntax'
import { checkGeometry } from '../geometry/check'
import { geometrySchema, type Geometry } from '../geometry/schema'
import { findKind, kinds } from '../kinds'
import type { StudyKind } from '../kinds/study-kind'
import { choice, group, number, text } from '../schema/builders'
import { fieldOf, type GeometryType } from '../schema/field'
import { labelProblem } from '../schema/labels'
import { resolve } from '../schema/resolve'
import type { ProjectDocument } from './document'
import { findEarlier } from './earlier'
import { resolveParameters } from './parameters'
import { findVaried } from './varied'

const notes = text({ label: 'Notes', multiline: true, help: 'Free text, which goes into reports.' })

export const headingSchema = group(
  { label: 'Project' },
  {
    title: text({ label: 'Title' }).default('Untitled'),
    units: choice(
      {
        label: 'Units',
        help: 'The system that all plain numbers are in. A number may also carry its own unit, as in "2 kN".',
      },
      {
        none: 'None',
        'mm-N-MPa': 'mm, N, MPa',
        SI: 'SI: m, N, Pa',
        'µm-µN-MPa': { label: 'µm, µN, MPa', aliases: ['um-uN-MPa'] },
      },
    ).default('none'),
    notes: notes.default(''),
  },
)

export const studyHeadingSchema = group(
  { label: 'Study' },
  { title: text({ label: 'Title' }).optional(), notes: notes.optional() },
)

export interface ResolvedStudy {
  id: string
  /** Its position in the file. */
  index: number
  title: string
  notes: string
  kind?: StudyKind
  /** What the solver gets. Present only if the study can run. */
  input?: JsonObject
  /** The same, if each field is right on its own: enough to draw it. */
  draft?: JsonObject
  /** The name of the geometry in each of its geometry fields. */
  geometries: Record<string, string>
  /** Its own problems and those of its geometries, with paths from the top of the file. */
  problems: Problem[]
}

export interface ResolvedProject {
  title: string
  notes: string
  units: UnitSystem
  scope: Scope
  /** Those whose fields are each right on their own. */
  geometries: Map<string, Geometry>
  studies: ResolvedStudy[]
  problems: Problem[]
  /** Those outside the geometries and studies, which stop every run. */
  generalProblems: Problem[]
}

function under(parent: Path, problem: Problem): Problem {
  const separator = problem.field === '' || problem.field.startsWith('[') ? '' : '.'
  return { ...problem, field: formatPath(parent) + separator + problem.field }
}

function locateInGeometry(name: string, geometry: unknown, problem: Problem): Problem {
  const labelled = labelProblem(`Geometry ${quote(name)}`, fieldOf(geometrySchema), geometry, problem)
  return under(['geometries', name], labelled)
}

/** Gives a problem that was found in a study's `settings` its path in the file, and its label in the form. */
export function locateProblem(study: ResolvedStudy, problem: Problem, settings = study.draft): Problem {
  for (const [field, name] of Object.entries(study.geometries)) {
    if (problem.field === field || !isWithin(problem.field, field)) continue
    const within = { ...problem, field: problem.field.slice(field.length + 1) }
    return locateInGeometry(name, valueAt(settings, parsePath(field)), within)
  }
  const title = study.title.trim() ? quote(study.title) : study.index + 1
  const schema = fieldOf(study.kind?.schema ?? studyHeadingSchema)
  return under(['studies', study.index], labelProblem(`Study ${title}`, schema, settings, problem))
}

/** A study's id, or its kind's name if it has none. */
export function studyIdOf(study: JsonObject): string {
  const id = study.id ?? study.kind
  return typeof id === 'string' || typeof id === 'number' ? String(id) : ''
}

function chooseGeometry(document: ProjectDocument, name: unknown, type: GeometryType): string {
  const all = Object.entries(document.geometries ?? {})
  const fitting = all
    .filter(([, geometry]) => String(geometry.type).toLowerCase() === type)
    .map(([key]) => key)
  if (name === undefined && fitting.length === 1) return fitting[0]
  const named = all.find(([key]) => key === name)
  const other = type === 'cell' ? 'domain' : 'cell'
  if (named && String(named[1].type).toLowerCase() !== other) return named[0]
  const remedy = fitting.length
    ? suggest(String(name ?? ''), fitting, `${type}s`)
    : `Add a geometry of type "${type}".`
  if (name === undefined) throw new FormulaError('No geometry is named.', remedy)
  throw new FormulaError(
    named ? `${quote(name)} is a ${other}, not a ${type}.` : `There is no geometry ${quote(name)}.`,
    remedy,
  )
}

/** A fault in it is reported with its geometry. */
function latticeConstantIn(geometry: JsonObject | undefined, scope: Scope): number | undefined {
  if (geometry?.latticeConstant === undefined) return undefined
  return resolve(number({ label: 'Lattice constant', unit: 'nanometre' }), geometry.latticeConstant, {
    scope,
  }).value
}

/** That of the cell which a study names, or of the project's only cell. */
function studyLatticeConstant({ geometries = {} }: ProjectDocument, name: unknown, scope: Scope) {
  const cells = Object.entries(geometries).filter(([, { type }]) => String(type).toLowerCase() === 'cell')
  return latticeConstantIn(cells.find(([key]) => name === undefined || key === name)?.[1], scope)
}

function resolveStudy(document: ProjectDocument, index: number, project: ResolvedProject): ResolvedStudy {
  const written = document.studies![index]
  const { id: writtenId, kind: kindName, title, notes, ...settings } = written
  const id = studyIdOf(written)
  const kind = findKind(kindName)
  const heading = resolve(studyHeadingSchema, { title, notes }, project)
  const own = heading.problems
  const study: ResolvedStudy = {
    id,
    index,
    kind,
    title: heading.value?.title || id,
    notes: heading.value?.notes ?? '',
    geometries: {},
    problems: [],
  }
  if (id.trim() === '' || project.studies.some((other) => other.id === id)) {
    const problem = id.trim()
      ? `Two studies have the id ${quote(id)}.`
      : `The id cannot be ${quote(writtenId)}.`
    own.push({ field: 'id', problem, remedy: 'Give each study a name of its own.' })
  }
  if (!kind) {
    const remedy = suggest(
      typeof kindName === 'string' ? kindName : '',
      kinds.map(({ name }) => name),
      'kinds',
    )
    own.push({ field: 'kind', problem: `There is no study kind ${quote(kindName)}.`, remedy })
    return { ...study, problems: own.map((problem) => locateProblem(study, problem)) }
  }

  function findGeometry(name: unknown, type: GeometryType, path: Path): Geometry | undefined {
    const chosen = chooseGeometry(document, name, type)
    study.geometries[formatPath(path)] = chosen
    return project.geometries.get(chosen)
  }
  const latticeConstant = studyLatticeConstant(document, settings.geometry, project.scope)
  const { value, problems } = resolve(kind.schema, settings, { ...project, latticeConstant, findGeometry })
  const geometryPaths = Object.values(study.geometries).map((name) => formatPath(['geometries', name]))
  const inherited = project.problems.filter(({ field }) =>
    geometryPaths.some((path) => isWithin(field, path)),
  )
  // A geometry with faults is missing from the input, and is reported where it is defined.
  own.push(...problems.filter(({ field }) => !Object.hasOwn(study.geometries, field)))
  if (value && inherited.length === 0) own.push(...(kind.check?.(value) ?? []))
  study.draft = value as JsonObject | undefined
  if (study.draft && kind.varies && inherited.length === 0) {
    const asked = { input: study.draft, varies: kind.varies, geometries: study.geometries }
    const { varied, problems: faults } = findVaried(document, project.scope, asked)
    own.push(...faults)
    if (varied) study.draft = { ...study.draft, varied }
  }
  if (study.draft && kind.follows) {
    const { earlier, problems: faults } = findEarlier(study.draft, kind.follows, project.studies)
    own.push(...faults)
    if (earlier) study.draft = { ...study.draft, earlier }
  }
  study.problems = [
    ...inherited,
    ...own.map((problem) => locateProblem(study, problem, study.draft ?? settings)),
  ]
  study.input = study.problems.length ? undefined : study.draft
  return study
}

/** Evaluates and checks a whole project. A fault stops only what depends on it. */
export function resolveProject(document: ProjectDocument): ResolvedProject {
  const { format, version, parameters = {}, geometries = {}, studies = [], sweeps, ...rest } = document
  const { $schema, title, units, notes, ...unknown } = rest
  const heading = resolve(headingSchema, { title, units, notes }, { scope: new Map() })
  const { scope, problems: parameterProblems } = resolveParameters(parameters, heading.value?.units)
  const keys = ['title', 'units', 'notes', 'parameters', 'geometries', 'studies', 'sweeps']
  const unknownKeys = Object.keys(unknown).map((key) => ({
    field: formatPath([key]),
    problem: `The key ${quote(key)} is unknown.`,
    remedy: suggest(key, keys, 'keys'),
  }))
  const generalProblems = [...unknownKeys, ...heading.problems, ...parameterProblems]
  const project: ResolvedProject = {
    ...(heading.value ?? headingSchema.parse({})),
    scope,
    geometries: new Map(),
    studies: [],
    problems: [...generalProblems],
    generalProblems,
  }
  for (const [name, written] of Object.entries(geometries)) {
    const { value, problems } = resolve(geometrySchema, written, {
      ...project,
      latticeConstant: latticeConstantIn(written, scope),
    })
    if (value) project.geometries.set(name, value)
    const faults = value ? checkGeometry(value) : problems
    project.problems.push(...faults.map((problem) => locateInGeometry(name, written, problem)))
  }
  for (const index of studies.keys()) project.studies.push(resolveStudy(document, index, project))
  project.problems = [
    ...new Set([...project.problems, ...project.studies.flatMap((study) => study.problems)]),
  ]
  return project
}

export type RunnableStudy = ResolvedStudy & { kind: StudyKind; input: JsonObject }

export function findStudy(project: ResolvedProject, id: string): ResolvedStudy {
  const study = project.studies.find((candidate) => candidate.id === id)
  if (study) return study
  const remedy = suggest(
    id,
    project.studies.map((candidate) => candidate.id),
    'studies',
  )
  throw new InputError({ field: 'studies', problem: `There is no study ${quote(id)}.`, remedy })
}

/** The study with this id, or an `InputError` with all that keeps it from running. */
export function runnableStudy(project: ResolvedProject, id: string): RunnableStudy {
  const study = findStudy(project, id)
  const problems = [...project.generalProblems, ...study.problems]
  if (problems.length) throw new InputError(problems)
  return study as RunnableStudy
}
