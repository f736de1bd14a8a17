// Saving a project under another name. What had that name is replaced, with its results, or else left as it was.
import { constants, copyFile, mkdir } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import type { ProjectDocument } from '@/model/project/document'
import { partialPath } from '../files/atomic'
import { exists, filesUnder } from '../files/entries'
import { fileError } from '../files/errors'
import { despiteLocks, discard, renameFolder } from '../files/locks'
import { resultsFolderOf, writeProject } from '../files/project-file'
import { checkpointsFolder } from '../results/checkpoints'
import type { ResultStore } from '../results/store'

/** Byte for byte, so that checkpoints come along, and runs that this program cannot read. */
async function copyResults(store: ResultStore, target: string): Promise<void> {
  const skip = (name: string) => name.startsWith('.') && name !== checkpointsFolder
  const followLinks = (path: string) => store.admit(path)
  for (const parts of await filesUnder(await store.admit(), { skip, followLinks })) {
    const [from, to] = [join(store.folder, ...parts), join(target, ...parts)]
    await mkdir(dirname(to), { recursive: true })
    await despiteLocks(() => copyFile(from, to, constants.COPYFILE_FICLONE))
  }
}

async function nameForOldResults(folder: string): Promise<string> {
  let name = `${folder}.old`
  for (let number = 2; await exists(name); number++) name = `${folder}.old-${number}`
  return name
}

/**
 * The old results leave before the project is written, and the new ones arrive after it, so that not even a kill
 * leaves one project with the results of the other. Results that lie there without a project are moved aside,
 * since nobody was asked about replacing them.
 */
export async function saveAs(path: string, document: ProjectDocument, store: ResultStore) {
  const folder = resultsFolderOf(path)
  const [hadProject, hadResults] = [await exists(path), await exists(folder)]
  const fresh = partialPath(dirname(path))
  const oldResults = hadProject ? partialPath(dirname(path)) : await nameForOldResults(folder)
  const oldProject = partialPath(dirname(path))
  const undoing: (() => Promise<unknown>)[] = []
  try {
    await copyResults(store, fresh)
    if (hadProject) await despiteLocks(() => copyFile(path, oldProject))
    if (hadResults) {
      await renameFolder(folder, oldResults)
      undoing.push(() => renameFolder(oldResults, folder))
    }
    const { digest } = await writeProject(path, document)
    undoing.push(() => (hadProject ? despiteLocks(() => copyFile(oldProject, path)) : discard(path)))
    if (await exists(fresh)) await renameFolder(fresh, folder)
    if (hadProject) await discard(oldResults)
    const note = `${basename(folder)} held the results of another project. They are now in ${basename(oldResults)}.`
    return { digest, note: hadResults && !hadProject ? note : undefined }
  } catch (error) {
    for (const undo of undoing.toReversed()) await undo().catch(() => {})
    throw fileError(error, 'written', path)
  } finally {
    await discard(fresh)
    await discard(oldProject)
  }
}
