import { randomBytes } from 'node:crypto'
import { access, constants, mkdir, open, readdir, realpath, stat } from 'node:fs/promises'
import { hostname } from 'node:os'
import { dirname, join } from 'node:path'
import { safeFileName } from '@/model/core/file-name'
import { codeOf, fileError } from './errors'
import { discard, renameFile } from './locks'

const partialPrefix = `.partial-${safeFileName(hostname())}-`

export function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0)
  } catch (error) {
    return codeOf(error) === 'EPERM'
  }
}

/** A hidden name in a folder, under which something is built before it takes its real name. */
export function partialPath(folder: string): string {
  return join(folder, `${partialPrefix}${process.pid}-${randomBytes(4).toString('hex')}`)
}

/** Removes what processes of this machine left half written when they were killed. */
export async function removeAbandoned(folder: string): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    if (!name.startsWith(partialPrefix)) continue
    const owner = /^(\d+)-[0-9a-f]{8}$/.exec(name.slice(partialPrefix.length))
    if (owner && !isRunning(Number(owner[1]))) await discard(join(folder, name))
  }
}

/** Writes a new file, and waits until it is on the disk. */
export async function writeDurably(path: string, data: string | Uint8Array, mode?: number): Promise<void> {
  const file = await open(path, 'wx')
  try {
    // Network and FAT mounts may have no permissions to set.
    if (mode !== undefined) await file.chmod(mode).catch(() => {})
    await file.writeFile(data)
    await file.sync()
  } finally {
    await file.close()
  }
}

/** Replaces a file whole or not at all. A link is followed, and the file keeps its permissions. */
export async function writeAtomically(path: string, data: string | Uint8Array): Promise<void> {
  const target = await realpath(path).catch(() => path)
  const partial = partialPath(dirname(target))
  try {
    const existing = await stat(target).catch(() => undefined)
    if (existing && !existing.isFile()) throw Object.assign(new Error('It is no file'), { code: 'EISDIR' })
    if (existing) await access(target, constants.W_OK)
    await writeDurably(partial, data, existing?.mode)
    await renameFile(partial, target)
  } catch (error) {
    await discard(partial)
    throw fileError(error, 'written', path)
  }
}

/** Makes a folder if it is missing, and checks that it can be written. */
export async function ensureFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true })
    await access(folder, constants.W_OK)
  } catch (error) {
    throw fileError(error, 'written', folder)
  }
}
