// Pictures of one field at several moments, as a figure's grid and its frames.
import type { Frames, Grid } from '@/model/api/figure'

type Picture = Float32Array | Uint8Array

/** The pictures end to end, in the type of the first. As the rows of a grid, they make a space–time diagram. */
export function stackPictures(pictures: Picture[]): Picture {
  const { length } = pictures[0]
  const total = pictures.length * length
  const values = pictures[0] instanceof Uint8Array ? new Uint8Array(total) : new Float32Array(total)
  pictures.forEach((picture, frame) => values.set(picture, frame * length))
  return values
}

/** What makes a field or a volume figure a film. Without `frames`, there is one picture. */
export function film(
  pictures: Picture[],
  grid: Omit<Grid, 'values'>,
  frames?: Frames,
): { grid: Grid; frames?: Frames } {
  if (pictures.length !== (frames?.values.length ?? 1))
    throw new RangeError(`A film has ${pictures.length} pictures for ${frames?.values.length ?? 1} frames.`)
  return { grid: { ...grid, values: stackPictures(pictures) }, frames }
}

export function timeFrames(moments: readonly { time: number }[]): Frames {
  return { label: 'Time', unit: 'time', values: moments.map(({ time }) => time) }
}
