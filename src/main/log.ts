// Faults that no window shows, or that a user will want to send: Help › Open the log folder.
import { appendFileSync, mkdirSync, renameSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { app, shell } from 'electron'

/** A longer log is set aside, in place of the one that was set aside before. */
const mostBytes = 2 ** 20

export function log(text: string): void {
  try {
    const folder = app.getPath('logs')
    const file = join(folder, 'fieldform.log')
    mkdirSync(folder, { recursive: true })
    if ((statSync(file, { throwIfNoEntry: false })?.size ?? 0) > mostBytes)
      renameSync(file, join(folder, 'fieldform.old.log'))
    appendFileSync(file, `${new Date().toISOString()} ${text}\n`)
  } catch {
    // A full disk must not turn one fault into two.
  }
}

export function openLogFolder(): void {
  void shell.openPath(app.getPath('logs'))
}
