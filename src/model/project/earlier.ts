// For studies that start from the result of another. The other's input becomes part of their own, so a change to it
// makes their results stale, and a run holds all that it came from.
import { quote } from '../core/format'
import { isObject, type Json, type JsonObject } from '../core/json'
import { formatPath, type Path, type Problem } from '../core/problem'
import { suggest } from '../core/suggest'

/** What a study's input holds under `earlier`: the studies that it names, by id. */
export type Earlier = Record<string, { kind: string; input: JsonObject }>

/** Each `{ "type": "result", "study": ID }` within a study. */
export function resultReferences(value: Json | undefined, path: Path = []): { path: Path; id: string }[] {
  if (Array.isArray(value)) return value.flatMap((entry, index) => resultReferences(entry, [...path, index]))
  if (!isObject(value)) return []
  if (value.type === 'result' && typeof value.study === 'string')
    return [{ path: [...path, 'study'], id: value.study }]
  return Object.entries(value).flatMap(([key, entry]) => resultReferences(entry, [...path, key]))
}

/** `before` holds the studies that stand before this one, so no study can wait for itself. */
export function findEarlier(
  input: JsonObject,
  kinds: string[],
  before: { id: string; title: string; kind?: { name: string }; input?: JsonObject }[],
): { earlier?: Earlier; problems: Problem[] } {
  const candidates = before.filter(({ kind }) => kind && kinds.includes(kind.name))
  const found: [string, Earlier[string]][] = []
  const problems = resultReferences(input).flatMap(({ path, id }): Problem[] => {
    const field = formatPath(path)
    const study = candidates.find((candidate) => candidate.id === id)
    if (!study) {
      const ids = candidates.map((candidate) => candidate.id)
      const problem = `No ${kinds.join(' or ')} study ${quote(id)} stands before this one.`
      return [{ field, problem, remedy: ids.length ? suggest(id, ids, 'studies') : 'Add it first.' }]
    }
    if (!study.input)
      return [{ field, problem: `The study ${quote(study.title)} has faults.`, remedy: 'Fix those first.' }]
    found.push([id, { kind: study.kind!.name, input: study.input }])
    return []
  })
  return { earlier: found.length ? Object.fromEntries(found) : undefined, problems }
}

/** A study as a project would hold it, after those that it starts from. */
export function studyChain(id: string, kind: string, { earlier, ...settings }: JsonObject): JsonObject[] {
  const before = Object.entries((earlier ?? {}) as Earlier).flatMap(([name, study]) =>
    studyChain(name, study.kind, study.input),
  )
  return [...new Map(before.map((study) => [study.id, study])).values(), { id, kind, ...settings }]
}
