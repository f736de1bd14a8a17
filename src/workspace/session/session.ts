import { randomBytes } from 'node:crypto'
import { readdir } from 'node:fs/promises'
import { join } from 'node:path'
import type { Replies, Request, RequestName } from '@/model/api'
import { InputError } from '@/model/problem'
import { resultsFolderOf } from '../files/project-file'
import { Inspector } from '../running/inspector'
import { draftFolder, readDraft, type Draft } from './drafts'
import type { Host } from './host'
import { OpenProject } from './open-project'
import { RunQueue } from './queue'
import { addRecent } from './recents'

export type Handlers<Names extends RequestName> = {
  [Name in Names]: (session: Session, request: Request<Name>) => Promise<Replies[Name]>
}

/** What the workspace holds for its windows: their projects, the run queue and a warm solver. */
export class Session {
  readonly projects = new Map<string, OpenProject>()
  readonly queue: RunQueue
  readonly inspector: Inspector

  constructor(readonly host: Host) {
    this.queue = new RunQueue((job) => host.emit({ type: 'job', job }))
    this.inspector = new Inspector(host.startSolver)
  }

  add(draft: Pick<Draft, 'document' | 'path' | 'digest'>, id = randomBytes(8).toString('hex')): OpenProject {
    const project = new OpenProject(id, this.host.dataFolder, draft)
    this.projects.set(id, project)
    return project
  }

  /** An open project, or one that a program which has since ended left as a draft. */
  async project(id: string): Promise<OpenProject> {
    const draft = this.projects.has(id) ? undefined : await readDraft(draftFolder(this.host.dataFolder, id))
    if (draft && !this.projects.has(id)) this.add(draft, id).isChanged = true
    const project = this.projects.get(id)
    if (project) return project
    throw new InputError({ field: '', problem: 'This project is no longer open.', remedy: 'Open it again.' })
  }

  /** A project's real path, if it, its folder of results and the links in that may all be used. */
  async admitProject(path: string): Promise<string> {
    const admitted = await this.host.admit(path)
    const results = await this.host.admit(resultsFolderOf(admitted))
    for (const entry of await readdir(results, { recursive: true, withFileTypes: true }).catch(() => [])) {
      if (entry.isSymbolicLink()) await this.host.admit(join(entry.parentPath, entry.name))
    }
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
