import { availableParallelism } from 'node:os'
import { tableText } from '@/figures/charts/table-text'
import { describeParameters, hasResult } from '@/figures/sweep/figures'
import type { TableFigure } from '@/model/api/figure'
import type { ClusterSettings } from '@/model/api/requests'
import { differences, type Json, type JsonObject } from '@/model/core/json'
import { InputError, messageOf } from '@/model/core/problem'
import type { ProjectDocument } from '@/model/project/document'
import type { ResolvedProject } from '@/model/project/resolve'
import { findSweep, planSweep } from '@/model/sweep/plan'
import { readProject, writeProject } from '@/workspace/files/project-file'
import { slurmRunner } from '@/workspace/sweeps/slurm'
import { localRunner, runSweep, Sweep } from '@/workspace/sweeps/sweep'
import type { Installation } from '../installation'
import { cancelOnInterrupt, loadProject, onlyStudy, type ProjectOptions } from '../options'
import { alignColumns, print, printError, printJson, ProgressBar, runAsJson } from '../terminal'

export interface SweepOptions extends ProjectOptions, ClusterSettings {
  study?: string
  sweep?: string
  vary?: string[]
  convergence?: boolean
  jobs?: number
  threads?: number
  slurm?: boolean
  save: boolean
  json?: boolean
}

const mostColumns = 7
const numberOrFormula = (text: string) => (text.trim() && Number.isFinite(Number(text)) ? Number(text) : text)

function parseVary(text: string): [string, Json] {
  const [, name, values] = /^\s*([^=]+?)\s*=(.*)$/s.exec(text) ?? []
  const parts = values?.split(':') ?? []
  if (parts.length === 1)
    return [
      name,
      values
        .split(/,(?![^(]*\))/)
        .filter(Boolean)
        .map(numberOrFormula),
    ]
  const [from, to, count, spacing] = parts.map(numberOrFormula)
  if (parts.length === 3 || parts.length === 4) return [name, { from, to, count, spacing }]
  throw new InputError({
    field: '--vary',
    problem: `"${text}" cannot be read.`,
    remedy: 'Write NAME=FROM:TO:COUNT, or NAME=A,B,C.',
  })
}

function writtenSweep(
  document: ProjectDocument,
  project: ResolvedProject,
  options: SweepOptions,
): JsonObject {
  if (options.vary) {
    const study = options.study ?? onlyStudy(project)
    const entries = options.vary.map(parseVary)
    const vary = Object.fromEntries(entries)
    if (Object.keys(vary).length < entries.length) {
      throw new InputError({
        field: '--vary',
        problem: 'A parameter is named twice.',
        remedy: 'Give each one range.',
      })
    }
    return {
      id: options.sweep ?? [study, 'by', ...Object.keys(vary)].join('-'),
      study,
      vary,
      convergence: options.convergence,
    }
  }
  if (options.sweep) return findSweep(document, options.sweep)
  const saved = (document.sweeps ?? []).filter(
    ({ study }) => options.study === undefined || study === options.study,
  )
  if (saved.length === 1) return saved[0]
  const choice = saved.length
    ? `, or name a saved sweep with --sweep: ${saved.map(({ id }) => id).join(', ')}`
    : ''
  throw new InputError({
    field: '--vary',
    problem: 'Nothing is named to vary.',
    remedy: `Add --vary NAME=FROM:TO:COUNT${choice}.`,
  })
}

async function saveInProject(file: string, written: JsonObject): Promise<void> {
  const { document } = await readProject(file)
  const { sweeps = [] } = document
  const index = sweeps.findIndex(({ id }) => id === written.id)
  const sweep = { ...written, title: sweeps[index]?.title }
  if (index >= 0 && differences(sweeps[index], sweep).length === 0) return
  await writeProject(file, {
    ...document,
    sweeps: index >= 0 ? sweeps.with(index, sweep) : [...sweeps, sweep],
  })
  printError(`The sweep is saved in the project as "${written.id}".`)
}

export async function sweepCommand(
  file: string,
  options: SweepOptions,
  { startSolver, commandPath }: Installation,
) {
  const { document, project, store } = await loadProject(file, options)
  const written = writtenSweep(document, project, options)
  const sweep = new Sweep(document, planSweep(document, written, project), store)
  const { jobs = availableParallelism(), threads = 1 } = options
  const { signal, stopSignal } = cancelOnInterrupt(options.slurm ? 'Cancelling the jobs.' : undefined)
  if (options.slurm) stopSignal.addEventListener('abort', () => process.exit(1))
  const runner = options.slurm
    ? slurmRunner({ ...options, startSolver, command: [process.execPath, commandPath] })
    : localRunner(jobs, { startSolver, threads, stopSignal })
  sweep.check()
  if (options.vary && options.save) {
    await saveInProject(file, written).catch((error) =>
      printError(`Warning: the sweep is not saved. ${messageOf(error)}`),
    )
  }
  const bar = new ProgressBar(sweep.plan.id)
  const points = await runSweep(sweep, runner, signal, (progress) => bar.show(progress))
  bar.clear()
  for (const { run, parameters, unreadable } of points) {
    const error = run?.error ?? unreadable?.message
    if (error) printError(`${describeParameters(parameters)}: ${error}`)
  }
  if (!points.every(hasResult)) process.exitCode = 1
  if (options.json) {
    const runs = points.flatMap(({ run, name, parameters }) =>
      run ? [{ ...runAsJson(run, sweep.store.pathOf(name)), parameters }] : [],
    )
    return printJson({ sweep: sweep.plan.id, runs })
  }
  const { figures, main, summary } = await sweep.present(points)
  const { header, rows } = tableText(
    figures.find(({ type }) => type === 'table') as TableFigure,
    project.units,
  )
  print(alignColumns([header, ...rows].map((row) => row.slice(0, mostColumns))))
  for (const { name, title, caption } of figures) {
    if (name.endsWith('-convergence') && main.includes(name)) print(`${title}. ${caption}`)
  }
  print(`${summary} Saved in ${sweep.store.folder}`)
}
