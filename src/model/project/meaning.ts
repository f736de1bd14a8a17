// A study's input without its spelling: the names that the user chose, the layout of formulas, the order of keys.
import { isObject, valueAt, withValue, type Json, type JsonObject } from '../core/json'
import { parsePath } from '../core/problem'
import { parseFormula, type Expression } from '../formula/syntax'
import { findKind } from '../kinds'
import type { StudyKind } from '../kinds/study-kind'
import { fieldOf } from '../schema/field'
import { leavesOf } from '../schema/walk'
import type { Earlier } from './earlier'
import { completedInput, type Varied } from './varied'

/** An expression in prefix form, which has no spaces or brackets to differ in. */
function prefixForm(expression: Expression, rename: (name: string) => string): string {
  if (expression.type === 'number') return String(expression.value)
  if (expression.type === 'name') return rename(expression.name)
  return `${expression.name}(${expression.operands.map((operand) => prefixForm(operand, rename)).join()})`
}

function plainFormula(value: Json | undefined, rename = (name: string) => name): Json | undefined {
  if (Array.isArray(value)) return value.map((entry) => plainFormula(entry, rename)!)
  try {
    return typeof value === 'string' ? prefixForm(parseFormula(value), rename) : value
  } catch {
    // With the parameters' values written in, a formula may be longer than one that can be typed.
    return value
  }
}

/** The varied parameters by their position, and the others in the order in which formulas use them. */
function withNumberedParameters(input: JsonObject, varies: string, { parameters, formulas }: Varied) {
  const ranges = valueAt(input, parsePath(varies)) as JsonObject
  const names = Object.keys(ranges)
  function rename(name: string): string {
    if (!Object.hasOwn(parameters, name)) return name
    if (!names.includes(name)) names.push(name)
    return `#${names.indexOf(name)}`
  }
  const plain = Object.entries(formulas).map(([path, formula]) => [path, plainFormula(formula, rename)])
  const values: (Json | undefined)[] = []
  for (const name of names) values.push(plainFormula(parameters[name], rename))
  return {
    ...withValue(input, parsePath(varies), Object.values(ranges)),
    varied: [plain, values],
  } as JsonObject
}

/** Text with the keys in order, and each place's shape by its position. */
function textOf(value: unknown, shapeNames: unknown[]): string {
  return JSON.stringify(value, (key, entry: unknown) => {
    if (key === 'on' && shapeNames.includes(entry)) return shapeNames.indexOf(entry)
    return isObject(entry)
      ? Object.fromEntries(Object.entries(entry).sort(([a], [b]) => (a < b ? -1 : 1)))
      : entry
  })
}

function describe(kind: StudyKind, saved: JsonObject): string {
  const input = completedInput(kind, saved)
  if (!input) return JSON.stringify(saved)
  let plain = input
  const shapeNames: unknown[] = []
  for (const { field, value, path } of leavesOf(fieldOf(kind.schema), input)) {
    let item = field
    while (item.type === 'list') item = item.item
    if (item.type === 'formula') plain = withValue(plain, path, plainFormula(value))
    if (field.type !== 'geometry') continue
    const shapes = (valueAt(value, ['shapes']) ?? []) as JsonObject[]
    shapeNames.push(...shapes.map(({ name }) => name ?? null))
    plain = withValue(
      plain,
      [...path, 'shapes'],
      shapes.map(({ name, ...shape }) => shape),
    )
  }
  if (kind.varies && input.varied) plain = withNumberedParameters(plain, kind.varies, input.varied as Varied)
  const earlier = Object.entries((input.earlier ?? {}) as Earlier).map(([id, study]) => {
    const own = findKind(study.kind)
    return [id, study.kind, own ? meaningOf(own, study.input) : study.input]
  })
  return textOf({ ...plain, ...kind.plainSpelling?.(input), earlier }, shapeNames)
}

const known = new WeakMap<JsonObject, string>()

/** Equal for two inputs of a kind that pose the same problem. Keys that an input lacks take their defaults. */
export function meaningOf(kind: StudyKind, input: JsonObject): string {
  if (!known.has(input)) known.set(input, describe(kind, input))
  return known.get(input)!
}
