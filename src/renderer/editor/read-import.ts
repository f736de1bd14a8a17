import { formatBytes } from '@/model/format'
import { refuseImport, type Imported } from '@/formats/drawing'
import { limits } from '@/model/limits'
import { decodeText } from '@/model/text-encoding'

const mostPixels = 2 ** 26

async function readMask(file: File, longestSide: number, takesLight: boolean): Promise<Imported> {
  const header = new DataView(await file.slice(0, 24).arrayBuffer())
  if (
    header.byteLength === 24 &&
    header.getUint32(0) === 0x89504e47 &&
    header.getUint32(16) * header.getUint32(20) > mostPixels
  ) {
    refuseImport(`The picture has more than ${mostPixels} pixels.`, 'Save it smaller.')
  }
  const bitmap = await createImageBitmap(file).catch(() =>
    refuseImport('The picture cannot be read.', 'Save it again as PNG.'),
  )
  const factor = Math.min(1, longestSide / Math.max(bitmap.width, bitmap.height))
  const [width, height] = [bitmap.width, bitmap.height].map((length) =>
    Math.max(1, Math.round(factor * length)),
  )
  const context = new OffscreenCanvas(width, height).getContext('2d')!
  context.imageSmoothingQuality = 'high'
  context.drawImage(bitmap, 0, 0, width, height)
  const pixels = context.getImageData(0, 0, width, height).data
  return (await import('@/formats/mask')).importMask({ width, height, pixels }, bitmap.width, takesLight)
}

/** A mask is reduced to `longestSide` pixels. Each reader is loaded only when it is needed. */
export async function readImport(file: File, longestSide: number, takesLight: boolean): Promise<Imported> {
  if (file.size > limits.fileBytes)
    refuseImport(`${file.name} is larger than ${formatBytes(limits.fileBytes)}.`, 'Simplify it.')
  const extension = file.name.split('.').at(-1)!.toLowerCase()
  if (extension === 'png') return readMask(file, longestSide, takesLight)
  const bytes = new Uint8Array(await file.arrayBuffer())
  if (extension === 'stl') return (await import('@/formats/surface')).importSurface(bytes)
  if (extension === 'svg') return (await import('@/formats/svg')).importSvg(decodeText(bytes))
  if (extension === 'dxf') return (await import('@/formats/dxf')).importDxf(decodeText(bytes))
  if (['csv', 'txt', 'tsv'].includes(extension))
    return (await import('@/formats/csv')).importCsv(decodeText(bytes))
  refuseImport(`A .${extension} file cannot be imported.`, 'Choose an SVG, DXF, PNG, CSV or STL file.')
}
