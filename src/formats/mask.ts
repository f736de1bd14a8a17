import type { Raster } from '@/model/drawing/raster'
import type { Imported } from './drawing'

/** The dark pixels of a picture, or its light ones. What is transparent counts as white. `width` is the original's. */
export function importMask(
  { width: columns, height: rowCount, pixels }: Raster,
  width: number,
  takesLight: boolean,
): Imported {
  const rows = Array.from({ length: rowCount }, (_, row) =>
    Array.from({ length: columns }, (_, column) => {
      const [red, green, blue, alpha] = pixels.subarray(4 * (row * columns + column))
      const darkness = (1 - (0.299 * red + 0.587 * green + 0.114 * blue) / 255) * (alpha / 255)
      return darkness > 0.5 === takesLight ? '.' : '#'
    }).join(''),
  )
  const size = [width, (width * rowCount) / columns]
  const shape = { type: 'pixels', center: size.map((length) => length / 2), size, rows }
  const dropped =
    columns < width ? [`Fine detail: the picture is reduced to ${columns} × ${rowCount} pixels`] : []
  return { shapes: [{ shape, isHole: false }], bounds: { min: [0, 0], max: size }, dropped }
}
