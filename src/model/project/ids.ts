// Results are filed under the id of their study or sweep. So an id is given once, and never again.
import type { ProjectDocument } from './document'
import { resultReferences } from './earlier'
import { studyIdOf } from './resolve'

/** The ids that a project's studies and sweeps have, or refer to. */
export function idsIn({ studies = [], sweeps = [] }: ProjectDocument): string[] {
  return [
    ...studies.flatMap((study) => [studyIdOf(study), ...resultReferences(study).map(({ id }) => id)]),
    ...sweeps.flatMap(({ id, study }) => [String(id), String(study)]),
  ]
}

/** `stem`, or else the first of `stem-2`, `stem-3`… that is new. Folders that differ in case alone may be one. */
export function newId(stem: string, document: ProjectDocument, usedIds: Iterable<string> = []): string {
  const taken = new Set([...idsIn(document), ...usedIds].map((id) => id.toLowerCase()))
  let id = stem
  for (let number = 2; taken.has(id.toLowerCase()); number++) id = `${stem}-${number}`
  return id
}
