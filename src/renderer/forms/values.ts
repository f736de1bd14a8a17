import { inject, provide, type InjectionKey } from 'vue'
import { isObject, type Json, type JsonObject } from '@/model/core/json'
import type { Path } from '@/model/core/problem'
import { normalizeFormula } from '@/model/formula/syntax'
import type { Field, FieldOf } from '@/model/schema/field'

/** What every control of a form is given, and what it tells its parent. */
export interface ControlProps<Type extends Field['type'] = Field['type']> {
  field: FieldOf<Type>
  /** With `string` first, Vue does not take an empty text for true. */
  value?: string | Json
  path: Path
  /** What a screen reader calls it. */
  name: string
}
export type ControlEvents = { update: [value: Json | undefined, gesture?: unknown] }

const dimensionKey: InjectionKey<() => number> = Symbol('dimension')
/** Whether the drawing that the forms below belong to is 2D or 3D. */
export const provideDimension = (dimension: () => number): void => provide(dimensionKey, dimension)
export const useDimension = (): (() => number) => inject(dimensionKey, () => 2)

/** A plain number becomes one, with a decimal comma or a Unicode minus too. Anything else stays a formula. */
export function typedValue(text: string): number | string {
  try {
    const plain = normalizeFormula(text)
    return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) && Number.isFinite(Number(plain))
      ? Number(plain)
      : text
  } catch {
    return text
  }
}

export function valueAsText(value: Json | undefined): string {
  if (Array.isArray(value) && value.length === 2) return `${value[0]} + ${value[1]}*i`
  return typeof value === 'object' ? JSON.stringify(value) : String(value ?? '')
}

export const isTyped = ({ type }: Field): boolean => ['number', 'complex', 'formula', 'text'].includes(type)

/** A point or range on each axis, which has a control of its own. */
export const isPlace = (field: Field): boolean =>
  field.type === 'group' &&
  /^(on,face,)?x,y,z$/.test(Object.keys(field.fields).join()) &&
  field.fields.x.type === 'either'

export const isFlagOrNumber = (field: Field): boolean =>
  field.type === 'either' && field.options.map(({ type }) => type).join() === 'flag,number'

/** Of alternatives for 2D and 3D, the one for this drawing. */
export const alternativeIn = (field: Field, dimension: number): Field | undefined =>
  field.type === 'either' ? field.options.find(({ label }) => label === `In ${dimension}D`) : undefined

/** What a field holds when it is added. */
export function initialValue(field: Field, dimension: number): Json {
  const own = alternativeIn(field, dimension)
  if (own) return initialValue(own, dimension)
  const given = field.example ?? field.default
  const isVector = field.type === 'list' && field.minLength === 2 && field.maxLength === 3
  // A force or a direction stays in its plane, where a size needs a depth.
  if (isVector && Array.isArray(given))
    return [...given, 'above' in field.item ? given.at(-1)! : 0].slice(0, dimension)
  if (field.type === 'group' && isObject(given)) {
    const fitted = ([key, example]: [string, Json | undefined]) => [
      key,
      initialValue({ ...field.fields[key], example }, dimension),
    ]
    return Object.fromEntries(Object.entries(given).map(fitted)) as JsonObject
  }
  if (given !== undefined) return given
  switch (field.type) {
    case 'number':
      return Math.min(
        field.min ?? (field.above === undefined ? 0 : field.above + 1),
        field.max ?? Infinity,
        (field.below ?? Infinity) - 0.5,
      )
    case 'complex':
    case 'formula':
      return 0
    case 'text':
    case 'geometry':
      return ''
    case 'flag':
      return true
    case 'choice':
      return field.options[0].value
    case 'list':
      return Array.from({ length: isVector ? dimension : Math.max(1, field.minLength) }, () =>
        initialValue(field.item, dimension),
      )
    case 'group': {
      const needed = Object.entries(field.fields).filter(([, child]) => !child.optional)
      return Object.fromEntries(needed.map(([key, child]) => [key, initialValue(child, dimension)]))
    }
    case 'variant':
      return switchedOption(field, undefined, field.defaultOption ?? Object.keys(field.options)[0], dimension)
    case 'either':
      return initialValue(field.options[0], dimension)
    case 'record':
      return {}
  }
}

/** A variant's value under another option. Keys that mean the same there are kept. */
export function switchedOption(
  field: FieldOf<'variant'>,
  value: Json | undefined,
  option: string,
  dimension: number,
): JsonObject {
  const { fields } = field.options[option]
  const before = isObject(value)
    ? field.options[String(value[field.tag] ?? field.defaultOption)]?.fields
    : undefined
  const isShared = (key: string) =>
    Object.hasOwn(fields, key) && JSON.stringify(fields[key]) === JSON.stringify(before?.[key])
  const kept = Object.entries(isObject(value) ? value : {}).filter(([key]) => isShared(key))
  return {
    [field.tag]: option,
    ...(initialValue(field.options[option], dimension) as JsonObject),
    ...Object.fromEntries(kept),
  }
}

/** Splits at semicolons if there are any, and else at the commas outside brackets. */
export function splitList(text: string): string[] {
  const parts = text.includes(';') ? text.split(';') : text.split(/,(?![^(]*\))/)
  return parts.map((part) => part.trim()).filter(Boolean)
}
