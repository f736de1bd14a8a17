import { importMask } from '@/formats/mask'
import { readPngSize } from '@/formats/png'
import { refuseImport } from '@/formats/reading'
import type { Imported, ReadOptions } from '@/model/api/imported'
import { rasterize } from '../export/images'

const mostPixels = 2 ** 26
const longestSides = { domain: 256, cell: 32 }

/** A PNG as a mask. The rasterizer of our exports decodes and reduces it. */
export async function importPicture(
  bytes: Uint8Array,
  { light = false, isForCell }: ReadOptions,
): Promise<Imported> {
  const sides = readPngSize(bytes)
  if (!sides) refuseImport('The picture cannot be read.', 'Save it again as PNG.')
  if (sides[0] * sides[1] > mostPixels)
    refuseImport(`The picture has more than ${mostPixels} pixels.`, 'Save it smaller.')
  const factor = Math.min(1, longestSides[isForCell ? 'cell' : 'domain'] / Math.max(...sides))
  const [width, height] = sides.map((length) => Math.max(1, Math.round(factor * length)))
  const size = `width="${width}" height="${height}"`
  const source = `href="data:image/png;base64,${Buffer.from(bytes).toString('base64')}"`
  const image = await rasterize(
    `<svg xmlns="http://www.w3.org/2000/svg" ${size}><image ${size} preserveAspectRatio="none" ${source}/></svg>`,
  )
  const pixels = Uint8ClampedArray.from(image.pixels)
  image.free()
  return importMask({ width, height, pixels }, sides[0], light)
}
