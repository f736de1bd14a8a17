import { extname, resolve } from 'node:path'
import { figuresWithGeometry } from '@/figures/field/geometry-figure'
import { hasResult } from '@/figures/sweep/figures'
import { InputError, messageOf } from '@/model/core/problem'
import { suggest } from '@/model/core/suggest'
import { findStudy, resolveProject, type ResolvedProject } from '@/model/project/resolve'
import { writeAtomically } from '@/workspace/files/atomic'
import type { ReportItem } from '@/workspace/report/contents'
import { newestResult, runToExport } from '@/workspace/results/current'
import { Sweep } from '@/workspace/sweeps/sweep'
import type { ReportOptions, ResultSource, WrittenFile } from './api'
import { asList, checkOptions, reportRules } from './options'
import { openSource, type Origin } from './origins'

/** What a report is to hold, and the list to which warnings about it are added. */
interface Selection {
  project: ResolvedProject
  studies?: string[]
  figures?: string[]
  warnings: string[]
}

function reportFormat(path: string): 'html' | 'pdf' {
  const format = extname(path)
    .toLowerCase()
    .replace(/^\.htm$/, '.html')
    .slice(1)
  if (format === 'html' || format === 'pdf') return format
  const problem = `A report cannot be written as ".${format}".`
  throw new InputError({ field: '--to', problem, remedy: 'These fit: .html, .pdf.' })
}

function checkFigureNames(items: ReportItem[], wanted: string[]): void {
  const figures = items.flatMap((item) =>
    'run' in item ? figuresWithGeometry(item.run) : item.sweep.figures,
  )
  const names = [...new Set(figures.map(({ name }) => name))]
  const unknown = wanted.find((name) => !names.includes(name))
  if (unknown === undefined) return
  throw new InputError({
    field: '--figure',
    problem: `There is no figure "${unknown}".`,
    remedy: suggest(unknown, names, 'figures'),
  })
}

async function sweepItems({ document, store }: Origin, { studies, figures, warnings }: Selection) {
  const items: ReportItem[] = []
  for (const written of document.sweeps ?? []) {
    if (studies && !studies.includes(String(written.study))) continue
    try {
      const sweep = await Sweep.saved(document, String(written.id), store).present()
      if (sweep.points.some(hasResult)) items.push({ sweep, figures: figures ?? sweep.main })
    } catch (error) {
      warnings.push(`the sweep "${written.id}" is left out. ${messageOf(error)}`)
    }
  }
  return items
}

/** The newest result of each study, and then the sweeps. */
async function newestItems(origin: Origin, selection: Selection): Promise<ReportItem[]> {
  const { store, file } = origin
  const { project, studies: named, figures, warnings } = selection
  const { records, damaged } = await store.list()
  const sweeps = await sweepItems(origin, selection)
  const all = project.studies.map(({ id }) => id)
  const ready = all.filter((id) => newestResult(records, project, id).any && (named?.includes(id) ?? true))
  const studies = sweeps.length ? ready : (named ?? (ready.length ? ready : all))
  const items: ReportItem[] = []
  for (const study of studies) {
    items.push({ run: await store.read(await runToExport(store, project, study, file, true)), figures })
    if (!newestResult(records, project, study).current)
      warnings.push(`the result of "${study}" is stale, and is marked so.`)
  }
  const missing = named ? [] : all.filter((id) => !studies.includes(id))
  warnings.push(...damaged)
  for (const id of missing)
    warnings.push(`"${id}" has no result and is left out. Run it with "fieldform run".`)
  return [...items, ...sweeps]
}

/** What a call has returned. */
async function returnedItems(origin: Origin, selection: Selection): Promise<ReportItem[]> {
  const { studies, figures } = selection
  const items = origin.sweep ? await sweepItems(origin, selection) : []
  for (const { study, name } of origin.records ?? []) {
    if (studies?.includes(study) ?? true) items.push({ run: await origin.store.read(name), figures })
  }
  if (items.length > 0) return items
  const remedy = studies ? 'Name a study that was run.' : 'Look at the "error" of its runs.'
  throw new InputError({
    field: studies ? '--study' : '',
    problem: 'This result has nothing to report.',
    remedy,
  })
}

export async function reportToFile(source: ResultSource, options: ReportOptions): Promise<WrittenFile> {
  checkOptions(options, reportRules)
  const format = reportFormat(options.to)
  const origin = await openSource(source, options)
  const project = resolveProject(origin.document)
  const studies = asList(options.study)?.map((id) => findStudy(project, id).id)
  const figures = asList(options.figure)
  const warnings: string[] = []
  const chooseItems = origin.records || origin.sweep ? returnedItems : newestItems
  const items = await chooseItems(origin, { project, studies, figures, warnings })
  checkFigureNames(items, figures ?? [])
  const { writeReport } = await import('@/workspace/report/report')
  const notes: string[] = []
  const data = await writeReport(project, items, format, (note) => notes.push(note))
  await writeAtomically(options.to, data)
  return { path: resolve(options.to), notes, warnings }
}
