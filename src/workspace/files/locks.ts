// On Windows, a virus scanner or a sync client holds each new file for a moment, and with it the file's folder.
import { rename, rm } from 'node:fs/promises'
import { setTimeout as pause } from 'node:timers/promises'
import { exists } from './entries'
import { codeOf } from './errors'

const patienceMilliseconds = 8000

export const isLocked = (error: unknown): boolean =>
  ['EPERM', 'EACCES', 'EBUSY'].includes(codeOf(error) ?? '')

/** Tries again for some seconds while something is locked. */
export async function despiteLocks<Result>(attempt: () => Promise<Result>): Promise<Result> {
  const deadline = performance.now() + patienceMilliseconds
  for (let wait = 10; ; wait = Math.min(2 * wait, 500)) {
    try {
      return await attempt()
    } catch (error) {
      if (!isLocked(error) || performance.now() > deadline) throw error
    }
    await pause(wait)
  }
}

export function renameFile(from: string, to: string): Promise<void> {
  return despiteLocks(() => rename(from, to))
}

/** Fails with EEXIST if the name is taken. Windows reports that as it reports a lock. */
export function renameFolder(from: string, to: string): Promise<void> {
  return despiteLocks(() =>
    rename(from, to).catch(async (error: unknown) => {
      const isTaken = codeOf(error) !== 'ENOENT' && (await exists(to))
      throw isTaken ? Object.assign(new Error(`${to} exists`), { code: 'EEXIST' }) : error
    }),
  )
}

export function removeFile(path: string): Promise<void> {
  return despiteLocks(() => rm(path, { force: true }))
}

/** Removes what is no longer needed. If that fails, the work that it belonged to has still succeeded. */
export function discard(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true, maxRetries: 3 }).catch(() => {})
}
