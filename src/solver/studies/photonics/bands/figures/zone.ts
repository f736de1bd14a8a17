// Pictures of the whole Brillouin zone: the path, isofrequency contours and the density of states.
import type { Bounds, CurvesFigure, FieldFigure, Stroke } from '@/model/api/figure'
import { combine, coordinatesIn } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import type { SampledPath, Zone } from '@/model/geometry/zone'
import { polarizationLabels } from '@/model/kinds/bands/schema'
import { contourStroke } from '@/solver/mesh/contours'
import type { Spectrum } from '@/solver/physics/bloch/spectrum'
import { bandSurface, densityOfStates } from '@/solver/physics/bloch/survey'
import { frequencyAxis, gapSpans } from './diagram'
import { distinctStops } from './tables'

const axes = { x: { label: 'kx', unit: 'waveNumber' }, y: { label: 'ky', unit: 'waveNumber' } } as const

function boundsRound(points: Point[], margin: number): Bounds {
  const reach = [0, 1].map(
    (axis) => margin * points.reduce((most, point) => Math.max(most, Math.abs(point[axis])), 0),
  )
  const max = reach.map((value) => Math.max(value, Math.max(...reach) / 5))
  return { min: max.map((value) => -value), max }
}

export function zoneFigure(zone: Zone, path: SampledPath, isList: boolean): FieldFigure {
  const points = path.reduced.map((k) => combine(zone.reciprocal, k))
  return {
    type: 'field',
    name: 'zone',
    title: 'Brillouin zone',
    caption: `The zone of this ${zone.type} lattice, with the wave vectors of the diagram.`,
    bounds: boundsRound([...zone.polygon, ...points], 1.25),
    ...axes,
    strokes: [
      { points: zone.polygon.flat(), closed: true, line: 'ink', fill: 'faint', opacity: 0.5 },
      { points: points.flat(), line: 'accent', width: 2.5, dots: isList },
      ...distinctStops(path).map(({ index, label }): Stroke => ({
        points: points[index],
        dots: true,
        line: 'accent',
        text: label,
      })),
    ],
  }
}

export function isofrequencyFigure(
  zone: Zone,
  { polarization, survey }: Spectrum,
  band: number,
  samples = 37,
): FieldFigure {
  const bounds = boundsRound(zone.polygon, 1.1)
  const surface = bandSurface(survey[band])
  const values = new Float32Array(samples * samples)
  const along = (axis: number, step: number) => ((2 * step) / (samples - 1) - 1) * bounds.max[axis]
  // A band is the same at k and at −k.
  for (let index = 0; 2 * index < values.length; index++) {
    const k = coordinatesIn(zone.shortest, [along(0, index % samples), along(1, Math.floor(index / samples))])
    values[index] = values[values.length - 1 - index] = surface(k[0], k[1])
  }
  const grid = { shape: [samples, samples], values, at: 'nodes' as const }
  const [low, high] = [Math.min(...survey[band]), Math.max(...survey[band])]
  const contours = Array.from({ length: 8 }, (_, i) =>
    contourStroke(grid, bounds, low + ((i + 1) * (high - low)) / 8.5, { line: 'paper', width: 1 }),
  )
  return {
    type: 'field',
    name: `isofrequency-${polarization.toLowerCase()}-${band + 1}`,
    title: `Isofrequency contours, ${polarizationLabels[polarization]} band ${band + 1}`,
    caption:
      'Energy flows at right angles to the contours, toward higher frequencies. The outline is the zone.',
    bounds,
    ...axes,
    grid,
    colour: { label: 'Frequency', unit: 'frequency', map: 'sequential' },
    strokes: [...contours, { points: zone.polygon.flat(), closed: true, line: 'ink', width: 1.5 }],
  }
}

export function densityFigure(spectra: Spectrum[], latticeConstant?: number): CurvesFigure {
  // Above the bottom of the last band, bands that were not asked for may have states too.
  const tops = spectra.map(({ survey }) => (survey.length > 1 ? Math.min : Math.max)(...survey.at(-1)!))
  const bins = 160
  return {
    type: 'curves',
    name: 'density-of-states',
    title: 'Density of states',
    caption:
      'The number of modes in each cell and unit of frequency, over the whole zone. Peaks are flat bands.',
    x: { label: 'States per cell and unit of a/λ' },
    y: frequencyAxis(latticeConstant),
    series: spectra.map(({ polarization, survey }, i) => ({
      label: polarizationLabels[polarization],
      x: densityOfStates(survey, tops[i], bins),
      y: Array.from({ length: bins }, (_, bin) => ((bin + 0.5) * tops[i]) / bins),
    })),
    spans: gapSpans(spectra),
  }
}
