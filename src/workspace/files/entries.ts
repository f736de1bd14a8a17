import { lstat, readdir, realpath, stat } from 'node:fs/promises'
import { join } from 'node:path'

/** Throws an `InputError` for a path that, once its links are followed, may not be used. */
export type Confine = (path: string) => Promise<unknown>

export interface Entry {
  name: string
  type: 'file' | 'folder' | 'link'
}

export const exists = (path: string): Promise<boolean> => lstat(path).then(Boolean, () => false)

/**
 * What a folder holds; nothing if it does not exist. On Windows a listing calls every reparse point a link, and
 * OneDrive's and Dropbox's files are such points, so `lstat` is asked about each.
 */
export async function listFolder(folder: string): Promise<Entry[]> {
  const listed = await readdir(folder, { withFileTypes: true }).catch((error: NodeJS.ErrnoException) =>
    error.code === 'ENOENT' || error.code === 'ENOTDIR' ? [] : Promise.reject(error),
  )
  const entries: Entry[] = []
  for (const entry of listed) {
    const { name } = entry
    const isPlain = entry.isFile() || entry.isDirectory()
    const status = isPlain ? entry : await lstat(join(folder, name)).catch(() => undefined)
    if (status?.isFile()) entries.push({ name, type: 'file' })
    else if (status?.isDirectory()) entries.push({ name, type: 'folder' })
    else if (status?.isSymbolicLink()) entries.push({ name, type: 'link' })
  }
  return entries
}

interface WalkOptions {
  skip?(name: string): boolean
  /** With this, links are followed, each once it has passed. Without, they are left out. */
  followLinks?: Confine
}

/** Every file under a folder, as the parts of its path from there. */
export async function filesUnder(root: string, { skip, followLinks }: WalkOptions = {}): Promise<string[][]> {
  const files: string[][] = []
  async function walk(parts: string[], ancestors: string[]): Promise<void> {
    const folder = join(root, ...parts)
    const real = await realpath(folder).catch(() => folder)
    if (ancestors.includes(real)) return
    for (const { name, type } of await listFolder(folder)) {
      if (skip?.(name) || (type === 'link' && !followLinks)) continue
      if (type === 'link') await followLinks?.(join(folder, name))
      const target = type === 'link' ? await stat(join(folder, name)).catch(() => undefined) : undefined
      if (type === 'file' || target?.isFile()) files.push([...parts, name])
      else if (type === 'folder' || target?.isDirectory()) await walk([...parts, name], [...ancestors, real])
    }
  }
  await walk([], [])
  return files
}
