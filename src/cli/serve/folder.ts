// The one folder that `fieldform serve` lets its window use.
import { lstat, readdir, realpath, stat } from 'node:fs/promises'
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import type { Replies } from '@/model/api/requests'
import { InputError } from '@/model/core/problem'
import { fileError } from '@/workspace/files/errors'

function outside(path: string): InputError {
  const remedy = 'Choose a file within it, or start "fieldform serve" on another folder.'
  return new InputError({ field: 'path', problem: `${path} lies outside the served folder.`, remedy })
}

/** Follows links. Of a file that does not exist yet, the nearest folder that does is followed. */
async function realPathOf(path: string): Promise<string> {
  const real = await realpath(path).catch(() => undefined)
  if (real) return real
  const isBrokenLink = await lstat(path).then(Boolean, () => false)
  if (isBrokenLink || dirname(path) === path) throw outside(path)
  return join(await realPathOf(dirname(path)), basename(path))
}

/** `root` is a real path. */
export async function confine(root: string, path: string): Promise<string> {
  const real = await realPathOf(resolve(root, path))
  const inner = relative(root, real)
  if (inner.split(sep)[0] === '..' || isAbsolute(inner) || path.includes('\0')) throw outside(path)
  return real
}

/** The folders, projects and zips in a folder. */
export async function browse(root: string, wanted: string): Promise<Replies['browse']> {
  const folder = await confine(root, wanted)
  const names = await readdir(folder).catch((error) => Promise.reject(fileError(error, 'read', folder)))
  const entries = []
  for (const name of names.filter((each) => !/^\.|\.results$|^node_modules$/.test(each))) {
    const status = await confine(root, join(folder, name))
      .then(stat)
      .catch(() => undefined)
    const isFolder = status?.isDirectory() ?? false
    if (isFolder || (status && /\.(fieldform|zip)$/i.test(name))) entries.push({ name, isFolder })
  }
  entries.sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || a.name.localeCompare(b.name))
  return { root, folder: relative(root, folder).split(sep).join('/'), entries }
}
