import { lightTheme as theme } from '@/figures/theme'
import type { Block } from './contents'
import { margin, width, type PdfPage, type Style } from './pdf-page'

type Table = Extract<Block, { type: 'table' }>

export class PdfTables {
  constructor(private readonly page: PdfPage) {}

  /** Each column gets its longest word first, so that none is broken, and the rest is shared by need. */
  private columnWidths(table: Table): number[] {
    const columns = this.measureColumns(table)
    const total = (key: 'least' | 'more') => columns.reduce((sum, column) => sum + column[key], 0)
    const spare = width - total('least')
    if (spare < 0) return columns.map(({ least }) => (least * width) / total('least'))
    return columns.map(({ least, more }) => least + (spare * more) / total('more'))
  }

  private measureColumns({ header, rows }: Table): { least: number; more: number }[] {
    const widest = (texts: string[], style: Style) =>
      9 + Math.max(0, ...texts.map((text) => this.page.use(style, text).widthOfString(text)))
    return header.map((title, column) => {
      const cells = rows.map((row) => row[column] ?? '')
      const words = cells.flatMap((text) => text.split(' '))
      const least = Math.min(120, Math.max(widest(title.split(' '), 'headerCell'), widest(words, 'cell')))
      const whole = Math.max(Math.min(100, widest([title], 'headerCell')), widest(cells, 'cell'))
      return { least, more: 20 + Math.min(260, whole) - least }
    })
  }

  /** A table that is wider than the page goes on in further ones, each of which repeats its first column. */
  add(table: Table): void {
    const [first, ...others] = this.measureColumns(table)
    const groups = [[0]]
    let used = first?.least ?? 0
    others.forEach(({ least }, index) => {
      if (used + least > width) {
        groups.push([0])
        used = first.least
      }
      groups.at(-1)!.push(index + 1)
      used += least
    })
    groups.forEach((columns, index) => {
      const pick = <Cell>(cells: Cell[]) => cells.filter((_, column) => columns.includes(column))
      const { header, rows, numeric, caption } = table
      const part = { header: pick(header), rows: rows.map(pick), numeric: pick(numeric) }
      this.table({ ...table, ...part, caption: index === 0 ? caption : 'Further columns of that table.' })
    })
  }

  private table(table: Table): void {
    const { header, rows, numeric, caption } = table
    if (rows.length === 0) return this.page.text(caption ?? '', 'aside', 10)
    const widths = this.columnWidths(table)
    const heightOf = (cells: string[], style: Style) =>
      4 + Math.max(...cells.map((text, column) => this.page.heightOf(text, style, widths[column] - 8)))
    const putRow = (cells: string[], style: Style) => {
      const top = this.page.pdf.y
      let left = margin
      cells.forEach((text, column) => {
        this.page.put(text, style, left + 4, top + 3, {
          width: widths[column] - 8,
          align: numeric[column] ? 'right' : 'left',
        })
        left += widths[column]
      })
      this.page.pdf.y = top + heightOf(cells, style)
      this.page.rule(this.page.pdf.y, style === 'cell' ? theme.gridLine : theme.faint)
    }
    this.page.reserve(caption ? 80 : 50)
    if (caption) this.page.text(caption, 'aside', 2)
    putRow(header, 'headerCell')
    for (const row of rows) {
      if (this.page.reserve(heightOf(row, 'cell')) === margin) putRow(header, 'headerCell')
      putRow(row, 'cell')
    }
    this.page.pdf.y += 10
  }
}
