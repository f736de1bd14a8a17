// A run's results as lines for people: the window, the terminal and the report all show these.
import type { RunRecord, RunStatus } from '../api/result'
import { formatNumber } from '../core/format'
import { isObject, valueAt, type Json } from '../core/json'
import { parsePath } from '../core/problem'
import { unitOf, type Quantity, type UnitSystem } from '../core/units'
import { findKind } from '../kinds'
import type { ResultCaption } from '../kinds/study-kind'

export const statusLabels: Record<RunStatus, string> = {
  converged: 'Converged',
  finished: 'Finished',
  capped: 'Not converged',
  cancelled: 'Cancelled',
  failed: 'Failed',
}

export interface ResultLine {
  path: string
  label: string
  text: string
  unit: string
  help?: string
  headline: boolean
}

const mostEntries = 6

/** A value in one short line, or undefined if it is too large for one. */
function shortText(value: Json | undefined, digits: number): string | undefined {
  if (typeof value === 'number') return formatNumber(value, digits)
  if (typeof value === 'boolean') return value ? 'yes' : 'no'
  if (typeof value === 'string') return value
  if (isObject(value)) {
    if (typeof value.from === 'number' && typeof value.to === 'number') {
      const share = typeof value.ratio === 'number' ? ` (${formatNumber(100 * value.ratio, 3)} %)` : ''
      return `${formatNumber(value.from, 4)} to ${formatNumber(value.to, 4)}${share}`
    }
    const entries = Object.entries(value)
    if (entries.length > mostEntries || entries.some(([, entry]) => typeof entry === 'object'))
      return undefined
    return entries.map(([key, entry]) => `${key} = ${shortText(entry, digits)}`).join(', ')
  }
  if (!Array.isArray(value)) return undefined
  if (value.length === 0) return 'none'
  if (value.length === 1) return shortText(value[0], digits)
  if (value.some(Array.isArray) || value.length > 3 * mostEntries) return undefined
  const entries = value.slice(0, mostEntries).map((entry) => shortText(entry, digits))
  if (entries.includes(undefined)) return undefined
  return entries.join(isObject(value[0]) ? '; ' : ', ') + (value.length > mostEntries ? ', …' : '')
}

function complexText(value: Json | undefined, digits: number): string | undefined {
  if (!Array.isArray(value)) return shortText(value, digits)
  const [re, im] = value
  if (typeof re === 'number' && typeof im === 'number')
    return `${formatNumber(re, digits)} ${im < 0 ? '−' : '+'} ${formatNumber(Math.abs(im), digits)} i`
  return value.length <= mostEntries ? value.map((entry) => complexText(entry, digits)).join('; ') : undefined
}

const massUnits = { kg: 1, g: 1e-3, mg: 1e-6, µg: 1e-9, ng: 1e-12 }

/** A value with its unit. A mass is given in the unit that a scale would show, for nobody weighs a bracket in tonnes. */
function readable(value: Json | undefined, quantity: Quantity | undefined, units: UnitSystem) {
  const unit = unitOf(quantity, units)
  if (quantity !== 'mass' || typeof value !== 'number' || !unit) return { value, unit }
  const kilograms = unit === 't' ? 1000 * value : value
  const [name, size] = Object.entries(massUnits).find(([, least]) => kilograms >= least) ?? ['kg', 1]
  return { value: kilograms / size, unit: name }
}

/** A figure gives way to a truer one, such as that of the verified part, if the run has it. */
export function isHeadline({ headline, supersededBy = [] }: ResultCaption, results: Json): boolean {
  return Boolean(headline) && supersededBy.every((other) => valueAt(results, parsePath(other)) === undefined)
}

/** The results that fit on a line, in the order of their captions. Longer ones are seen in the figures. */
export function resultLines({
  kind,
  results,
  units,
}: Pick<RunRecord, 'kind' | 'results' | 'units'>): ResultLine[] {
  return Object.entries(findKind(kind)?.results ?? {}).flatMap(([path, caption]) => {
    const value = valueAt(results, parsePath(path))
    const shown = readable(value, caption.unit, units)
    const text = (caption.complex ? complexText : shortText)(shown.value, caption.digits ?? 6)
    if (!text) return []
    const headline = isHeadline(caption, results)
    return [
      {
        path,
        label: caption.label,
        text,
        unit: text === 'none' ? '' : shown.unit,
        help: caption.help,
        headline,
      },
    ]
  })
}
