import type { Axis, CurvesFigure, Figure, Series } from '@/model/api/figure'
import { formatNumber } from '@/model/core/format'
import { isSweep, valuesOf } from '@/model/kinds/shared/scattering/fields'
import type { TransmissionInput } from '@/model/kinds/transmission/schema'
import { bandLines, isTravelling, stoppedRanges, stopSpans } from '@/solver/physics/scattering/band-lines'
import { spread } from '@/solver/physics/scattering/sweep'
import { frequencyAxis } from '../bands/figures/diagram'
import { regionLabels, type Approximation } from './field-errors'
import type { AngleScan, Answer, Sample } from './samples'

const angleAxis: Axis = { label: 'Angle of incidence', unit: 'angle' }
const shareAxis: Axis = { label: 'Fraction of the power', range: [0, 1] }
const logAxis: Axis = { label: 'Transmission T', log: true }
export const mostAngleCurves = 5
const hint = 'Click to see the field there.'

function shareSeries(answers: Answer[], isLossy: boolean): { label: string; values: number[] }[] {
  return [
    { label: 'Transmitted', values: answers.map(({ T }) => T) },
    { label: 'Reflected', values: answers.map(({ R }) => R) },
    ...(isLossy ? [{ label: 'Absorbed', values: answers.map(({ T, R }) => 1 - T - R) }] : []),
    ...(answers[0].exactT === undefined
      ? []
      : [{ label: 'Transmitted, by doubling', values: answers.map(({ exactT }) => exactT!) }]),
  ]
}

/** The spectrum beside the bands, linear and logarithmic, and the complex bands. `samples` rise in frequency. */
export function spectrumFigures(input: TransmissionInput, samples: Sample[], isLossy: boolean): Figure[] {
  const frequencies = samples.map(({ frequency }) => frequency)
  const phases = samples.map((sample) => sample.phases)
  const [angle] = valuesOf(input.angles)
  const isDense = samples.length >= 20
  const y = {
    ...frequencyAxis(input.geometry.latticeConstant),
    ...(isDense && { range: [frequencies[0], frequencies.at(-1)!] as [number, number] }),
  }
  const spans = isDense && !isLossy ? stopSpans('y', stoppedRanges(frequencies, phases)) : []
  const panel = (name: string, title: string, x: Axis, series: Series[]): CurvesFigure => ({
    type: 'curves',
    name,
    title,
    x,
    y,
    series,
    spans,
  })
  const isShown = (phase: [number, number]) => (isLossy ? Math.abs(phase[1]) < 0.5 : isTravelling(phase))
  const realAxis: Axis = { label: 'Bloch phase per period / 2π', range: [0, 0.5] }
  const bandSeries = bandLines('Bands', frequencies, phases, 0, isShown)
  const bands = panel('bands', 'Infinite crystal', realAxis, [bandSeries])
  const answers = samples.map((sample) => sample.answers[0])
  const shares = shareSeries(answers, isLossy).map(({ label, values }): Series => ({
    label,
    x: values,
    y: frequencies,
    style: isDense ? 'line' : 'points',
  }))
  const transmitted = shares.filter(({ label }) => label !== 'Reflected')
  const onPick = { inspection: 'field', query: { frequencyOn: 'y' }, hint }
  const slabPanel = (x: Axis, series: Series[]) => ({
    ...panel('slab', `${input.periods} periods`, x, series),
    onPick,
  })
  const light = `${input.polarization} light at ${formatNumber(angle, 4)}°`
  const caption = `${light}, and the bands that match it along the surface.${spans?.length ? ' Stop bands are shaded.' : ''}`
  const isDamped = (phase: [number, number]) => !isShown(phase) && Math.abs(phase[1]) < 3
  const decay = panel('decay', 'Imaginary part', { label: 'Decay per period / 2π', range: [0, 0.45] }, [
    bandLines('Evanescent', frequencies, phases, 1, isDamped),
  ])
  const real = panel('real', 'Real part', realAxis, [
    bandSeries,
    bandLines('Evanescent', frequencies, phases, 0, isDamped),
  ])
  return [
    {
      type: 'panels',
      name: 'spectrum',
      title: 'Spectrum beside the bands',
      caption,
      panels: [bands, slabPanel(shareAxis, transmitted)],
    },
    {
      type: 'panels',
      name: 'spectrum-log',
      title: 'Spectrum beside the bands, logarithmic',
      caption,
      panels: [
        bands,
        slabPanel(
          logAxis,
          transmitted.filter(({ label }) => label !== 'Absorbed'),
        ),
      ],
    },
    {
      type: 'curves',
      name: 'powers',
      title: 'Where the power goes',
      caption: `${light}.`,
      x: { label: 'Frequency', unit: 'frequency' },
      y: shareAxis,
      series: shares.map((series) => ({ ...series, x: series.y, y: series.x })),
      onPick: { inspection: 'field', query: { frequencyOn: 'x' }, hint },
    },
    {
      type: 'panels',
      name: 'complex-bands',
      title: 'Complex bands',
      caption: `${light}. In a stop band, the least decay sets how fast T falls with the thickness.`,
      panels: [real, decay],
    },
  ]
}

export function angleFigure(scans: AngleScan[]): Figure {
  return {
    type: 'curves',
    name: 'by-angle',
    title: 'Transmission by angle',
    x: angleAxis,
    y: { ...shareAxis, label: 'Transmission T' },
    series: spread(scans, mostAngleCurves).flatMap(({ frequency, angles, answers }): Series[] => {
      const order = [...angles.keys()].sort((a, b) => angles[a] - angles[b])
      const own: Series = {
        label: `a/λ = ${formatNumber(frequency, 5)}`,
        x: order.map((i) => angles[i]),
        y: order.map((i) => answers[i].T),
        style: angles.length < 20 ? 'points' : 'line',
        query: { frequency },
      }
      if (scans.length > 1 || answers[0].exactT === undefined) return [own]
      return [own, { ...own, label: 'By doubling', y: order.map((i) => answers[i].exactT!) }]
    }),
    onPick: { inspection: 'field', query: { angleOn: 'x' }, hint },
  }
}

/** Only two even sweeps make a map. */
export function mapFigures({ angles, frequencies }: TransmissionInput, samples: Sample[]): Figure[] {
  if (
    !isSweep(angles) ||
    !isSweep(frequencies) ||
    samples.length < frequencies.count ||
    angles.from === angles.to ||
    frequencies.from === frequencies.to
  )
    return []
  const rows = samples.map(({ answers }) =>
    (angles.from < angles.to ? answers : answers.toReversed()).map(({ T }) => T),
  )
  const corner = (pick: typeof Math.min) => [angles, frequencies].map(({ from, to }) => pick(from, to))
  return [
    {
      type: 'field',
      name: 'map',
      title: 'Transmission by frequency and angle',
      bounds: { min: corner(Math.min), max: corner(Math.max) },
      x: angleAxis,
      y: { label: 'Frequency', unit: 'frequency' },
      stretch: true,
      grid: {
        shape: [frequencies.count, angles.count],
        values: Float32Array.from((frequencies.from < frequencies.to ? rows : rows.reverse()).flat()),
        at: 'nodes',
      },
      colour: { label: 'Transmission T', map: 'sequential', range: [0, 1] },
      onPick: { inspection: 'field', query: { angleOn: 'x', frequencyOn: 'y' }, hint },
    },
  ]
}

export function orderTable(angles: number[], samples: Sample[]): Figure {
  const rows = samples.flatMap(({ frequency, answers }) =>
    answers.flatMap(({ orders }, i) => orders.map(({ order, T, R }) => [frequency, angles[i], order, T, R])),
  )
  return {
    type: 'table',
    name: 'orders',
    title: 'Power by diffraction order',
    ...(rows.length > 2000 && { caption: 'The first 2000 rows. The results hold them all.' }),
    columns: [
      { label: 'Frequency', unit: 'frequency' },
      { label: 'Angle', unit: 'angle' },
      { label: 'Order' },
      { label: 'T', digits: 7 },
      { label: 'R', digits: 7 },
    ],
    rows: rows.slice(0, 2000),
  }
}

export function approximationFigure(errors: Approximation): Figure {
  return {
    type: 'curves',
    name: 'approximation',
    title: 'Best approximation by Bloch modes',
    caption:
      'The plotted field, projected on Bloch modes times polynomials. A slab of over 100 periods is cut to 100.',
    x: { label: 'Macro degree', ticks: [0, 1, 2, 3, 4].map((at) => ({ at, label: String(at) })) },
    y: { label: 'Relative L² error', log: true },
    series: Object.entries(errors).map(([name, y]) => ({
      label: regionLabels[name as keyof Approximation],
      x: [...y.keys()],
      y,
      style: 'line-points',
    })),
  }
}
