import type { TableFigure } from '@/model/api/figure'
import { formatNumber } from '@/model/core/format'
import { withUnit, type UnitSystem } from '@/model/core/units'

export interface TableText {
  header: string[]
  rows: string[][]
  /** For each column, whether it holds numbers, which are set to the right. */
  numeric: boolean[]
}

export function tableText({ columns, rows }: TableFigure, units: UnitSystem): TableText {
  const cellText = (cell: string | number | null, column: number) =>
    typeof cell === 'number' ? formatNumber(cell, columns[column]?.digits) : (cell ?? '–')
  return {
    header: columns.map(({ label, unit }) => withUnit(label, unit, units)),
    rows: rows.map((row) => row.map(cellText)),
    numeric: columns.map((_, column) => rows.some((row) => typeof row[column] === 'number')),
  }
}
