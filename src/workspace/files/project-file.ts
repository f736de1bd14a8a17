import { createHash } from 'node:crypto'
import { readFile, stat } from 'node:fs/promises'
import { dirname } from 'node:path'
import { formatBytes } from '@/model/core/format'
import { limits } from '@/model/core/limits'
import { InputError } from '@/model/core/problem'
import { decodeText } from '@/model/core/text-encoding'
import { formatProject, parseProject, type ProjectDocument } from '@/model/project/document'
import { removeAbandoned, writeAtomically } from './atomic'
import { fileError } from './errors'

export const digestOf = (data: string | Uint8Array): string => createHash('sha256').update(data).digest('hex')

/** The folder of results that lies beside a project. */
export function resultsFolderOf(projectPath: string): string {
  return `${projectPath.replace(/\.fieldform$/i, '')}.results`
}

export async function readLimited(path: string, mostBytes: number): Promise<Buffer> {
  try {
    const status = await stat(path)
    if (!status.isFile()) {
      throw new InputError({ field: '', problem: `${path} is not a file.`, remedy: 'Name a file.' })
    }
    if (status.size <= mostBytes) return await readFile(path)
    const problem = `${path} is too large: it has ${formatBytes(status.size)}, and the limit is ${formatBytes(mostBytes)}.`
    throw new InputError({ field: '', problem, remedy: 'Check that it is the right file.' })
  } catch (error) {
    throw fileError(error, 'read', path)
  }
}

/** The digest tells later whether another program has changed the file. */
export async function readProject(path: string): Promise<{ document: ProjectDocument; digest: string }> {
  const bytes = await readLimited(path, limits.fileBytes)
  return { document: parseProject(decodeText(bytes)), digest: digestOf(bytes) }
}

export async function writeProject(path: string, document: ProjectDocument): Promise<{ digest: string }> {
  const text = formatProject(document)
  if (Buffer.byteLength(text) > limits.fileBytes) {
    const problem = `The project is larger than ${formatBytes(limits.fileBytes)}, and could not be opened again.`
    throw new InputError({ field: '', problem, remedy: 'Remove or simplify imported shapes.' })
  }
  await writeAtomically(path, text)
  await removeAbandoned(dirname(path))
  return { digest: digestOf(text) }
}

/** The digest of a file as it is now, or undefined if it is gone. */
export async function currentDigest(path: string): Promise<string | undefined> {
  return readFile(path).then(digestOf, () => undefined)
}
