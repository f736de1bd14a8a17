import type { Raster } from '@/model/api/raster'

/** The host's zlib. */
export interface Zlib {
  deflateSync(data: Uint8Array): Uint8Array
  crc32(data: Uint8Array): number
}

const bytesIn = (text: string) => Uint8Array.from(text, (character) => character.charCodeAt(0))
const signature = bytesIn('\x89PNG\r\n\x1a\n')

function joined(blocks: Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(blocks.reduce((sum, { length }) => sum + length, 0))
  let offset = 0
  for (const block of blocks) {
    bytes.set(block, offset)
    offset += block.length
  }
  return bytes
}

function bigEndian(value: number): Uint8Array {
  return Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value)
}

function chunk(type: string, data: Uint8Array, { crc32 }: Zlib): Uint8Array {
  const contents = joined([bytesIn(type), data])
  return joined([bigEndian(data.length), contents, bigEndian(crc32(contents))])
}

/** A raster as a PNG with 8 bits of red, green, blue and alpha. */
export function encodePng({ width, height, pixels }: Raster, zlib: Zlib): Uint8Array {
  const header = joined([bigEndian(width), bigEndian(height), Uint8Array.of(8, 6, 0, 0, 0)])
  const rowBytes = 4 * width
  const rows = new Uint8Array(height * (rowBytes + 1))
  for (let row = 0; row < height; row++) {
    // Filter 2 stores each byte as its difference from the one above, which smooth fields make small.
    rows[row * (rowBytes + 1)] = 2
    for (let i = row * rowBytes; i < (row + 1) * rowBytes; i++) {
      rows[i + row + 1] = pixels[i] - (row > 0 ? pixels[i - rowBytes] : 0)
    }
  }
  return joined([
    signature,
    chunk('IHDR', header, zlib),
    chunk('IDAT', zlib.deflateSync(rows), zlib),
    chunk('IEND', new Uint8Array(), zlib),
  ])
}

/** The width and height of a PNG. Undefined if it is none, or is cut short. */
export function readPngSize(bytes: Uint8Array): [number, number] | undefined {
  const holds = (mark: Uint8Array, at: number) => mark.every((byte, i) => bytes[at + i] === byte)
  const end = bytesIn('IEND')
  const isWhole = holds(bytesIn('PNG'), 1) && bytes.findLastIndex((_, at) => holds(end, at)) > 24
  if (!isWhole) return undefined
  const view = new DataView(bytes.buffer, bytes.byteOffset)
  const [width, height] = [view.getUint32(16), view.getUint32(20)]
  return width > 0 && height > 0 ? [width, height] : undefined
}
