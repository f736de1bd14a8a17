// DXF is a list of (group code, value) pairs, as text or binary. Each code 0 starts a record.
import { decodeText } from '@/model/core/text-encoding'
import { refuseImport } from '../reading'

export type Group = [code: number, value: string | number]

export class DxfRecord {
  readonly groups: Group[] = []
  /** The vertices of a POLYLINE. */
  readonly vertices: DxfRecord[] = []

  constructor(readonly type: string) {}

  has = (code: number): boolean => this.groups.some(([own]) => own === code)

  text(code: number, otherwise = ''): string {
    const value = String(this.groups.find(([own]) => own === code)?.[1] ?? otherwise)
    return value.replace(/\\U\+([\da-f]{4})/gi, (_, digits: string) =>
      String.fromCharCode(parseInt(digits, 16)),
    )
  }

  number(code: number, otherwise = 0): number {
    const group = this.groups.find(([own]) => own === code)
    return group ? numberOf(group) : otherwise
  }

  numbers = (code: number): number[] => this.groups.filter(([own]) => own === code).map(numberOf)

  /** The y and z of a point have the codes 10 and 20 above that of its x. */
  vector(code: number, otherwise = [0, 0, 0]): number[] {
    return otherwise.map((value, axis) => this.number(code + 10 * axis, value))
  }

  vectors(code: number): number[][] {
    const found: number[][] = []
    for (const group of this.groups) {
      if (group[0] === code) found.push([0, 0, 0])
      const axis = [code, code + 10, code + 20].indexOf(group[0])
      if (axis >= 0 && found.length) found.at(-1)![axis] = numberOf(group)
    }
    return found
  }

  /** The runs of groups that each start at this code. */
  split(code: number): DxfRecord[] {
    const parts: DxfRecord[] = []
    for (const group of this.groups) {
      if (group[0] === code) parts.push(new DxfRecord(this.type))
      parts.at(-1)?.groups.push(group)
    }
    return parts
  }
}

/** Some programs write a decimal comma. */
const numberOf = ([, value]: Group) =>
  typeof value === 'number' ? value : Number(value.replace(',', '.') || NaN)

const remedy = 'Save it again as DXF.'
const binarySentinel = 'AutoCAD Binary DXF\r\n\x1a\0'

function* textGroups(text: string): Generator<Group> {
  const lines = text.trimStart().split(/\r*\n|\r/)
  for (let line = 0; line + 1 < lines.length; line += 2) {
    if (!/^\s*-?\d+\s*$/.test(lines[line])) {
      const problem = `The DXF cannot be read at line ${line + 1}: "${lines[line].slice(0, 20)}" is not a group code.`
      refuseImport(/^AC1\d{3}/.test(text) ? 'This is a DWG file.' : problem, remedy)
    }
    yield [Number(lines[line]), lines[line + 1].trim()]
  }
}

/** The first code of each range, and the type of its values. */
// prettier-ignore
const valueTypes = [
  [0, 'text'], [10, 'real'], [60, 'short'], [90, 'long'], [100, 'text'], [110, 'real'], [160, 'wide'], [170, 'short'],
  [210, 'real'], [270, 'short'], [290, 'byte'], [300, 'text'], [310, 'chunk'], [320, 'text'], [370, 'short'],
  [390, 'text'], [400, 'short'], [410, 'text'], [420, 'long'], [430, 'text'], [440, 'long'], [460, 'real'],
  [470, 'text'], [1004, 'chunk'], [1005, 'text'], [1010, 'real'], [1060, 'short'], [1071, 'long'],
] as const

function* binaryGroups(bytes: Uint8Array): Generator<Group> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength)
  let at = binarySentinel.length
  const skip = (count: number) => (at += count) - count
  // Up to release 12 a code is one byte, or 255 and then two. The first code is 0.
  const hasShortCodes = bytes[at + 1] !== 0
  const read = {
    real: () => view.getFloat64(skip(8), true),
    wide: () => Number(view.getBigInt64(skip(8), true)),
    long: () => view.getInt32(skip(4), true),
    short: () => view.getInt16(skip(2), true),
    byte: () => view.getUint8(skip(1)),
    chunk: () => skip(view.getUint8(at) + 1),
    text() {
      const end = bytes.indexOf(0, at)
      if (end < 0) throw new RangeError('The text has no end.')
      return decodeText(bytes.subarray(skip(end + 1 - at), end))
    },
  }
  try {
    while (at < bytes.length) {
      const first = hasShortCodes ? read.byte() : 255
      const code = first === 255 ? read.short() : first
      yield [code, read[valueTypes.findLast(([from]) => from <= code)?.[1] ?? 'text']()]
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error
  }
}

/** The records of each section, by its name. The header's variables are the groups of its first record. */
export function readSections(bytes: Uint8Array): Map<string, DxfRecord[]> {
  const isBinary = String.fromCharCode(...bytes.subarray(0, binarySentinel.length)) === binarySentinel
  const sections = new Map<string, DxfRecord[]>()
  let records: DxfRecord[] = []
  let record: DxfRecord | undefined
  for (const group of isBinary ? binaryGroups(bytes) : textGroups(decodeText(bytes))) {
    if (group[0] !== 0) {
      record?.groups.push(group)
      continue
    }
    record = new DxfRecord(String(group[1]).toUpperCase())
    if (record.type === 'EOF') break
    if (record.type === 'SECTION') records = [record]
    else if (record.type === 'ENDSEC') sections.set(records[0]?.text(2).toUpperCase(), records)
    else if (record.type === 'VERTEX') records.at(-1)?.vertices.push(record)
    else if (record.type !== 'SEQEND') records.push(record)
  }
  if (!sections.has('ENTITIES'))
    refuseImport('The DXF has no whole ENTITIES section: it may be cut short.', remedy)
  return sections
}
