// Windows, imitated: a listing that calls everything a link, as in a OneDrive folder, and a scanner's locks.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, expect, it, vi } from 'vitest'
import { resolveProject } from '@/model/project/resolve'
import { packProject, readArchive } from '@/workspace/export/archive'
import { writeAtomically } from '@/workspace/files/atomic'
import { ResultStore } from '@/workspace/results/store'
import { recordOf } from '@/workspace/running/run'
import { dispatch } from '@/workspace/session/dispatch'
import { saveAs } from '@/workspace/session/save-as'
import { Session } from '@/workspace/session/session'
import { savedProject, scratchFolder, smallBeam } from '../../support/projects'

const system = vi.hoisted(() => ({ isSynced: false, refusal: undefined }))
vi.mock('node:fs/promises', async (original) => {
  const real = await original()
  const asLink = { isFile: () => false, isDirectory: () => false, isSymbolicLink: () => true }
  return {
    ...real,
    async readdir(path, options) {
      const entries = await real.readdir(path, options)
      return system.isSynced && options?.withFileTypes
        ? entries.map((entry) => Object.assign(entry, asLink))
        : entries
    },
    async rename(from, to) {
      const isOntoFolder = (await real.stat(to).catch(() => undefined))?.isDirectory()
      const code = isOntoFolder ? 'EPERM' : system.refusal?.(from, to)
      if (code) throw Object.assign(new Error(code), { code })
      return real.rename(from, to)
    },
  }
})
afterEach(() => {
  Object.assign(system, { isSynced: false, refusal: undefined })
  vi.restoreAllMocks()
})

const project = resolveProject(smallBeam())
const run = { ...recordOf(project, project.studies[0], new Date()), status: 'converged' }

/** Each refusal takes three seconds of the clock, so that a lock outlasts all patience at once. */
function lockForGood(isLocked) {
  let time = 0
  vi.spyOn(performance, 'now').mockImplementation(() => time)
  system.refusal = (from, to) => isLocked(from, to) && (time += 3000) && 'EPERM'
}

it('opens, lists, packs and saves anew a project in a synced folder', async () => {
  const { file, folder, results } = savedProject(smallBeam())
  await new ResultStore(results).save(run)
  system.isSynced = true
  const granted = [file, results, join(folder, 'copy.fieldform'), join(folder, 'copy.results')]
  const admit = async (path) => (granted.includes(path) ? path : expect.fail(`${path} was not chosen`))
  const session = new Session({ dataFolder: scratchFolder(), admit })
  const { project: id, document } = (await dispatch(session, 'open', { path: file })).value
  await dispatch(session, 'save', { project: id, document, path: granted[2] })
  expect((await dispatch(session, 'results', { project: id, document })).value.runs).toHaveLength(1)
  const zip = await packProject('a.fieldform', readFileSync(file), granted[3])
  expect(readArchive(zip).results.map(({ path }) => path)).toContain('beam-001/run.json')
})

it.each(['EPERM', 'EACCES', 'EBUSY'])('waits out a lock that gives %s, and skips no number', async (code) => {
  const store = new ResultStore(scratchFolder())
  let attempts = 0
  system.refusal = () => ++attempts % 4 > 0 && code
  expect(await store.save(run)).toBe('beam-001')
  await store.save({ ...run, label: 'Second' }, 'beam-001')
  await writeAtomically(join(store.folder, 'note'), 'text')
  expect(readdirSync(store.folder)).toEqual(['beam-001', 'note'])
  expect((await store.read('beam-001')).label).toBe('Second')
})

it('tells a name that is taken from a lock', async () => {
  const folder = scratchFolder()
  const names = await Promise.all([1, 2, 3].map(() => new ResultStore(folder).save(run)))
  expect(names.sort()).toEqual(['beam-001', 'beam-002', 'beam-003'])
})

it('keeps a finished run whose folder stays locked', async () => {
  const store = new ResultStore(scratchFolder())
  lockForGood(() => true)
  expect(await store.read(await store.save(run))).toEqual(run)
})

it('leaves the other project whole when Save as fails at its last step', async () => {
  const other = savedProject(smallBeam({}, { title: 'Other' }))
  const [own, theirs] = [new ResultStore(scratchFolder()), new ResultStore(other.results)]
  await own.save(run)
  await theirs.save({ ...run, study: 'theirs' })
  const before = [readFileSync(other.file), readdirSync(other.folder), readdirSync(other.results)]
  lockForGood((from) => existsSync(join(from, 'beam-001')))
  await expect(saveAs(other.file, smallBeam(), own)).rejects.toThrow(/cannot be written/)
  expect([readFileSync(other.file), readdirSync(other.folder), readdirSync(other.results)]).toEqual(before)
})
