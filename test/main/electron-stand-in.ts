// The parts of Electron that the shell uses. Each is checked against Electron's own types.
import { fork } from 'node:child_process'
import { EventEmitter } from 'node:events'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { vi } from 'vitest'
import { engineFlags } from '../support/engine.js'

type Listener = (...args: unknown[]) => unknown

export const seen = {
  windows: [] as BrowserWindow[],
  menu: [] as Electron.MenuItemConstructorOptions[],
  handlers: new Map<string, Listener>(),
  notifications: [] as Notification[],
  exposed: new Map<string, unknown>(),
}

export const app = Object.assign(new EventEmitter(), {
  isPackaged: false,
  requestSingleInstanceLock: vi.fn(() => true),
  whenReady: () => Promise.resolve(),
  getPath: (name) => join(process.env.FIELDFORM_HOME ?? tmpdir(), name),
  setAboutPanelOptions: vi.fn(),
  setAppUserModelId: vi.fn(),
  exit: vi.fn(),
  addRecentDocument: vi.fn(),
  getAppMetrics: () => [],
  quit: vi.fn(),
} satisfies Partial<Electron.App>)

export const ipcMain = Object.assign(new EventEmitter(), {
  handle: (channel, listener) => void seen.handlers.set(channel, listener as Listener),
} satisfies Partial<Electron.IpcMain>)

export const ipcRenderer = Object.assign(new EventEmitter(), {
  invoke: vi.fn(),
  send: vi.fn(),
} satisfies Partial<Electron.IpcRenderer>)

export const contextBridge = {
  exposeInMainWorld: (name, api) => void seen.exposed.set(name, api),
} satisfies Partial<Electron.ContextBridge>

export const protocol = {
  registerSchemesAsPrivileged: vi.fn(),
  handle: (scheme, handler) => void seen.handlers.set(`${scheme}:`, handler as Listener),
} satisfies Partial<Electron.Protocol>

export const session = {
  defaultSession: {
    setPermissionRequestHandler: vi.fn(),
    setPermissionCheckHandler: vi.fn(),
  } satisfies Partial<Electron.Session>,
}

export const dialog = {
  showOpenDialog: vi.fn(),
  showSaveDialog: vi.fn(),
  showMessageBox: vi.fn(),
  showErrorBox: vi.fn(),
} satisfies Partial<Electron.Dialog>

export const shell = { showItemInFolder: vi.fn(), openPath: vi.fn() } satisfies Partial<Electron.Shell>

export const webUtils = { getPathForFile: vi.fn() } satisfies Partial<Electron.WebUtils>

export const powerSaveBlocker = {
  start: vi.fn(() => 0),
  stop: vi.fn(),
} satisfies Partial<Electron.PowerSaveBlocker>

const display = { workArea: { x: 0, y: 30, width: 1920, height: 1050 } } as Electron.Display

export const screen = {
  getPrimaryDisplay: () => display,
  getDisplayMatching: () => display,
} satisfies Partial<Electron.Screen>

export class Notification extends EventEmitter implements Pick<Electron.Notification, 'show'> {
  static isSupported = () => true

  constructor(readonly options: Electron.NotificationConstructorOptions) {
    super()
  }

  show(): void {
    seen.notifications.push(this)
  }
}

export const nativeTheme = { shouldUseDarkColors: false } satisfies Partial<Electron.NativeTheme>

export const Menu = {
  buildFromTemplate(template) {
    seen.menu = template as Electron.MenuItemConstructorOptions[]
    return { popup() {} } as Electron.Menu
  },
  setApplicationMenu: vi.fn(),
} satisfies Partial<typeof Electron.Menu>

type WindowParts = Pick<
  Electron.BrowserWindow,
  | 'loadURL'
  | 'isMinimized'
  | 'restore'
  | 'focus'
  | 'close'
  | 'destroy'
  | 'isFocused'
  | 'maximize'
  | 'isMaximized'
  | 'getNormalBounds'
  | 'setProgressBar'
  | 'setDocumentEdited'
  | 'setRepresentedFilename'
>

export class BrowserWindow extends EventEmitter implements WindowParts {
  readonly webContents = Object.assign(new EventEmitter(), {
    send: vi.fn(),
    setWindowOpenHandler: vi.fn(),
  } satisfies Partial<Electron.WebContents>)
  readonly loadURL = vi.fn()
  readonly isMinimized = () => false
  readonly restore = vi.fn()
  readonly focus = vi.fn()
  readonly destroy = vi.fn()
  readonly isFocused = vi.fn(() => true)
  readonly maximize = vi.fn()
  readonly isMaximized = vi.fn(() => false)
  readonly getNormalBounds = vi.fn(() => ({ x: 0, y: 30, width: 1440, height: 900 }))
  readonly setProgressBar = vi.fn()
  readonly setDocumentEdited = vi.fn()
  readonly setRepresentedFilename = vi.fn()

  constructor(readonly options: Electron.BrowserWindowConstructorOptions) {
    super()
    seen.windows.push(this)
  }

  close(): void {
    this.emit('close', { preventDefault() {} })
  }
}

/** Runs the real solver in a Node child that has a utility process's port. As in Electron, a kill gives code 0. */
export const utilityProcess = {
  fork(entry) {
    // Electron's engine has these features without flags, and they change the last digits.
    const execArgv = [...engineFlags, '--import', pathToFileURL(resolve('test/support/parent-port.js')).href]
    const child = fork(entry, { serialization: 'advanced', execArgv })
    const utility = Object.assign(new EventEmitter(), {
      postMessage: (message) => void child.send(message),
      kill: () => child.kill(),
    } satisfies Partial<Electron.UtilityProcess>)
    child.on('message', (message) => utility.emit('message', message))
    child.on('exit', (code) => utility.emit('exit', code ?? 0))
    return utility as unknown as Electron.UtilityProcess
  },
} satisfies Partial<typeof Electron.utilityProcess>
