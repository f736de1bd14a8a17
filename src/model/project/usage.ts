// Who uses a parameter or a geometry, and renaming them with all their users.
import { isObject, valueAt, withValue, type Json, type JsonObject } from '../core/json'
import { parsePath, type Path } from '../core/problem'
import { constants } from '../formula/evaluate'
import { replaceNames } from '../formula/syntax'
import { geometrySchema } from '../geometry/schema'
import { findKind } from '../kinds'
import { fieldOf, type Field } from '../schema/field'
import { holdsFormulas, leavesOf, type Leaf } from '../schema/walk'
import { sweepSchema } from '../sweep/schema'
import type { ProjectDocument } from './document'
import { resultReferences } from './earlier'
import { isParameterName } from './parameters'
import { resolveProject, studyIdOf, type ResolvedStudy } from './resolve'

/** Every written value, with paths from the top of the file and its owner as the first label. */
function documentLeaves({
  parameters = {},
  geometries = {},
  studies = [],
  sweeps = [],
}: ProjectDocument): Leaf[] {
  return [
    ...Object.entries(parameters).flatMap(([name, value]) => [
      ...leavesOf({ type: 'complex', label: name }, value, ['parameters', name], [`parameter ${name}`]),
    ]),
    ...Object.entries(geometries).flatMap(([name, geometry]) => [
      ...leavesOf(fieldOf(geometrySchema), geometry, ['geometries', name], [`geometry ${name}`]),
    ]),
    ...studies.flatMap((study, index) => {
      const kind = findKind(study.kind)
      return kind
        ? [
            ...leavesOf(
              fieldOf(kind.schema),
              study,
              ['studies', index],
              [`study ${typeof study.title === 'string' && study.title ? study.title : studyIdOf(study)}`],
            ),
          ]
        : []
    }),
    ...sweeps.flatMap((sweep, index) => [
      ...leavesOf(fieldOf(sweepSchema), sweep, ['sweeps', index], [`sweep ${sweep.id}`]),
    ]),
  ]
}

function renamedIn(value: Json, from: string, to: string): Json {
  if (Array.isArray(value)) return value.map((entry) => renamedIn(entry, from, to))
  return typeof value === 'string' ? replaceNames(value, (name) => (name === from ? to : name)) : value
}

function hasVariable(field: Field, name: string): boolean {
  if (field.type === 'list') return hasVariable(field.item, name)
  return field.type === 'formula' && field.variables.includes(name)
}

function leavesMentioning(document: ProjectDocument, name: string): Leaf[] {
  const mentions = (value: Json) => JSON.stringify(renamedIn(value, name, '')) !== JSON.stringify(value)
  return documentLeaves(document).filter(({ field, value }) => holdsFormulas(field) && mentions(value))
}

/** A formula's own variable of that name is not the parameter. */
function leavesUsing(document: ProjectDocument, name: string): Leaf[] {
  return leavesMentioning(document, name).filter(({ field }) => !hasVariable(field, name))
}

/** Why a new parameter, or the parameter `from`, cannot take a name: some formula would change its meaning. */
export function captureFault(document: ProjectDocument, name: string, from?: string): string | undefined {
  if (name === from) return undefined
  const mentions = leavesMentioning(document, name)
  const uses = from === undefined ? [] : leavesUsing(document, from)
  const withVariable = [...mentions, ...uses].find(({ field }) => hasVariable(field, name))
  if (withVariable)
    return `${name} is a variable of the formula in ${withVariable.labels.join(' › ')}. Choose another name.`
  // A new parameter may well be the one that a formula is missing.
  if (mentions.length === 0 || (from === undefined && !constants.has(name))) return undefined
  return `${name} already stands for something else in ${mentions[0].labels.join(' › ')}. Choose another name.`
}

/** The sweeps and studies that vary parameters by name, with the path of that list. */
function variers(document: ProjectDocument, name: string): { path: Path; vary: JsonObject; label: string }[] {
  const lists = [
    ...(document.sweeps ?? []).map((sweep, index) => ({
      path: ['sweeps', index, 'vary'],
      vary: sweep.vary,
      label: `sweep ${sweep.id}`,
    })),
    ...(document.studies ?? []).flatMap((study, index) => {
      const varies = findKind(study.kind)?.varies
      if (!varies) return []
      const path = ['studies', index, ...parsePath(varies)]
      return [{ path, vary: valueAt(document, path), label: `study ${studyIdOf(study)}` }]
    }),
  ]
  return lists.flatMap(({ vary, ...rest }) =>
    isObject(vary) && Object.hasOwn(vary, name) ? [{ ...rest, vary }] : [],
  )
}

/** In words, such as "geometry rods › Shape 1 › Radius". */
export function parameterUsers(document: ProjectDocument, name: string): string[] {
  const users = leavesUsing(document, name).map(({ labels }) => labels.join(' › '))
  return [...users, ...variers(document, name).map(({ label }) => label)]
}

export function geometryUsers(document: ProjectDocument, name: string): string[] {
  const users = resolveProject(document).studies.filter(({ geometries }) =>
    Object.values(geometries).includes(name),
  )
  return users.map(({ title }) => `study ${title}`)
}

/** The plain numbers written in a study and its geometries, any of which could be made a parameter. */
export function studyNumbers(document: ProjectDocument, { index, geometries }: ResolvedStudy) {
  const isOwn = ([part, key]: Path) =>
    part === 'studies'
      ? key === index
      : part === 'geometries' && Object.values(geometries).includes(String(key))
  return documentLeaves(document).flatMap(({ field, value, path, labels }) => {
    if (typeof value !== 'number' || !holdsFormulas(field) || !isOwn(path)) return []
    const key = String(path.findLast((part) => typeof part === 'string'))
    return [{ path, value, name: isParameterName(key) ? key : 'p', label: labels.slice(1).join(', ') }]
  })
}

/** Whether a study depends on a parameter: directly, through its geometry or its start, or through other parameters. */
export function studyUses(
  document: ProjectDocument,
  study: { index: number; geometries: Record<string, string> },
  name: string,
) {
  const { studies = [] } = document
  const chain = new Set([study.index])
  for (const index of chain) {
    for (const { id } of resultReferences(studies[index]))
      chain.add(studies.findIndex((other) => studyIdOf(other) === id))
  }
  const names = new Set([name])
  for (const each of names) {
    for (const { path } of leavesUsing(document, each)) {
      if (path[0] === 'sweeps') continue
      if (path[0] === 'parameters') names.add(String(path[1]))
      else if (
        path[0] === 'studies'
          ? chain.has(Number(path[1]))
          : Object.values(study.geometries).includes(String(path[1]))
      )
        return true
    }
  }
  return false
}

function withKeyRenamed<Value>(
  entries: Record<string, Value> = {},
  from: string,
  to: string,
): Record<string, Value> {
  return Object.fromEntries(Object.entries(entries).map(([key, value]) => [key === from ? to : key, value]))
}

export function renameParameter(document: ProjectDocument, from: string, to: string): ProjectDocument {
  let renamed = document
  for (const { path, value } of leavesUsing(document, from))
    renamed = withValue(renamed, path, renamedIn(value, from, to))
  for (const { path, vary } of variers(document, from))
    renamed = withValue(renamed, path, withKeyRenamed(vary, from, to))
  return { ...renamed, parameters: withKeyRenamed(renamed.parameters, from, to) }
}

export function renameGeometry(document: ProjectDocument, from: string, to: string): ProjectDocument {
  const references = documentLeaves(document).filter(
    ({ field, value }) => field.type === 'geometry' && value === from,
  )
  const renamed = references.reduce((changed, { path }) => withValue(changed, path, to), document)
  return { ...renamed, geometries: withKeyRenamed(renamed.geometries, from, to) }
}

/** A study may leave its geometry unnamed while there is only one. This names it, so that another can be added. */
export function withNamedGeometries(document: ProjectDocument): ProjectDocument {
  let named = document
  for (const { index, geometries } of resolveProject(document).studies) {
    for (const [field, name] of Object.entries(geometries))
      named = withValue(named, ['studies', index, ...parsePath(field)], name)
  }
  return named
}

/** `stem`, or else the first of `stem-2`, `stem-3`… that is not taken. */
export function freeName(stem: string, taken: readonly unknown[], separator = '-'): string {
  let name = stem
  for (let number = 2; taken.includes(name); number++) name = `${stem}${separator}${number}`
  return name
}
