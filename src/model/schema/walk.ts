import { isObject, valueAt, type Json } from '../core/json'
import type { Path } from '../core/problem'
import { chosenAlternative, chosenOption } from './expectation'
import type { Field } from './field'

export interface Leaf {
  field: Field
  value: Json
  path: Path
  /** The labels on the way to it, such as "Load 1", "Force". */
  labels: string[]
}

const isScalar = ({ type }: Field) => ['number', 'complex', 'formula', 'text', 'choice'].includes(type)

/** Whether a list is shown on one line, as a vector or a matrix is. */
export function isPlainList(field: Field): boolean {
  return field.type === 'list' && (isScalar(field.item) || isPlainList(field.item))
}

export function holdsFormulas(field: Field): boolean {
  return field.type === 'list'
    ? holdsFormulas(field.item)
    : ['number', 'complex', 'formula'].includes(field.type)
}

/** The single values, plain lists and geometries within a written or a resolved value. */
export function* leavesOf(
  field: Field,
  value: Json | undefined,
  path: Path = [],
  labels: string[] = [],
): Generator<Leaf> {
  if (value === undefined) return
  if (field.type === 'either') {
    const alternative = chosenAlternative(field, value)
    if (alternative)
      yield* leavesOf({ ...alternative, unit: alternative.unit ?? field.unit }, value, path, labels)
  } else if (field.type === 'variant') {
    const option = field.options[chosenOption(field, value) ?? '']
    if (!option) return
    yield {
      field: { type: 'text', label: field.label },
      value: option.label,
      path: [...path, field.tag],
      labels,
    }
    yield* leavesOf(option, value, path, labels)
  } else if (field.type === 'group') {
    for (const [key, child] of Object.entries(field.fields)) {
      yield* leavesOf(child, valueAt(value, [key]), [...path, key], [...labels, child.label])
    }
  } else if (field.type === 'record' && isObject(value)) {
    for (const key of Object.keys(value))
      yield* leavesOf(field.item, value[key], [...path, key], [...labels, key])
  } else if (field.type === 'list' && !isPlainList(field) && Array.isArray(value)) {
    for (const [index, entry] of value.entries()) {
      yield* leavesOf(
        field.item,
        entry,
        [...path, index],
        [...labels.slice(0, -1), `${field.item.label} ${index + 1}`],
      )
    }
  } else {
    yield { field, value, path, labels }
  }
}
