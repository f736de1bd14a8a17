// A run's results as lines for people: the window, the terminal and the report all show these.
import type { RunRecord, RunStatus } from '../api/result'
import { formatNumber } from '../core/format'
import { isObject, valueAt, type Json } from '../core/json'
import { parsePath } from '../core/problem'
import { lightSpeed, unitOf, type Quantity, type UnitSystem } from '../core/units'
import { parseUnit } from '../formula/unit-symbols'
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
  /** The same in other units, such as nm and THz. */
  also?: string
  help?: string
  headline: boolean
}

const mostEntries = 6

/** So many are always shown: a transmission of 1e-30 has its own two, whatever the error beside 1. */
const leastDigits = 2

/** A number as text, in at most so many significant digits. */
type Rounding = (value: number, digits?: number) => string

function roundingFor({ digits: usual = 6, error }: ResultCaption, results: Json): Rounding {
  const estimate = error && valueAt(results, parsePath(error.path))
  return (value, digits = usual) => {
    if (typeof estimate !== 'number' || !(estimate > 0) || value === 0) return formatNumber(value, digits)
    const place = (size: number) => Math.floor(Math.log10(Math.abs(size)))
    const supported = 1 + place(value) - place(error!.isRelative ? estimate * value : estimate)
    return formatNumber(value, Math.min(digits, Math.max(leastDigits, supported)))
  }
}

/** A value in one short line, or undefined if it is too large for one. */
function shortText(value: Json | undefined, round: Rounding): string | undefined {
  if (typeof value === 'number') return round(value)
  if (typeof value === 'boolean') return value ? 'yes' : 'no'
  if (typeof value === 'string') return value
  if (isObject(value)) {
    if (typeof value.from === 'number' && typeof value.to === 'number') {
      const share = typeof value.ratio === 'number' ? ` (${formatNumber(100 * value.ratio, 3)} %)` : ''
      return `${round(value.from, 4)} to ${round(value.to, 4)}${share}`
    }
    const entries = Object.entries(value)
    if (entries.length > mostEntries || entries.some(([, entry]) => typeof entry === 'object'))
      return undefined
    return entries.map(([key, entry]) => `${key} = ${shortText(entry, round)}`).join(', ')
  }
  if (!Array.isArray(value)) return undefined
  if (value.length === 0) return 'none'
  if (value.length === 1) return shortText(value[0], round)
  if (value.some(Array.isArray) || value.length > 3 * mostEntries) return undefined
  const entries = value.slice(0, mostEntries).map((entry) => shortText(entry, round))
  if (entries.includes(undefined)) return undefined
  return entries.join(isObject(value[0]) ? '; ' : ', ') + (value.length > mostEntries ? ', …' : '')
}

function complexText(value: Json | undefined, round: Rounding): string | undefined {
  if (!Array.isArray(value)) return shortText(value, round)
  const [re, im] = value
  if (typeof re === 'number' && typeof im === 'number')
    return `${round(re)} ${im < 0 ? '−' : '+'} ${round(Math.abs(im))} i`
  return value.length <= mostEntries ? value.map((entry) => complexText(entry, round)).join('; ') : undefined
}

/** Nobody weighs a bracket in tonnes, or gives a channel's pressure drop in MPa. These are in falling order. */
const handyUnits: Partial<Record<Quantity, string[]>> = {
  mass: ['kg', 'g', 'mg', 'µg', 'ng'],
  stress: ['MPa', 'kPa', 'Pa', 'mPa'],
}

/** A value with its unit, which is the largest handy one that it fills. */
function readable(value: Json | undefined, quantity: Quantity | undefined, units: UnitSystem) {
  const unit = unitOf(quantity, units)
  const handy = quantity && handyUnits[quantity]
  if (!handy || typeof value !== 'number' || !value || !unit) return { value, unit }
  const valueIn = (other: string) => (value * parseUnit(unit)!.size) / parseUnit(other)!.size
  const chosen = handy.find((other) => Math.abs(valueIn(other)) >= 1) ?? handy.at(-1)!
  return { value: valueIn(chosen), unit: chosen }
}

/** The widest of some ranges of a/λ, such as gaps, in nm and THz, if the cell has a lattice constant. */
function rangeInRealUnits(value: Json | undefined, input: Json): string | undefined {
  const length = valueAt(input, ['geometry', 'latticeConstant'])
  const ranges = [value]
    .flat()
    .flatMap((range) =>
      isObject(range) && typeof range.from === 'number' && typeof range.to === 'number' && range.from > 0
        ? [[range.from, range.to]]
        : [],
    )
  if (typeof length !== 'number' || ranges.length === 0) return undefined
  const [widest] = ranges.sort((a, b) => b[1] / b[0] - a[1] / a[0])
  const span = (ends: number[]) => ends.map((end) => formatNumber(end, 4)).join(' to ')
  const nanometres = span(widest.map((frequency) => length / frequency).reverse())
  const terahertz = span(widest.map((frequency) => (frequency * lightSpeed) / length))
  return `${ranges.length > 1 ? 'widest: ' : ''}${nanometres} nm, ${terahertz} THz`
}

/** A value with its unit, and with what it is in other units. */
export function lineText({ text, unit, also }: ResultLine): string {
  return `${text} ${unit}`.trim() + (also ? ` (${also})` : '')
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
  input,
}: Pick<RunRecord, 'kind' | 'results' | 'units' | 'input'>): ResultLine[] {
  return Object.entries(findKind(kind)?.results ?? {}).flatMap(([path, caption]) => {
    const value = valueAt(results, parsePath(path))
    const shown = readable(value, caption.unit, units)
    const text = (caption.complex ? complexText : shortText)(shown.value, roundingFor(caption, results))
    if (!text) return []
    const headline = isHeadline(caption, results)
    return [
      {
        path,
        label: caption.label,
        text,
        unit: text === 'none' ? '' : shown.unit,
        also: caption.unit === 'frequency' ? rangeInRealUnits(value, input) : undefined,
        help: caption.help,
        headline,
      },
    ]
  })
}
