// Outlines as a table of x and y.
import type { Imported, ReadOptions } from '@/model/api/imported'
import { distance } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { decimalMarkOf, isNumber, numberIn } from './csv-numbers'
import { closePath, straightPath } from './outlines/path'
import { piecesOf, planeDrawing } from './outlines/pieces'
import { checkPointCount, Dropped, refuseImport } from './reading'

interface Row {
  /** Counted from 1. */
  line: number
  text: string
  fields: string[]
}

/** In the order in which they win a tie. A space stands for any run of blanks. */
const separators = ['\t', ';', '|', ' ', ',']
const longestRow = 2000
const sampledRows = 200
const millimetresIn: Record<string, number | undefined> = {
  nm: 1e-6,
  um: 1e-3,
  μm: 1e-3,
  mm: 1,
  cm: 10,
  m: 1000,
  in: 25.4,
  inch: 25.4,
  inches: 25.4,
  ft: 304.8,
}
const spreadsheetError = /^"?#(#+|[\p{Lu}¡¿][\p{Lu}/\d_.]*[!?]|N\/?[AVDB]|I\/T)(?![\p{L} ])/u
const remedy = 'Write x and y on each line.'

function fieldsOf(text: string, separator: string): string[] {
  const fields = ['']
  let isQuoted = false
  for (const character of separator === ' ' ? text.trim().replace(/[ \t]+/g, ' ') : text) {
    if (character === '"') isQuoted = !isQuoted
    else if (character === separator && !isQuoted) fields.push('')
    else fields[fields.length - 1] += character
  }
  return fields.map((field) => field.trim())
}

/** The one that gives the most rows of two numbers or more. */
function separatorOf(lines: string[]): string {
  const sample = lines.filter((line) => /\d/.test(line)).slice(0, sampledRows)
  const scores = separators.map(
    (separator) => sample.filter((line) => fieldsOf(line, separator).filter(isNumber).length > 1).length,
  )
  return separators[scores.indexOf(Math.max(...scores))]
}

const wordsOf = (title: string) =>
  title
    .normalize('NFKC')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .split(/\P{L}+/u)
    .filter(Boolean)

/** The columns that a row names x and y, as in "X (mm)", "Position X" or "xcoord". A title that starts so wins. */
function namedColumns({ fields }: Row): number[] | undefined {
  const columns = [/^(x(coord\w*|pos\w*|val\w*)?|easting)$/, /^(y(coord\w*|pos\w*|val\w*)?|northing)$/].map(
    (name) => {
      const first = fields.findIndex((field) => name.test(wordsOf(field)[0] ?? ''))
      return first >= 0 ? first : fields.findIndex((field) => wordsOf(field).some((word) => name.test(word)))
    },
  )
  return columns.includes(-1) || columns[0] === columns[1] ? undefined : columns
}

const widthOf = ({ fields }: Row) => fields.findLastIndex(Boolean) + 1

const countsRows = (rows: Row[]) =>
  rows.every(({ fields }, i) => Number(fields[0]) === Number(rows[0].fields[0]) + i)

/** With no names: the columns that hold numbers, less one that counts the rows and those that never change. */
function guessedColumns(rows: Row[], dropped: Dropped): number[] {
  const numeric = [...rows[0].fields.keys()].filter(
    (column) => 2 * rows.filter(({ fields }) => isNumber(fields[column])).length > rows.length,
  )
  const valuesOf = (column: number) => rows.map(({ fields }) => fields[column] ?? '')
  const varying = numeric.filter((column) => new Set(valuesOf(column)).size > 1)
  if (varying.length < 3) return varying.length === 2 ? varying : [...numeric, 1, 1].slice(0, 2)
  const counts = valuesOf(varying[0]).map(Number)
  const isIndex = counts.every(
    (value, row) => Number.isInteger(value) && (row === 0 || value > counts[row - 1]),
  )
  if (isIndex && varying.length === 3) {
    dropped.add('column that numbers the rows')
    return varying.slice(1)
  }
  refuseImport(
    `The table is ambiguous: ${varying.length} of its columns hold numbers, and none is named x or y.`,
    'Choose the columns of x and y, as in --columns 1,2, or name them in a first row.',
  )
}

/** Between commas, "0,5,1,5" may be the point (0.5, 1.5). It is joined so if the mark is chosen, and else refused. */
function joinDecimalCommas(rows: Row[], header: Row | undefined, { decimal, columns }: ReadOptions): void {
  const isSplit = (row: Row) =>
    widthOf(row) > (header ? widthOf(header) : 3) &&
    row.fields.slice(0, widthOf(row)).every((field) => /^[+-]?\d+$/.test(field))
  const suspect = rows.find(isSplit)
  if (!suspect || columns || countsRows(rows) || decimal === 'point') return
  if (!decimal || rows.some((row) => widthOf(row) !== 4)) {
    refuseImport(
      `Line ${suspect.line} is ambiguous: it has ${widthOf(suspect)} fields, so its commas may be decimal commas.`,
      'Choose --decimal comma if every number has one, or the columns, as in --columns 1,2; or separate the fields by semicolons.',
    )
  }
  for (const row of rows) row.fields = [row.fields.slice(0, 2).join(), row.fields.slice(2, 4).join()]
}

/** An outline ends where it comes back to its first point, and the next one starts. */
function ringsOf(points: Point[]): Point[][] {
  const rings: Point[][] = [[]]
  for (const point of points) {
    const ring = rings.at(-1)!
    if (ring.length > 2 && distance(ring[0], point) === 0) rings.push([])
    else ring.push(point)
  }
  return rings.filter(({ length }) => length > 1)
}

const isComment = (line: string) => /^\s*(#|\/\/|%|"?sep=)/i.test(line) && !spreadsheetError.test(line.trim())
const holdsPoint = ({ text, fields }: Row) => !isComment(text) && fields.filter(isNumber).length > 1

/** The row that names the columns, if one does, and the rows from the first point to the last. */
function tableOf(rows: Row[]): { header?: Row; data: Row[] } {
  const isHeader = (row: Row, i: number) =>
    !holdsPoint(row) && rows.slice(i, i + 4).some(holdsPoint) && namedColumns(row)
  const headerAt = rows.findIndex(isHeader)
  const header: Row | undefined = rows[headerAt]
  const named = (header && namedColumns(header)) ?? []
  // A row that is partly numbers, or a spreadsheet's error, is a broken point and no title.
  const isData = (row: Row) =>
    holdsPoint(row) ||
    (row.fields.length > 1 &&
      (isNumber(row.fields[0]) || row.fields.some((field) => spreadsheetError.test(field)))) ||
    named.some((column) => isNumber(row.fields[column]))
  const body = rows.slice(headerAt + 1).filter(({ text }) => !isComment(text) && text !== header?.text)
  const last = body.findLastIndex((row) => isData(row) || row.fields.some(isNumber))
  return { header, data: body.slice(body.findIndex(isData), last + 1) }
}

function columnsOf(data: Row[], header: Row | undefined, dropped: Dropped): number[] {
  if (!header) return guessedColumns(data, dropped)
  // Some programs write no title over the numbers of the rows.
  const isShifted = countsRows(data) && data.every((row) => widthOf(row) === widthOf(header) + 1)
  return namedColumns(header)!.map((column) => column + Number(isShifted))
}

/** From the last word of the title of x, as in "x (mm)". */
function millimetresOf(header: Row): number | undefined {
  const unit = wordsOf(header.fields[namedColumns(header)![0]]).at(-1)!
  return Object.hasOwn(millimetresIn, unit) ? millimetresIn[unit] : undefined
}

export function importCsv(text: string, options: ReadOptions = {}): Imported {
  const dropped = new Dropped()
  const lines = text.split(/\r*\n|\r/).map((line) => line.slice(0, longestRow).replaceAll('\x1a', ''))
  checkPointCount(lines.length)
  const separator = separatorOf(lines.filter((line) => !isComment(line)))
  const uncommented = (line: string) => (isComment(line) ? line.replace(/^\s*[#/%]+ ?/, '') : line)
  const rows = lines
    .map((line, index): Row => ({
      line: index + 1,
      text: line,
      fields: fieldsOf(uncommented(line), separator),
    }))
    .filter(({ fields }) => fields.some(Boolean))
  if (!rows.some(holdsPoint)) refuseImport('The file holds 0 points, and an outline needs 3.', remedy)
  const { header, data } = tableOf(rows)
  dropped.add('row of text', rows.length - data.length)
  if (separator === ',') joinDecimalCommas(data, header, options)
  const columns = options.columns?.map((column) => column - 1) ?? columnsOf(data, header, dropped)
  const cells = data.flatMap(({ fields, line }) =>
    columns.map((column) => ({ text: fields[column] ?? '', line })),
  )
  const mark = options.decimal ?? decimalMarkOf(cells, separator)
  const points = data.map((row) => {
    const point = columns.map((column) => numberIn(row.fields[column] ?? '', mark)) as Point
    if (point.every(Number.isFinite)) return point
    refuseImport(
      `Line ${row.line} is not a point: "${row.text.slice(0, 40)}".`,
      `Write x and y on each line, with a decimal ${mark}.`,
    )
  })
  if (points.length < 3)
    refuseImport(`The file holds ${points.length} points, and an outline needs 3.`, remedy)
  const paths = ringsOf(points).map((ring) => closePath(straightPath(ring)))
  return planeDrawing(piecesOf(paths, dropped), dropped, [], header && millimetresOf(header))
}
