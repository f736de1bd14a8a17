// For studies that vary project parameters themselves: their geometries as a function of those parameters.
import { quote } from '../core/format'
import { isObject, valueAt, withValue, type Json, type JsonObject } from '../core/json'
import { formatPath, isWithin, parsePath, type Path, type Problem } from '../core/problem'
import { suggest } from '../core/suggest'
import type { Scope } from '../formula/evaluate'
import { namesIn, parseFormula, splitMeasured } from '../formula/syntax'
import { checkGeometry } from '../geometry/check'
import { geometrySchema, type Geometry } from '../geometry/schema'
import { findKind } from '../kinds'
import type { StudyKind } from '../kinds/study-kind'
import { fieldOf } from '../schema/field'
import { resolve } from '../schema/resolve'
import { holdsFormulas, leavesOf } from '../schema/walk'
import type { ProjectDocument } from './document'
import type { Earlier } from './earlier'
import { resolveParameters } from './parameters'

/** What a study's input holds under `varied`. It names nothing that the study does not depend on. */
export type Varied = {
  /** The varied ones and the constants as numbers, and those that follow from the varied ones as formulas. */
  parameters: JsonObject
  /** Each formula that depends on a varied parameter, by its path in the input. */
  formulas: Record<string, string>
}

function textsIn(value: Json, path: Path): [string, string][] {
  if (Array.isArray(value)) return value.flatMap((entry, index) => textsIn(entry, [...path, index]))
  return typeof value === 'string' ? [[formatPath(path), value]] : []
}

/** The study and its geometries must be free of faults. The problems' paths start at the study. */
export function findVaried(
  { parameters: written = {}, geometries = {} }: ProjectDocument,
  scope: Scope,
  study: { input: JsonObject; varies: string; geometries: Record<string, string> },
): { varied?: Varied; problems: Problem[] } {
  const record = valueAt(study.input, parsePath(study.varies))
  if (!isObject(record)) return { problems: [] }
  const isVaried = (name: string) => Object.hasOwn(record, name)
  const namesOf = (formula: unknown) =>
    splitMeasured(String(formula))
      ? []
      : namesIn(parseFormula(String(formula))).filter((name) => scope.has(name))
  const known = new Map<string, boolean>()
  function changes(name: string): boolean {
    if (!known.has(name)) known.set(name, isVaried(name) || namesOf(written[name]).some(changes))
    return known.get(name)!
  }
  const formulas = Object.entries(study.geometries)
    .flatMap(([field, name]) => [...leavesOf(fieldOf(geometrySchema), geometries[name], parsePath(field))])
    .flatMap(({ field, value, path }) => (holdsFormulas(field) ? textsIn(value, path) : []))
    .filter(([, formula]) => namesOf(formula).some(changes))
  const parameters = new Map<string, Json>()
  const needed = new Set(formulas.flatMap(([, formula]) => namesOf(formula)))
  for (const name of needed) {
    const [re, im] = scope.get(name)!
    const follows = changes(name) && !isVaried(name)
    parameters.set(name, follows ? written[name]! : im === 0 ? re : `${re} + ${im}*i`)
    if (follows) for (const other of namesOf(written[name])) needed.add(other)
  }
  const problems = Object.keys(record).flatMap((name): Problem[] => {
    const field = formatPath([...parsePath(study.varies), name])
    if (!Object.hasOwn(written, name)) {
      const remedy = suggest(name, Object.keys(written), 'parameters')
      return [{ field, problem: `The project has no parameter ${quote(name)}.`, remedy }]
    }
    if (typeof parameters.get(name) === 'number' || !scope.has(name)) return []
    if (needed.has(name))
      return [{ field, problem: `The parameter ${quote(name)} is complex.`, remedy: 'Give it a real value.' }]
    const problem = `The study's geometry does not use the parameter ${quote(name)}.`
    return [{ field, problem, remedy: `Write ${name} in one of its fields, or vary another.` }]
  })
  return {
    varied: { parameters: Object.fromEntries(parameters), formulas: Object.fromEntries(formulas) },
    problems,
  }
}

/** The input with the formulas that depend on the varied parameters written back in. */
export function withFormulas<Input>(input: Input, { formulas }: Varied): Input {
  return Object.entries(formulas).reduce(
    (changed, [path, formula]) => withValue(changed, parsePath(path), formula),
    input,
  )
}

/** The geometry in a study's `field` for other values of the varied parameters, or undefined if it is faulty. */
export function geometryAt(
  input: { varied?: Varied },
  field: string,
  values: Record<string, number>,
): Geometry | undefined {
  const { parameters = {}, formulas = {} } = input.varied ?? {}
  const own = Object.entries(formulas).filter(([path]) => isWithin(path, field))
  const written = withFormulas(input, { parameters, formulas: Object.fromEntries(own) })
  const { scope } = resolveParameters({ ...parameters, ...values })
  const { value } = resolve(geometrySchema, valueAt(written, parsePath(field)), { scope })
  return value && checkGeometry(value).length === 0 ? value : undefined
}

/** A saved input with the defaults of keys added since, or undefined if it no longer fits its kind. */
export function completedInput(kind: StudyKind, input: JsonObject): JsonObject | undefined {
  const { varied, earlier, ...settings } = input
  const parsed = kind.schema.safeParse(settings)
  if (!parsed.success) return undefined
  const before = Object.entries((earlier ?? {}) as Earlier).map(([id, study]) => {
    const own = findKind(study.kind)
    return [id, { ...study, input: (own && completedInput(own, study.input)) ?? study.input }]
  })
  return {
    ...(parsed.data as JsonObject),
    ...(varied && { varied }),
    ...(earlier && { earlier: Object.fromEntries(before) }),
  }
}
