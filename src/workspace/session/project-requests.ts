import { availableParallelism } from 'node:os'
import { dirname } from 'node:path'
import { InputError } from '@/model/core/problem'
import { parseProject } from '@/model/project/document'
import { exampleText, listExamples } from '../examples'
import { readProject } from '../files/project-file'
import { hasSlurm } from '../sweeps/slurm-commands'
import { version } from '../version'
import { listDrafts } from './drafts'
import type { OpenProject } from './open-project'
import { readRecents } from './recents'
import type { Handlers, Session } from './session'

type Names =
  | 'start'
  | 'browse'
  | 'choosePath'
  | 'example'
  | 'create'
  | 'open'
  | 'recover'
  | 'autosave'
  | 'save'
  | 'close'
  | 'quit'

/** Save as must not move or replace a folder of results that something else goes on writing to. */
function checkSaveAs(session: Session, project: OpenProject, path: string): void {
  if (project.clusterSweeps > 0) {
    const problem = "The cluster is writing a sweep's points into this project's folder."
    throw new InputError({ field: '', problem, remedy: 'Let the sweep end, or cancel it, and save again.' })
  }
  const isInUse = (other: OpenProject) => session.isShown(other) || session.queue.jobs(other.id).length > 0
  if ([...session.projects.values()].some((other) => other.path === path && isInUse(other))) {
    const problem = `${path} is open in another tab, or has a run going.`
    throw new InputError({ field: 'path', problem, remedy: 'Close it first, or choose another name.' })
  }
}

export const projectRequests: Handlers<Names> = {
  async start(session) {
    const { host } = session
    const [recents, drafts] = await Promise.all([readRecents(host.dataFolder), listDrafts(host.dataFolder)])
    return {
      version,
      cores: availableParallelism(),
      hasSlurm: hasSlurm(),
      examples: listExamples(),
      recents,
      drafts: drafts.filter(({ project }) => !session.isShown(session.projects.get(project))),
    }
  },

  async browse({ host }, { folder }) {
    if (host.browse) return host.browse(folder)
    throw new InputError({
      field: '',
      problem: 'Folders cannot be listed here.',
      remedy: 'Use the file dialog.',
    })
  },

  async choosePath({ host }, wish) {
    const extensions = wish.purpose === 'open' ? ['fieldform', 'zip'] : ['fieldform']
    return (await host.choosePath?.({ ...wish, extensions })) ?? null
  },

  async example(_session, { name }) {
    return parseProject(exampleText(name))
  },

  async create(session, { document }, window) {
    return session.add({ document }, window).describe()
  },

  async open(session, request, window) {
    let path = await session.admitProject(request.path)
    if (/\.zip$/i.test(path))
      path = await (await import('../export/archive')).unpackProject(path, dirname(path))
    const project = session.add({ ...(await readProject(path)), path }, window)
    await session.remember(path)
    return project.describe()
  },

  async recover(session, request) {
    const project = await session.project(request.project)
    // Writing the draft again claims it for this program.
    await project.autosave(project.document, project.isChanged, project.wizard)
    return project.describe()
  },

  async autosave(session, { project, document, isChanged, wizard }) {
    await (await session.project(project)).autosave(document, isChanged, wizard)
  },

  async save(session, request) {
    const project = await session.project(request.project)
    const path = request.path === undefined ? project.path : await session.admitProject(request.path)
    if (!path || (path !== project.path && !/\.fieldform$/i.test(path))) {
      throw new InputError({
        field: 'path',
        problem: 'This is no name for a project.',
        remedy: 'End it in .fieldform.',
      })
    }
    if (path !== project.path) checkSaveAs(session, project, path)
    const outcome = await project.save(request.document, path, request.overwrite)
    if (!outcome.conflict) await session.remember(path)
    return outcome
  },

  async quit({ host }) {
    host.quit?.()
  },

  async close(session, { project }) {
    await session.close(await session.project(project))
  },
}
