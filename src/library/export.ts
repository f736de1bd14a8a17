import { mkdtemp } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { basename, extname, join, resolve } from 'node:path'
import type { NamedRecord } from '@/model/api/requests'
import { safeFileName } from '@/model/core/file-name'
import { limits } from '@/model/core/limits'
import { InputError } from '@/model/core/problem'
import { formatProject } from '@/model/project/document'
import { findStudy, resolveProject } from '@/model/project/resolve'
import { isStale } from '@/model/project/staleness'
import { asShown, modeClick, pointClick } from '@/workspace/export/answers'
import { exportResult, formatOfPath } from '@/workspace/export/export'
import { exportableSweep, type Exportable } from '@/workspace/export/exportable'
import { writeAtomically } from '@/workspace/files/atomic'
import { discard } from '@/workspace/files/locks'
import { readLimited } from '@/workspace/files/project-file'
import { runToExport } from '@/workspace/results/current'
import { MemoryStore } from '@/workspace/results/memory-store'
import { Inspector } from '@/workspace/running/inspector'
import { Sweep } from '@/workspace/sweeps/sweep'
import type { ExportOptions, ResultSource, WrittenFile } from './api'
import type { Installation } from './installation'
import { checkOptions, exportRules } from './options'
import { openSource, type Origin } from './origins'
import { onlyStudy } from './project'
import { Supervisor } from './supervisor'

function chooseRecord(records: NamedRecord[], study: string | undefined): NamedRecord {
  const fitting = records.filter((record) => study === undefined || record.study === study)
  if (fitting.length === 1) return fitting[0]
  throw new InputError({
    field: '--study',
    problem: `This result has ${fitting.length} runs${study === undefined ? '' : ` of "${study}"`}.`,
    remedy: `Give one of its runs, or name a study: ${records.map((record) => record.study).join(', ')}.`,
  })
}

async function chooseExportable(
  origin: Origin,
  options: ExportOptions,
  warnings: string[],
): Promise<Exportable> {
  const { document, store, file, records } = origin
  const project = resolveProject(document)
  const sweep = options.sweep || origin.sweep
  if (sweep)
    return exportableSweep((await Sweep.saved(document, sweep, store).present()).figures, project.units)
  const study = () => findStudy(project, options.study ?? onlyStudy(project)).id
  const named = options.run ?? (records && chooseRecord(records, options.study).name)
  const run = await store.read(
    named ?? (await runToExport(store, project, study(), file, options.allowStale)),
  )
  if (isStale(run, project)) warnings.push('this result is stale; its input has changed since.')
  if (run.status === 'capped' || run.status === 'cancelled') warnings.push('this result has not converged.')
  return run
}

async function pack({ document, store, file }: Origin): Promise<Uint8Array> {
  const { packProject } = await import('@/workspace/export/archive')
  const stem = file
    ? basename(file).replace(/\.fieldform$/i, '')
    : safeFileName(String(document.title ?? 'project'))
  const text = file ? await readLimited(file, limits.fileBytes) : Buffer.from(formatProject(document))
  if (!(store instanceof MemoryStore)) return packProject(`${stem}.fieldform`, text, store.folder)
  const folder = await mkdtemp(join(tmpdir(), 'fieldform-'))
  try {
    await store.copyTo(folder)
    return await packProject(`${stem}.fieldform`, text, folder)
  } finally {
    await discard(folder)
  }
}

/** The figures of the mode or the click that the options name, in place of the run's own. Else the run as it is. */
async function chooseAnswer(run: Exportable, options: ExportOptions, { startSolver }: Installation) {
  const { polarization, band, k } = options
  if ((options.click ?? polarization ?? band ?? k) === undefined) return run
  const click = options.click ? pointClick(run, options.click) : modeClick(run, options)
  const supervisor = new Supervisor(startSolver)
  return supervisor.oversee({}, () => asShown(run, { click }, new Inspector(supervisor.startSolver)))
}

export async function exportToFile(
  source: ResultSource,
  options: ExportOptions,
  installation: Installation,
): Promise<WrittenFile> {
  checkOptions(options, exportRules)
  const origin = await openSource(source, options)
  const { to, figure, width, height, frame, bare, outline, mirror, tile, thickness } = options
  const warnings: string[] = []
  if (extname(to).toLowerCase() === '.zip') {
    await writeAtomically(to, await pack(origin))
    return { path: resolve(to), notes: [], warnings }
  }
  const exportable = await chooseAnswer(
    await chooseExportable(origin, options, warnings),
    options,
    installation,
  )
  // An answer's table of numbers would else come first in a CSV.
  const name = figure ?? (options.band || options.click ? exportable.figures[0]?.name : undefined)
  const settings = { figure: name, width, height, frame, bare, outline, mirror, tile, thickness }
  const { data, notes } = await exportResult(exportable, formatOfPath(to, exportable, figure), settings)
  await writeAtomically(to, data)
  return { path: resolve(to), notes, warnings }
}
