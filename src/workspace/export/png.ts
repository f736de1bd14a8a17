import { crc32, deflateSync } from 'node:zlib'
import type { Raster } from '@/model/api/raster'

function chunk(type: string, data: Uint8Array): Buffer {
  const bytes = Buffer.alloc(data.length + 12)
  bytes.writeUInt32BE(data.length)
  bytes.write(type, 4, 'latin1')
  bytes.set(data, 8)
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), data.length + 8)
  return bytes
}

/** A raster as a PNG with 8 bits of red, green, blue and alpha, to be embedded in an SVG. */
export function encodePng({ width, height, pixels }: Raster): Buffer {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 6, 0, 0, 0])
  header.writeUInt32BE(width, 0)
  header.writeUInt32BE(height, 4)
  const rowBytes = 4 * width
  const rows = new Uint8Array(height * (rowBytes + 1))
  for (let row = 0; row < height; row++) {
    // Filter 2 stores each byte as its difference from the one above, which smooth fields make small.
    rows[row * (rowBytes + 1)] = 2
    for (let i = row * rowBytes; i < (row + 1) * rowBytes; i++) {
      rows[i + row + 1] = pixels[i] - (row > 0 ? pixels[i - rowBytes] : 0)
    }
  }
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(rows)),
    chunk('IEND', new Uint8Array()),
  ])
}
