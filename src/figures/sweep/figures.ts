import type { CurvesFigure, FieldFigure, Figure, Inquiry, Series, TableFigure } from '@/model/api/figure'
import type { RunRecord } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import { corners } from '@/model/geometry/shapes'
import { statusLabels } from '@/model/project/headline'
import { gapEdges, gapsOf, measuresOf, type Measure } from '@/model/sweep/measures'
import type { SweepPlan, SweepPoint } from '@/model/sweep/plan'
import { gapStrokes } from './gap-map'

/** A point with its run, if it has a current one. */
export type PointResult = SweepPoint & {
  run?: RunRecord
  /** Why what is saved for it cannot be used. A newer program's run is never replaced. */
  unreadable?: { message: string; isNewer: boolean }
}

export const hasResult = ({ run }: PointResult) =>
  Boolean(run && run.status !== 'failed' && run.status !== 'cancelled')
const valueOf = (measure: Measure, point: PointResult) => (hasResult(point) ? measure.of(point.run!) : NaN)

/** The window answers this itself, by opening the run whose place `[x, y, name]` is nearest to the click. */
export const openPoint = 'open-point'

export function pickAmong(places: [number, number | null, string][]): Inquiry {
  return { inspection: openPoint, query: { places }, hint: 'Click a point to open its run.' }
}

export function describeParameters(parameters: Record<string, number>): string {
  return Object.entries(parameters)
    .map(([name, value]) => `${name} = ${formatNumber(value, 5)}`)
    .join(', ')
}

/** The points in lines along the first parameter, each named by the values of the others. */
function linesOf(plan: SweepPlan, points: PointResult[]): [string, PointResult[]][] {
  const lines = new Map<string, PointResult[]>()
  for (const point of points) {
    const { [plan.axes[0].name]: along, ...others } = point.parameters
    const label = describeParameters(others)
    if (!lines.has(label)) lines.set(label, [])
    lines.get(label)!.push(point)
  }
  return [...lines]
}

function curveOf(
  plan: SweepPlan,
  points: PointResult[],
  x: Pick<Measure, 'label' | 'unit'>,
  xOf: (point: PointResult) => number,
  y: Measure,
) {
  const series = linesOf(plan, points).map(([label, line]): Series => ({
    label: label || y.label,
    x: line.map(xOf),
    y: line.map((point) => valueOf(y, point)),
    style: line.length > 80 ? 'line' : 'line-points',
  }))
  return {
    type: 'curves' as const,
    title: `${y.label} against ${x.label}`,
    x: { label: x.label, unit: x.unit },
    y: { label: y.label, unit: y.unit },
    series,
    onPick: pickAmong(points.filter(hasResult).map((point) => [xOf(point), valueOf(y, point), point.name])),
  }
}

/** The stretch of an axis that each value stands for. */
function stretchesOf(values: number[]): Map<number, [number, number]> {
  const sorted = values.toSorted((a, b) => a - b)
  return new Map(
    sorted.map((value, i) => {
      const before = sorted[i - 1] ?? 2 * value - (sorted[i + 1] ?? value + 1)
      const after = sorted[i + 1] ?? 2 * value - before
      return [value, [(before + value) / 2, (value + after) / 2]]
    }),
  )
}

function mapOf(plan: SweepPlan, points: PointResult[], measure: Measure): FieldFigure {
  const [x, y] = plan.axes.map(({ name, values }) => ({ name, stretches: stretchesOf(values) }))
  const ends = [x, y].map(({ stretches }) => [...stretches.values()].flat())
  const shown = points.filter((point) => Number.isFinite(valueOf(measure, point)))
  return {
    type: 'field',
    name: `${measure.name}-map`,
    title: `${measure.label} over ${x.name} and ${y.name}`,
    bounds: { min: ends.map((each) => each[0]), max: ends.map((each) => each.at(-1)!) },
    x: { label: x.name },
    y: { label: y.name },
    stretch: true,
    colour: { label: measure.label, unit: measure.unit, map: 'sequential' },
    strokes: shown.map((point) => {
      const [across, up] = [x, y].map(({ name, stretches }) => stretches.get(point.parameters[name])!)
      return {
        points: corners(across[0], up[0], across[1], up[1]).flat(),
        closed: true,
        value: valueOf(measure, point),
      }
    }),
    onPick: pickAmong(shown.map(({ parameters, name }) => [parameters[x.name], parameters[y.name], name])),
  }
}

function gapMap(plan: SweepPlan, points: PointResult[]): FieldFigure[] {
  const [{ name, values }] = plan.axes
  const done = points.filter(hasResult)
  if (plan.axes.length > 1 || !done.some(({ run }) => gapsOf(run!).length)) return []
  const ends =
    values.length > 1 ? [Math.min(...values), Math.max(...values)] : stretchesOf(values).get(values[0])!
  const top = Math.max(
    0,
    ...done.flatMap(({ run }) => gapsOf(run!).flatMap(([, gaps]) => gaps.map(({ to }) => to))),
  )
  const rising = points.toSorted((a, b) => a.parameters[name] - b.parameters[name])
  const strokes = ['TE', 'TM', 'complete'].flatMap((polarization, ink) => {
    const samples = rising.map((point) => ({
      at: point.parameters[name],
      gaps: hasResult(point) ? (new Map(gapsOf(point.run!)).get(polarization) ?? []) : undefined,
    }))
    return polarization === 'complete'
      ? gapStrokes(samples, ink, 'Complete gap', 0.9)
      : gapStrokes(samples, ink, `${polarization} gap`, 0.45)
  })
  return [
    {
      type: 'field',
      name: 'gap-map',
      title: 'Gap map',
      caption: strokes.length
        ? 'The gaps among the computed bands, over the whole zone. Dots are computed edges; the outlines are interpolated.'
        : 'No gap opens at any point.',
      bounds: { min: [ends[0], 0], max: [ends.at(-1)!, 1.05 * top || 1] },
      x: { label: name },
      y: { label: 'Frequency', unit: 'frequency' },
      stretch: true,
      strokes,
      onPick: pickAmong(done.map((point) => [point.parameters[name], null, point.name])),
    },
  ]
}

/** The slope of log y against log x, by least squares. */
export function fittedOrder(xs: number[], ys: number[]): number {
  const pairs = xs.map((x, i) => [Math.log(x), Math.log(ys[i])]).filter((pair) => pair.every(Number.isFinite))
  const [meanX, meanY] = [0, 1].map((axis) => pairs.reduce((sum, pair) => sum + pair[axis], 0) / pairs.length)
  const covariance = pairs.reduce((sum, [x, y]) => sum + (x - meanX) * (y - meanY), 0)
  return covariance / pairs.reduce((sum, [x]) => sum + (x - meanX) ** 2, 0)
}

/** An error is plotted as it is. Any other result by its change to the next point, which falls at the same order. */
function convergenceOf(plan: SweepPlan, points: PointResult[], measure: Measure): CurvesFigure {
  const { name } = plan.axes[0]
  const isError = /error/.test(measure.name)
  const series = linesOf(plan, points).map(([others, line]): Series => {
    const values = line.map((point) => valueOf(measure, point))
    const y = values.map((value, i) => Math.abs(isError ? value : value - values[i + 1]))
    const x = line.map(({ parameters }) => parameters[name])
    const order = Math.abs(fittedOrder(x, y))
    const fit = Number.isFinite(order) ? `order ${formatNumber(order, 3)}` : 'too few points for an order'
    return { label: [others, fit].filter(Boolean).join(': '), x, y, style: 'line-points' }
  })
  return {
    type: 'curves',
    name: `${measure.name}-convergence`,
    title: `Convergence of ${measure.label}`,
    caption: `Fitted by least squares: ${series.map(({ label }) => label).join('; ')}.`,
    x: { label: name, log: true },
    y: { label: isError ? measure.label : 'Change to the next point', unit: measure.unit, log: true },
    series,
  }
}

function tableOf(plan: SweepPlan, points: PointResult[], measures: Measure[]): TableFigure {
  const finite = (value: number) => (Number.isFinite(value) ? value : null)
  return {
    type: 'table',
    name: 'table',
    title: 'All points',
    columns: [
      ...plan.axes.map(({ name }) => ({ label: name })),
      { label: 'Status' },
      ...measures.map(({ label, unit }) => ({ label, unit })),
    ],
    rows: points.map((point) => [
      ...Object.values(point.parameters),
      point.run ? statusLabels[point.run.status] : 'Not run',
      ...measures.map((measure) => finite(valueOf(measure, point))),
    ]),
  }
}

/** Results that tell how a run went, and nothing about the design. */
const bookkeeping = /error|residual|balance|iterations|unknowns|evaluations|seconds|steps|degree|elements/
/** A result that changes by less than this share of its size over a whole sweep is constant but for noise. */
const leastChange = 1e-6

function isMeaningful(plan: SweepPlan, points: PointResult[], measure: Measure): boolean {
  const values = points.map((point) => valueOf(measure, point)).filter(Number.isFinite)
  const [low, high] = [Math.min(...values), Math.max(...values)]
  if (plan.convergence) return high > low && (/error/.test(measure.name) || !bookkeeping.test(measure.name))
  return high - low > leastChange * Math.max(-low, high) && !bookkeeping.test(measure.name)
}

/** Two results trade off if one rises where the other falls. Those of one unit are mostly one thing measured twice. */
function isTradeOff(points: PointResult[], first: Measure, second: Measure): boolean {
  const done = points.filter(hasResult)
  const change = (measure: Measure, i: number) => valueOf(measure, done[i + 1]) - valueOf(measure, done[i])
  const isOpposed = done.slice(1).some((_, i) => change(first, i) * change(second, i) < 0)
  return isOpposed && (first.unit === undefined || first.unit !== second.unit)
}

/** A figure for every result, unlisted if it says nothing. `summary` names the few that a report shows unless others are chosen. */
export function sweepFigures(
  plan: SweepPlan,
  points: PointResult[],
): { figures: Figure[]; summary: string[] } {
  const runs = points.filter(hasResult).map(({ run }) => run!)
  const measures = measuresOf(runs)
  const meaningful = measures.filter((measure) => isMeaningful(plan, points, measure))
  const varies = (measure: Measure) => new Set(runs.map(measure.of)).size > 1
  // An estimate of the error is no goal of a design, so it leads only a convergence study.
  const isOfInterest = ({ name }: Measure) => plan.convergence || !/error/.test(name)
  const headlines = measures.filter((measure) => measure.headline && isOfInterest(measure) && varies(measure))
  const along = plan.axes[0].name
  const curveAlong = (measure: Measure) =>
    curveOf(plan, points, { label: along }, ({ parameters }) => parameters[along], measure)
  /** Over one parameter, the entries of a list share the plot of the first. */
  function curvesOf(measure: Measure): Figure[] {
    const { list } = measure
    if (!list || plan.axes.length > 1) return [{ ...curveAlong(measure), name: measure.name }]
    const entries = measures.filter((other) => other.list?.name === list.name)
    const series = entries.flatMap((entry) => curveAlong(entry).series)
    const onPick = pickAmong(
      points.filter(hasResult).map(({ parameters, name }) => [parameters[along], null, name]),
    )
    return measure === entries[0]
      ? [{ ...curveAlong({ ...measure, ...list }), name: list.name, series, onPick }]
      : []
  }
  function figuresOf(measure: Measure): Figure[] {
    const isUnlisted = !meaningful.includes(measure)
    const own = [
      ...(plan.convergence ? [convergenceOf(plan, points, measure)] : []),
      ...(plan.axes.length === 2 ? [mapOf(plan, points, measure)] : []),
    ]
    const sharesPlot =
      plan.axes.length === 1 && meaningful.some(({ list }) => list && list.name === measure.list?.name)
    return [
      ...own.map((figure) => ({ ...figure, isUnlisted })),
      ...curvesOf(measure).map((figure) => ({ ...figure, isUnlisted: isUnlisted && !sharesPlot })),
    ]
  }
  const tradeOffs = headlines.slice(1).map((other): Figure => ({
    ...curveOf(plan, points, other, (point) => valueOf(other, point), headlines[0]),
    name: `${headlines[0].name}-against-${other.name}`,
    isUnlisted:
      ![headlines[0], other].every((each) => meaningful.includes(each)) ||
      !isTradeOff(points, headlines[0], other),
  }))
  const leading = headlines.length ? headlines : (meaningful.length ? meaningful : measures).slice(0, 1)
  const main: Figure[] = [
    ...gapMap(plan, points),
    ...leading.flatMap(figuresOf),
    ...tradeOffs,
    tableOf(plan, points, [...measures, ...gapEdges(runs)]),
  ]
  const others = measures.filter((measure) => !leading.includes(measure)).flatMap(figuresOf)
  return {
    figures: [...main, ...others],
    summary: main.filter(({ isUnlisted }) => !isUnlisted).map(({ name }) => name),
  }
}
