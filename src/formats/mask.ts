import type { Imported, Piece } from '@/model/api/imported'
import type { Raster } from '@/model/api/raster'
import type { Point } from '@/model/geometry/schema'
import { refuseImport } from './reading'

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
  const filled = rows.join('').replaceAll('.', '').length
  if (filled === 0) {
    refuseImport(
      `The picture has no ${takesLight ? 'light' : 'dark'} pixel.`,
      'Take the other pixels (--light), or save it again as PNG.',
    )
  }
  const size: Point = [width, (width * rowCount) / columns]
  const piece: Piece = {
    shape: { type: 'pixels', center: [size[0] / 2, size[1] / 2], size, angle: 0, rows, role: 'design' },
    measure: filled * (width / columns) ** 2,
    bounds: { min: [0, 0], max: size },
  }
  const dropped =
    columns < width ? [`Fine detail: the picture is reduced to ${columns} × ${rowCount} pixels`] : []
  return { dimension: 2, pieces: [piece], layers: [], dropped }
}
