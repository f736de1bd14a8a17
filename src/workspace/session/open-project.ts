import { join } from 'node:path'
import type { OpenedProject, Replies } from '@/model/api/requests'
import type { ProjectDocument } from '@/model/project/document'
import { idsIn } from '@/model/project/ids'
import { ensureFolder, writeAtomically } from '../files/atomic'
import { discard, removeFile } from '../files/locks'
import { currentDigest, resultsFolderOf, writeProject } from '../files/project-file'
import { ResultsLocation } from '../results/location'
import { ResultStore } from '../results/store'
import { claimDraft, claimMilliseconds, draftFile, draftFolder, type Draft } from './drafts'
import type { Host } from './host'
import { saveAs } from './save-as'

/** A project that a window has open. Its writes happen one after another, in the order asked. */
export class OpenProject {
  document: ProjectDocument
  wizard?: ProjectDocument
  path?: string
  readonly store: ResultStore
  /** Of every study and sweep that it has had since it was opened. */
  readonly usedIds: Set<string>
  isChanged = false
  /** The window that has it open. */
  window?: string
  /** How many of its sweeps a cluster is working on. */
  clusterSweeps = 0
  private digest?: string
  private readonly folder: string
  private writing: Promise<unknown> = Promise.resolve()
  private claiming?: NodeJS.Timeout
  private isClosed = false

  constructor(
    readonly id: string,
    private readonly host: Pick<Host, 'dataFolder' | 'confine'>,
    { document, wizard, path, digest, usedIds = [] }: Omit<Draft, 'time'>,
  ) {
    this.folder = draftFolder(host.dataFolder, id)
    this.document = document
    this.wizard = wizard
    this.path = path
    this.digest = digest
    this.usedIds = new Set([...usedIds, ...idsIn(document)])
    this.store = new ResultStore(
      path ? new ResultsLocation(resultsFolderOf(path), host.confine) : join(this.folder, 'results'),
    )
  }

  describe(): OpenedProject {
    const { id, document, wizard, path, isChanged } = this
    return { project: id, document, wizard, path, isChanged }
  }

  private inTurn<Result>(write: () => Promise<Result>): Promise<Result> {
    const result = this.writing.then(write)
    this.writing = result.catch(() => {})
    return result
  }

  private async keep(document: ProjectDocument, isChanged: boolean): Promise<void> {
    Object.assign(this, { document, isChanged })
    for (const id of idsIn(document)) this.usedIds.add(id)
    const { wizard, path, digest, usedIds, folder } = this
    if (!isChanged && !wizard) return removeFile(draftFile(folder))
    const draft: Draft = {
      document,
      wizard,
      path,
      digest,
      usedIds: [...usedIds],
      time: new Date().toISOString(),
    }
    await ensureFolder(folder)
    await claimDraft(folder)
    this.claiming ??= setInterval(() => void claimDraft(folder), claimMilliseconds).unref()
    await writeAtomically(draftFile(folder), JSON.stringify(draft))
  }

  autosave(document: ProjectDocument, isChanged: boolean, wizard?: ProjectDocument): Promise<void> {
    return this.inTurn(async () => {
      if (this.isClosed) return
      this.wizard = wizard
      await this.keep(document, isChanged)
    })
  }

  /** Without `overwrite`, a file that is not as this project last saw it is left alone. */
  save(document: ProjectDocument, path: string, overwrite = false): Promise<Replies['save']> {
    return this.inTurn(async () => {
      const { confine } = this.host
      await confine?.(path)
      const isSame = path === this.path
      const found = await currentDigest(path)
      if (!overwrite && found !== undefined && !(isSame && found === this.digest)) {
        return { path, conflict: isSame ? 'changed' : 'exists' }
      }
      const { digest, note }: { digest: string; note?: string } = isSame
        ? await writeProject(path, document)
        : await this.store.location.move(resultsFolderOf(path), confine, () =>
            saveAs(path, document, this.store),
          )
      Object.assign(this, { path, digest })
      await this.keep(document, false)
      return { path, note }
    })
  }

  /** Forgets what is unsaved. */
  close(): Promise<void> {
    this.isClosed = true
    return this.inTurn(async () => {
      clearInterval(this.claiming)
      await removeFile(draftFile(this.folder))
      await discard(this.folder)
    })
  }
}
