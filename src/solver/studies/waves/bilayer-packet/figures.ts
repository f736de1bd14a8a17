import type { Bounds, Figure } from '@/model/api/figure'
import { dimensionOf } from '@/model/kinds/bilayer-packet/layers'
import type { BilayerInput } from '@/model/kinds/bilayer-packet/schema'
import { windowBounds } from '@/model/kinds/shared/quasiperiodic/window'
import type { PlaneWaves } from '@/solver/physics/quasiperiodic/plane-waves'
import {
  nodeCounts,
  nodesFigure,
  samplePart,
  type WavePicture,
} from '@/solver/physics/quasiperiodic/wave-figures'
import { potentialSpectrum } from './layer'

export type Reading = {
  time: number
  mass: number
  energy: number
  energyScale: number
  meanAmplitude: number[]
}

/** The start is quasiperiodic, and its peak recurs far away, so the window is modest. */
export function windowOf(input: BilayerInput): Bounds {
  const dimension = dimensionOf(input)
  const period = Math.max(...input.layers.map((layer) => layer.period))
  const gamma = input.initial.type === 'gaussian' ? (input.initial.gamma ?? [100, 5][dimension - 1]) : 0
  return windowBounds(
    input.window,
    dimension,
    Math.max([16, input.shared ? 5 : 10][dimension - 1] * period, 10 * Math.sqrt(gamma)),
  )
}

export function densityPicture(name: string, title: string, array?: string): WavePicture {
  return { name, title, colour: { label: '|ψ|²', map: 'sequential' }, part: 'intensity', array }
}

export function potentialWaves(input: BilayerInput): PlaneWaves {
  const dimension = dimensionOf(input)
  const layers = input.layers.map((_, index) => {
    const { lattice, spectrum } = potentialSpectrum(input, index, dimension === 1 ? [512] : [48, 48])
    return lattice.waves(spectrum, { floor: 1e-4, most: 400 })
  })
  const joined = (key: 'vectors' | 'amplitudes') =>
    Float64Array.from(layers.flatMap((waves) => [...waves[key]]))
  return { dimension, vectors: joined('vectors'), amplitudes: joined('amplitudes') }
}

export function potentialFigure(input: BilayerInput, bounds: Bounds): Figure {
  const counts = nodeCounts(bounds)
  const picture = {
    name: 'potential',
    title: 'Potential of all layers',
    colour: { label: 'v', map: 'sequential' as const },
  }
  return nodesFigure(picture, bounds, counts, samplePart(potentialWaves(input), bounds, counts), {
    inspection: 'potential',
  })
}

export function driftsOf(
  { mass, energy }: Reading,
  first: Reading,
): { massDrift: number; energyDrift: number } {
  return { massDrift: mass / first.mass - 1, energyDrift: (energy - first.energy) / first.energyScale }
}

export function conservationFigure(readings: Reading[]): Figure {
  const x = readings.map(({ time }) => time)
  const drifts = readings.map((reading) => driftsOf(reading, readings[0]))
  return {
    type: 'curves',
    name: 'conservation',
    title: 'Mass and energy',
    caption: 'The equation keeps both, so any change is an error of the time steps.',
    x: { label: 'Time' },
    y: { label: 'Relative change' },
    series: [
      { label: 'Mass', x, y: drifts.map(({ massDrift }) => massDrift) },
      { label: 'Energy', x, y: drifts.map(({ energyDrift }) => energyDrift) },
    ],
  }
}

export function amplitudeFigure(readings: Reading[]): Figure {
  const x = readings.map(({ time }) => time)
  const amplitudes = readings.map(({ meanAmplitude }) => meanAmplitude)
  return {
    type: 'curves',
    name: 'mean-amplitude',
    title: 'Mean amplitude',
    caption: 'The coefficient of index 0, which is the mean of ψ over all space.',
    x: { label: 'Time' },
    y: { label: 'Amplitude' },
    series: [
      { label: 'Real part', x, y: amplitudes.map(([re]) => re) },
      { label: 'Imaginary part', x, y: amplitudes.map(([, im]) => im) },
      { label: 'Modulus', x, y: amplitudes.map((parts) => Math.hypot(...parts)), style: 'dashed' },
    ],
  }
}
