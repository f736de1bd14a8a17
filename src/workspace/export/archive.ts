// A project and its results as one zip.
import { mkdir, readFile } from 'node:fs/promises'
import { existsSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { unzipSync, zipSync, type UnzipFileInfo } from 'fflate'
import { formatBytes } from '@/model/core/format'
import { limits } from '@/model/core/limits'
import { InputError, messageOf } from '@/model/core/problem'
import { decodeText } from '@/model/core/text-encoding'
import { parseProject } from '@/model/project/document'
import { ensureFolder, partialPath, writeDurably } from '../files/atomic'
import { filesUnder } from '../files/entries'
import { fileError } from '../files/errors'
import { despiteLocks, discard, renameFile, renameFolder } from '../files/locks'
import { readLimited, resultsFolderOf } from '../files/project-file'

function refuse(problem: string, remedy: string): never {
  throw new InputError({ field: '', problem, remedy })
}

/** `name` is the project's file name within the zip. Checkpoints and links are left out. */
export async function packProject(
  name: string,
  text: Uint8Array,
  resultsFolder: string,
): Promise<Uint8Array> {
  const files: Record<string, Uint8Array> = { [name]: text }
  let bytes = text.length
  const unreadable = (error: unknown) => Promise.reject(fileError(error, 'read', resultsFolder))
  const skip = (entry: string) => entry.startsWith('.')
  for (const parts of await filesUnder(resultsFolder, { skip }).catch(unreadable)) {
    const contents = await despiteLocks(() => readFile(join(resultsFolder, ...parts))).catch(unreadable)
    files[[resultsFolderOf(name), ...parts].join('/')] = contents
    bytes += contents.length
    if (bytes > limits.archiveBytes) {
      refuse(
        `The results are larger than ${formatBytes(limits.archiveBytes)}.`,
        'Delete some runs, or copy the folder.',
      )
    }
  }
  return zipSync(files, { level: 3 })
}

function listEntries(zip: Uint8Array): UnzipFileInfo[] {
  const entries: UnzipFileInfo[] = []
  unzipSync(zip, {
    filter(entry) {
      if (entries.push(entry) > limits.archiveEntries)
        throw new Error(`it has more than ${limits.archiveEntries} entries`)
      return false
    },
  })
  for (const { name } of entries) {
    if (!/^[/\\]|^[a-z]:|(^|[/\\])\.\.([/\\]|$)|\0/i.test(name)) continue
    refuse(
      `The zip's entry "${name}" would lie outside the folder.`,
      'Nothing was unpacked. Ask for a zip made by Fieldform.',
    )
  }
  if (
    entries.reduce((sum, entry) => sum + Math.max(entry.size, entry.originalSize), 0) > limits.archiveBytes
  ) {
    refuse(`The zip holds more than ${formatBytes(limits.archiveBytes)}.`, 'Unpack it with another program.')
  }
  return entries
}

/** The project, and its results by their paths within the results folder. Other entries are ignored. */
export function readArchive(zip: Uint8Array) {
  const plain = (name: string) => name.replaceAll('\\', '/')
  try {
    const names = listEntries(zip).map(({ name }) => plain(name))
    const projects = names.filter((name) => /(^|\/)[^./:][^/:]*\.fieldform$/i.test(name))
    if (projects.length !== 1)
      refuse(`The zip holds ${projects.length} projects.`, 'Open a zip that holds one.')
    const prefix = `${resultsFolderOf(projects[0])}/`
    const isResult = (name: string) => name.startsWith(prefix) && !/\/$|:/.test(name.slice(prefix.length - 1))
    const files = unzipSync(zip, {
      filter: ({ name }) => plain(name) === projects[0] || isResult(plain(name)),
    })
    const entries = Object.entries(files).map(([name, contents]) => [plain(name), contents] as const)
    const text = entries.find(([name]) => name === projects[0])![1]
    const results = entries
      .filter(([name]) => isResult(name))
      .map(([name, contents]) => ({ path: name.slice(prefix.length), contents }))
    return { name: basename(projects[0]), text, results }
  } catch (error) {
    if (error instanceof InputError) throw error
    refuse(`The zip cannot be read: ${messageOf(error)}.`, 'It may be cut short. Copy it again.')
  }
}

/** Unpacks into a folder, under a name that is still free there, and returns the project's path. */
export async function unpackProject(zipPath: string, folder: string): Promise<string> {
  const { name, text, results } = readArchive(await readLimited(zipPath, limits.archiveBytes))
  parseProject(decodeText(text))
  await ensureFolder(folder)
  let path = join(folder, name)
  for (let copy = 2; existsSync(path) || existsSync(resultsFolderOf(path)); copy++) {
    path = join(folder, name.replace(/\.fieldform$/i, `-${copy}.fieldform`))
  }
  const [partialResults, partialProject] = [partialPath(folder), partialPath(folder)]
  try {
    for (const result of results) {
      await mkdir(dirname(join(partialResults, result.path)), { recursive: true })
      await writeDurably(join(partialResults, result.path), result.contents)
    }
    await writeDurably(partialProject, text)
    if (results.length > 0) await renameFolder(partialResults, resultsFolderOf(path))
    await renameFile(partialProject, path)
    return path
  } catch (error) {
    for (const partial of [partialResults, partialProject]) await discard(partial)
    throw fileError(error, 'written', folder)
  }
}
