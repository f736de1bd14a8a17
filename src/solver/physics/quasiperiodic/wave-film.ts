// A film of a sum of plane waves. The run keeps its frames as an array, so that panning draws them all afresh:
// put `viewFilm` in the solver's `inspect` as `film`.
import { film, stackPictures, timeFrames } from '@/figures/build/film'
import type { Bounds, Figure } from '@/model/api/figure'
import type { StoredArray } from '@/model/api/result'
import type { Inspection, InspectionRequest } from '@/solver/solver'
import type { PlaneWaves } from './plane-waves'
import { meanOf } from './sampling'
import {
  nodeCounts,
  samplePart,
  viewedBounds,
  viewInquiry,
  wavesFromArray,
  wavesToArray,
  type WavePicture,
} from './wave-figures'

export interface Frame {
  time: number
  waves: PlaneWaves
}

/** The waves that a frame keeps. */
export const frameWaves = { floor: 1e-5, most: 2500 }

/** Whether a frame falls on this step, when `frames` of them are spread over `steps`. */
export function isFrameStep(step: number, steps: number, frames: number): boolean {
  return step === 0 || Math.floor((step * frames) / steps) > Math.floor(((step - 1) * frames) / steps)
}

/** One row for each wave of each frame: the time, the components of q, and re and im of the amplitude. */
export function filmToArray(frames: Frame[]): StoredArray {
  const width = frames[0].waves.dimension + 3
  // A frame of zero has no waves, and is given one of no amplitude.
  const tables = frames.map(({ waves }) =>
    waves.amplitudes.length ? wavesToArray(waves).data : new Float64Array(width - 1),
  )
  const rows = tables.reduce((sum, table) => sum + table.length / (width - 1), 0)
  const data = new Float64Array(rows * width)
  let filled = 0
  tables.forEach((table, frame) => {
    for (let i = 0; i < table.length; i++) {
      if (filled % width === 0) data[filled++] = frames[frame].time
      data[filled++] = table[i]
    }
  })
  return { shape: [rows, width], data }
}

export function filmFromArray({ shape: [rows, width], data }: StoredArray): Frame[] {
  const frames: Frame[] = []
  for (let first = 0, end = 1; end <= rows; end++) {
    if (end < rows && data[end * width] === data[first * width]) continue
    const table = data.slice(first * width, end * width).filter((_, i) => i % width > 0)
    frames.push({
      time: data[first * width],
      waves: wavesFromArray({ shape: [end - first, width - 1], data: table }),
    })
    first = end
  }
  return frames
}

/** In 1D, a map of x against time; otherwise one frame after another. */
export function filmFigure(frames: Frame[], bounds: Bounds, picture: WavePicture): Figure {
  const { name, title, caption, colour, part } = picture
  const dimension = bounds.min.length
  const counts = nodeCounts(bounds, [801, 161, 33][dimension - 1])
  const pictures = frames.map(({ waves }) => samplePart(waves, bounds, counts, part))
  const times = frames.map(({ time }) => time)
  const common = { name, title, caption, colour }
  const plane = { type: 'field' as const, ...common, x: { label: 'x' }, onView: viewInquiry(picture, 'film') }
  if (dimension === 1) {
    const grid = {
      shape: [frames.length, counts[0]],
      values: stackPictures(pictures),
      at: frames.length > 1 ? ('nodes' as const) : undefined,
    }
    const spaceTime = { min: [bounds.min[0], 0], max: [bounds.max[0], times[times.length - 1] || 1] }
    return { ...plane, bounds: spaceTime, y: { label: 'Time', unit: 'time' }, stretch: true, grid }
  }
  const moving = {
    bounds,
    ...film(pictures, { shape: counts.toReversed(), at: 'nodes' }, timeFrames(frames)),
  }
  return dimension === 2
    ? { ...plane, y: { label: 'y' }, ...moving }
    : { type: 'volume', ...common, ...moving, level: meanOf(moving.grid.values) }
}

/** The inspection `film`. */
export function viewFilm(_input: unknown, { query, arrays }: InspectionRequest): Inspection {
  const picture = query.picture as unknown as WavePicture
  const frames = filmFromArray(arrays[picture.array!])
  return { figures: [filmFigure(frames, viewedBounds(query, frames[0].waves.dimension), picture)] }
}
