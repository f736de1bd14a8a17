// The figures that a solver draws on request: the answer to a click, and a field drawn afresh for a zoom.
import { buildChart, panelsOf } from '@/figures/charts/chart-options'
import { lightTheme } from '@/figures/theme'
import type { Figure, Inquiry } from '@/model/api/figure'
import { parseAnswerReference, type Click, type FigureView } from '@/model/api/figure-view'
import type { JsonObject } from '@/model/core/json'
import { InputError } from '@/model/core/problem'
import { spansOf } from '@/model/geometry/bounds'
import type { Inspector } from '../running/inspector'
import type { Exportable } from './exportable'

/** Questions of one channel replace each other, and none of an export may be dropped. */
let questionCount = 0

async function ask(run: Exportable, { inspection, query }: Inquiry, more: JsonObject, inspector: Inspector) {
  const { kind, input, arrays } = run
  const request = { query: { ...query, ...more }, arrays }
  const answer = await inspector.inspect({ kind, input }, inspection, request, `export ${questionCount++}`)
  if (!answer) throw new Error('The solver was stopped before it drew the figure.')
  return answer
}

export async function answerClick(run: Exportable, click: Click, inspector: Inspector) {
  const figure = run.figures.find(({ name }) => name === click.figure)
  const clicked = figure?.type === 'panels' ? panelsOf(figure)[click.panel] : figure
  if (clicked && 'onPick' in clicked && clicked.onPick)
    return ask(run, clicked.onPick, click.query, inspector)
  const problem = `This result has no figure "${click.figure}" that answers a click.`
  throw new InputError({ field: '--figure', problem, remedy: 'Click the figure again.' })
}

/** What the window shows of a run: the answer to a click in place of its figures, and the named one as zoomed. */
export async function asShown(
  run: Exportable,
  { figure: name, click, view }: { figure?: string; click?: Click; view?: FigureView },
  inspector: Inspector,
): Promise<Exportable> {
  const source = click
    ? { ...run, input: {}, arrays: {}, parts: [], ...(await answerClick(run, click, inspector)) }
    : run
  const figure = source.figures.find((each) => each.name === name)
  if (figure?.type !== 'field' || !figure.onView || !view?.zoom) return source
  const [redrawn = figure] = (await ask(run, figure.onView, view.zoom, inspector)).figures
  return {
    ...source,
    figures: source.figures.map((each) => (each === figure ? { ...redrawn, name: figure.name } : each)),
  }
}

/** A run with the answers that a report's list of figures refers to, each under its reference as its name. */
export async function withAnswers<Run extends Exportable>(run: Run, names: string[], inspector: Inspector) {
  const answers: Figure[] = []
  for (const reference of names) {
    const wanted = parseAnswerReference(reference)
    if (!wanted) continue
    const { figures } = await answerClick(run, wanted.click, inspector)
    answers.push(
      ...figures.filter(({ name }) => name === wanted.name).map((each) => ({ ...each, name: reference })),
    )
  }
  return { ...run, figures: [...run.figures, ...answers] }
}

/** The click at a point of a figure, in the units of its axes. On curves, it goes to the nearest computed point. */
export function pointClick(
  { figures }: Exportable,
  { figure: name, at: [x, y] }: { figure: string; at: number[] },
): Click {
  const panels = (figure: Figure) => (figure.type === 'panels' ? figure.panels : [figure])
  const answers = (panel: Figure) => 'onPick' in panel && Boolean(panel.onPick)
  const clickable = figures.filter((figure) => panels(figure).some(answers))
  const figure = clickable.find((each) => each.name === name)
  if (!figure) {
    const names = clickable.map((each) => each.name).join(', ')
    const remedy = names ? `These do: ${names}.` : 'No figure of this result does; leave out --click.'
    throw new InputError({ field: '--click', problem: `No figure "${name}" answers a click.`, remedy })
  }
  if (figure.type !== 'curves' && figure.type !== 'panels') return { figure: name, panel: 0, query: { x, y } }
  const panel = panels(figure).findIndex(answers)
  const { series } = panelsOf(figure)[panel]
  const { view } = buildChart(figure, { width: 600, height: 400, theme: lightTheme, units: 'none' }).plots[
    panel
  ]
  const [width, height] = spansOf(view)
  let nearest = { distance: Infinity, query: {} as JsonObject }
  for (const curve of series) {
    for (let index = 0; index < curve.x.length; index++) {
      const [across, up] = [curve.x[index], curve.y[index]]
      const distance = Math.hypot((across - x) / width, (up - y) / height)
      if (distance < nearest.distance)
        nearest = { distance, query: { ...curve.query, index, x: across, y: up } }
    }
  }
  return { figure: name, panel, query: nearest.query }
}

export interface ModeChoice {
  polarization?: string
  /** From 1. */
  band?: number
  /** The name of a point of the zone, or reduced coordinates. */
  k?: string | number[]
}

/** The click on a band diagram that asks for a mode. */
export function modeClick({ figures }: Exportable, { polarization, band, k }: ModeChoice): Click {
  const diagram = figures.find((figure) => figure.type === 'curves' && figure.series[0]?.query?.polarization)
  if (diagram?.type !== 'curves') {
    const remedy = 'Leave out --polarization, --band and --k, or choose a band study.'
    throw new InputError({ field: '--band', problem: 'This result has no band diagram.', remedy })
  }
  const solved = [...new Set(diagram.series.map(({ query }) => String(query?.polarization)))]
  const chosen = polarization?.toUpperCase() ?? (solved.length === 1 ? solved[0] : '')
  if (!solved.includes(chosen)) {
    const problem = chosen
      ? `This result has no ${polarization} bands.`
      : 'This result has both polarizations.'
    throw new InputError({ field: '--polarization', problem, remedy: `Give ${solved.join(' or ')}.` })
  }
  const count = diagram.series.filter(({ query }) => query?.polarization === chosen).length
  if (band === undefined || band > count) {
    const problem = band === undefined ? 'A mode needs its band.' : `This result has ${count} bands.`
    throw new InputError({ field: '--band', problem, remedy: `Enter 1 to ${count}.` })
  }
  if (k === undefined && diagram.series[0].x.length > 1) {
    const remedy = 'Give a point of the zone, such as Gamma, or reduced coordinates, as in 0.5,0.'
    throw new InputError({ field: '--k', problem: 'A mode needs its wave vector.', remedy })
  }
  const place: JsonObject = k === undefined ? { index: 0 } : { k }
  return { figure: diagram.name, panel: 0, query: { polarization: chosen, band: band - 1, ...place } }
}
