import { setMaxListeners } from 'node:events'
import { resolve } from 'node:path'
import { InvalidArgumentError } from 'commander'
import { sides } from '@/model/api/export-options'
import { withValue } from '@/model/core/json'
import { InputError } from '@/model/core/problem'
import { suggest } from '@/model/core/suggest'
import type { ProjectDocument } from '@/model/project/document'
import {
  resolveProject,
  runnableStudy,
  type ResolvedProject,
  type RunnableStudy,
} from '@/model/project/resolve'
import { readProject, resultsFolderOf } from '@/workspace/files/project-file'
import { ResultStore } from '@/workspace/results/store'
import type { Cancellation } from '@/workspace/running/run'
import { printError } from './terminal'

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value]

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text)
    throw new InvalidArgumentError(`Enter a whole number from ${least} to ${most}.`)
  }
}

export function positiveNumber(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text)
  throw new InvalidArgumentError('Enter a number above 0.')
}

export function tileCounts(text: string): number[] {
  const counts = text.split(/[x×,]/i)
  if (counts.length === 2) return counts.map(wholeNumber(1, 50))
  throw new InvalidArgumentError('Enter two counts, as in 5x3.')
}

export function numberList(text: string, earlier: number[] = []): number[] {
  return [...earlier, ...text.split(',').map(wholeNumber(1, 1e6))]
}

export function columnPair(text: string): number[] {
  const columns = numberList(text)
  if (columns.length === 2 && columns[0] !== columns[1]) return columns
  throw new InvalidArgumentError('Enter two different columns, as in 2,3.')
}

export function mirrorSides(text: string, earlier: string[] = []): string[] {
  const named = [...new Set([...earlier, ...text.toLowerCase().split(',')])]
  if (named.length <= 3 && named.every((name) => sides.some((side) => side === name))) return named
  throw new InvalidArgumentError(`Enter up to three of: ${sides.join(', ')}.`)
}

export interface ProjectOptions {
  set?: string[]
  /** The folder of results, in place of the one beside the project. */
  out?: string
}

function withSetting(document: ProjectDocument, setting: string): ProjectDocument {
  const [, name, value] = /^\s*([^=]*?)\s*=(.+)$/s.exec(setting) ?? []
  if (!name) {
    throw new InputError({
      field: '--set',
      problem: `"${setting}" has no value.`,
      remedy: 'Write NAME=VALUE.',
    })
  }
  const names = Object.keys(document.parameters ?? {})
  if (names.includes(name)) return withValue(document, ['parameters', name], value)
  const problem = `The project has no parameter "${name}".`
  throw new InputError({ field: '--set', problem, remedy: suggest(name, names, 'parameters') })
}

export async function loadProject(file: string, { set = [], out }: ProjectOptions) {
  const document = set.reduce(withSetting, (await readProject(file)).document)
  return {
    document,
    project: resolveProject(document),
    store: new ResultStore(resolve(out ?? resultsFolderOf(file))),
  }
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

/** A launcher such as npm passes on the Ctrl+C that has already come from the terminal. */
const echoMilliseconds = 500

/** The first Ctrl+C cancels, which keeps the last state. The second does not wait for that, and the third exits. */
export function cancelOnInterrupt(notice = 'Finishing the step, to keep its result.'): Cancellation {
  const [cancel, stop] = [new AbortController(), new AbortController()]
  let heardAt = -Infinity
  function interrupt(): void {
    if (performance.now() - heardAt < echoMilliseconds) return
    heardAt = performance.now()
    if (stop.signal.aborted) process.exit(1)
    if (cancel.signal.aborted) return stop.abort()
    printError(`\n${notice} Ctrl+C again stops at once.`)
    cancel.abort()
  }
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt)
  // Each running point of a sweep listens.
  setMaxListeners(0, cancel.signal, stop.signal)
  return { signal: cancel.signal, stopSignal: stop.signal }
}
