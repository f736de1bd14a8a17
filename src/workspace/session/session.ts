import { randomBytes } from 'node:crypto'
import { setTimeout as pause } from 'node:timers/promises'
import type { Replies, Request, RequestName } from '@/model/api/requests'
import { InputError } from '@/model/core/problem'
import { filesUnder } from '../files/entries'
import { resultsFolderOf } from '../files/project-file'
import { Inspector } from '../running/inspector'
import { draftFolder, readDraft, type Draft } from './drafts'
import type { Host } from './host'
import { OpenProject } from './open-project'
import { RunQueue } from './queue'
import { addRecent } from './recents'

export type Handlers<Names extends RequestName> = {
  [Name in Names]: (session: Session, request: Request<Name>, window: string) => Promise<Replies[Name]>
}

/** A page that is reloaded may ask for its project before its earlier self is seen to have gone. */
const reloadMilliseconds = 500

/** What the workspace holds for its windows: their projects, the run queue and a warm solver. */
export class Session {
  readonly projects = new Map<string, OpenProject>()
  /** The browser tabs that are listening now. */
  readonly windows = new Set<{ id: string }>()
  readonly queue: RunQueue
  readonly inspector: Inspector

  constructor(readonly host: Host) {
    this.queue = new RunQueue((job) => host.emit({ type: 'job', job }))
    this.inspector = new Inspector(host.startSolver)
  }

  add(draft: Omit<Draft, 'time'>, window?: string, id = randomBytes(8).toString('hex')): OpenProject {
    const project = new OpenProject(id, this.host, draft)
    project.window = window
    this.projects.set(id, project)
    return project
  }

  /** An open project, or one that a program which has since ended left as a draft. */
  async project(id: string): Promise<OpenProject> {
    const draft = this.projects.has(id) ? undefined : await readDraft(draftFolder(this.host.dataFolder, id))
    if (draft && !this.projects.has(id)) this.add(draft, undefined, id).isChanged = true
    const project = this.projects.get(id)
    if (project) return project
    throw new InputError({ field: '', problem: 'This project is no longer open.', remedy: 'Open it again.' })
  }

  /** Whether a tab that is still there shows the project. */
  isShown(project: OpenProject | undefined): boolean {
    return [...this.windows].some(({ id }) => id === project?.window)
  }

  /** Gives a project to the window that asks about it, unless another shows it. */
  async claim(id: string, window: string): Promise<void> {
    const project = await this.project(id)
    const isTaken = () => project.window !== window && this.isShown(project)
    if (isTaken()) await pause(reloadMilliseconds)
    if (isTaken()) {
      const problem = 'This project is open in another tab.'
      throw new InputError({ field: '', problem, remedy: 'Go on there, or close that tab first.' })
    }
    project.window = window
  }

  /** A project's real path, if it, its folder of results and the links in that may all be used. */
  async admitProject(path: string): Promise<string> {
    const admitted = await this.host.admit(path)
    const results = await this.host.admit(resultsFolderOf(admitted))
    if (this.host.confine) await filesUnder(results, { followLinks: this.host.confine })
    return admitted
  }

  async remember(path: string): Promise<void> {
    const recents = await addRecent(this.host.dataFolder, path)
    this.host.onRecents?.(recents)
  }

  /** The projects that have something to lose. */
  unsaved(): OpenProject[] {
    return [...this.projects.values()].filter(({ isChanged }) => isChanged)
  }

  async close(project: OpenProject): Promise<void> {
    await this.queue.cancelAll(project.id)
    this.projects.delete(project.id)
    await project.close()
  }

  /** Stops all solvers. Drafts stay. */
  async dispose(): Promise<void> {
    this.inspector.dispose()
    await this.queue.cancelAll()
  }
}
