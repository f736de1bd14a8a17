import { posix } from 'node:path'
import type { NamedRecord } from '@/model/api/requests'
import type { RunRecord, StoredRun } from '@/model/api/result'
import { InputError } from '@/model/core/problem'
import { ResultStore } from './store'

/** Runs by their paths within a store. */
export type KeptRuns = Map<string, StoredRun>

/**
 * A store that writes nothing, and so leaves nothing behind however the program ends. It keeps one run of each study,
 * and no checkpoint. It starts with the runs of `newest` and adds its own there too, but sees no later change to them.
 */
export class MemoryStore extends ResultStore {
  override readonly isOnDisk = false

  constructor(
    private readonly newest: KeptRuns = new Map(),
    private readonly runs: KeptRuns = new Map(newest),
    private readonly parent = '.',
  ) {
    super('')
  }

  override within(prefix: string): ResultStore {
    return new MemoryStore(this.newest, this.runs, posix.join(this.parent, prefix))
  }

  override async prepare(): Promise<void> {}

  override async names(): Promise<string[]> {
    const paths = [...this.runs.keys()].filter((path) => posix.dirname(path) === this.parent)
    return paths.map((path) => posix.basename(path))
  }

  override async list(): Promise<{ records: NamedRecord[]; damaged: string[] }> {
    const records: NamedRecord[] = []
    for (const name of await this.names()) records.push({ ...(await this.readChecked(name)), name })
    return { records, damaged: [] }
  }

  override async read(name: string): Promise<StoredRun> {
    const run = this.runs.get(posix.join(this.parent, name))
    if (run) return run
    throw new InputError({
      field: '',
      problem: `There is no run "${name}".`,
      remedy: 'Name one of the runs.',
    })
  }

  override async readChecked(name: string): Promise<RunRecord> {
    const { figures, arrays, parts, ...record } = await this.read(name)
    return record
  }

  override async save(run: StoredRun, name = `${encodeURIComponent(run.study)}-001`): Promise<string> {
    for (const runs of [this.runs, this.newest]) runs.set(posix.join(this.parent, name), run)
    return name
  }

  /** Writes every run into a folder of results. */
  async copyTo(folder: string): Promise<void> {
    for (const [path, run] of this.runs) {
      const parent = posix.dirname(path)
      await new ResultStore(folder, parent).save(run, parent === '.' ? undefined : posix.basename(path))
    }
  }
}
