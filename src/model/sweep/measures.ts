import type { RunRecord } from '../api/result'
import { isObject, valueAt, type Json } from '../core/json'
import { parsePath } from '../core/problem'
import type { Quantity } from '../core/units'
import { findKind } from '../kinds'
import { isHeadline } from '../project/headline'

/** One number that can be read from each run of a sweep. */
export interface Measure {
  name: string
  label: string
  unit?: Quantity
  headline: boolean
  /** The result that this is one entry of, if that is a list. */
  list?: { name: string; label: string }
  /** NaN where the run does not have it. */
  of(run: RunRecord): number
}

export interface Gap {
  below: number
  from: number
  to: number
  ratio: number
}

const mostEntries = 8
const figureName = (path: string) =>
  path
    .replace(/([a-z])([A-Z])/g, '$1-$2')
    .replace(/[^a-z0-9]+/gi, '-')
    .replace(/-$/, '')
    .toLowerCase()

/** The band gaps of a run, by polarization, if it has any. */
export function gapsOf({ results }: RunRecord): [string, Gap[]][] {
  const entries = isObject(results.gaps) ? Object.entries(results.gaps) : []
  return entries.filter(([, gaps]) => Array.isArray(gaps)) as unknown as [string, Gap[]][]
}

/** Every gap that opens in any run, with the way to find it in each. */
function listGaps(runs: RunRecord[]) {
  const known = new Map<string, { name: string; label: string; find(run: RunRecord): Gap | undefined }>()
  for (const [polarization, gaps] of runs.flatMap(gapsOf)) {
    for (const { below } of gaps) {
      const name = figureName(`gap-${polarization}-${below}`)
      const label = `${polarization === 'complete' ? 'Complete' : polarization} gap above band ${below}`
      const find = (run: RunRecord) =>
        new Map(gapsOf(run)).get(polarization)?.find((gap) => gap.below === below)
      known.set(name, { name, label, find })
    }
  }
  return [...known.values()].sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))
}

function gapMeasures(runs: RunRecord[]): Measure[] {
  return listGaps(runs).map(({ name, label, find }) => {
    return { name, label, unit: 'percent', headline: false, of: (run) => 100 * (find(run)?.ratio ?? 0) }
  })
}

/** The lower and the upper edge of every gap that opens in any run. */
export function gapEdges(runs: RunRecord[]): Measure[] {
  return listGaps(runs).flatMap(({ name, label, find }) =>
    (['from', 'to'] as const).map((edge): Measure => ({
      name: `${name}-${edge}`,
      label: `${edge === 'from' ? 'Lower' : 'Upper'} edge of the ${label.replace('Complete', 'complete')}`,
      unit: 'frequency',
      headline: false,
      of: (run) => find(run)?.[edge] ?? NaN,
    })),
  )
}

/** The paths from a value to its first few numbers. */
function numberPaths(value: Json | undefined): number[][] {
  if (typeof value === 'number') return [[]]
  if (!Array.isArray(value) || (value.length > 1 && Array.isArray(value[0]))) return []
  return value
    .slice(0, mostEntries)
    .flatMap((entry, index) => numberPaths(entry).map((path) => [index, ...path]))
}

export function measuresOf(runs: RunRecord[]): Measure[] {
  const captions = Object.entries(findKind(runs[0]?.kind)?.results ?? {})
  const measures = captions.flatMap(([field, caption]) => {
    const { label, unit } = caption
    const headline = runs.some(({ results }) => isHeadline(caption, results))
    const start = parsePath(field)
    const paths =
      runs.map(({ results }) => numberPaths(valueAt(results, start))).find(({ length }) => length) ?? []
    return paths.map((path, index) => ({
      name: figureName(paths.length > 1 ? `${field}-${index + 1}` : field),
      label: paths.length > 1 ? `${label}, ${index + 1}` : label,
      unit,
      list: paths.length > 1 ? { name: figureName(field), label } : undefined,
      headline: headline && index === 0,
      of: ({ results }: RunRecord) => Number(valueAt(results, [...start, ...path]) ?? NaN),
    }))
  })
  measures.sort((a, b) => Number(b.headline) - Number(a.headline))
  return [...gapMeasures(runs), ...measures]
}
