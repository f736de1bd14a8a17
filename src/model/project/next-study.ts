// What a new study takes over from the run that it follows.
import type { RunRecord } from '../api/result'
import { differences, isObject, valueAt, withValue, type Json, type JsonObject } from '../core/json'
import { findKind } from '../kinds'
import { fieldOf, type FieldOf } from '../schema/field'
import type { ProjectDocument } from './document'
import type { ResolvedProject } from './resolve'
import { freeName } from './usage'

export interface StudyOrigin {
  /** The name of the drawing to offer first. */
  geometry?: string
  /** That drawing, if the project does not hold it. It joins the project with the study. */
  drawn?: JsonObject
  polarization?: string
}

/** The polarization of a study's input; of two, the one whose gap is wider. */
export function mainPolarization(input: JsonObject, results: JsonObject = {}): string | undefined {
  const named = [input.polarization ?? input.polarizations ?? []]
    .flat()
    .filter((each) => each === 'TE' || each === 'TM')
  if (named.length < 2) return named[0]
  const [first, second] = named.map((each) => {
    const gaps = (valueAt(results, ['gaps', each]) ?? []) as { ratio: number }[]
    return Math.max(0, ...gaps.map(({ ratio }) => ratio))
  })
  return first === second ? undefined : named[Number(second > first)]
}

/** A crystal that a run has designed. */
export const designedCell = (results: JsonObject) =>
  Object.values(results).find((value) => isObject(value) && value.type === 'cell') as JsonObject | undefined

/**
 * The drawing that a run designed or solved. That of a sweep's point, or of an earlier state of the project, is not
 * the project's, and becomes a drawing of its own with the run's numbers.
 */
export function originOfRun(run: RunRecord, project: ResolvedProject): StudyOrigin | undefined {
  const designed = designedCell(run.results)
  const drawn = designed ?? (run.input.geometry as JsonObject | undefined)
  if (!drawn) return undefined
  const polarization = mainPolarization(run.input, run.results)
  const name = project.studies.find(({ id }) => id === run.study)?.geometries.geometry
  const same = [...project.geometries]
    .filter(([, own]) => differences(own as Json, drawn).length === 0)
    .map(([key]) => key)
  if (same.length > 0) return { geometry: name && same.includes(name) ? name : same[0], polarization }
  const wanted = designed ? 'design' : `${name ?? 'drawing'}-as-run`
  return { geometry: freeName(wanted, [...project.geometries.keys()]), drawn, polarization }
}

/** A template's project with this polarization, if its study takes one. */
export function withPolarization(source: ProjectDocument, polarization: string | undefined): ProjectDocument {
  const kind = findKind(String(source.studies?.[0]?.kind))
  if (!kind || !polarization) return source
  const { fields } = fieldOf(kind.schema) as FieldOf<'group'>
  if (fields.polarizations) return withValue(source, ['studies', 0, 'polarizations'], [polarization])
  return fields.polarization ? withValue(source, ['studies', 0, 'polarization'], polarization) : source
}
