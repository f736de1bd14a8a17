import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import type { OpenedProject, Replies } from '@/model/api'
import type { ProjectDocument } from '@/model/project/document'
import { ensureFolder, writeAtomically } from '../files/atomic'
import { currentDigest, resultsFolderOf, writeProject } from '../files/project-file'
import { copyResults } from '../results/copy'
import { ResultStore } from '../results/store'
import { draftFile, draftFolder, type Draft } from './drafts'

/** A project that a window has open. Its writes happen one after another, in the order asked. */
export class OpenProject {
  document: ProjectDocument
  path?: string
  store: ResultStore
  isChanged = false
  private digest?: string
  private readonly folder: string
  private writing: Promise<unknown> = Promise.resolve()
  private isClosed = false

  constructor(
    readonly id: string,
    dataFolder: string,
    { document, path, digest }: Pick<Draft, 'document' | 'path' | 'digest'>,
  ) {
    this.folder = draftFolder(dataFolder, id)
    this.document = document
    this.path = path
    this.digest = digest
    this.store = new ResultStore(path ? resultsFolderOf(path) : join(this.folder, 'results'))
  }

  describe(): OpenedProject {
    return { project: this.id, document: this.document, path: this.path, isChanged: this.isChanged }
  }

  private inTurn<Result>(write: () => Promise<Result>): Promise<Result> {
    const result = this.writing.then(write)
    this.writing = result.catch(() => {})
    return result
  }

  autosave(document: ProjectDocument, isChanged: boolean): Promise<void> {
    return this.inTurn(async () => {
      if (this.isClosed) return
      this.document = document
      this.isChanged = isChanged
      if (!isChanged) return rm(draftFile(this.folder), { force: true })
      const draft: Draft = {
        document,
        path: this.path,
        digest: this.digest,
        time: new Date().toISOString(),
        owner: process.pid,
      }
      await ensureFolder(this.folder)
      await writeAtomically(draftFile(this.folder), JSON.stringify(draft))
    })
  }

  /** Without `overwrite`, a file that is not as this project last saw it is left alone. */
  save(document: ProjectDocument, path: string, overwrite = false): Promise<Replies['save']> {
    return this.inTurn(async () => {
      const isSame = path === this.path
      const found = await currentDigest(path)
      if (!overwrite && found !== undefined && !(isSame && found === this.digest)) {
        return { path, conflict: isSame ? 'changed' : 'exists' }
      }
      const { digest } = await writeProject(path, document)
      const store = isSame ? this.store : new ResultStore(resultsFolderOf(path))
      if (!isSame) await copyResults(this.store, store)
      Object.assign(this, { document, path, digest, store, isChanged: false })
      await rm(draftFile(this.folder), { force: true })
      return { path }
    })
  }

  /** Brings over what a job wrote to the folder of results that the project had before it was saved elsewhere. */
  gather(from: ResultStore): Promise<Map<string, string>> {
    return this.inTurn(async () => (from === this.store ? new Map() : copyResults(from, this.store)))
  }

  /** Forgets what is unsaved. */
  close(): Promise<void> {
    this.isClosed = true
    return this.inTurn(() => rm(this.folder, { recursive: true, force: true }))
  }
}
