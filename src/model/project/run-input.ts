// What went into a run, for people: as labelled lines, and as a project that repeats it.
import type { RunRecord } from '../api/result'
import { formatNumber } from '../core/format'
import { withValue, type Json, type JsonObject } from '../core/json'
import { formatPath } from '../core/problem'
import { unitOf } from '../core/units'
import { geometrySchema } from '../geometry/schema'
import { findKind } from '../kinds'
import { fieldOf, type Field } from '../schema/field'
import { leavesOf, type Leaf } from '../schema/walk'
import { formatVersion, type ProjectDocument } from './document'
import { studyChain, type Earlier } from './earlier'
import { completedInput, withFormulas, type Varied } from './varied'

export interface InputLine {
  path: string
  label: string
  text: string
}

const longestList = 12

export function valueText(field: Field, value: Json): string {
  if (field.type === 'choice')
    return field.options.find((option) => option.value === value)?.label ?? String(value)
  if (typeof value === 'number') return formatNumber(value, 8)
  if (typeof value === 'boolean') return value ? 'yes' : 'no'
  if (!Array.isArray(value)) return String(value)
  if (field.type !== 'list') return `${value[0]} + ${value[1]} i`.replace('+ -', '− ')
  const entries = value.slice(0, longestList).map((entry) => {
    const text = valueText(field.item, entry)
    return field.item.type === 'list' ? `(${text})` : text
  })
  return entries.join(', ') + (value.length > longestList ? `, … (${value.length} in all)` : '') || 'none'
}

function inputLeaves({ kind, input }: Pick<RunRecord, 'kind' | 'input'>): Leaf[] {
  const schema = findKind(kind)?.schema
  return schema ? [...leavesOf(fieldOf(schema), input)] : []
}

export function inputLines(run: Pick<RunRecord, 'kind' | 'input' | 'units'>): InputLine[] {
  const varied = run.input.varied as Varied | undefined
  const input = varied ? withFormulas(run.input, varied) : run.input
  const leaves = inputLeaves({ kind: run.kind, input }).flatMap((leaf) =>
    leaf.field.type === 'geometry'
      ? [...leavesOf(fieldOf(geometrySchema), leaf.value, leaf.path, leaf.labels)]
      : [leaf],
  )
  const own = leaves.map(({ field, value, path, labels }) => ({
    path: formatPath(path),
    label: labels.join(' › '),
    text: `${valueText(field, value)} ${unitOf(field.unit, run.units)}`.trim(),
  }))
  const before = Object.entries((run.input.earlier ?? {}) as Earlier).flatMap(([id, study]) =>
    inputLines({ ...study, units: run.units }).map(({ path, label, text }) => ({
      path: `${formatPath(['earlier', id])}.${path}`,
      label: `Study ${id} › ${label}`,
      text,
    })),
  )
  return [...own, ...before]
}

export interface InputDifference {
  label: string
  texts: [string, string]
}

export function inputDifferences(first: RunRecord, second: RunRecord): InputDifference[] {
  const sides = [first, second].map((run) => new Map(inputLines(run).map((line) => [line.path, line])))
  return [...new Set(sides.flatMap((side) => [...side.keys()]))].flatMap((path) => {
    const [one, other] = sides.map((side) => side.get(path))
    if (one?.text === other?.text) return []
    return [{ label: (one ?? other)!.label, texts: [one?.text ?? '–', other?.text ?? '–'] }]
  })
}

/** A project with the one study that gave this run, every default written out. */
export function projectOfRun(run: RunRecord): ProjectDocument {
  const geometries: Record<string, JsonObject> = {}
  const { varied, ...plain } = run.input as JsonObject & { varied?: Varied }
  let settings: JsonObject = varied ? withFormulas(plain, varied) : plain
  for (const { field, value, path } of inputLeaves({ kind: run.kind, input: settings })) {
    if (field.type !== 'geometry') continue
    const name = `geometry-${Object.keys(geometries).length + 1}`
    geometries[name] = value as JsonObject
    settings = withValue(settings, path, name)
  }
  const studies = studyChain(run.study, run.kind, settings)
  return {
    format: 'fieldform',
    version: formatVersion,
    units: run.units,
    ...(varied && { parameters: varied.parameters }),
    geometries,
    studies,
  }
}

/** The run's method in words, with its papers. */
export function methodOf(run: Pick<RunRecord, 'kind' | 'input'>) {
  const kind = findKind(run.kind)
  const input = kind && completedInput(kind, run.input)
  return input && kind.describeMethod(input)
}
