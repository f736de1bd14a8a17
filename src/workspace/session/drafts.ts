// Unsaved work: each open project has a folder with its latest text, and its results until it is first saved.
import { readdir, readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { z } from 'zod'
import type { StartPage } from '@/model/api'
import { toDocument } from '@/model/project/document'
import { isRunning } from '../files/atomic'

const draftSchema = z.object({
  document: z.unknown().transform(toDocument),
  path: z.string().optional(),
  /** Of the file as it was opened or saved. */
  digest: z.string().optional(),
  time: z.string(),
  owner: z.number(),
})

export type Draft = z.output<typeof draftSchema>

export const draftFolder = (dataFolder: string, project: string): string =>
  join(dataFolder, 'drafts', project)
export const draftFile = (folder: string): string => join(folder, 'draft.json')

/** Undefined if there is none, or if another running program owns it. */
export async function readDraft(folder: string): Promise<Draft | undefined> {
  try {
    const draft = draftSchema.parse(JSON.parse(await readFile(draftFile(folder), 'utf8')))
    return draft.owner === process.pid || !isRunning(draft.owner) ? draft : undefined
  } catch {
    return undefined
  }
}

export async function listDrafts(dataFolder: string): Promise<StartPage['drafts']> {
  const drafts: StartPage['drafts'] = []
  for (const project of await readdir(join(dataFolder, 'drafts')).catch(() => [])) {
    const draft = await readDraft(draftFolder(dataFolder, project))
    if (draft)
      drafts.push({
        project,
        title: String(draft.document.title ?? 'Untitled'),
        path: draft.path,
        time: draft.time,
      })
  }
  return drafts.sort((a, b) => b.time.localeCompare(a.time))
}
