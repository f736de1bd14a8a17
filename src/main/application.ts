import { join, resolve } from 'node:path'
import { app, ipcMain, type BrowserWindow } from 'electron'
import type { Reply, WorkspaceEvent } from '@/model/api/requests'
import { dispatch } from '@/workspace/session/dispatch'
import { readRecents } from '@/workspace/session/recents'
import { Session } from '@/workspace/session/session'
import { askBeforeClosing, GrantedPaths } from './dialogs'
import { setMenu } from './menu'
import { utilitySolvers } from './solvers'
import { createWindow, isFromPage, registerScheme, servePage } from './window'

const projectAmong = (args: string[]) => args.slice(1).find((each) => /\.(fieldform|zip)$/i.test(each))

/** One window and its workspace. `builtFolder` holds the folders main, preload and renderer. */
class Application {
  private window?: BrowserWindow
  private isListening = false
  /** A file from the desktop that waits for the page. */
  private waitingPath?: string
  private readonly paths = new GrantedPaths()
  private readonly session: Session

  constructor(private readonly builtFolder: string) {
    this.session = new Session({
      startSolver: utilitySolvers(join(builtFolder, 'main/solver.js')),
      dataFolder: process.env.FIELDFORM_HOME || app.getPath('userData'),
      // A node cannot read the packaged archive, so it needs the command installed.
      command: app.isPackaged ? ['fieldform'] : ['node', join(builtFolder, 'main/cli.js')],
      emit: (event) => this.emit(event),
      admit: (path) => this.paths.admit(path),
      choosePath: async (wish) => this.window && this.paths.choose(this.window, wish),
      quit: () => this.window?.close(),
      onRecents: (recents) => {
        app.addRecentDocument(recents[0])
        this.showRecents(recents)
      },
    })
  }

  private emit(event: WorkspaceEvent): void {
    this.window?.webContents.send('event', event)
  }

  private showRecents(recents: string[]): void {
    for (const path of recents) this.paths.grant(path)
    setMenu(recents, {
      command: (command) => this.emit({ type: 'command', command }),
      open: (path) => this.open(path),
    })
  }

  /** Brings the window forward, with this project if one is named. */
  open(path?: string): void {
    if (this.window?.isMinimized()) this.window.restore()
    this.window?.focus()
    if (!path) return
    this.paths.grant(path)
    if (this.isListening) this.emit({ type: 'open', path })
    else this.waitingPath = path
  }

  private async close(window: BrowserWindow): Promise<void> {
    const isUnsaved = this.session.unsaved().length > 0
    const isBusy = this.session.queue.jobs().length > 0
    const answer = isUnsaved || isBusy ? await askBeforeClosing(window, isUnsaved, isBusy) : 'discard'
    // The page has the newest text. It saves that, and closes the window again.
    if (answer === 'save') this.emit({ type: 'command', command: 'saveAndQuit' })
    if (answer !== 'discard') return
    await this.session.dispose()
    // Nobody was asked about an open wizard alone, so its draft stays.
    const closing = [...this.session.projects.values()].filter(({ wizard }) => isUnsaved || !wizard)
    await Promise.allSettled(closing.map((project) => this.session.close(project)))
    this.window = undefined
    window.destroy()
  }

  async start(): Promise<void> {
    servePage(join(this.builtFolder, 'renderer'))
    ipcMain.handle('request', (event, name: unknown, payload: unknown): Reply | Promise<Reply> => {
      if (isFromPage(event, this.window)) return dispatch(this.session, name, payload)
      return { problems: [{ field: '', problem: 'This request does not come from the window.', remedy: '' }] }
    })
    ipcMain.on('listening', (event) => {
      if (!isFromPage(event, this.window)) return
      this.isListening = true
      this.open(this.waitingPath)
      this.waitingPath = undefined
    })
    this.showRecents(await readRecents(this.session.host.dataFolder))
    const window = createWindow(this.builtFolder)
    this.window = window
    window.on('close', (event) => {
      event.preventDefault()
      void this.close(window)
    })
  }
}

export async function startApplication(builtFolder: string, args: string[]): Promise<void> {
  const named = projectAmong(args)
  const path = named && resolve(named)
  if (!app.requestSingleInstanceLock({ path })) return app.quit()
  registerScheme()
  const application = new Application(builtFolder)
  application.open(path)
  // On macOS this comes before the application is ready.
  app.on('open-file', (event, opened) => {
    event.preventDefault()
    application.open(opened)
  })
  app.on('second-instance', (_event, _args, _folder, data) =>
    application.open((data as { path?: string } | null)?.path),
  )
  app.on('window-all-closed', () => app.quit())
  await app.whenReady()
  await application.start()
}
