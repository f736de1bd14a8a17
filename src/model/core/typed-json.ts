// JSON has neither typed arrays nor NaN. These functions stand small objects in for them.
import type { NumberArray } from '../api/result'
import { isObject, type Json } from './json'

export const arrayTypes = {
  float64: Float64Array,
  float32: Float32Array,
  int32: Int32Array,
  uint8: Uint8Array,
}
export type ArrayType = keyof typeof arrayTypes

export function isArrayType(name: unknown): name is ArrayType {
  return typeof name === 'string' && Object.hasOwn(arrayTypes, name)
}

export function arrayTypeOf(array: NumberArray): ArrayType {
  const names = Object.keys(arrayTypes) as ArrayType[]
  const name = names.find((candidate) => array instanceof arrayTypes[candidate])
  if (!name) throw new Error(`An array of type ${array.constructor.name} cannot be stored.`)
  return name
}

export function bytesOf(array: NumberArray): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength)
}

/** Copies the bytes, which need not be aligned. */
export function arrayFromBytes(type: ArrayType, bytes: Uint8Array): NumberArray {
  return new arrayTypes[type](new Uint8Array(bytes).buffer)
}

/** Plain JSON, in which `keep` has turned each typed array into a reference. */
export function withoutArrays(value: unknown, keep: (array: NumberArray) => Json): Json | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? value : { $number: String(value) }
  if (ArrayBuffer.isView(value)) return { $array: keep(value as NumberArray) }
  if (Array.isArray(value)) return value.map((entry) => withoutArrays(entry, keep) ?? null)
  if (!isObject(value)) return value as Json | undefined
  return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, withoutArrays(entry, keep)]))
}

/** The inverse of `withoutArrays`. */
export function withArrays(value: Json | undefined, fetch: (reference: Json) => NumberArray): unknown {
  if (Array.isArray(value)) return value.map((entry) => withArrays(entry, fetch))
  if (!isObject(value)) return value
  if (typeof value.$number === 'string') return Number(value.$number)
  if (value.$array !== undefined) return fetch(value.$array)
  return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, withArrays(entry, fetch)]))
}

/** One message as bytes: the length of its JSON in four bytes, that JSON, and then its arrays. */
export function encodeMessage(message: unknown): Uint8Array<ArrayBuffer> {
  const blocks: Uint8Array[] = []
  let blockBytes = 0
  const plain = withoutArrays(message, (array) => {
    blocks.push(bytesOf(array))
    blockBytes += array.byteLength
    return [arrayTypeOf(array), blockBytes - array.byteLength, blockBytes]
  })
  const header = new TextEncoder().encode(JSON.stringify(plain ?? null))
  const bytes = new Uint8Array(4 + header.length + blockBytes)
  new DataView(bytes.buffer).setUint32(0, header.length)
  let offset = 4
  for (const block of [header, ...blocks]) {
    bytes.set(block, offset)
    offset += block.length
  }
  return bytes
}

export function decodeMessage(bytes: Uint8Array): unknown {
  const headerEnd = 4 + new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength).getUint32(0)
  const blocks = bytes.subarray(headerEnd)
  let unread = blocks.length
  return withArrays(
    JSON.parse(new TextDecoder().decode(bytes.subarray(4, headerEnd))) as Json,
    (reference) => {
      const [type, from, to] = reference as [unknown, number, number]
      const block = blocks.subarray(from, to)
      unread -= block.length
      if (!isArrayType(type) || unread < 0)
        throw new Error('The message names an array that it does not hold.')
      return arrayFromBytes(type, block)
    },
  )
}
