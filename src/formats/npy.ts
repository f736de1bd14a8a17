// NumPy's .npy format, version 1: a magic string, a Python dictionary as the header, and little-endian data.
import type { StoredArray } from '@/model/api/result'
import { arrayFromBytes, arrayTypeOf, arrayTypes, bytesOf, type ArrayType } from '@/model/core/typed-json'

const magic = Buffer.from('\x93NUMPY\x01\x00', 'latin1')

const dataTypes: { code: string; type: ArrayType; complex: boolean }[] = [
  { code: '<f8', type: 'float64', complex: false },
  { code: '<f4', type: 'float32', complex: false },
  { code: '<i4', type: 'int32', complex: false },
  { code: '|u1', type: 'uint8', complex: false },
  { code: '<c16', type: 'float64', complex: true },
  { code: '<c8', type: 'float32', complex: true },
]

const countOf = (shape: number[], complex: boolean) => shape.reduce((a, b) => a * b, complex ? 2 : 1)

export function encodeNpy({ shape, data, complex = false }: StoredArray): Uint8Array {
  const dataType = dataTypes.find((entry) => entry.type === arrayTypeOf(data) && entry.complex === complex)
  if (!dataType || countOf(shape, complex) !== data.length) {
    throw new Error(`An array of ${data.length} numbers does not have the shape (${shape.join(', ')}).`)
  }
  const tuple = shape.length === 1 ? `${shape[0]},` : shape.join(', ')
  const dictionary = `{'descr': '${dataType.code}', 'fortran_order': False, 'shape': (${tuple}), }`
  // The data starts at a multiple of 64 bytes.
  const headerLength = Math.ceil((dictionary.length + 11) / 64) * 64 - 10
  const length = Buffer.alloc(2)
  length.writeUInt16LE(headerLength)
  return Buffer.concat([
    magic,
    length,
    Buffer.from(`${dictionary.padEnd(headerLength - 1)}\n`),
    bytesOf(data),
  ])
}

/** Reads the header from a file's first bytes, and checks it against the length of the whole. */
export function decodeNpyHeader(bytes: Uint8Array, fileLength: number) {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)
  if (file.length < 10 || !magic.equals(file.subarray(0, 8))) throw new Error('it is not a .npy file')
  const start = 10 + file.readUInt16LE(8)
  const header = file.toString('latin1', 10, start)
  const dataType = dataTypes.find(({ code }) => header.includes(`'descr': '${code}'`))
  const tuple = /'shape': \(([\d, ]*)\)/.exec(header)
  if (!dataType || !tuple || !header.includes("'fortran_order': False")) {
    throw new Error('its header is damaged, or names a type that is not used here')
  }
  const { type, complex } = dataType
  const shape = (tuple[1].match(/\d+/g) ?? []).map(Number)
  if (countOf(shape, complex) * arrayTypes[type].BYTES_PER_ELEMENT !== fileLength - start) {
    throw new Error('it is cut short, or longer than its shape')
  }
  return { shape, type, complex, start }
}

export function decodeNpy(bytes: Uint8Array): StoredArray {
  const { shape, type, complex, start } = decodeNpyHeader(bytes, bytes.length)
  return { shape, data: arrayFromBytes(type, bytes.subarray(start)), ...(complex && { complex }) }
}
