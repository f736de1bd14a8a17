import { mkdir, readdir, rename, rm } from 'node:fs/promises'
import { join } from 'node:path'
import type { NamedRecord } from '@/model/api'
import { safeFileName } from '@/model/file-name'
import { InputError, messageOf } from '@/model/problem'
import type { StoredRun } from '@/model/result'
import { ensureFolder, partialPath, removeAbandoned } from '../files/atomic'
import { codeOf, fileError } from '../files/errors'
import { labelRun, readRecord, readRun, writeRun } from './run-folder'

/** The folder within a store that holds a store for each sweep. */
export const sweepsFolder = 'sweeps'

/** A folder of runs. A run appears whole or not at all, and several programs may add runs at once. */
export class ResultStore {
  constructor(readonly folder: string) {}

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

  async names(): Promise<string[]> {
    const entries = await readdir(this.folder, { withFileTypes: true }).catch(() => [])
    const folders = entries.filter((entry) => entry.isDirectory()).map(({ name }) => name)
    return folders.filter((name) => !name.startsWith('.') && name !== sweepsFolder)
  }

  /** The runs, oldest first, and a message for each folder that cannot be read. */
  async list(): Promise<{ records: NamedRecord[]; damaged: string[] }> {
    const records: NamedRecord[] = []
    const damaged: string[] = []
    for (const name of await this.names()) {
      try {
        const { arrays, ...record } = await readRecord(this.pathOf(name))
        records.push({ ...record, name })
      } catch (error) {
        damaged.push(messageOf(error))
      }
    }
    records.sort((a, b) => a.started.localeCompare(b.started) || a.name.localeCompare(b.name))
    return { records, damaged }
  }

  read(name: string): Promise<StoredRun> {
    return readRun(this.pathOf(name))
  }

  /** Saves a run as STUDY-NUMBER, or replaces the run `name`, and returns its name. */
  async save(run: StoredRun, name?: string): Promise<string> {
    await ensureFolder(this.folder)
    await removeAbandoned(this.folder)
    const partial = partialPath(this.folder)
    try {
      await mkdir(partial)
      await writeRun(partial, run)
      if (name === undefined) return await this.numberAndPlace(partial, safeFileName(run.study, 'run'))
      await this.remove(name)
      await rename(partial, this.pathOf(name))
      return name
    } catch (error) {
      await rm(partial, { recursive: true, force: true }).catch(() => {})
      throw fileError(error, 'written', this.folder)
    }
  }

  private async numberAndPlace(partial: string, stem: string): Promise<string> {
    const taken = (await this.names()).filter((name) => name.startsWith(`${stem}-`))
    const numbers = taken.map((name) => Number(/^\d{1,9}$/.exec(name.slice(stem.length + 1)) ?? 0))
    const first = Math.max(0, ...numbers) + 1
    for (let number = first; ; number++) {
      const name = `${stem}-${String(number).padStart(3, '0')}`
      try {
        await rename(partial, this.pathOf(name))
        return name
      } catch (error) {
        // Another program took this number first.
        const isTaken = ['ENOTEMPTY', 'EEXIST', 'EPERM'].includes(codeOf(error) ?? '')
        if (!isTaken || number > first + 100) throw error
      }
    }
  }

  label(name: string, label: string): Promise<void> {
    return labelRun(this.pathOf(name), label)
  }

  /** The run vanishes in one step, so that a kill cannot leave half of it. */
  async remove(name: string): Promise<void> {
    const partial = partialPath(this.folder)
    try {
      await rename(this.pathOf(name), partial)
      await rm(partial, { recursive: true, force: true })
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') throw fileError(error, 'written', this.folder)
    }
  }
}
