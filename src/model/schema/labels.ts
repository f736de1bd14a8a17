// What the form calls a field, for messages.
import { valueAt } from '../core/json'
import { parsePath, type Path, type Problem } from '../core/problem'
import { geometrySchema } from '../geometry/schema'
import { chosenAlternative, chosenOption } from './expectation'
import { fieldOf, type Field } from './field'
import { isPlainList } from './walk'

/** The field under one key or index of a value, or nothing for an unknown key or within a vector. */
function childField(field: Field, value: unknown, key: Path[number]): Field | undefined {
  switch (field.type) {
    case 'group':
      return Object.hasOwn(field.fields, key) ? field.fields[key] : undefined
    case 'variant': {
      const option = field.options[chosenOption(field, value) ?? '']
      return option && childField(option, value, key)
    }
    case 'either': {
      const alternative = chosenAlternative(field, value)
      return alternative && childField(alternative, value, key)
    }
    case 'geometry':
      return childField(fieldOf(geometrySchema), value, key)
    case 'record':
      return { ...field.item, label: String(key) }
    case 'list':
      if (isPlainList(field) || typeof key !== 'number') return undefined
      return { ...field.item, label: `${field.item.label} ${key + 1}` }
    default:
      return undefined
  }
}

/** The labels on the way to a field, such as "Load 1", "Force", as far as the schema knows its path. */
export function labelsAlong(root: Field, rootValue: unknown, path: Path): string[] {
  const labels: string[] = []
  let [field, value] = [root, rootValue]
  for (const key of path) {
    const child = childField(field, value, key)
    if (!child) break
    // "Load 1" says all that "Loads" did.
    if (typeof key === 'number') labels.pop()
    labels.push(child.label)
    field = child
    value = valueAt(value, [key])
  }
  return labels
}

/** Gives a problem within a value its label, which starts with that of the value's `owner`. */
export function labelProblem(owner: string, field: Field, value: unknown, problem: Problem): Problem {
  const labels = labelsAlong(field, value, parsePath(problem.field))
  const isRepeated = problem.problem.startsWith(`${labels.at(-1)} `)
  return { ...problem, label: [owner, ...(isRepeated ? labels.slice(0, -1) : labels)].join(' › ') }
}

/** How a sentence names a field that is only known by its path: `"Method › Time step" (method.step)`. */
export function mentionField(root: Field, value: unknown, path: string): string {
  const label = labelsAlong(root, value, parsePath(path)).join(' › ')
  return label ? `"${label}" (${path})` : `"${path}"`
}
