// A field as JSON Schema (draft 7). It describes what a user writes, not what a solver gets: a number may be a formula.
import type { JsonObject } from '../core/json'
import type { Field, FieldOf } from './field'

function sentences(...parts: (string | undefined)[]): string | undefined {
  return parts.filter(Boolean).join(' ') || undefined
}

/** What the keywords cannot say, for an editor's tooltip. */
function hint(field: Field): string | undefined {
  if (field.type === 'formula') return `A number, or a formula in ${field.variables.join(', ')}.`
  if (field.type === 'geometry') return `The name of a ${field.geometryType} geometry.`
  if (field.type !== 'choice') return undefined
  return `${field.options.map(({ value, label }) => `"${value}": ${label}`).join('; ')}.`
}

/** `others` are keys that the group's owner reads, such as a variant's tag. */
export function groupJsonSchema(
  { label, help, fields }: FieldOf<'group'>,
  others: JsonObject = {},
): JsonObject {
  const entries = Object.entries(fields)
  // A geometry need not be named if only one fits.
  const required = entries.filter(([, field]) => !field.optional && field.type !== 'geometry')
  return {
    title: label,
    description: help,
    type: 'object',
    properties: {
      ...others,
      ...Object.fromEntries(entries.map(([key, field]) => [key, toJsonSchema(field)])),
    },
    required: required.length > 0 ? required.map(([key]) => key) : undefined,
    additionalProperties: false,
  }
}

/** An object whose key `tag` chooses its schema. With `if` and `then`, an editor offers only that option's keys. */
export function taggedJsonSchema(
  tag: string,
  options: Record<string, JsonObject>,
  defaultOption?: string,
): JsonObject {
  const labels = Object.entries(options).map(([name, { title }]) => `"${name}": ${title}`)
  const choice = { description: `${labels.join('; ')}.`, enum: Object.keys(options), default: defaultOption }
  return {
    type: 'object',
    properties: { [tag]: choice },
    required: defaultOption ? undefined : [tag],
    allOf: Object.entries(options).map(([name, schema]) => ({
      if: { properties: { [tag]: { const: name } }, required: name === defaultOption ? undefined : [tag] },
      then: schema,
    })),
  }
}

/** A bare word stands for the option of that name, if all its keys have defaults. */
function variantKeywords({ tag, options, defaultOption }: FieldOf<'variant'>): JsonObject {
  const groups = Object.entries(options).map(
    ([name, group]) => [name, groupJsonSchema(group, { [tag]: {} })] as const,
  )
  const object = taggedJsonSchema(tag, Object.fromEntries(groups), defaultOption)
  const words = groups.filter(([, { required }]) => !required).map(([name]) => name)
  return words.length > 0 ? { if: { type: 'string' }, then: { enum: words }, else: object } : object
}

function keywords(field: Field): JsonObject {
  switch (field.type) {
    case 'number':
      return {
        type: [field.integer ? 'integer' : 'number', 'string'],
        minimum: field.min,
        maximum: field.max,
        exclusiveMinimum: field.above,
        exclusiveMaximum: field.below,
      }
    case 'complex':
      return { type: ['number', 'string', 'array'], items: { type: 'number' }, minItems: 2, maxItems: 2 }
    case 'formula':
      return { type: ['number', 'string'] }
    case 'text':
    case 'geometry':
      return { type: 'string' }
    case 'flag':
      return { type: 'boolean' }
    case 'choice':
      return { enum: [...new Set(field.options.flatMap(({ value, aliases = [] }) => [value, ...aliases]))] }
    case 'list':
      return {
        type: 'array',
        items: toJsonSchema(field.item),
        minItems: field.minLength,
        maxItems: field.maxLength,
      }
    case 'group':
      return groupJsonSchema(field)
    case 'variant':
      return variantKeywords(field)
    case 'either':
      return { anyOf: field.options.map(toJsonSchema) }
    case 'record':
      return { type: 'object', additionalProperties: toJsonSchema(field.item) }
  }
}

export function toJsonSchema(field: Field): JsonObject {
  const automatic = field.automatic && `If left out: ${field.automatic}.`
  return {
    ...keywords(field),
    title: field.label,
    description: sentences(field.help, hint(field), automatic),
    default: field.default,
  }
}
