import type { RunRecord } from '../api/result'
import { valueAt, type Json } from '../core/json'
import { parsePath } from '../core/problem'
import { findKind } from '../kinds'

export interface ResultChange {
  label: string
  /** The largest change of any of the result's numbers. */
  difference: number
  /** That change over the largest of its numbers. */
  relative: number
}

function numbersIn(value: Json | undefined): number[] {
  if (typeof value === 'number') return [value]
  return Array.isArray(value) ? value.flatMap(numbersIn) : []
}

/** How the headline results, and tables of numbers such as frequencies, differ between two runs of one kind. */
export function resultChanges(first: RunRecord, second: RunRecord): ResultChange[] {
  return Object.entries(findKind(first.kind)?.results ?? {}).flatMap(([path, { label, headline }]) => {
    const [before, after] = [first, second].map(({ results }) => numbersIn(valueAt(results, parsePath(path))))
    const isTable = Array.isArray(valueAt(first.results, [...parsePath(path), 0])) && !/error|^k/i.test(path)
    if (!(headline || isTable) || before.length === 0 || before.length !== after.length) return []
    const difference = before.reduce((most, value, i) => Math.max(most, Math.abs(after[i] - value)), 0)
    const size = before.reduce((most, value) => Math.max(most, Math.abs(value)), 0)
    return [{ label, difference, relative: difference / size }]
  })
}
