import { tableText } from '@/figures/charts/table-text'
import { describeParameters, hasResult } from '@/figures/sweep/figures'
import type { Progress, SweepOptions } from '@/library/api'
import type { Installation } from '@/library/installation'
import { sweepProject } from '@/library/sweep'
import type { TableFigure } from '@/model/api/figure'
import { differences, type Json, type JsonObject } from '@/model/core/json'
import { InputError, messageOf } from '@/model/core/problem'
import { resolveProject } from '@/model/project/resolve'
import { readProject, writeProject } from '@/workspace/files/project-file'
import { cancelOnInterrupt, parseSettings, type ProjectFlags } from '../options'
import { alignColumns, print, printError, printJson, ProgressBar } from '../terminal'

export interface SweepFlags extends ProjectFlags, Omit<SweepOptions, 'set' | 'vary'> {
  vary?: string[]
  save: boolean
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

function parseRanges(texts: string[]): SweepOptions['vary'] {
  const vary = Object.fromEntries(texts.map(parseVary))
  if (Object.keys(vary).length === texts.length) return vary as SweepOptions['vary']
  throw new InputError({
    field: '--vary',
    problem: 'A parameter is named twice.',
    remedy: 'Give each one range.',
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
  { json, save, set, vary, ...flags }: SweepFlags,
  installation: Installation,
) {
  const cancellation = cancelOnInterrupt(flags.slurm ? 'Cancelling the jobs.' : undefined)
  if (flags.slurm) cancellation.stopSignal.addEventListener('abort', () => process.exit(1))
  const bar = new ProgressBar()
  let title = ''
  async function onPlanned(written: JsonObject): Promise<void> {
    title = String(written.id)
    if (!vary || !save) return
    await saveInProject(file, written).catch((error) =>
      printError(`Warning: the sweep is not saved. ${messageOf(error)}`),
    )
  }
  const options = {
    ...flags,
    ...cancellation,
    set: parseSettings(set),
    vary: vary && parseRanges(vary),
    onProgress: (progress: Progress) => bar.show(title, progress),
  }
  const { result, sweep, points } = await sweepProject(file, options, installation, onPlanned)
  bar.clear()
  for (const { run, parameters, unreadable } of points) {
    const error = run?.error ?? unreadable?.message
    if (error) printError(`${describeParameters(parameters)}: ${error}`)
  }
  if (!points.every(hasResult)) process.exitCode = 1
  if (json) return printJson(result)
  const { figures, main, summary } = await sweep.present(points)
  const { header, rows } = tableText(
    figures.find(({ type }) => type === 'table') as TableFigure,
    resolveProject(sweep.document).units,
  )
  print(alignColumns([header, ...rows].map((row) => row.slice(0, mostColumns))))
  for (const { name, title, caption } of figures) {
    if (name.endsWith('-convergence') && main.includes(name)) print(`${title}. ${caption}`)
  }
  print(`${summary} Saved in ${sweep.store.folder}`)
}
