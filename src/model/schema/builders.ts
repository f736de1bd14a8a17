// Each builder makes a zod schema for the resolved value, and describes it. In the file, any number may be a
// formula. Add `.default(value)`, `.prefault(input)` or `.optional()` to a field that may be left out.
import { z } from 'zod'
import './jitless'
import { limits } from '../core/limits'
import { described, fieldOf, type Caption, type FieldOf, type Option, type Range } from './field'

export function number(options: Caption & Range) {
  let schema = z.number()
  if (options.integer) schema = schema.int()
  if (options.min !== undefined) schema = schema.gte(options.min)
  if (options.max !== undefined) schema = schema.lte(options.max)
  if (options.above !== undefined) schema = schema.gt(options.above)
  if (options.below !== undefined) schema = schema.lt(options.below)
  return described(schema, { type: 'number', ...options })
}

export function integer(options: Caption & Range) {
  return number({ ...options, integer: true })
}

/** A number that may be complex. It resolves to a plain number if real, and else to `[re, im]`. */
export function complexNumber(caption: Caption) {
  return described(z.union([z.number(), z.tuple([z.number(), z.number()])]), { type: 'complex', ...caption })
}

/** A number or a formula in `variables`. It resolves to text for `compileReal` or `compileComplex`. */
export function formula(options: Caption & { variables: readonly string[]; complex?: boolean }) {
  return described(z.string(), { type: 'formula', complex: false, ...options })
}

export function text(options: Caption & { multiline?: boolean }) {
  return described(z.string(), { type: 'text', ...options })
}

export function flag(caption: Caption) {
  return described(z.boolean(), { type: 'flag', ...caption })
}

/** One of some words. `labels` gives each its name in the window, or its name and other spellings. */
export function choice<const Value extends string>(
  caption: Caption,
  labels: Record<Value, string | Omit<Option, 'value'>>,
) {
  const values = Object.keys(labels) as [Value, ...Value[]]
  const options = values.map((value) => {
    const entry: string | Omit<Option, 'value'> = labels[value]
    return typeof entry === 'string' ? { value, label: entry } : { value, ...entry }
  })
  return described(z.enum(values), { type: 'choice', options, ...caption })
}

interface Length {
  minLength?: number
  maxLength?: number
  /** The names of the entries of a short list, such as x, y and z. */
  entries?: string[]
}

export function list<Item extends z.ZodType>(item: Item, options: Caption & Length) {
  const { minLength = 0, maxLength = limits.listLength } = options
  const schema = z.array(item).min(minLength).max(maxLength)
  return described(schema, { type: 'list', item: fieldOf(item), ...options, minLength, maxLength })
}

/** Two numbers: x and y, unless `entries` names them otherwise. */
export function pair({ entries = ['x', 'y'], ...options }: Caption & Range & Pick<Length, 'entries'>) {
  const item = number({ ...options, example: undefined, presets: undefined })
  const field = { ...options, item: fieldOf(item), minLength: 2, maxLength: 2, entries }
  return described(z.tuple([item, item]), { type: 'list', ...field })
}

/** Two or three numbers, one for each axis. */
export function vector({ entries = ['x', 'y', 'z'], ...options }: Caption & Range & Length) {
  const item = number({ ...options, example: undefined, presets: undefined })
  return list(item, { minLength: 2, maxLength: 3, ...options, entries })
}

type Shape = Record<string, z.ZodType>

export function group<Fields extends Shape>(caption: Caption, shape: Fields) {
  const fields = Object.fromEntries(Object.entries(shape).map(([key, schema]) => [key, fieldOf(schema)]))
  return described(z.strictObject(shape), { type: 'group', fields, ...caption })
}

type Tagged<
  Tag extends string,
  Options extends Record<string, z.ZodType>,
  Side extends 'input' | 'output',
> = {
  [Name in keyof Options & string]: Record<Tag, Name> & Fields<Options[Name]['_zod'][Side]>
}[keyof Options & string]
/** zod types an empty group as a record of nothing, which would forbid the tag. */
type Fields<Value> = string extends keyof Value ? unknown : Value

/**
 * One of several groups, chosen by the key `tag`: `variant('name', caption, { density: group(…) })` reads
 * `{ "name": "density", … }`. With a `defaultOption` the tag may be left out.
 */
export function variant<const Tag extends string, Options extends Record<string, z.ZodObject>>(
  tag: Tag,
  caption: Caption & { defaultOption?: keyof Options & string },
  groups: Options,
) {
  const entries = Object.entries(groups)
  const [first, ...others] = entries.map(([name, schema]) =>
    z.strictObject({ [tag]: z.literal(name), ...schema.shape }),
  )
  const options = Object.fromEntries(
    entries.map(([name, schema]) => [name, fieldOf(schema) as FieldOf<'group'>]),
  )
  const schema = z.discriminatedUnion(tag, [first, ...others]) as z.ZodType
  return described(schema as z.ZodType<Tagged<Tag, Options, 'output'>, Tagged<Tag, Options, 'input'>>, {
    type: 'variant',
    tag,
    options,
    ...caption,
  })
}

/** Alternatives that differ in form, such as a word or a matrix, or a number or a range. */
export function either<const Options extends [z.ZodType, ...z.ZodType[]]>(
  caption: Caption,
  options: Options,
) {
  return described(z.union(options), { type: 'either', options: options.map(fieldOf), ...caption })
}

/** Values under names that the user chooses, or picks among the project's parameters. */
export function record<Item extends z.ZodType>(item: Item, caption: Caption & { namesParameters?: boolean }) {
  return described(z.record(z.string(), item), { type: 'record', item: fieldOf(item), ...caption })
}
