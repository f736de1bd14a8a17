import type { CurvesFigure, Figure, Series, TableFigure } from '@/model/api/figure'
import { historyFigure, ratioAxis } from '../history'
import type { Family } from './assess'

/** A point that a search has tried. Start 0 stands for the trial points. */
export type Visit = { shares: number[]; start: number; ratio: number }

/** More parameters than this get no figure each. */
const mostProfiles = 4

function profileFigure(family: Family, visits: Visit[], index: number, best?: number[]): CurvesFigure {
  const name = family.names[index]
  const visitSeries = (label: string, some: Visit[], style: Series['style']): Series => {
    const sorted = some.toSorted((a, b) => a.shares[index] - b.shares[index])
    const x = sorted.map(({ shares }) => family.valuesAt(shares)[name])
    return { label, x, y: sorted.map(({ ratio }) => 100 * ratio), style }
  }
  const isAlone = family.names.length === 1
  const [trials, climbs] = [false, true].map((climbed) => visits.filter(({ start }) => start > 0 === climbed))
  return {
    type: 'curves',
    name: `parameter-${index + 1}`,
    title: `Gap against ${name}`,
    caption: `Below zero, the bands overlap.${isAlone ? '' : ' The other parameters differ from point to point.'}`,
    x: { label: name },
    y: ratioAxis,
    series: [
      visitSeries('Sample points', trials, isAlone ? 'line-points' : 'points'),
      ...(climbs.length ? [visitSeries('Steps', climbs, 'points')] : []),
    ],
    rules: best ? [{ axis: 'x', at: family.valuesAt(best)[name], label: 'Best' }] : [],
  }
}

function valueTable(family: Family, best: number[]): TableFigure {
  const [given, found] = [family.given, best].map((shares) => family.valuesAt(shares))
  return {
    type: 'table',
    name: 'parameters',
    title: 'Parameters',
    columns: ['Parameter', 'From', 'To', 'Given', 'Best'].map((label) => ({ label, digits: 6 })),
    rows: family.names.map((name) => [name, ...family.ranges[name], given[name], found[name]]),
  }
}

/** The first is the one to watch. */
export function tuningFigures(family: Family, visits: Visit[], best?: number[]): Figure[] {
  const profiles = family.names.slice(0, mostProfiles).map((_, i) => profileFigure(family, visits, i, best))
  const history = historyFigure(
    visits.map(({ start, ratio }) => ({
      label: start ? `Start ${start}` : 'Sample points',
      ratio,
      isApart: !start,
    })),
    'Each design that was tried, judged on a grid of wave vectors. Below zero, the bands overlap.',
  )
  return [
    ...(profiles.length === 1 ? [...profiles, history] : [history, ...profiles]),
    ...(best ? [valueTable(family, best)] : []),
  ]
}
