import { existsSync } from 'node:fs'
import { dirname, extname, isAbsolute, join } from 'node:path'
import { app, dialog, type BrowserWindow } from 'electron'
import { InputError } from '@/model/core/problem'
import { resultsFolderOf } from '@/workspace/files/project-file'
import type { PathWish } from '@/workspace/session/host'

/** The window may use only the files that the user has pointed to: in a dialog, on the desktop, or earlier. */
export class GrantedPaths {
  private readonly paths = new Set<string>()
  private lastFolder?: string

  grant(path: string): void {
    this.paths.add(path).add(resultsFolderOf(path))
  }

  async admit(path: string): Promise<string> {
    if (this.paths.has(path)) return path
    throw new InputError({
      field: 'path',
      problem: `${path} was not chosen in a dialog.`,
      remedy: 'Use File › Open.',
    })
  }

  async choose(window: BrowserWindow, { purpose, name, extensions }: PathWish): Promise<string | undefined> {
    const defaultPath = isAbsolute(name) ? name : join(this.lastFolder ?? app.getPath('documents'), name)
    const options = {
      defaultPath,
      filters: [{ name: extensions.map((each) => `.${each}`).join(', '), extensions }],
    }
    let path: string | undefined
    if (purpose === 'open') {
      path = (await dialog.showOpenDialog(window, { ...options, properties: ['openFile'] })).filePaths[0]
    } else {
      const answer = await dialog.showSaveDialog(window, {
        ...options,
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      })
      path = answer.canceled ? undefined : answer.filePath
      // Not every system adds the extension. The user has not agreed to replace the longer name, so ask again.
      if (path && extname(path).toLowerCase() !== `.${extensions[0]}`) {
        path = `${path}.${extensions[0]}`
        if (existsSync(path)) return this.choose(window, { purpose, name: path, extensions })
      }
    }
    if (!path) return undefined
    this.lastFolder = dirname(path)
    this.grant(path)
    return path
  }
}

export type Farewell = 'save' | 'discard' | 'stay'

export async function askBeforeClosing(
  window: BrowserWindow,
  isUnsaved: boolean,
  isBusy: boolean,
): Promise<Farewell> {
  const question = isUnsaved
    ? {
        message: 'Save your changes?',
        detail: `Changes and results that are not saved will be lost.${isBusy ? ' A run is going on, and will be cancelled.' : ''}`,
        buttons: ['Save', "Don't save", 'Cancel'],
      }
    : {
        message: 'A run is going on.',
        detail: 'It will be cancelled, and its last state kept.',
        buttons: ['Close', 'Cancel'],
      }
  const answers: Farewell[] = isUnsaved ? ['save', 'discard', 'stay'] : ['discard', 'stay']
  const { response } = await dialog.showMessageBox(window, {
    ...question,
    type: 'question',
    defaultId: 0,
    cancelId: answers.length - 1,
  })
  return answers[response]
}
