import type { Point } from '@/model/geometry/schema'
import { Dropped, importedFromLines, refuseImport, type Imported } from './drawing'

/** With semicolons, tabs or quotes between the fields, a comma is a decimal comma. */
function fieldsOf(row: string): string[] {
  const separator = /[;\t]/.test(row)
    ? /[;\t]/
    : /"\s*,|,\s*"/.test(row)
      ? /,(?=(?:[^"]*"[^"]*")*[^"]*$)/
      : row.includes(',')
        ? /,/
        : /\s+/
  return row.split(separator).map((field) => field.replaceAll('"', '').trim())
}

function numberIn(field: string): number {
  const plain = field.normalize('NFKC').replace(/[−–]/g, '-').replace(',', '.')
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN
}

const longestRow = 2000

/** One outline, as rows of x and y. Rows of text above the points are titles, and may name the columns. */
export function importCsv(text: string): Imported {
  const dropped = new Dropped()
  const points: Point[] = []
  let columns: number[] | undefined
  for (const [index, row] of text.split(/\r\n?|\n/).entries()) {
    const fields = fieldsOf(row.trim().slice(0, longestRow))
    if (fields.every((field) => field === '') || /^\s*(#|sep=)/i.test(row)) continue
    const [x, y] = (columns ?? [0, 1]).map((column) => numberIn(fields[column] ?? ''))
    if (Number.isFinite(x) && Number.isFinite(y)) {
      if (!columns && fields.filter(Boolean).length > 3) {
        const problem = `Line ${index + 1} has ${fields.length} fields, so its commas may be decimal commas.`
        refuseImport(
          problem,
          'Separate the fields by semicolons, or name the columns x and y in a first row.',
        )
      }
      points.push([x, y])
    } else if (points.length > 0 || (columns && [x, y].some(Number.isFinite))) {
      refuseImport(`Line ${index + 1} is not a point: "${row.slice(0, 40)}".`, 'Write x and y on each line.')
    } else {
      const named = ['x', 'y'].map((axis) =>
        fields.findIndex((field) => new RegExp(`^${axis}(?![a-z])`, 'i').test(field)),
      )
      if (!named.includes(-1)) columns = named
      dropped.add('title row')
    }
  }
  if (points.length < 3)
    refuseImport(
      `The file holds ${points.length} points, and an outline needs 3.`,
      'Write x and y on each line.',
    )
  return importedFromLines([[...points, points[0]]], dropped)
}
