import { basename, extname, resolve } from 'node:path'
import { exportOptionsSchema, type ExportOptions } from '@/model/api/export-options'
import { limits } from '@/model/core/limits'
import { findStudy, type ResolvedProject } from '@/model/project/resolve'
import { isStale } from '@/model/project/staleness'
import { exportResult, formatOfPath } from '@/workspace/export/export'
import { exportableSweep, type Exportable } from '@/workspace/export/exportable'
import { writeAtomically } from '@/workspace/files/atomic'
import { readLimited } from '@/workspace/files/project-file'
import { runToExport } from '@/workspace/results/current'
import type { ResultStore } from '@/workspace/results/store'
import { Sweep } from '@/workspace/sweeps/sweep'
import { loadProject, onlyStudy, type ProjectOptions } from '../options'
import { print, printError } from '../terminal'

export interface ExportCommandOptions extends ProjectOptions, ExportOptions {
  to: string
  study?: string
  sweep?: string
  run?: string
  allowStale?: boolean
}

async function sourceOf(
  file: string,
  project: ResolvedProject,
  store: ResultStore,
  options: ExportCommandOptions,
): Promise<Exportable> {
  const study = () => findStudy(project, options.study ?? onlyStudy(project)).id
  const run = await store.read(
    options.run ?? (await runToExport(store, project, study(), file, options.allowStale)),
  )
  if (isStale(run, project)) printError('Warning: this result is stale; its input has changed since.')
  if (run.status === 'capped' || run.status === 'cancelled')
    printError('Warning: this result has not converged.')
  return run
}

export async function exportCommand(file: string, options: ExportCommandOptions) {
  const { document, project, store } = await loadProject(file, options)
  const { to, figure, width, height, frame, bare, outline, mirror, tile, thickness } = options
  if (extname(to).toLowerCase() === '.zip') {
    const { packProject } = await import('@/workspace/export/archive')
    const name = `${basename(file).replace(/\.fieldform$/i, '')}.fieldform`
    await writeAtomically(
      to,
      await packProject(name, await readLimited(file, limits.fileBytes), store.folder),
    )
    return print(`Wrote ${resolve(to)}`)
  }
  const source = options.sweep
    ? exportableSweep((await Sweep.saved(document, options.sweep, store).present()).figures, project.units)
    : await sourceOf(file, project, store, options)
  const settings = exportOptionsSchema.parse({
    figure,
    width,
    height,
    frame,
    bare,
    outline,
    mirror,
    tile,
    thickness,
  })
  const { data, notes } = await exportResult(source, formatOfPath(to, source, figure), settings)
  await writeAtomically(to, data)
  print([`Wrote ${resolve(to)}`, ...notes].join('\n'))
}
