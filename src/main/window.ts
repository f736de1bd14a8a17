import { join } from 'node:path'
import {
  BrowserWindow,
  nativeTheme,
  protocol,
  session,
  type IpcMainEvent,
  type IpcMainInvokeEvent,
} from 'electron'
import { readWindowFile } from '@/workspace/session/window-files'
import { log } from './log'
import { contextMenu } from './menu'
import type { WindowState } from './window-state'

const scheme = 'app'
export const pageAddress = `${scheme}://fieldform/`

/** Must be called before the application is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ])
}

/** Serves the built window from `folder`, and allows it nothing but writing to the clipboard. */
export function servePage(folder: string): void {
  protocol.handle(scheme, async ({ url }) => {
    const file = url.startsWith(pageAddress) ? await readWindowFile(folder, new URL(url).pathname) : undefined
    return file
      ? new Response(new Uint8Array(file.body), { headers: file.headers })
      : new Response(null, { status: 404 })
  })
  const isAllowed = (permission: string) => permission === 'clipboard-sanitized-write'
  session.defaultSession.setPermissionRequestHandler((_contents, permission, answer) =>
    answer(isAllowed(permission)),
  )
  session.defaultSession.setPermissionCheckHandler((_contents, permission) => isAllowed(permission))
}

export const iconPath = (builtFolder: string) => join(builtFolder, '../resources/icons/icon.png')

export function createWindow(builtFolder: string, { isMaximized, ...bounds }: WindowState): BrowserWindow {
  const window = new BrowserWindow({
    ...bounds,
    minWidth: 1024,
    minHeight: 640,
    title: 'Fieldform',
    icon: iconPath(builtFolder),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#12171c' : '#f3f5f8',
    webPreferences: {
      preload: join(builtFolder, 'preload/preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // The spell checker would download dictionaries.
      spellcheck: false,
    },
  })
  if (isMaximized) window.maximize()
  window.webContents.on('context-menu', (_event, where) => contextMenu(where)?.popup({ window }))
  window.webContents.on('console-message', ({ level, message }) => level === 'error' && log(message))
  window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }))
  window.webContents.on('will-navigate', (event) => event.preventDefault())
  // The page finds its project again, from the workspace.
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    log(`The page's process ended: ${reason}.`)
    if (reason === 'crashed' || reason === 'oom') window.webContents.reload()
  })
  void window.loadURL(pageAddress)
  return window
}

export function isFromPage(
  { sender, senderFrame }: IpcMainEvent | IpcMainInvokeEvent,
  window?: BrowserWindow,
): boolean {
  return (
    sender === window?.webContents && senderFrame?.parent === null && senderFrame.url.startsWith(pageAddress)
  )
}
