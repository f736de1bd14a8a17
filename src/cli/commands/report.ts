import { extname, resolve } from 'node:path'
import { figuresWithGeometry } from '@/figures/field/geometry-figure'
import { hasResult } from '@/figures/sweep/figures'
import { InputError, messageOf } from '@/model/core/problem'
import { suggest } from '@/model/core/suggest'
import { findStudy } from '@/model/project/resolve'
import { writeAtomically } from '@/workspace/files/atomic'
import type { ReportItem } from '@/workspace/report/contents'
import { writeReport } from '@/workspace/report/report'
import { newestResult, runToExport } from '@/workspace/results/current'
import { Sweep } from '@/workspace/sweeps/sweep'
import { loadProject, type ProjectOptions } from '../options'
import { print, printError } from '../terminal'

export interface ReportOptions extends ProjectOptions {
  to: string
  study?: string[]
  figure?: string[]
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

export async function reportCommand(file: string, options: ReportOptions) {
  const format = extname(options.to)
    .toLowerCase()
    .replace(/^\.htm$/, '.html')
    .slice(1)
  if (format !== 'html' && format !== 'pdf') {
    const problem = `A report cannot be written as ".${format}".`
    throw new InputError({ field: '--to', problem, remedy: 'These fit: .html, .pdf.' })
  }
  const { document, project, store } = await loadProject(file, options)
  const { records, damaged } = await store.list()
  const all = project.studies.map(({ id }) => id)
  const withResults = all.filter((id) => newestResult(records, project, id).any)
  const sweeps: ReportItem[] = []
  for (const written of document.sweeps ?? []) {
    if (options.study && !options.study.includes(String(written.study))) continue
    try {
      const sweep = await Sweep.saved(document, String(written.id), store).present()
      if (sweep.points.some(hasResult)) sweeps.push({ sweep, figures: options.figure ?? sweep.main })
    } catch (error) {
      printError(`Warning: the sweep "${written.id}" is left out. ${messageOf(error)}`)
    }
  }
  const named = options.study?.map((id) => findStudy(project, id).id)
  const ready = withResults.filter((id) => named?.includes(id) ?? true)
  const studies = sweeps.length ? ready : (named ?? (ready.length ? ready : all))
  const items: ReportItem[] = []
  for (const study of studies) {
    const run = await store.read(await runToExport(store, project, study, file, true))
    items.push({ run, figures: options.figure })
    if (!newestResult(records, project, study).current)
      printError(`Warning: the result of "${study}" is stale, and is marked so.`)
  }
  items.push(...sweeps)
  checkFigureNames(items, options.figure ?? [])
  await writeAtomically(options.to, await writeReport(project, items, format, printError))
  for (const message of damaged) printError(`Warning: ${message}`)
  const missing = options.study ? [] : all.filter((id) => !studies.includes(id))
  for (const id of missing)
    printError(`Warning: "${id}" has no result and is left out. Run it with "fieldform run".`)
  print(`Wrote ${resolve(options.to)}`)
}
