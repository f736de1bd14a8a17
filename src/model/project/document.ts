import { quote } from '../core/format'
import { formatJson, isObject, type Json, type JsonObject } from '../core/json'
import { limits } from '../core/limits'
import { InputError } from '../core/problem'
import { syntaxFault } from './json-syntax'

export const formatVersion = 1

/** A project as the user wrote it: formulas unevaluated, defaults left out, perhaps with faults. */
export interface ProjectDocument extends JsonObject {
  format: 'fieldform'
  version: number
  parameters?: JsonObject
  geometries?: Record<string, JsonObject>
  studies?: JsonObject[]
  sweeps?: JsonObject[]
}

export function emptyProject(): ProjectDocument {
  return { format: 'fieldform', version: formatVersion, title: 'Untitled', geometries: {}, studies: [] }
}

/** `migrations[n - 1]` turns a project of format version n into one of version n + 1. */
const migrations: ((project: JsonObject) => JsonObject)[] = []

function refuse(field: string, problem: string, remedy: string): never {
  throw new InputError({ field, problem, remedy })
}

function checkNesting(value: Json | undefined, depth: number): void {
  if (typeof value !== 'object' || value === null) return
  if (depth > limits.nesting)
    refuse('', `The file nests more than ${limits.nesting} levels deep.`, 'Open a Fieldform project.')
  for (const entry of Object.values(value)) checkNesting(entry, depth + 1)
}

/** Checks the outline that editing relies on, and brings an older format up to date. The rest may have faults. */
export function toDocument(value: unknown): ProjectDocument {
  if (!isObject(value) || String(value.format).toLowerCase() !== 'fieldform') {
    refuse(
      'format',
      'This is not a Fieldform project.',
      'A project starts with { "format": "fieldform", "version": 1.',
    )
  }
  checkNesting(value, 1)
  const { version = formatVersion } = value
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1) {
    refuse('version', `The format version cannot be ${quote(version)}.`, `Enter ${formatVersion}.`)
  }
  if (version > formatVersion) {
    const problem = `This project has format version ${version}, and this Fieldform reads up to ${formatVersion}.`
    refuse('version', problem, 'Open it with a newer Fieldform. The file is untouched.')
  }
  const project = migrations.slice(version - 1).reduce((older, migrate) => migrate(older), value)
  const { parameters = {}, geometries = {}, studies = [], sweeps = [] } = project
  if (!isObject(parameters)) refuse('parameters', 'This must be an object.', 'Write it as { "r": 0.2 }.')
  if (!isObject(geometries) || !Object.values(geometries).every(isObject)) {
    refuse(
      'geometries',
      'This must be an object of named geometries.',
      'Write it as { "name": { "type": … } }.',
    )
  }
  if (!Array.isArray(studies) || !studies.every(isObject)) {
    refuse('studies', 'This must be a list of studies.', 'Write it as [{ "id": …, "kind": … }].')
  }
  if (!Array.isArray(sweeps) || !sweeps.every(isObject)) {
    refuse('sweeps', 'This must be a list of sweeps.', 'Write it as [{ "id": …, "study": …, "vary": … }].')
  }
  return { ...project, format: 'fieldform', version: formatVersion } as ProjectDocument
}

export function parseProject(text: string): ProjectDocument {
  const fault = syntaxFault(text)
  if (fault) throw new InputError(fault)
  return toDocument(JSON.parse(text))
}

export function formatProject(project: ProjectDocument): string {
  const { $schema, format, version, title, notes, units, parameters, geometries, studies } = project
  const first = { $schema, format, version, title, notes, units, parameters, geometries, studies }
  return `${formatJson({ ...first, ...project })}\n`
}
