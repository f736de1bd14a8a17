import { access, readFile, rm } from 'node:fs/promises'
import { join } from 'node:path'
import type { Checkpoint } from '@/model/result'
import { decodeMessage, encodeMessage } from '@/model/typed-json'
import type { Job } from '@/solver/process/messages'
import { ensureFolder, removeAbandoned, writeAtomically } from '../files/atomic'
import { digestOf } from '../files/project-file'
import { program } from '../version'

/** The checkpoint of one input. Its name is a digest of that input and of the program, so no other can use it. */
export class CheckpointFile {
  private readonly folder: string
  private readonly path: string
  private writing = Promise.resolve()
  private waiting?: Checkpoint

  constructor(resultsFolder: string, { kind, input }: Job) {
    this.folder = join(resultsFolder, '.checkpoints')
    this.path = join(this.folder, digestOf(JSON.stringify([program, kind, input])).slice(0, 32))
  }

  exists(): Promise<boolean> {
    return access(this.path).then(
      () => true,
      () => false,
    )
  }

  /** Undefined if there is none, or if it does not match the digest that it starts with. */
  async read(): Promise<Checkpoint | undefined> {
    const file = await readFile(this.path).catch(() => undefined)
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
    await ensureFolder(this.folder)
    await removeAbandoned(this.folder)
    await writeAtomically(this.path, Buffer.concat([Buffer.from(digestOf(bytes)), bytes]))
  }

  settled(): Promise<void> {
    return this.writing
  }

  async remove(): Promise<void> {
    await this.writing
    await rm(this.path, { force: true })
  }
}
