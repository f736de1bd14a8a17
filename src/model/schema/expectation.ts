import { formatNumber } from '../core/format'
import { isObject } from '../core/json'
import { limits } from '../core/limits'
import type { Field, FieldOf, Option, Range } from './field'

function describeRange({ min, max, above, below }: Range): string {
  if (min !== undefined && max !== undefined) return ` from ${formatNumber(min)} to ${formatNumber(max)}`
  const bounds = Object.entries({ 'of at least': min, above, 'up to': max, below })
  return bounds
    .flatMap(([words, bound]) => (bound === undefined ? [] : [` ${words} ${formatNumber(bound)}`]))
    .join(' and')
}

function describeList({ minLength, maxLength, item }: FieldOf<'list'>): string {
  const entry = expectationOf(item)
  if (minLength === maxLength) return `a list of ${minLength} entries, each ${entry}`
  if (maxLength < limits.listLength) return `a list of ${minLength} to ${maxLength} entries, each ${entry}`
  return `a list${minLength ? ` of ${minLength} or more entries` : ''}, each ${entry}`
}

const quoted = (words: string[]) => words.map((word) => `"${word}"`).join(', ')

/** What a field accepts, in words that follow "Enter". */
export function expectationOf(field: Field): string {
  switch (field.type) {
    case 'number':
      return `a ${field.integer ? 'whole ' : ''}number${describeRange(field)}`
    case 'complex':
      return 'a real or complex number'
    case 'formula':
      return `a number or a formula in ${field.variables.join(', ')}`
    case 'text':
      return 'text'
    case 'flag':
      return 'true or false'
    case 'choice':
      return `${field.options.length > 1 ? 'one of ' : ''}${quoted(field.options.map(({ value }) => value))}`
    case 'list':
      return describeList(field)
    case 'group':
      return `an object with ${Object.keys(field.fields).join(', ')}`
    case 'variant':
      return `an object whose "${field.tag}" is one of ${quoted(Object.keys(field.options))}`
    case 'either':
      return field.options.map(expectationOf).join(', or ')
    case 'record':
      return `an object of names, each with ${expectationOf(field.item)}`
    case 'geometry':
      return `the name of a ${field.geometryType} geometry`
  }
}

const folded = (word: string) => word.trim().normalize('NFKC').toLowerCase()

/** The option that a word names, in any letter case. An exact match comes first. */
export function matchOption(options: readonly Omit<Option, 'label'>[], word: string): string | undefined {
  const exact = options.find(({ value }) => value === word)
  const names = ({ value, aliases = [] }: Omit<Option, 'label'>) => [value, ...aliases].map(folded)
  return (exact ?? options.find((option) => names(option).includes(folded(word))))?.value
}

/** The name of the variant's option that a value chooses. */
export function chosenOption(field: FieldOf<'variant'>, value: unknown): string | undefined {
  const tag = (isObject(value) ? value[field.tag] : value) ?? field.defaultOption
  const options = Object.keys(field.options).map((name) => ({ value: name }))
  return typeof tag === 'string' ? matchOption(options, tag) : undefined
}

/** How well a value's form suits a field: 0 for not at all, up to 3 for a word that it knows. */
function suitability(field: Field, value: unknown): number {
  if (field.type === 'either') return Math.max(...field.options.map((option) => suitability(option, value)))
  if (typeof value === 'string') {
    if (field.type === 'choice') return matchOption(field.options, value) ? 3 : 0.5
    if (field.type === 'variant') return chosenOption(field, value) ? 3 : 0
    return ['number', 'complex', 'formula', 'text', 'geometry'].includes(field.type) ? 1 : 0
  }
  if (typeof value === 'number') return ['number', 'complex', 'formula'].includes(field.type) ? 1 : 0
  if (typeof value === 'boolean') return field.type === 'flag' ? 1 : 0
  if (Array.isArray(value)) {
    if (field.type !== 'list') return field.type === 'complex' && value.length === 2 ? 0.5 : 0
    return value.length === 0 ? 1 : 1 + suitability(field.item, value[0]) / 3
  }
  if (!isObject(value)) return 0
  if (field.type === 'variant') return Object.hasOwn(value, field.tag) ? 3 : 1
  if (field.type !== 'group') return field.type === 'record' ? 1 : 0
  const keys = Object.keys(value)
  return 1 + keys.filter((key) => Object.hasOwn(field.fields, key)).length / (keys.length || 1)
}

/** The alternative whose form a value has. */
export function chosenAlternative(field: FieldOf<'either'>, value: unknown): Field | undefined {
  const scores = field.options.map((option) => suitability(option, value))
  const best = Math.max(...scores)
  return best > 0 ? field.options[scores.indexOf(best)] : undefined
}
