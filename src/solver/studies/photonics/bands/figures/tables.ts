import type { TableFigure } from '@/model/api/figure'
import { formatNumber, roundToDecimals } from '@/model/core/format'
import { lightSpeed } from '@/model/core/units'
import { combine } from '@/model/geometry/plane'
import { labelOf, type SampledPath, type Zone } from '@/model/geometry/zone'
import { polarizationLabels } from '@/model/kinds/bands/schema'
import type { Crystal } from '@/solver/physics/bloch/crystal'
import type { Gap } from '@/solver/physics/bloch/gaps'
import type { Spectrum } from '@/solver/physics/bloch/spectrum'

type Columns = TableFigure['columns']

export function gapTable({ zone, cell }: Crystal, spectra: Spectrum[], complete: Gap[]): TableFigure {
  const length = cell.latticeConstant
  const physical: Columns = [
    { label: 'Shortest wavelength', unit: 'nanometre', digits: 5 },
    { label: 'Longest wavelength', unit: 'nanometre', digits: 5 },
    { label: 'Midgap frequency', unit: 'terahertz', digits: 5 },
  ]
  const gapRow = (light: string) => (gap: Gap) => [
    light,
    gap.below,
    gap.from,
    labelOf(zone, gap.fromK),
    gap.to,
    labelOf(zone, gap.toK),
    100 * gap.ratio,
    ...(length
      ? [length / gap.to, length / gap.from, (lightSpeed * (gap.from + gap.to)) / (2 * length)]
      : []),
  ]
  return {
    type: 'table',
    name: 'gaps',
    title: 'Gaps',
    caption: 'From a search of the whole zone, between the bands that were asked for.',
    columns: [
      { label: 'Polarization' },
      { label: 'Bands below' },
      { label: 'From', unit: 'frequency', digits: 7 },
      { label: 'at k' },
      { label: 'To', unit: 'frequency', digits: 7 },
      { label: 'at k' },
      { label: 'Gap–midgap ratio', unit: 'percent', digits: 4 },
      ...(length ? physical : []),
    ],
    rows: [
      ...spectra.flatMap(({ polarization, gaps }) => gaps.map(gapRow(polarizationLabels[polarization]))),
      ...complete.map(gapRow('Both')),
    ],
    empty: 'There is no gap between these bands.',
  }
}

export const shareColumns = (epsilons: number[]): Columns =>
  epsilons.map((epsilon) => ({
    label: `Energy in ε = ${formatNumber(epsilon, 5)}`,
    unit: 'percent',
    digits: 3,
  }))

/** Each stop of the path once. */
export function distinctStops({ stops }: SampledPath): SampledPath['stops'] {
  return stops.filter(({ label }, i) => stops.findIndex((stop) => stop.label === label) === i)
}

export function modeTable({ epsilons }: Crystal, path: SampledPath, spectra: Spectrum[]): TableFigure {
  const rows = spectra.flatMap(({ polarization, samples }) =>
    distinctStops(path).flatMap(({ index, label }) => {
      const { below, frequencies, shares } = samples[index]
      return frequencies.map((frequency, i) => [
        polarizationLabels[polarization],
        label,
        below + i + 1,
        frequency,
        ...shares[i].map((share) => 100 * share),
      ])
    }),
  )
  return {
    type: 'table',
    name: 'energy',
    title: 'Modes and their energy',
    caption:
      'The fraction of the electric energy in each material. A gap opens where it drops from one band to the next.',
    columns: [
      { label: 'Polarization' },
      { label: 'k' },
      { label: 'Band' },
      { label: 'Frequency', unit: 'frequency', digits: 9 },
      ...shareColumns(epsilons),
    ],
    rows,
  }
}

export function waveVectorTable(zone: Zone, path: SampledPath): TableFigure {
  const tidy = (value: number) => roundToDecimals(value, 12)
  return {
    type: 'table',
    name: 'wave-vectors',
    title: 'Points of the path',
    caption: 'In the reciprocal basis (k₁, k₂), and Cartesian.',
    columns: [
      { label: 'Point' },
      { label: 'k₁' },
      { label: 'k₂' },
      { label: 'kx', unit: 'waveNumber' },
      { label: 'ky', unit: 'waveNumber' },
    ],
    rows: distinctStops(path).map(({ index, label }) => [
      label,
      ...path.reduced[index],
      ...combine(zone.reciprocal, path.reduced[index]).map(tidy),
    ]),
  }
}
