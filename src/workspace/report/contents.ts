// What a report says, as blocks that the HTML and the PDF writer both lay out.
import { tableText, type TableText } from '@/figures/charts/table-text'
import { figuresWithGeometry } from '@/figures/field/geometry-figure'
import { frameCount } from '@/figures/sampling'
import type { Figure } from '@/model/api/figure'
import type { StoredRun } from '@/model/api/result'
import { formatNumber, formatSeconds } from '@/model/core/format'
import { withoutKeys } from '@/model/core/problem'
import { unitOf, type UnitSystem } from '@/model/core/units'
import { findKind } from '@/model/kinds'
import { formatProject } from '@/model/project/document'
import { lineText, resultLines, statusLabels } from '@/model/project/headline'
import type { ResolvedProject } from '@/model/project/resolve'
import { inputLines, methodOf, projectOfRun, valueText } from '@/model/project/run-input'
import { isStale } from '@/model/project/staleness'
import { drawFigure, type Drawing } from '../export/figure-svg'
import { program } from '../version'
import { readNotes, type Passage } from './notes'

export type Block =
  | { type: 'section' | 'heading' | 'paragraph' | 'aside' | 'warning'; text: string }
  | ({ type: 'notes' } & Passage)
  | { type: 'equation'; tex: string }
  | { type: 'contents'; titles: string[] }
  | { type: 'numbers'; entries: { label: string; text: string }[] }
  | ({ type: 'table'; caption?: string } & TableText)
  | ({ type: 'figure'; caption: string } & Drawing)
  | { type: 'project'; name: string; text: string }

export interface Report {
  title: string
  subtitle: string
  blocks: Block[]
}

/** `figures` names those to show. By default, all. */
export type ReportItem = { figures?: string[] } & (
  { run: StoredRun } | { sweep: { title: string; summary: string; figures: Figure[] } }
)

const [mostTableRows, mostInputLines, mostInSummary] = [80, 90, 3]
const texts = (type: 'paragraph' | 'warning' | 'aside', list: string[]): Block[] =>
  list.filter((text) => text.trim()).map((text) => ({ type, text }))

/** A report of so many sections is long enough to need its contents. */
const leastForContents = 3

const notesBlocks = (notes: string): Block[] =>
  readNotes(notes).map((passage) => ({ type: 'notes', ...passage }))

function runTitle(run: StoredRun, { studies }: ResolvedProject): string {
  return [studies.find(({ id }) => id === run.study)?.title ?? run.study, run.label]
    .filter(Boolean)
    .join(': ')
}

function pairs(header: string[], rows: string[][]): Block[] {
  return rows.length ? [{ type: 'table', header, rows, numeric: [false, false] }] : []
}

const geometryCaption = 'The drawing that was solved, with its boundary conditions.'

function figureBlock(figure: Figure, units: UnitSystem, counts: { figures: number; tables: number }): Block {
  const described = [
    `${figure.title}.`,
    figure.caption ?? (figure.name === 'geometry' ? geometryCaption : undefined),
  ]
  if (figure.type === 'table') {
    const table = tableText(figure, units)
    if (table.rows.length === 0) described.push(figure.empty)
    if (table.rows.length > mostTableRows)
      described.push(`The first ${mostTableRows} of ${table.rows.length} rows.`)
    const caption = [`Table ${++counts.tables}.`, ...described].filter(Boolean).join(' ')
    return { type: 'table', ...table, rows: table.rows.slice(0, mostTableRows), caption }
  }
  if ('frames' in figure && figure.frames && frameCount(figure) > 1) {
    const { label, values, unit } = figure.frames
    described.push(
      `Shown: ${label.toLowerCase()} ${`${formatNumber(values.at(-1)!, 4)} ${unitOf(unit, units)}`.trim()}.`,
    )
  }
  const caption = [`Figure ${++counts.figures}.`, ...described].filter(Boolean).join(' ')
  const height = figure.type === 'curves' || figure.type === 'panels' ? 340 : undefined
  const { svg, ...size } = drawFigure(figure, { units, width: 660, height })
  return { type: 'figure', svg, width: size.width, height: size.height, caption }
}

function runBlocks(run: StoredRun, project: ResolvedProject, figures: Block[]): Block[] {
  const kind = findKind(run.kind)
  const study = project.studies.find(({ id }) => id === run.study)
  const method = methodOf(run)
  const lines = resultLines(run).map((line) => ({ ...line, text: lineText(line) }))
  const marks = [
    isStale(run, project)
      ? 'Stale: the project has changed since this run. The inputs below are those of the run.'
      : '',
    run.status === 'capped'
      ? 'Not converged (capped): the run stopped at its limit, so its numbers may still change.'
      : '',
    run.status === 'cancelled' ? 'Cancelled: these are the numbers of an unfinished run.' : '',
    run.error ? `Failed: ${run.error}` : '',
  ]
  const parameters = Object.entries(run.parameters).map(([name, value]) => [
    `Parameter ${name}`,
    valueText({ type: 'complex', label: name }, value ?? null),
  ])
  const inputs = [...parameters, ...inputLines(run).map(({ label, text }) => [label, text])]
  const when = `${run.started.slice(0, 10)} at ${run.started.slice(11, 16)} UTC`
  const status = `${statusLabels[run.status]}. Run on ${when} by ${run.program}, in ${formatSeconds(run.seconds)}.`
  return [
    { type: 'section', text: runTitle(run, project) },
    ...texts('aside', [kind ? `${kind.title}. ${kind.question}` : run.kind]),
    ...notesBlocks(study?.notes ?? ''),
    ...texts('warning', [...marks, ...run.warnings].map(withoutKeys)),
    {
      type: 'numbers',
      entries: [
        ...lines.filter(({ headline }) => headline),
        { label: 'Status', text: statusLabels[run.status] },
      ],
    },
    ...figures,
    { type: 'heading', text: 'Results' },
    ...pairs(
      ['Result', 'Value'],
      lines.map(({ label, text }) => [label, text]),
    ),
    { type: 'heading', text: 'Convergence' },
    ...texts('paragraph', [withoutKeys([status, ...run.evidence].join(' '))]),
    { type: 'heading', text: 'Method' },
    ...(kind?.equations ?? []).map((tex): Block => ({ type: 'equation', tex })),
    ...texts('paragraph', [method?.summary ?? '']),
    ...texts('aside', method?.citations ?? []),
    { type: 'heading', text: 'Inputs' },
    ...pairs(['Input', 'Value'], inputs.slice(0, mostInputLines)),
    { type: 'project', name: run.study, text: formatProject(projectOfRun(run)) },
  ]
}

function conventions(units: UnitSystem, items: ReportItem[]): string {
  const runs = items.flatMap((item) => ('run' in item ? [item.run] : []))
  const system =
    units === 'none'
      ? 'one consistent system of units, which the project does not name'
      : `the ${units} system`
  const sentences = [
    `Numbers are in ${system}. The y axis points up, and angles are in degrees, anticlockwise.`,
  ]
  if (runs.some(({ input }) => input.loads || input.input)) {
    sentences.push(
      'A force is the total over its location, on the domain as modelled. Compliance is the work fᵀu of the loads.',
    )
  }
  if (runs.some(({ kind }) => findKind(kind)?.family === 'Photonics')) {
    sentences.push(
      'In a crystal, lengths are in lattice constants a and frequencies are a/λ. TE has H along z, and TM has E along z.',
    )
  }
  return sentences.join(' ')
}

/** One row for each run. A lone run needs none, since its own numbers come first. */
function summary(project: ResolvedProject, runs: StoredRun[]): Block[] {
  if (runs.length < 2) return []
  const rows = runs.map((run) => {
    const warnings = run.warnings.length === 1 ? '1 warning' : `${run.warnings.length} warnings`
    const marks = [
      statusLabels[run.status],
      isStale(run, project) && 'stale',
      run.warnings.length > 0 && warnings,
    ]
    const leading = resultLines(run)
      .filter(({ headline }) => headline)
      .slice(0, mostInSummary)
    return [
      runTitle(run, project),
      marks.filter(Boolean).join(', '),
      leading.map((line) => `${line.label}: ${lineText(line)}`).join('; '),
    ]
  })
  const header = ['Study', 'Status', 'Main results']
  return [
    { type: 'heading', text: 'Summary' },
    { type: 'table', header, rows, numeric: [false, false, false] },
  ]
}

function leftOut({ studies }: ResolvedProject, items: ReportItem[]): Block[] {
  const isReported = (id: string) => items.some((item) => 'run' in item && item.run.study === id)
  const titles = studies.filter(({ id }) => !isReported(id)).map(({ title }) => `"${title}"`)
  const list = new Intl.ListFormat('en-GB').format(titles)
  return texts('aside', titles.length ? [`Left out of this report: the runs of ${list}.`] : [])
}

export function composeReport(project: ResolvedProject, items: ReportItem[]): Report {
  const counts = { figures: 0, tables: 0 }
  const blocks = items.flatMap((item): Block[] => {
    const all = 'run' in item ? figuresWithGeometry(item.run) : item.sweep.figures
    const chosen = all.filter(({ name }) => item.figures?.includes(name) ?? true)
    chosen.sort((a, b) => Number(b.name === 'geometry') - Number(a.name === 'geometry'))
    const figures = chosen.map((figure) =>
      figureBlock(figure, 'run' in item ? item.run.units : project.units, counts),
    )
    if ('run' in item) return runBlocks(item.run, project, figures)
    return [
      { type: 'section', text: item.sweep.title },
      ...texts('paragraph', [item.sweep.summary]),
      ...figures,
    ]
  })
  blocks.push(
    { type: 'section', text: 'Conventions' },
    { type: 'paragraph', text: conventions(project.units, items) },
  )
  const titles = blocks.flatMap((block) => (block.type === 'section' ? [block.text] : []))
  const contents: Block[] =
    titles.length > leastForContents
      ? [
          { type: 'heading', text: 'Contents' },
          { type: 'contents', titles },
        ]
      : []
  const runs = items.flatMap((item) => ('run' in item ? [item.run] : []))
  return {
    title: project.title,
    subtitle: `${program} · ${new Date().toISOString().slice(0, 10)}`,
    blocks: [
      ...notesBlocks(project.notes),
      ...summary(project, runs),
      ...leftOut(project, items),
      ...contents,
      ...blocks,
    ],
  }
}
