import type { z } from 'zod'
import { quote } from '../core/format'
import { isObject, valueAt } from '../core/json'
import { formatPath, isWithin, type Path, type Problem } from '../core/problem'
import { suggest } from '../core/suggest'
import { evaluate, evaluateReal, type Scope } from '../formula/evaluate'
import { evaluateMeasured, type Measuring } from '../formula/measured'
import { substituteParameters } from '../formula/substitute'
import { FormulaError } from '../formula/syntax'
import { chosenAlternative, chosenOption, expectationOf, matchOption } from './expectation'
import { fieldOf, type Field, type FieldOf, type GeometryType } from './field'

export interface Surroundings extends Measuring {
  scope: Scope
  /** The values stand for parameters, so they may have any unit. */
  takesAnyUnit?: boolean
  /** Gives the geometry that a field names. It throws a `FormulaError` if there is none. */
  findGeometry?: (name: unknown, type: GeometryType, path: Path) => unknown
}

export interface Resolved<Value> {
  /** Present only if there are no problems. */
  value?: Value
  /** With paths that start at the resolved value. */
  problems: Problem[]
}

function withUnitOf({ unit }: Field, inner: Field): Field {
  return unit && !inner.unit ? { ...inner, unit } : inner
}

/** Turns what a user wrote into what the schema checks: formulas evaluated, words in their own spelling. */
class Reader {
  readonly problems: Problem[] = []
  readonly fields = new Map<string, Field>()

  constructor(private readonly surroundings: Surroundings) {}

  read(field: Field, value: unknown, path: Path): unknown {
    // Long lists of plain numbers are the bulk of a large file; their entries are looked up by the list.
    if (field.type !== 'number' || typeof path.at(-1) !== 'number') this.fields.set(formatPath(path), field)
    if (value === undefined && field.type !== 'geometry') return undefined
    try {
      return this.convert(field, value, path)
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error
      this.report(path, error.message, error.remedy)
      return undefined
    }
  }

  private report(path: Path, problem: string, remedy: string): void {
    this.problems.push({ field: formatPath(path), problem, remedy })
  }

  private convert(field: Field, value: unknown, path: Path): unknown {
    const { scope, findGeometry } = this.surroundings
    switch (field.type) {
      case 'number':
        return typeof value === 'string' ? (this.measure(field, value) ?? evaluateReal(value, scope)) : value
      case 'complex': {
        const number =
          typeof value === 'string' ? (this.measure(field, value) ?? evaluate(value, scope)) : value
        return Array.isArray(number) && number.length === 2 && number[1] === 0 ? number[0] : number
      }
      case 'formula':
        if (typeof value !== 'string' && typeof value !== 'number') return value
        return substituteParameters(
          String((field.unit && this.measure(field, String(value))) ?? value),
          field.variables,
          scope,
          field.complex,
        )
      case 'choice':
        if (typeof value !== 'string') return value
        return (
          matchOption(field.options, value) ??
          this.refuseWord(
            value,
            field.options.map((option) => option.value),
          )
        )
      case 'list':
        if (!Array.isArray(value) || value.length > field.maxLength) return value
        return value.map((entry, index) => this.read(withUnitOf(field, field.item), entry, [...path, index]))
      case 'group':
        return isObject(value) ? this.readGroup(field, value, path) : value
      case 'variant':
        return this.readVariant(field, value, path)
      case 'either': {
        const alternative = chosenAlternative(field, value)
        return alternative ? this.convert(withUnitOf(field, alternative), value, path) : value
      }
      case 'record':
        if (!isObject(value)) return value
        return Object.fromEntries(
          Object.keys(value).map((key) => [key, this.read(field.item, value[key], [...path, key])]),
        )
      case 'geometry':
        return value === undefined && field.optional
          ? undefined
          : findGeometry?.(value, field.geometryType, path)
      default:
        return value
    }
  }

  private measure({ unit }: Field, text: string): number | undefined {
    return evaluateMeasured(text, this.surroundings.takesAnyUnit ? 'any' : unit, this.surroundings)
  }

  private refuseWord(word: string, known: string[]): never {
    throw new FormulaError(`${quote(word)} is not one of the choices.`, suggest(word, known, 'choices'))
  }

  private readGroup({ fields }: FieldOf<'group'>, value: object, path: Path): object {
    for (const key of Object.keys(value)) {
      if (Object.hasOwn(fields, key) || valueAt(value, [key]) === undefined) continue
      this.report(
        [...path, key],
        `The key ${quote(key)} is unknown.`,
        suggest(key, Object.keys(fields), 'keys'),
      )
    }
    const entries = Object.keys(fields).map((key) => [
      key,
      this.read(fields[key], valueAt(value, [key]), [...path, key]),
    ])
    return Object.fromEntries(entries.filter(([, entry]) => entry !== undefined))
  }

  /** A bare word stands for the option of that name with its defaults. */
  private readVariant(field: FieldOf<'variant'>, value: unknown, path: Path): unknown {
    if (!isObject(value) && typeof value !== 'string') return value
    const { [field.tag]: tag, ...rest } = isObject(value) ? value : { [field.tag]: value }
    const name = chosenOption(field, value)
    if (name) return { [field.tag]: name, ...this.readGroup(field.options[name], rest, path) }
    const problem = tag === undefined ? 'This is missing.' : `${quote(tag)} is not one of the choices.`
    const word = typeof tag === 'string' ? tag : ''
    this.report([...path, field.tag], problem, suggest(word, Object.keys(field.options), 'choices'))
    return undefined
  }
}

function problemOf(issue: z.core.$ZodIssue, input: unknown, fields: Map<string, Field>): Problem {
  let path = issue.path as Path
  while (path.length > 0 && !fields.has(formatPath(path))) path = path.slice(0, -1)
  const field = fields.get(formatPath(path))!
  const value = valueAt(input, path)
  const problem =
    value === undefined ? `${field.label} is missing.` : `${field.label} cannot be ${quote(value)}.`
  return { field: formatPath(path), value, problem, remedy: `Enter ${expectationOf(field)}.` }
}

/** Evaluates, checks and completes what a user wrote for a schema. */
export function resolve<Value>(
  schema: z.ZodType<Value>,
  written: unknown,
  surroundings: Surroundings,
): Resolved<Value> {
  const reader = new Reader(surroundings)
  const input = reader.read(fieldOf(schema), written, [])
  const parsed = schema.safeParse(input)
  const problems = reader.problems.slice(0, 50)
  for (const issue of parsed.error?.issues.slice(0, 50) ?? []) {
    const problem = problemOf(issue, input, reader.fields)
    const overlaps = ({ field }: Problem) => isWithin(field, problem.field) || isWithin(problem.field, field)
    if (!problems.some(overlaps)) problems.push(problem)
  }
  return { value: problems.length ? undefined : parsed.data, problems }
}
