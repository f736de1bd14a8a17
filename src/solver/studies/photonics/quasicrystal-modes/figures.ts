import type { CurvesFigure, Figure, Series } from '@/model/api/figure'
import { formatNumber } from '@/model/core/format'
import {
  cornerDistances,
  quasicrystalShape,
  type QuasicrystalInput,
} from '@/model/kinds/quasicrystal-modes/schema'
import { torusVariables } from '@/model/kinds/shared/quasiperiodic/torus-formula'
import { alongAxis } from '@/solver/physics/quasiperiodic/sampling'
import { torusGrid } from '@/solver/physics/quasiperiodic/torus'
import { nodesAlong } from '@/solver/physics/quasiperiodic/wave-figures'
import type { Mode, Summary } from './modes'
import { permittivityMedium, shellSpectrum } from './permittivity'

/** What was found at one wave vector. */
export type Point = {
  modes: Summary[]
  dominant?: number
  supercell?: number[]
  converged: boolean
  residual: number
}

export const resolutionLabel = ({ resolved }: Summary) => (resolved ? 'resolved' : 'unresolved')

export function modeCaption(summary: Summary): string {
  const { value, rayleigh, spread } = summary
  return `ω² = ${formatNumber(value, 8)}; in space, ${formatNumber(rayleigh, 6)} with a spread of ${formatNumber(spread, 2)}: ${resolutionLabel(summary)}.`
}

export function quotientFigures({ summary, quotients }: Mode, index: number): Figure[] {
  const { histogram, line, mean, spread } = quotients
  const offsets = (values: number[]) => values.map((value) => value - mean)
  const label = `Re ρ − ${formatNumber(mean, 7)}`
  const reach = 6 * spread || 1
  return [
    {
      type: 'curves',
      name: 'quotient-histogram',
      title: `Rayleigh quotients of mode ${index + 1}`,
      caption: `The pointwise quotients ρ = −Δu/(εu), weighted by ε|u|², about their mean. ${modeCaption(summary)}`,
      x: { label },
      y: { label: 'Fraction of the weight' },
      series: [{ label: 'Fraction', x: offsets(histogram.centres), y: histogram.shares, style: 'bars' }],
    },
    {
      type: 'curves',
      name: 'quotients',
      title: `Rayleigh quotients of mode ${index + 1} along x`,
      caption: 'They stray only where u nearly vanishes, or where the mode is not resolved.',
      x: { label: 'x' },
      y: { label, range: [-reach, reach] },
      series: [
        {
          label: 'Quotient',
          x: line.x,
          y: offsets(line.quotients).map((value) => (Math.abs(value) < reach ? value : NaN)),
        },
      ],
    },
  ]
}

export function modeTable(modes: Summary[]): Figure {
  return {
    type: 'table',
    name: 'modes',
    title: 'Modes',
    caption:
      'A finer grid puts new modes between these, so follow a mode by its strongest wave, not by its number.',
    columns: [
      { label: 'Mode' },
      { label: 'ω²', digits: 9 },
      { label: 'Rayleigh quotient', digits: 7 },
      { label: 'Spread', digits: 2 },
      { label: 'Central weight', digits: 3 },
      { label: 'Edge weight', digits: 2 },
      { label: 'Strongest wave' },
      { label: 'Label' },
    ],
    rows: modes.map((mode, i) => [
      i + 1,
      mode.value,
      mode.rayleigh,
      mode.spread,
      mode.centralWeight,
      mode.edgeWeight,
      `(${mode.strongest.join(', ')})`,
      resolutionLabel(mode),
    ]),
  }
}

export function spectrumFigure(modes: Summary[]): CurvesFigure {
  const series = [true, false].map((resolved): Series => {
    const chosen = [...modes.keys()].filter((i) => modes[i].resolved === resolved)
    const [x, y] = [chosen.map((i) => modes[i].value), chosen.map((i) => Math.max(modes[i].spread, 1e-16))]
    return { label: resolved ? 'Resolved' : 'Unresolved', x, y, style: 'points', query: { modes: chosen } }
  })
  return {
    type: 'curves',
    name: 'spectrum',
    title: 'How well each mode is resolved',
    x: { label: 'ω²' },
    y: { label: 'Spread of the Rayleigh quotients', log: true },
    series: series.filter(({ x }) => x.length > 0),
    onPick: { inspection: 'mode', hint: 'Click a point to see its mode.' },
  }
}

export function bandsFigure({ path }: QuasicrystalInput, points: Point[]): CurvesFigure {
  const { through, points: count } = path!
  const distances = cornerDistances(through)
  const straight = through.length === 2 && through[0].length === 1
  const places = straight
    ? nodesAlong(through[0][0], through[1][0], count)
    : nodesAlong(0, distances.at(-1)!, count)
  function scatter(label: string, valuesAt: (point: Point) => number[]): Series {
    const owners = points.flatMap((point, i) => valuesAt(point).map(() => i))
    return {
      label,
      x: owners.map((i) => places[i]),
      y: points.flatMap(valuesAt),
      style: 'points',
      query: { points: owners },
    }
  }
  const weights = points.flatMap(({ modes }) =>
    modes.map(({ centralWeight }) => Math.max(0.06, centralWeight ** 0.25)),
  )
  const modes = { ...scatter('Modes', (point) => point.modes.map(({ value }) => value)), weights }
  const supercell = scatter('Supercell', (point) => point.supercell ?? [])
  const dominant: Series = {
    label: 'Dominant branch',
    x: places.slice(0, points.length),
    y: points.map((point) => point.dominant ?? NaN),
    style: 'dashed',
  }
  // The supercell's many folded bands lie faintly behind.
  const behind =
    supercell.x.length > 0 ? [{ ...supercell, weights: Array<number>(supercell.x.length).fill(0.25) }] : []
  const ticks = through.map((corner, i) => ({
    at: distances[i],
    label: `(${corner.map((value) => formatNumber(value, 3)).join(', ')})`,
  }))
  return {
    type: 'curves',
    name: 'bands',
    title: 'Bands',
    caption:
      'The darker a point, the more of its mode lies in the plane wave q itself. Faint branches are that wave diffracted.',
    x: { label: 'Wave vector q', ticks: straight ? undefined : ticks },
    y: { label: 'ω²' },
    series: [...behind, modes, dominant],
    onPick: { inspection: 'band', hint: 'Click a point to see its mode.' },
  }
}

export function shellFigure(input: QuasicrystalInput, solved: number[]): Figure {
  const shellSeries = (label: string, shells: number[]): Series => ({
    label,
    x: [...shells.keys()],
    y: shells.map((value) => Math.max(value, 1e-17)),
    style: 'line-points',
  })
  const series = [shellSeries('As solved', solved)]
  if (typeof input.epsilon !== 'string' && input.epsilon.smoothing > 0) {
    const shape = quasicrystalShape(input)
    series.push(
      shellSeries(
        'Sharp',
        shellSpectrum(permittivityMedium(input, { sharp: true }).sample(torusGrid(shape)), shape),
      ),
    )
  }
  return {
    type: 'curves',
    name: 'shells',
    title: 'Shell spectrum of ε',
    caption: 'The faster it falls, the coarser the grid may be.',
    x: { label: 'Largest index of the shell' },
    y: { label: 'Root mean square coefficient', log: true },
    series,
  }
}

/** The plane of x1 and x2 on the torus, with the last of any further phases at 0 and at π/2. */
export function torusFigures(input: QuasicrystalInput): Figure[] {
  const medium = permittivityMedium(input)
  const rank = medium.projection[0].length
  const nodes = nodesAlong(0, 2 * Math.PI, 97)
  return [0, Math.PI / 2].slice(0, Math.min(2, rank - 1)).map((last, i): Figure => {
    const held = torusVariables.slice(2, rank).map((name, j) => [name, { offset: j === rank - 3 ? last : 0 }])
    const variables = { ...Object.fromEntries(held), x1: alongAxis(1, nodes), x2: alongAxis(0, nodes) }
    const shape = [nodes.length, nodes.length]
    return {
      type: 'field',
      name: i === 0 ? 'torus' : 'torus-shifted',
      title: rank === 2 ? 'ε on the torus' : `ε on the torus, at x${rank} = ${i === 0 ? '0' : 'π/2'}`,
      caption: 'The periodic function of which the medium is an oblique slice.',
      bounds: { min: [0, 0], max: [2 * Math.PI, 2 * Math.PI] },
      x: { label: 'x1' },
      y: { label: 'x2' },
      grid: { shape, values: new Float32Array(medium.sample({ shape, variables })), at: 'nodes' },
      colour: { label: 'ε', map: 'sequential' },
    }
  })
}
