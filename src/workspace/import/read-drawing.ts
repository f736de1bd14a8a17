import { extensionOf, refuseImport } from '@/formats/reading'
import type { Imported, ReadOptions } from '@/model/api/imported'
import { formatBytes } from '@/model/core/format'
import { limits } from '@/model/core/limits'
import { decodeText } from '@/model/core/text-encoding'

/** Reads a file by its name's extension. Each reader is loaded only when it is needed. */
export async function readDrawing(
  name: string,
  bytes: Uint8Array,
  options: ReadOptions = {},
): Promise<Imported> {
  if (bytes.length > limits.fileBytes)
    refuseImport(`${name} is larger than ${formatBytes(limits.fileBytes)}.`, 'Simplify it.')
  switch (extensionOf(name)) {
    case 'step':
    case 'stp':
      return (await import('@/formats/solids/step')).importStep(
        bytes,
        (await import('./tessellate')).tessellate,
      )
    case 'stl':
      return (await import('@/formats/solids/stl-body')).importStl(bytes)
    case 'dxf':
      return (await import('@/formats/dxf/dxf')).importDxf(bytes, options)
    case 'svg':
      return (await import('@/formats/svg/svg')).importSvg(decodeText(bytes), options)
    case 'csv':
    case 'tsv':
    case 'txt':
      return (await import('@/formats/csv')).importCsv(decodeText(bytes), options)
    case 'png':
      return (await import('./picture')).importPicture(bytes, options)
    default:
      refuseImport(
        `${name} is not of a kind that can be imported.`,
        'Choose a STEP, STL, DXF, SVG, CSV or PNG file.',
      )
  }
}
