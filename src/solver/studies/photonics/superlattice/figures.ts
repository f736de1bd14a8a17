import type { CurvesFigure, Figure, Series } from '@/model/api/figure'
import { abs, arg, type Complex } from '@/model/core/complex'
import { formatNumber } from '@/model/core/format'
import type { SuperlatticeInput } from '@/model/kinds/superlattice/schema'
import { stopSpans } from '@/solver/physics/scattering/band-lines'
import type { Lines } from './lines'
import { impedanceAt, type Step } from './monodromy'
import { boundStateShape, type Range, type Stepped } from './states'

const xAxis = { label: 'x', unit: 'length' as const }
const shownPeriods = 5

export function mediumFigure({ left, right, well }: Lines): CurvesFigure {
  const half = (well?.breaks.at(-1) ?? 0) / 2
  const [leftPeriod, rightPeriod] = [left, right].map(({ breaks }) => breaks.at(-1)!)
  const [from, to] = [well ? -half - 3 * leftPeriod : 0, half + 3 * rightPeriod]
  const x = Array.from({ length: 900 }, (_, i) => from + ((to - from) * (i + 0.5)) / 900)
  const series = Object.entries({ V: 'Potential V', m: 'Mass m', rho: 'Weight ρ' }).map(
    ([name, label]): Series => {
      const key = name as 'V' | 'm' | 'rho'
      const valueAt = (place: number) =>
        place >= half
          ? right[key]((place - half) % rightPeriod)
          : place < -half
            ? left[key]((-half - place) % leftPeriod)
            : well![key](place + half)
      return { label, x, y: x.map(valueAt) }
    },
  )
  const varying = series.filter(({ y }, i) => y.some((value) => value !== (i === 0 ? 0 : 1)))
  const shown = varying.length > 0 ? varying : [series[0]]
  return {
    type: 'curves',
    name: 'medium',
    title: 'The medium',
    x: { ...xAxis, range: [from, to] },
    y: { label: shown.length === 1 ? shown[0].label : 'Coefficient' },
    series: shown,
    spans: half > 0 ? [{ axis: 'x', from: -half, to: half, label: 'Well' }] : [],
  }
}

export function windowFigures(
  lines: Lines,
  steps: Step[],
  window: [number, number],
  stopBands: Range[],
  states: number[],
): Figure[] {
  const inside = stopBands.flatMap(({ from, to }) =>
    Array.from({ length: 21 }, (_, i) => from + ((to - from) * (1 - Math.cos((Math.PI * i) / 20))) / 2),
  )
  const levels = [
    ...Array.from({ length: 500 }, (_, i) => window[0] + ((window[1] - window[0]) * i) / 499),
    ...inside,
  ].sort((a, b) => a - b)
  const found = levels.map((z) => impedanceAt(lines.right, steps, [z, 0]))
  const limit = 3 * found.map(({ impedance }) => abs(impedance)).sort((a, b) => a - b)[levels.length >> 1]
  const part = (index: number) =>
    found.map(({ impedance }) => (Math.abs(impedance[index]) < limit ? impedance[index] : NaN))
  const common = {
    type: 'curves' as const,
    y: { label: 'z', range: window },
    spans: stopSpans('y', stopBands),
  }
  const rules = states.slice(0, 30).map((at) => ({ axis: 'y' as const, at }))
  const phases = found.map(({ multiplier }) =>
    abs(multiplier) > 0.998 ? Math.abs(arg(multiplier)) / (2 * Math.PI) : NaN,
  )
  return [
    {
      type: 'panels',
      name: 'bands',
      title: 'Bands and decay',
      caption: `Stop bands are shaded${states.length ? ', and bound states are dashed' : ''}.`,
      panels: [
        {
          ...common,
          rules,
          name: 'phase',
          title: 'Bands',
          x: { label: 'Bloch phase per period / 2π', range: [0, 0.5] },
          series: [{ label: 'Phase of σ', x: phases, y: levels }],
        },
        {
          ...common,
          rules,
          name: 'decay',
          title: 'Floquet multiplier',
          x: { label: '|σ|', range: [0, 1.05] },
          series: [{ label: 'Size of σ', x: found.map(({ multiplier }) => abs(multiplier)), y: levels }],
        },
      ],
    },
    {
      type: 'curves',
      name: 'impedance',
      title: 'Impedance on the real axis',
      caption: 'It is real in the shaded stop bands.',
      x: common.y,
      y: { label: 'y′(0) / y(0)' },
      spans: stopSpans('x', stopBands),
      series: ['Real part', 'Imaginary part'].map((label, index) => ({ label, x: levels, y: part(index) })),
    },
  ]
}

export function statesFigure(stepped: Stepped, states: number[]): Figure {
  const half = (stepped.well.at(-1)?.end ?? 0) / 2
  const shown = states.slice(0, 10)
  return {
    type: 'curves',
    name: 'states',
    title: 'Bound states',
    caption: `${shown.length < states.length ? 'The lowest ten. ' : ''}Each is drawn about its number, with its largest value scaled alike.`,
    x: xAxis,
    y: {
      label: 'State',
      range: [0.4, shown.length + 0.6],
      ticks: shown.map((_, i) => ({ at: i + 1, label: String(i + 1) })),
    },
    spans: half > 0 ? [{ axis: 'x', from: -half, to: half, label: 'Well' }] : [],
    series: shown.map((z, i) => {
      const { x, y } = boundStateShape(stepped, z, shownPeriods)
      return { label: `z = ${formatNumber(z, 7)}`, x, y: y.map((value) => i + 1 + 0.45 * value) }
    }),
  }
}

export function pointFigures(
  { z }: SuperlatticeInput,
  points: Complex[],
  impedances: Complex[],
  multipliers: Complex[],
): Figure[] {
  const table: Figure = {
    type: 'table',
    name: 'values',
    title: 'Impedance at each z',
    ...(points.length > 1000 && { caption: 'The first 1000. The results hold them all.' }),
    columns: ['Re z', 'Im z', 'Re I', 'Im I', '|σ|'].map((label) => ({ label, digits: 9 })),
    rows: points.slice(0, 1000).map((point, i) => [...point, ...impedances[i], abs(multipliers[i])]),
  }
  const [first, last] = [points[0], points.at(-1)!]
  if (
    typeof z !== 'object' ||
    Array.isArray(z) ||
    z.rows === 1 ||
    first[0] === last[0] ||
    first[1] === last[1]
  )
    return [table]
  const order = [...points.keys()].sort((a, b) => points[a][1] - points[b][1] || points[a][0] - points[b][0])
  const map: Figure = {
    type: 'field',
    name: 'floquet-map',
    title: 'Floquet multiplier in the complex plane',
    caption: 'Its size reaches 1 only on the pass bands of the real axis.',
    bounds: { min: points[order[0]], max: points[order.at(-1)!] },
    x: { label: 'Re z' },
    y: { label: 'Im z' },
    stretch: true,
    grid: {
      shape: [z.rows, z.count],
      values: Float32Array.from(order, (i) => abs(multipliers[i])),
      at: 'nodes',
    },
    colour: { label: '|σ|', map: 'sequential', range: [0, 1] },
  }
  return [map, table]
}

export function productFigure(errors: number[]): Figure {
  return {
    type: 'curves',
    name: 'product-error',
    title: 'Convergence of the product',
    caption: 'Its largest relative difference from the monodromy form.',
    x: { label: 'Product terms' },
    y: { label: 'Error', log: true },
    series: [{ label: 'Error', x: [...errors.keys()], y: errors, style: 'line-points' }],
  }
}
