import { basename, dirname, extname, join } from 'node:path'
import type { Delivery, ResultSource } from '@/model/api/requests'
import { safeFileName } from '@/model/core/file-name'
import { formatProject, type ProjectDocument } from '@/model/project/document'
import { resolveProject } from '@/model/project/resolve'
import { asShown, withAnswers } from '../export/answers'
import { exportResult } from '../export/export'
import { exportableSweep } from '../export/exportable'
import type { Exported } from '../export/parts/files'
import { writeAtomically } from '../files/atomic'
import type { ReportItem } from '../report/contents'
import { Sweep } from '../sweeps/sweep'
import type { OpenProject } from './open-project'
import type { Handlers, Session } from './session'

const stemOf = ({ path }: OpenProject, { title }: ProjectDocument) =>
  path ? basename(path, extname(path)) : safeFileName(String(title ?? ''))

/** The desktop asks where to write a file. A browser downloads it, and a preview is only shown. */
async function deliver(
  { host }: Session,
  project: OpenProject,
  name: string,
  { data, notes }: Exported,
  preview = false,
): Promise<Delivery> {
  if (preview || !host.choosePath) {
    return {
      name,
      notes,
      data: new Uint8Array(typeof data === 'string' ? new TextEncoder().encode(data) : data),
    }
  }
  const proposal = project.path ? join(dirname(project.path), name) : name
  const path = await host.choosePath({
    purpose: 'save',
    name: proposal,
    extensions: [extname(name).slice(1)],
  })
  if (path) await writeAtomically(path, data)
  return { name, notes, path }
}

async function itemOf(
  { store }: OpenProject,
  document: ProjectDocument,
  source: ResultSource,
): Promise<ReportItem> {
  if ('run' in source) return { run: await store.read(source.run) }
  const sweep = await Sweep.saved(document, source.sweep, store).present()
  return { sweep, figures: sweep.main }
}

export const exportRequests: Handlers<'export' | 'report' | 'pack' | 'showInFolder'> = {
  async showInFolder({ host }, { path }) {
    host.showInFolder?.(await host.admit(path))
  },

  async export(session, { project: id, document, source, format, options, preview }) {
    const project = await session.project(id)
    const item = await itemOf(project, document, source)
    const exportable =
      'run' in item
        ? await asShown(item.run, options, session.inspector)
        : exportableSweep(item.sweep.figures, resolveProject(document).units)
    const name = `${stemOf(project, document)}-${safeFileName(options.figure ?? 'result')}.${format}`
    return deliver(session, project, name, await exportResult(exportable, format, options), preview)
  },

  async report(session, { project: id, document, items, format, preview }) {
    const project = await session.project(id)
    const chosen: ReportItem[] = []
    for (const { source, figures } of items) {
      const item = await itemOf(project, document, source)
      if ('run' in item) item.run = await withAnswers(item.run, figures ?? [], session.inspector)
      chosen.push({ ...item, figures: figures ?? item.figures })
    }
    const { writeReport } = await import('../report/report')
    const notes: string[] = []
    const data = await writeReport(resolveProject(document), chosen, format, (note) => notes.push(note))
    return deliver(session, project, `${stemOf(project, document)}.${format}`, { data, notes }, preview)
  },

  async pack(session, { project: id, document }) {
    const project = await session.project(id)
    const stem = stemOf(project, document)
    const { packProject } = await import('../export/archive')
    const data = await packProject(
      `${stem}.fieldform`,
      Buffer.from(formatProject(document)),
      await project.store.admit(),
    )
    return deliver(session, project, `${stem}.zip`, { data, notes: [] })
  },
}
