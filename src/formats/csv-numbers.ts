// Numbers as spreadsheets of any country write them.
import { refuseImport } from './reading'

export type DecimalMark = 'point' | 'comma'

const patterns: Record<DecimalMark, RegExp> = {
  point: /^[+-]?((\d+|[1-9]\d{0,2}([,' ]\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i,
  comma: /^[+-]?((\d+|[1-9]\d{0,2}([.' ]\d{3})+)(,\d+)?|,\d+)(e[+-]?\d+)?$/i,
}

/** Without a spreadsheet's marks for text, and with one kind of digit, space and minus sign. */
function plain(field: string): string {
  return field
    .normalize('NFKC')
    .replace(/\p{Cf}|^['=]/gu, '')
    .replace(/[−–]/g, '-')
    .replace(/’/g, "'")
    .replace(/^\((.*)\)$|^(.*\d)-$/, '-$1$2')
    .trim()
}

export function numberIn(field: string, mark: DecimalMark): number {
  const text = plain(field)
  if (!patterns[mark].test(text)) return NaN
  return Number(mark === 'point' ? text.replace(/[,' ]/g, '') : text.replace(/[.' ]/g, '').replace(',', '.'))
}

export const isNumber = (field = ''): boolean =>
  Object.values(patterns).some((pattern) => pattern.test(plain(field)))

/**
 * The mark that the table's own numbers show. "1,200" may be 1200 or 1.2, and is refused if nothing else decides. So
 * is "1.200" between semicolons, which are used where the comma is the decimal mark.
 */
export function decimalMarkOf(cells: { text: string; line: number }[], separator: string): DecimalMark {
  const only = (mark: DecimalMark, other: DecimalMark) =>
    cells.filter(({ text }) => Number.isNaN(numberIn(text, other)) && !Number.isNaN(numberIn(text, mark)))
      .length
  const [points, commas] = [only('point', 'comma'), only('comma', 'point')]
  if (points + commas > 0) return commas > points ? 'comma' : 'point'
  const unclear = cells.find(({ text }) => isNumber(text) && (separator === ';' ? /[.,]/ : /,/).test(text))
  if (!unclear) return 'point'
  const readings = (['point', 'comma'] as const).map((mark) => numberIn(unclear.text, mark))
  refuseImport(
    `"${unclear.text}" on line ${unclear.line} is ambiguous: its mark may part the thousands or the decimals.`,
    `Choose the decimal mark: --decimal point reads it as ${readings[0]}, and --decimal comma as ${readings[1]}.`,
  )
}
