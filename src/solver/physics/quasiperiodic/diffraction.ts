import type { Figure, Stroke } from '@/model/api/figure'
import { formatNumber } from '@/model/core/format'
import { keepStrongest, type PlaneWaves } from './plane-waves'

interface Peak {
  vector: number[]
  amplitude: number
}

export interface DiffractionOptions {
  name?: string
  title?: string
  /** Peaks weaker than this share of the strongest are left out. */
  floor?: number
  /** Whether to show the peak at q = 0, which is the mean. */
  mean?: boolean
}

/** Waves with the same wave vector are added, and a real field's waves are shared with their mirror images. */
function peaksOf(waves: PlaneWaves, floor: number, mean: boolean): Peak[] {
  const { dimension, vectors, amplitudes } = keepStrongest(waves, { floor: floor * 1e-3, most: 1500 })
  const signs = waves.real ? [1, -1] : [1]
  const unit = 1e-9 * (vectors.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1)
  const sums = new Map<string, { vector: number[]; re: number; im: number }>()
  for (let wave = 0; 2 * wave < amplitudes.length; wave++) {
    for (const sign of signs) {
      const vector = Array.from(
        vectors.subarray(dimension * wave, dimension * (wave + 1)),
        (value) => sign * value,
      )
      if (!mean && Math.hypot(...vector) < unit) continue
      const key = vector.map((value) => Math.round(value / unit)).join()
      const sum = sums.get(key) ?? { vector, re: 0, im: 0 }
      sum.re += amplitudes[2 * wave] / signs.length
      sum.im += (sign * amplitudes[2 * wave + 1]) / signs.length
      sums.set(key, sum)
    }
  }
  const peaks = [...sums.values()].map(({ vector, re, im }) => ({ vector, amplitude: Math.hypot(re, im) }))
  peaks.sort((a, b) => a.amplitude - b.amplitude)
  return peaks.filter(({ amplitude }) => amplitude > floor * peaks[peaks.length - 1].amplitude)
}

const spotSizes = 24

/** The amplitudes against their wave vectors: points on a line, or spots in the plane of qx and qy. */
export function diffractionFigure(waves: PlaneWaves, options: DiffractionOptions = {}): Figure {
  const { name = 'diffraction', title = 'Diffraction pattern', floor = 1e-3, mean = false } = options
  const peaks = peaksOf(waves, floor, mean)
  const caption =
    `The amplitude of each plane wave at its wave vector${waves.dimension === 3 ? ', seen along z' : ''}, ` +
    `down to ${formatNumber(floor, 1)} of the strongest.${mean ? '' : ' The mean is left out.'}`
  const strongest = peaks.at(-1)?.amplitude ?? 1
  const range: [number, number] = [floor * strongest, strongest]
  const reach = 1.15 * (Math.max(0, ...peaks.flatMap(({ vector }) => vector.slice(0, 2).map(Math.abs))) || 1)
  if (waves.dimension === 1) {
    const points = {
      label: 'Amplitude',
      x: peaks.map(({ vector }) => vector[0]),
      y: peaks.map(({ amplitude }) => amplitude),
    }
    const stems = {
      label: 'Amplitude',
      x: points.x.flatMap((q) => [q, q, q]),
      y: points.y.flatMap((top) => [range[0], top, NaN]),
    }
    const series = [...(peaks.length <= 200 ? [stems] : []), { ...points, style: 'points' as const }]
    return {
      type: 'curves',
      name,
      title,
      caption,
      x: { label: 'Wavenumber q', range: [-reach, reach] },
      y: { label: 'Amplitude', log: true, range: [range[0], 2 * strongest] },
      series,
    }
  }
  const spots: number[][] = Array.from({ length: spotSizes + 1 }, () => [])
  for (const { vector, amplitude } of peaks)
    spots[Math.round(spotSizes * (1 - Math.log(amplitude / strongest) / Math.log(floor)))].push(
      vector[0],
      vector[1],
    )
  const strokes = spots.map((points, size): Stroke => {
    const share = size / spotSizes
    return {
      points,
      dots: true,
      width: 1 + (peaks.length > 400 ? 3 : 6) * share ** 2,
      value: strongest * floor ** (1 - share),
    }
  })
  return {
    type: 'field',
    name,
    title,
    caption,
    bounds: { min: [-reach, -reach], max: [reach, reach] },
    x: { label: 'qx' },
    y: { label: 'qy' },
    colour: { label: 'Amplitude', map: 'material', log: true, range: [range[0] * floor ** 0.25, range[1]] },
    strokes: strokes.filter(({ points }) => points.length > 0),
  }
}
