import type { z } from 'zod'
import type { Json } from '../core/json'
import type { Quantity, UnitSystem } from '../core/units'

/** What a form, a message and the reference say about a field. */
export interface Caption {
  label: string
  help?: string
  unit?: Quantity
  /** Folded away under "Expert settings". */
  advanced?: boolean
  /** The form hides the field in the other dimension. */
  onlyInDimension?: 2 | 3
  /** The form hides the field unless each of these choices or flags beside it has one of the listed values. */
  onlyWith?: Record<string, string[]>
  /** For an entry of a list: the keys that its one line in the form shows, each with the words that lead its value. */
  summary?: Record<string, string>
  /** What an optional field means when it is left out, such as "4 % of the width". */
  automatic?: string
  /** The value that the window puts in when the field is added. */
  example?: Json
  /** For a group that holds just one of these keys: each, with the keys that go with it. */
  oneOf?: Record<string, string[]>
  /** Named values that the window offers, such as materials. An object's preset sets only the keys it has. */
  presets?: (units: UnitSystem) => { label: string; value: Json }[]
}

export interface Range {
  min?: number
  max?: number
  above?: number
  below?: number
  integer?: boolean
}

export interface Option {
  value: string
  label: string
  /** Other spellings that are accepted. Letter case never counts. */
  aliases?: string[]
}

export type GeometryType = 'domain' | 'cell'

export type FieldType =
  | ({ type: 'number' } & Range)
  | { type: 'complex' }
  | { type: 'formula'; variables: readonly string[]; complex: boolean }
  | { type: 'text'; multiline?: boolean }
  | { type: 'flag' }
  | { type: 'choice'; options: Option[] }
  | { type: 'list'; item: Field; minLength: number; maxLength: number; entries?: string[] }
  | { type: 'group'; fields: Record<string, Field> }
  | { type: 'variant'; tag: string; options: Record<string, FieldOf<'group'>>; defaultOption?: string }
  | { type: 'either'; options: Field[] }
  | { type: 'record'; item: Field; namesParameters?: boolean }
  | { type: 'geometry'; geometryType: GeometryType }

/** The description of a schema, from which forms, messages, the reference and reports are drawn. */
export type Field = Caption & FieldType & { optional?: boolean; default?: Json }
export type FieldOf<Type extends Field['type']> = Field & { type: Type }

const descriptions = new WeakMap<z.ZodType, Field>()

export function described<Schema extends z.ZodType>(schema: Schema, field: Field): Schema {
  descriptions.set(schema, field)
  return schema
}

/** The description of a schema made by the builders, with any `.optional()`, `.default()` or `.prefault()`. */
export function fieldOf(schema: z.ZodType): Field {
  const field = descriptions.get(schema)
  if (field) return field
  const { type, innerType, defaultValue } = schema.def as {
    type: string
    innerType?: z.ZodType
    defaultValue?: Json
  }
  if (!innerType) throw new Error(`A schema of type "${type}" was not made by the field builders.`)
  return { ...fieldOf(innerType), optional: true, default: defaultValue }
}
