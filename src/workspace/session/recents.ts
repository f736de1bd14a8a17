import { existsSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { ensureFolder, writeAtomically } from '../files/atomic'

const most = 10
const fileIn = (dataFolder: string) => join(dataFolder, 'recent.json')

/** The projects last opened or saved that still exist, newest first. */
export async function readRecents(dataFolder: string): Promise<string[]> {
  const paths: unknown = await readFile(fileIn(dataFolder), 'utf8')
    .then(JSON.parse)
    .catch(() => [])
  return Array.isArray(paths) ? paths.filter((path) => typeof path === 'string' && existsSync(path)) : []
}

export async function addRecent(dataFolder: string, path: string): Promise<string[]> {
  const paths = [...new Set([path, ...(await readRecents(dataFolder))])].slice(0, most)
  // A list that cannot be kept must not stop a project from opening.
  await ensureFolder(dataFolder)
    .then(() => writeAtomically(fileIn(dataFolder), JSON.stringify(paths)))
    .catch(() => {})
  return paths
}
