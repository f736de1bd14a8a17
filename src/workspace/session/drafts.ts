// Unsaved work: each open project has a folder with its latest text, and its results until it is first saved.
import { readdir, readFile, stat, writeFile } from 'node:fs/promises'
import { hostname } from 'node:os'
import { join } from 'node:path'
import { z } from 'zod'
import type { StartPage } from '@/model/api/requests'
import { safeFileName } from '@/model/core/file-name'
import { toDocument } from '@/model/project/document'
import { isRunning } from '../files/atomic'

const draftSchema = z.object({
  document: z.unknown().transform(toDocument),
  path: z.string().optional(),
  /** Of the file as it was opened or saved. */
  digest: z.string().optional(),
  /** The project as an open wizard has it. */
  wizard: z.unknown().transform(toDocument).optional(),
  usedIds: z.array(z.string()).optional(),
  time: z.string(),
})

export type Draft = z.output<typeof draftSchema>

export const draftFolder = (dataFolder: string, project: string): string =>
  join(dataFolder, 'drafts', project)
export const draftFile = (folder: string): string => join(folder, 'draft.json')

const machine = safeFileName(hostname())
/** A program renews its claim this often. One that is older than three such periods has lapsed. */
export const claimMilliseconds = 10_000

/** Says that this program has the draft open. A process id alone would not do, since ids are used again. */
export async function claimDraft(folder: string): Promise<void> {
  await writeFile(join(folder, `open-in-${machine}-${process.pid}`), new Date().toISOString()).catch(() => {})
}

async function isClaimedByOther(folder: string): Promise<boolean> {
  for (const name of await readdir(folder)) {
    const [, host, processId] = /^open-in-(.+)-(\d+)$/.exec(name) ?? []
    if (!host) continue
    if (host === machine && (Number(processId) === process.pid || !isRunning(Number(processId)))) continue
    if (Date.now() - (await stat(join(folder, name))).mtimeMs < 3 * claimMilliseconds) return true
  }
  return false
}

/** Undefined if there is none, or if another running program has it open. */
export async function readDraft(folder: string): Promise<Draft | undefined> {
  try {
    const draft = draftSchema.parse(JSON.parse(await readFile(draftFile(folder), 'utf8')))
    return (await isClaimedByOther(folder)) ? undefined : draft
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
        title: String((draft.wizard ?? draft.document).title ?? 'Untitled'),
        path: draft.path,
        time: draft.time,
      })
  }
  return drafts.sort((a, b) => b.time.localeCompare(a.time))
}
