import { quote, roundToDigits } from '../core/format'
import type { JsonObject } from '../core/json'
import { limits } from '../core/limits'
import { formatPath, InputError, type Problem } from '../core/problem'
import { suggest } from '../core/suggest'
import type { ProjectDocument } from '../project/document'
import { findStudy, resolveProject, type ResolvedProject } from '../project/resolve'
import { studyUses } from '../project/usage'
import { fieldOf } from '../schema/field'
import { labelProblem } from '../schema/labels'
import { resolve } from '../schema/resolve'
import { sweepSchema, type valuesSchema } from './schema'

export interface SweepPoint {
  /** The name of its run in the sweep's folder. */
  name: string
  parameters: Record<string, number>
}

export interface SweepPlan {
  id: string
  title?: string
  study: string
  convergence: boolean
  axes: { name: string; values: number[] }[]
  /** The last parameter changes fastest. */
  points: SweepPoint[]
}

const mostParameters = 6
type Values = ReturnType<typeof valuesSchema.parse>

function emptiness(values: Values): Omit<Problem, 'field'> | undefined {
  if (
    Array.isArray(values)
      ? values.length === 0
      : values.count < 1 || (values.from === values.to && values.count > 1)
  ) {
    return {
      problem: 'The range is empty.',
      remedy: 'Give two different ends and at least one point, or a list of values.',
    }
  }
  if (Array.isArray(values) || values.spacing === 'even' || values.from * values.to > 0) return undefined
  return { problem: 'Logarithmic spacing cannot reach or cross zero.', remedy: 'Give two ends of one sign.' }
}

export function expandValues(values: Values): number[] {
  if (Array.isArray(values)) return [...new Set(values)]
  const { from, to, count, spacing } = values
  const at = (share: number) =>
    spacing === 'log' ? from * (to / from) ** share : from * (1 - share) + to * share
  return [
    ...new Set(Array.from({ length: count }, (_, i) => roundToDigits(at(i / Math.max(1, count - 1)), 12))),
  ]
}

/** Checks a written sweep and lists its points. The paths of its problems start at the sweep. */
export function planSweep(
  document: ProjectDocument,
  written: JsonObject,
  project = resolveProject(document),
): SweepPlan {
  const { value: sweep, problems } = resolve(sweepSchema, written, { ...project, takesAnyUnit: true })
  const refusal = () =>
    new InputError(problems.map((problem) => labelProblem('Sweep', fieldOf(sweepSchema), written, problem)))
  if (!sweep) throw refusal()
  const study = findStudy(project, sweep.study)
  const varied = Object.entries(sweep.vary)
  const known = Object.keys(document.parameters ?? {})
  for (const [name, values] of varied) {
    const field = formatPath(['vary', name])
    const empty = emptiness(values)
    if (!known.includes(name)) {
      problems.push({
        field,
        problem: `The project has no parameter ${quote(name)}.`,
        remedy: suggest(name, known, 'parameters'),
      })
    } else if (!studyUses(document, study, name)) {
      const problem = `The study ${quote(study.title)} does not use the parameter ${quote(name)}.`
      problems.push({ field, problem, remedy: `Write ${name} in one of its fields, or vary another.` })
    } else if (empty) problems.push({ field, ...empty })
  }
  const count = varied.reduce(
    (product, [, values]) => product * (Array.isArray(values) ? values.length : values.count),
    1,
  )
  if (varied.length === 0 || varied.length > mostParameters) {
    problems.push({
      field: 'vary',
      problem: `${varied.length} parameters are varied.`,
      remedy: `Vary 1 to ${mostParameters}.`,
    })
  } else if (count > limits.sweepPoints) {
    problems.push({
      field: 'vary',
      problem: `The sweep has ${count} points; the limit is ${limits.sweepPoints}.`,
      remedy: 'Take fewer.',
    })
  }
  if (problems.length) throw refusal()
  const axes = varied.map(([name, values]) => ({ name, values: expandValues(values) }))
  const combinations = axes.reduce<Record<string, number>[]>(
    (partial, { name, values }) =>
      partial.flatMap((earlier) => values.map((value) => ({ ...earlier, [name]: value }))),
    [{}],
  )
  const nameOf = (parameters: Record<string, number>) =>
    Object.entries(parameters)
      .map(([name, value]) => `${name.slice(0, 16)}=${value}`)
      .join(',')
  const points = combinations.map((parameters) => ({ name: nameOf(parameters), parameters }))
  return { id: sweep.id, title: sweep.title, study: study.id, convergence: sweep.convergence, axes, points }
}

export function findSweep({ sweeps = [] }: ProjectDocument, id: string): JsonObject {
  const sweep = sweeps.find((candidate) => candidate.id === id)
  if (sweep) return sweep
  const remedy = suggest(
    id,
    sweeps.map((candidate) => String(candidate.id)),
    'sweeps',
  )
  throw new InputError({ field: 'sweeps', problem: `There is no sweep ${quote(id)}.`, remedy })
}

export function projectAt(
  document: ProjectDocument,
  { parameters }: Pick<SweepPoint, 'parameters'>,
): ResolvedProject {
  return resolveProject({ ...document, parameters: { ...document.parameters, ...parameters } })
}
