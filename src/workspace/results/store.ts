import { mkdir } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import type { NamedRecord } from '@/model/api/requests'
import type { RunRecord, StoredRun } from '@/model/api/result'
import { safeFileName } from '@/model/core/file-name'
import { InputError, messageOf } from '@/model/core/problem'
import { ensureFolder, partialPath, removeAbandoned } from '../files/atomic'
import { filesUnder, listFolder } from '../files/entries'
import { codeOf, fileError } from '../files/errors'
import { discard, isLocked, renameFolder } from '../files/locks'
import { ResultsLocation } from './location'
import { labelRun, NewerRunError, readCheckedRecord, readRecord, readRun, writeRun } from './run-folder'

/** The folder within a store that holds a store for each sweep. */
export const sweepsFolder = 'sweeps'

/** How many numbers other programs may take first while one run is being named. */
const mostClashes = 100

/** Gives a run that is written in `partial` its name. While a lock lasts, it is written a second time. */
async function place(partial: string, target: string, run: StoredRun): Promise<void> {
  try {
    await renameFolder(partial, target)
  } catch (error) {
    if (!isLocked(error)) throw error
    await mkdir(target)
    await writeRun(target, run)
  }
}

/** A folder of runs. A run appears whole or not at all, and several programs may add runs at once. */
export class ResultStore {
  readonly location: ResultsLocation
  readonly isOnDisk: boolean = true

  constructor(
    location: string | ResultsLocation,
    private readonly prefix = '',
  ) {
    this.location = typeof location === 'string' ? new ResultsLocation(location) : location
  }

  get folder(): string {
    return join(this.location.folder, this.prefix)
  }

  /** The store in one of this store's folders. */
  within(prefix: string): ResultStore {
    return new ResultStore(this.location, join(this.prefix, prefix))
  }

  /** A name may lead into a sweep, but never out of the store. */
  pathOf(name: string): string {
    const parts = name.split('/')
    if (parts.every((part) => /^[^.\\:\0][^\\:\0]*$/.test(part))) return join(this.folder, ...parts)
    throw new InputError({
      field: '',
      problem: `There is no run "${name}".`,
      remedy: 'Name one of the runs.',
    })
  }

  /** Gives back a path that may be used. Links can be made at any time, so each use asks. */
  async admit(path = this.folder): Promise<string> {
    await this.location.confine?.(path)
    return path
  }

  /** The same for a folder with all that it holds. */
  async admitAll(folder = this.folder): Promise<string> {
    const { confine } = this.location
    if (confine) await filesUnder(await this.admit(folder), { followLinks: confine })
    return folder
  }

  private async admitRecord(name: string): Promise<string> {
    return dirname(await this.admit(join(this.pathOf(name), 'run.json')))
  }

  /** Makes the folder if it is missing, and checks that it can be written. */
  async prepare(): Promise<void> {
    await ensureFolder(await this.admit())
  }

  async names(): Promise<string[]> {
    const entries = await listFolder(await this.admit()).catch(() => [])
    const folders = entries.filter(({ type }) => type === 'folder').map(({ name }) => name)
    return folders.filter((name) => !name.startsWith('.') && name !== sweepsFolder)
  }

  /** The runs, oldest first, and a message for each folder that cannot be read. */
  async list(): Promise<{ records: NamedRecord[]; damaged: string[] }> {
    const records: NamedRecord[] = []
    const damaged: string[] = []
    for (const name of await this.names()) {
      try {
        const { arrays, ...record } = await readRecord(await this.admitRecord(name))
        records.push({ ...record, name })
      } catch (error) {
        damaged.push(messageOf(error))
      }
    }
    records.sort((a, b) => a.started.localeCompare(b.started) || a.name.localeCompare(b.name))
    return { records, damaged }
  }

  async read(name: string): Promise<StoredRun> {
    return readRun(await this.admitAll(this.pathOf(name)))
  }

  /** The record of a run, if none of its files is damaged. */
  async readChecked(name: string): Promise<RunRecord> {
    return readCheckedRecord(await this.admitAll(this.pathOf(name)))
  }

  /** Saves a run as STUDY-NUMBER, or replaces the run `name`, and returns its name. */
  save(run: StoredRun, name?: string): Promise<string> {
    return this.location.write(async () => {
      await this.prepare()
      await removeAbandoned(this.folder)
      const partial = partialPath(this.folder)
      try {
        await mkdir(partial)
        await writeRun(partial, run)
        if (name === undefined) return await this.numberAndPlace(partial, run)
        await this.removeUnlessNewer(name)
        await place(partial, this.pathOf(name), run)
        return name
      } catch (error) {
        throw fileError(error, 'written', this.folder)
      } finally {
        await discard(partial)
      }
    })
  }

  private async numberAndPlace(partial: string, run: StoredRun): Promise<string> {
    const stem = safeFileName(run.study, 'run')
    const taken = (await this.names()).filter((name) => name.startsWith(`${stem}-`))
    const numbers = taken.map((name) => Number(/^\d{1,9}$/.exec(name.slice(stem.length + 1)) ?? 0))
    const first = Math.max(0, ...numbers) + 1
    for (let number = first; ; number++) {
      const name = `${stem}-${String(number).padStart(3, '0')}`
      try {
        await place(partial, this.pathOf(name), run)
        return name
      } catch (error) {
        if (codeOf(error) !== 'EEXIST' || number > first + mostClashes) throw error
      }
    }
  }

  label(name: string, label: string): Promise<void> {
    return this.location.write(async () => labelRun(await this.admitRecord(name), label))
  }

  remove(name: string): Promise<void> {
    return this.location.write(() => this.removeUnlessNewer(name))
  }

  /** The run vanishes in one step, so that a kill cannot leave half of it. */
  private async removeUnlessNewer(name: string): Promise<void> {
    const folder = await this.admitRecord(name)
    await readRecord(folder).catch(
      (error: unknown) => error instanceof NewerRunError && Promise.reject(error),
    )
    const partial = partialPath(await this.admit(dirname(folder)))
    try {
      await renameFolder(folder, partial)
      await discard(partial)
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') throw fileError(error, 'written', this.folder)
    }
  }
}
