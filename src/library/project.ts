// Opens the project that a call names, and chooses its studies.
import { resolve } from 'node:path'
import { isObject, withValue } from '@/model/core/json'
import { InputError, messageOf } from '@/model/core/problem'
import { suggest } from '@/model/core/suggest'
import { toDocument, type ProjectDocument } from '@/model/project/document'
import { runnableStudy, type ResolvedProject, type RunnableStudy } from '@/model/project/resolve'
import { readProject, resultsFolderOf } from '@/workspace/files/project-file'
import { MemoryStore, type KeptRuns } from '@/workspace/results/memory-store'
import { ResultStore } from '@/workspace/results/store'
import type { ProjectOptions, ProjectSource } from './api'

export interface OpenedProject {
  /** With the parameters that the call has set. */
  document: ProjectDocument
  store: ResultStore
  /** As the call gave it. A project object has none. */
  file?: string
}

/** The newest runs of each project object, which go when it does. */
const keptRuns = new WeakMap<object, KeptRuns>()

function storeInMemory(project: object): ResultStore {
  if (!keptRuns.has(project)) keptRuns.set(project, new Map())
  return new MemoryStore(keptRuns.get(project))
}

/** A copy, as a file would hold it, so that the caller may go on changing the object. */
function copyProject(project: unknown): ProjectDocument {
  const remedy = 'Give the path of a project file, or a project as plain JSON data.'
  if (!isObject(project)) throw new InputError({ field: '', problem: 'No project is given.', remedy })
  let text: string
  try {
    text = JSON.stringify(project)
  } catch (error) {
    const cause = messageOf(error).split('\n')[0]
    throw new InputError({ field: '', problem: `The project is not JSON: ${cause}.`, remedy })
  }
  return toDocument(JSON.parse(text))
}

function withSetting(document: ProjectDocument, [name, value]: [string, number | string]): ProjectDocument {
  const names = Object.keys(document.parameters ?? {})
  if (names.includes(name)) return withValue(document, ['parameters', name], value)
  const problem = `The project has no parameter "${name}".`
  throw new InputError({ field: '--set', problem, remedy: suggest(name, names, 'parameters') })
}

export async function openProject(
  source: ProjectSource,
  { set = {}, out }: ProjectOptions,
): Promise<OpenedProject> {
  const settings = Object.entries(set)
  if (typeof source === 'string') {
    const store = new ResultStore(resolve(out ?? resultsFolderOf(source)))
    const { document } = await readProject(source)
    return { document: settings.reduce(withSetting, document), store, file: source }
  }
  const document = settings.reduce(withSetting, copyProject(source))
  return { document, store: out === undefined ? storeInMemory(source) : new ResultStore(resolve(out)) }
}

/** The named studies, or all. If any cannot run, none is returned, and every fault is reported at once. */
export function chooseStudies(project: ResolvedProject, ids: string[] = []): RunnableStudy[] {
  if (ids.length > 0) return ids.map((id) => runnableStudy(project, id))
  if (project.problems.length > 0) throw new InputError(project.problems)
  if (project.studies.length > 0) return project.studies.map(({ id }) => runnableStudy(project, id))
  const remedy = 'Add one, or copy an example: see "fieldform examples".'
  throw new InputError({ field: 'studies', problem: 'The project has no study.', remedy })
}

export function onlyStudy({ studies }: ResolvedProject): string {
  if (studies.length === 1) return studies[0].id
  const remedy = `Name one with --study: ${studies.map(({ id }) => id).join(', ')}.`
  throw new InputError({ field: '--study', problem: `The project has ${studies.length} studies.`, remedy })
}
