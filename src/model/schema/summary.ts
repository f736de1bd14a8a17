// An entry of a list, such as a support, in one line.
import { isObject, valueAt, type Json } from '../core/json'
import { unitOf, type UnitSystem } from '../core/units'
import { matchOption } from './expectation'
import type { Field } from './field'

/** A location as "hole 1" or "x = 0, y = 2 to 4". */
function describePlace(place: Record<string, Json | undefined>): string {
  const parts = Object.entries(place).map(([key, value]) =>
    key.length === 1 ? `${key} = ${[value].flat().join(' to ')}` : String(value),
  )
  return parts.join(', ') || 'every point'
}

function describeValue(field: Field, value: Json, units: UnitSystem): string {
  if (isObject(value)) return describePlace(value)
  if (field.type === 'choice') {
    const chosen = matchOption(field.options, String(value))
    return field.options.find((option) => option.value === chosen)?.label ?? String(value)
  }
  const entries = [value].flat()
  const text = Array.isArray(value) ? `(${entries.join(', ')})` : String(value)
  // A formula may carry a unit of its own.
  const unit = entries.every((entry) => typeof entry === 'number') ? unitOf(field.unit, units) : ''
  return `${text} ${unit}`.trim()
}

/** The values, as written, of the keys that a group names as its `summary`. */
export function summarize(field: Field, value: Json | undefined, units: UnitSystem): string {
  if (field.type !== 'group') return ''
  const parts = Object.entries(field.summary ?? {}).flatMap(([key, lead]) => {
    const entry = valueAt(value, [key]) ?? field.fields[key].default
    return entry === undefined ? [] : [`${lead} ${describeValue(field.fields[key], entry, units)}`.trim()]
  })
  return parts.join(' · ')
}
