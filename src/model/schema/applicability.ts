import { valueAt, type Json } from '../core/json'
import { matchOption } from './expectation'
import type { FieldOf } from './field'

/** Whether a key of a group has any effect, with the group's other values and in this dimension. */
export function fieldApplies(
  group: FieldOf<'group'>,
  value: Json | undefined,
  key: string,
  dimension: number,
): boolean {
  const { onlyInDimension = dimension, onlyWith = {} } = group.fields[key]
  const isMet = ([other, wanted]: [string, string[]]) => {
    const field = group.fields[other]
    const written = String(valueAt(value, [other]) ?? field.default)
    return wanted.includes((field.type === 'choice' && matchOption(field.options, written)) || written)
  }
  return onlyInDimension === dimension && Object.entries(onlyWith).every(isMet)
}
