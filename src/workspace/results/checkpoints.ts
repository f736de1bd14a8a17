import { readFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import type { Checkpoint } from '@/model/api/result'
import { safeFileName } from '@/model/core/file-name'
import { decodeMessage, encodeMessage } from '@/model/core/typed-json'
import { meaningOf } from '@/model/project/meaning'
import type { RunnableStudy } from '@/model/project/resolve'
import { ensureFolder, removeAbandoned, writeAtomically } from '../files/atomic'
import { exists, listFolder } from '../files/entries'
import { discard } from '../files/locks'
import { digestOf } from '../files/project-file'
import { program } from '../version'
import type { ResultStore } from './store'

export const checkpointsFolder = '.checkpoints'

/** The ids of the studies that have a checkpoint, as far as a file's name can hold them. */
export async function studiesWithCheckpoints(store: ResultStore): Promise<string[]> {
  const folder = store.admit(join(store.folder, checkpointsFolder))
  const entries = await folder.then(listFolder).catch(() => [])
  return entries.flatMap(({ name }) => /^([^.].*)-[0-9a-f]{32}$/.exec(name)?.[1] ?? [])
}

/** A study's checkpoint for one input. Its name is a digest of both and of the program, so no other can use it. */
export class CheckpointFile {
  private readonly name: string
  private writing = Promise.resolve()
  private waiting?: Checkpoint

  constructor(
    private readonly store: ResultStore,
    { id, kind, input }: RunnableStudy,
  ) {
    const digest = digestOf(JSON.stringify([program, id, kind.name, meaningOf(kind, input)]))
    this.name = `${safeFileName(id)}-${digest.slice(0, 32)}`
  }

  private path(): Promise<string> {
    return this.store.admit(join(this.store.folder, checkpointsFolder, this.name))
  }

  exists(): Promise<boolean> {
    return this.path().then(exists, () => false)
  }

  /** Undefined if there is none, or if it does not match the digest that it starts with. */
  async read(): Promise<Checkpoint | undefined> {
    const file = await this.path()
      .then((path) => readFile(path))
      .catch(() => undefined)
    if (!file || file.toString('latin1', 0, 64) !== digestOf(file.subarray(64))) return undefined
    return decodeMessage(file.subarray(64)) as Checkpoint
  }

  /** Writes in the background. If the disk is slower than the solver, only the newest is written. */
  write(checkpoint: Checkpoint, onError: (error: unknown) => void): void {
    this.waiting = checkpoint
    this.writing = this.writing.then(() => this.writeWaiting()).catch(onError)
  }

  private async writeWaiting(): Promise<void> {
    if (!this.waiting) return
    const bytes = encodeMessage(this.waiting)
    this.waiting = undefined
    await this.store.location.write(async () => {
      const path = await this.path()
      await ensureFolder(dirname(path))
      await removeAbandoned(dirname(path))
      await writeAtomically(path, Buffer.concat([Buffer.from(digestOf(bytes)), bytes]))
    })
  }

  settled(): Promise<void> {
    return this.writing
  }

  async remove(): Promise<void> {
    await this.writing
    await this.store.location.write(() => this.path().then(discard, () => {}))
  }
}
