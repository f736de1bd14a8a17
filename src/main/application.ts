import { EventEmitter, once } from 'node:events'
import { join } from 'node:path'
import { app, ipcMain, shell, type BrowserWindow } from 'electron'
import type { JobState, Reply, WorkspaceEvent } from '@/model/api/requests'
import { dispatch } from '@/workspace/session/dispatch'
import { readRecents } from '@/workspace/session/recents'
import { Session } from '@/workspace/session/session'
import { askBeforeClosing, GrantedPaths } from './dialogs'
import { log } from './log'
import { setMenu } from './menu'
import { RunSignals } from './run-signals'
import type { Tested } from './self-test'
import { utilitySolvers } from './solvers'
import { createWindow, isFromPage, servePage } from './window'
import { readWindowState, saveWindowState } from './window-state'

export const isProjectPath = (path: string) => /\.(fieldform|zip)$/i.test(path)

/** One workspace, and its window if it has one. */
export class Application {
  /** Whether the window is being closed in order to quit. */
  isQuitting = false
  private isStarted = false
  private window?: BrowserWindow
  private opening?: Promise<void>
  private isListening = false
  /** Files and commands from the desktop that wait for the page. */
  private readonly waiting: WorkspaceEvent[] = []
  private readonly paths = new GrantedPaths()
  private readonly signals = new RunSignals(() => this.open())
  private readonly milestones = new EventEmitter<{ listening: []; ended: [JobState] }>()
  private readonly session: Session

  constructor(
    private readonly builtFolder: string,
    dataFolder: string,
  ) {
    this.session = new Session({
      startSolver: utilitySolvers(join(builtFolder, 'main/solver.js')),
      dataFolder,
      // A node cannot read the packaged archive, so it needs the command installed.
      command: app.isPackaged ? ['fieldform'] : ['node', join(builtFolder, 'main/cli.js')],
      emit: (event) => this.emit(event),
      admit: (path) => this.paths.admit(path),
      choosePath: async (wish) => this.window && this.paths.choose(this.window, wish),
      showInFolder: (path) => shell.showItemInFolder(path),
      quit: () => this.window?.close(),
      onRecents: (recents) => {
        app.addRecentDocument(recents[0])
        this.showRecents(recents)
      },
    })
  }

  private emit(event: WorkspaceEvent): void {
    this.window?.webContents.send('event', event)
    if (event.type !== 'job') return
    const { job } = event
    this.signals.follow(job, this.window)
    if (job.state !== 'ended') return
    for (const { problem } of job.problems ?? []) log(`A run of ${job.study} failed: ${problem}`)
    this.milestones.emit('ended', job)
  }

  /** Brings the window forward, or opens one, and tells its page once that listens. */
  private show(event?: WorkspaceEvent): void {
    if (this.isStarted && !this.window) this.opening ??= this.openWindow()
    if (this.window?.isMinimized()) this.window.restore()
    this.window?.focus()
    if (event) this.waiting.push(event)
    if (this.isListening) for (const each of this.waiting.splice(0)) this.emit(each)
  }

  private showRecents(recents: string[]): void {
    for (const path of recents) this.paths.grant(path)
    setMenu(recents, {
      command: (command) => this.show({ type: 'command', command }),
      open: (path) => this.open(path),
    })
  }

  /** Shows the window, with this project if one is named. */
  open(path?: string): void {
    if (path) this.paths.grant(path)
    this.show(path ? { type: 'open', path } : undefined)
  }

  watched(): Tested {
    const pageListens = once(this.milestones, 'listening').then(() => {})
    return {
      session: this.session,
      pageListens,
      jobEnds: once(this.milestones, 'ended').then(([job]) => job),
    }
  }

  /** The dot in the close button and the file's icon in the title, on macOS. */
  private showDocument(): void {
    const project = [...this.session.projects.values()].at(-1)
    this.window?.setDocumentEdited(project?.isChanged ?? false)
    this.window?.setRepresentedFilename(project?.path ?? '')
  }

  private async openWindow(): Promise<void> {
    const window = createWindow(this.builtFolder, await readWindowState(this.session.host.dataFolder))
    this.window = window
    window.on('close', (event) => {
      event.preventDefault()
      void this.close(window)
    })
  }

  private async close(window: BrowserWindow): Promise<void> {
    const isUnsaved = this.session.unsaved().length > 0
    const isBusy = this.session.queue.jobs().length > 0
    const answer = isUnsaved || isBusy ? await askBeforeClosing(window, isUnsaved, isBusy) : 'discard'
    // The page has the newest text. It saves that, and closes the window again.
    if (answer === 'save') this.emit({ type: 'command', command: 'saveAndQuit' })
    if (answer === 'stay') this.isQuitting = false
    if (answer !== 'discard') return
    await saveWindowState(this.session.host.dataFolder, window).catch((error) => log(String(error)))
    await this.session.dispose()
    // Nobody was asked about an open wizard alone, so its draft stays.
    const closing = [...this.session.projects.values()].filter(({ wizard }) => isUnsaved || !wizard)
    await Promise.allSettled(closing.map((project) => this.session.close(project)))
    this.window = this.opening = undefined
    this.isListening = false
    window.destroy()
  }

  async start(): Promise<void> {
    servePage(join(this.builtFolder, 'renderer'))
    ipcMain.handle('request', async (event, name: unknown, payload: unknown): Promise<Reply> => {
      if (!isFromPage(event, this.window))
        return {
          problems: [{ field: '', problem: 'This request does not come from the window.', remedy: '' }],
        }
      const reply = await dispatch(this.session, name, payload)
      if (process.platform === 'darwin') this.showDocument()
      return reply
    })
    ipcMain.on('listening', (event) => {
      if (!isFromPage(event, this.window)) return
      this.isListening = true
      this.show()
      this.milestones.emit('listening')
    })
    // The preload sends only the path of a file that the user dropped, which the page cannot make up.
    ipcMain.on('dropped', (event, path: unknown) => {
      if (isFromPage(event, this.window) && typeof path === 'string' && isProjectPath(path)) this.open(path)
    })
    this.showRecents(await readRecents(this.session.host.dataFolder))
    this.isStarted = true
    await (this.opening = this.openWindow())
  }
}
