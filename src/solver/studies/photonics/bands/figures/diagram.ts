import type { Axis, CurvesFigure, Series } from '@/model/api/figure'
import { formatNumber } from '@/model/core/format'
import { lightSpeed } from '@/model/core/units'
import { combine, inner, lengthOf, minus } from '@/model/geometry/plane'
import type { SampledPath, Zone } from '@/model/geometry/zone'
import { polarizationLabels, type BandsInput } from '@/model/kinds/bands/schema'
import type { Gap } from '@/solver/physics/bloch/gaps'
import type { Spectrum } from '@/solver/physics/bloch/spectrum'

export type DrawnSpectrum = Pick<Spectrum, 'polarization' | 'samples' | 'gaps' | 'hostGaps'>

export function frequencyAxis(latticeConstant?: number): Axis {
  const axis: Axis = { label: 'Frequency', unit: 'frequency' }
  if (!latticeConstant) return axis
  return {
    ...axis,
    twins: [
      { label: 'Frequency', unit: 'terahertz', factor: lightSpeed / latticeConstant },
      { label: 'Wavelength', unit: 'nanometre', factor: latticeConstant, reciprocal: true },
    ],
  }
}

function pathAxis({ distances, stops, reduced }: SampledPath, isList: boolean): Axis {
  const margin = isList || distances.at(-1) === 0 ? 0.5 : 0
  const ticks = stops.map(({ index, label }) => ({ at: distances[index], label }))
  return {
    label: 'Wave vector',
    unit: isList ? undefined : 'waveNumber',
    ticks,
    range: [0 - margin, distances.at(-1)! + margin],
    columns: [0, 1].map((axis) => ({ label: `Reduced k${axis + 1}`, values: reduced.map((k) => k[axis]) })),
  }
}

export function gapSpans(spectra: DrawnSpectrum[], complete: Gap[] = []): NonNullable<CurvesFigure['spans']> {
  const gapSpan = ({ from, to, ratio }: Gap, name: string) => ({
    axis: 'y' as const,
    from,
    to,
    ...(ratio > (name === 'Complete' ? 0.03 : 0.08) && {
      label: `${name} gap, ${formatNumber(100 * ratio, 3)} %`,
    }),
  })
  const holdsComplete = (gap: Gap) =>
    complete.some(({ from, to, ratio }) => ratio > 0.03 && from >= gap.from && to <= gap.to)
  return [
    ...spectra.flatMap(({ polarization, gaps }) =>
      gaps.map((gap) => ({
        ...gapSpan(gap, polarization),
        ...(holdsComplete(gap) && { label: undefined }),
        series: polarizationLabels[polarization],
      })),
    ),
    ...complete.map((gap) => gapSpan(gap, 'Complete')),
  ]
}

export function diagramFigure(
  input: BandsInput,
  path: SampledPath,
  spectra: DrawnSpectrum[],
  complete: Gap[] = [],
): CurvesFigure {
  const series = spectra.flatMap(({ polarization, samples }) => {
    // The bands nearest a frequency may be different ones from one wave vector to the next.
    const isJoined =
      !input.k && samples.length > 1 && samples.every(({ below }) => below === samples[0].below)
    return samples[0].frequencies.map((_, band): Series => ({
      label: polarizationLabels[polarization],
      x: path.distances,
      y: samples.map(({ frequencies }) => frequencies[band]),
      style: isJoined ? 'line' : 'points',
      query: { polarization, band },
    }))
  })
  const hosts = spectra.map((spectrum) => ({ ...spectrum, gaps: spectrum.hostGaps ?? [] }))
  const isHosted = hosts.some(({ gaps }) => gaps.length > 0)
  const spans = isHosted
    ? gapSpans(hosts).map((span) => ({ ...span, label: undefined }))
    : gapSpans(spectra, complete)
  const shading = isHosted
    ? 'Shaded ranges are the gaps of the crystal without its defect. A band within one is bound to the defect.'
    : 'No light of that polarization can cross the crystal, in any direction, in a shaded range.'
  return {
    type: 'curves',
    name: 'bands',
    title: 'Band diagram',
    caption: spans.length > 0 ? shading : undefined,
    x: pathAxis(path, input.k !== undefined),
    y: frequencyAxis(input.geometry.latticeConstant),
    series,
    spans,
    rules: input.near ? [{ axis: 'y', at: input.near, label: 'Target' }] : [],
    onPick: { inspection: 'mode', hint: 'Click a band to see its mode.' },
  }
}

export function velocityFigure(
  input: BandsInput,
  zone: Zone,
  path: SampledPath,
  spectra: DrawnSpectrum[],
): CurvesFigure {
  const shown = Math.min(input.bands, 3)
  const { reduced } = path
  const series = spectra.flatMap(({ polarization, samples }) =>
    Array.from({ length: shown }, (_, band): Series => ({
      label: `${polarization} band ${input.near ? `${band + 1} of those shown` : band + 1}`,
      x: path.distances,
      y: samples.map(({ velocities, frequencies }, i) => {
        const along = combine(zone.reciprocal, minus(reduced[i + 1] ?? reduced[i], reduced[i]))
        if (frequencies[band] === 0) return NaN
        if (input.k) return lengthOf(velocities[band])
        // The path turns at a stop, so the velocity along it has two values there.
        return path.stops.some(({ index }) => index === i)
          ? NaN
          : inner(velocities[band], along) / lengthOf(along)
      }),
      style: input.k ? 'points' : polarization === 'TE' && spectra.length > 1 ? 'dashed' : 'line',
      query: { polarization, band },
    })),
  )
  return {
    type: 'curves',
    name: 'group-velocity',
    title: 'Group velocity',
    caption: `The speed at which the first ${shown > 1 ? `${shown} bands carry` : 'band carries'} energy${input.k ? '' : ' along the path'}. Light is slow where it nears zero.`,
    x: pathAxis(path, input.k !== undefined),
    y: { label: 'Group velocity', unit: 'lightSpeed' },
    series,
    onPick: { inspection: 'mode', hint: 'Click a curve to see its mode.' },
  }
}

export function convergenceFigure(spectra: Spectrum[], tolerance: number): CurvesFigure {
  const curve = (label: string, points: [number, number | null][]): Series => ({
    label,
    x: points.map(([degree]) => degree),
    y: points.map(([, error]) => (error === null ? NaN : Math.max(error, 1e-15))),
    style: 'line-points',
  })
  const series = spectra.flatMap(({ polarization, changes, comparison }) =>
    comparison
      ? [
          curve(
            `${polarization}, collocation`,
            comparison.map(({ degree, collocation }) => [degree, collocation]),
          ),
          curve(
            `${polarization}, Galerkin`,
            comparison.map(({ degree, galerkin }) => [degree, galerkin]),
          ),
        ]
      : [
          curve(
            polarizationLabels[polarization],
            changes.map(({ degree, change }) => [degree - 2, change]),
          ),
        ],
  )
  return {
    type: 'curves',
    name: 'convergence',
    title: 'Error against degree',
    caption:
      'The largest error of a frequency far from Γ, measured against a Galerkin solution of higher degree.',
    x: { label: 'Degree' },
    y: { label: 'Error', unit: 'frequency', log: true },
    series,
    rules: [{ axis: 'y', at: tolerance, label: 'Tolerance' }],
  }
}
