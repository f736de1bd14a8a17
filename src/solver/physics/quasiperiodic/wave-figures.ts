// Figures of a sum of plane waves. One that names an `array` of the run is drawn afresh when it is panned or
// zoomed: store the waves there with `wavesToArray`, and put `viewWaves` in the solver's `inspect` as `view`.
import type { Bounds, ColourScale, Figure, Inquiry } from '@/model/api/figure'
import type { StoredArray } from '@/model/api/result'
import type { JsonObject } from '@/model/core/json'
import type { Inspection, InspectionRequest } from '@/solver/solver'
import { sumWaves, type PlaneWaves } from './plane-waves'

export type WavePart = 'real' | 'modulus' | 'intensity'

/** What a picture shows, apart from where. */
export interface Picture {
  name: string
  title: string
  caption?: string
  colour: ColourScale
}

export interface WavePicture extends Picture {
  part?: WavePart
  /** The name of the run's array that holds the waves. */
  array?: string
  /** Whether the field is the real part of their sum. */
  real?: boolean
}

/** Nodes along the longest side of a picture in 1, 2 and 3 dimensions. */
const pictureNodes = [2001, 257, 49]

export function nodeCounts({ min, max }: Bounds, nodes = pictureNodes[min.length - 1]): number[] {
  const sides = min.map((low, axis) => max[axis] - low)
  return sides.map((side) => Math.max(8, Math.round((nodes * side) / Math.max(...sides))))
}

export function nodesAlong(from: number, to: number, count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1))
}

export function samplePart(
  waves: PlaneWaves,
  bounds: Bounds,
  counts: number[],
  part: WavePart = 'real',
): Float32Array {
  const { re, im } = sumWaves(part === 'real' ? { ...waves, real: true } : waves, bounds, counts)
  if (part === 'real') return new Float32Array(re)
  const values = new Float32Array(re.length)
  for (let i = 0; i < re.length; i++) {
    const intensity = re[i] ** 2 + (waves.real ? 0 : im[i] ** 2)
    values[i] = part === 'modulus' ? Math.sqrt(intensity) : intensity
  }
  return values
}

/** Values at nodes as a curve, a map or a volume, by the dimension of the bounds. */
export function nodesFigure(
  picture: Picture,
  bounds: Bounds,
  counts: number[],
  values: Float32Array,
  onView?: Inquiry,
): Figure {
  const { name, title, caption, colour } = picture
  const titles = { name, title, caption }
  if (counts.length === 1) {
    const series = [
      { label: colour.label, x: nodesAlong(bounds.min[0], bounds.max[0], counts[0]), y: values },
    ]
    const x = { label: 'x', range: [bounds.min[0], bounds.max[0]] as [number, number] }
    return { type: 'curves', ...titles, x, y: { label: colour.label }, series, onView }
  }
  const grid = { shape: [...counts].reverse(), values, at: 'nodes' as const }
  if (counts.length === 2)
    return { type: 'field', ...titles, bounds, x: { label: 'x' }, y: { label: 'y' }, grid, colour, onView }
  const level = values.reduce((sum, value) => sum + value, 0) / values.length
  return { type: 'volume', ...titles, bounds, grid, level, colour }
}

export function viewInquiry(picture: WavePicture, inspection = 'view'): Inquiry | undefined {
  return picture.array ? { inspection, query: { picture: picture as unknown as JsonObject } } : undefined
}

export function waveFigure(waves: PlaneWaves, bounds: Bounds, picture: WavePicture, nodes?: number): Figure {
  const counts = nodeCounts(bounds, nodes)
  const onView = viewInquiry({ ...picture, real: waves.real ?? false })
  return nodesFigure(picture, bounds, counts, samplePart(waves, bounds, counts, picture.part), onView)
}

/** One row for each wave: the components of q, then re and im of its amplitude. */
export function wavesToArray({ dimension, vectors, amplitudes }: PlaneWaves): StoredArray {
  const width = dimension + 2
  const data = new Float64Array((width * amplitudes.length) / 2).map((_, i) => {
    const [wave, column] = [Math.floor(i / width), i % width]
    return column < dimension ? vectors[dimension * wave + column] : amplitudes[2 * wave + column - dimension]
  })
  return { shape: [amplitudes.length / 2, width], data }
}

export function wavesFromArray({ shape, data }: StoredArray, real = false): PlaneWaves {
  const dimension = shape[1] - 2
  const values = new Float64Array(data)
  const vectors = values.filter((_, i) => i % shape[1] < dimension)
  return { dimension, vectors, amplitudes: values.filter((_, i) => i % shape[1] >= dimension), real }
}

/** The bounds that a pan or zoom asks for. */
export function viewedBounds(query: JsonObject, dimension: number): Bounds {
  const [min, max] = [query.min, query.max].map((corner) => (corner as number[]).slice(0, dimension))
  return { min, max }
}

/** The inspection `view`. */
export function viewWaves(_input: unknown, { query, arrays }: InspectionRequest): Inspection {
  const picture = query.picture as unknown as WavePicture
  const waves = wavesFromArray(arrays[picture.array!], picture.real)
  return { figures: [waveFigure(waves, viewedBounds(query, waves.dimension), picture)] }
}
