import PdfDocument from 'pdfkit'
import drawSvg from 'svg-to-pdfkit'
import { buffer } from 'node:stream/consumers'
import { lightTheme as theme } from '@/figures/theme'
import { safeFileName } from '@/model/core/file-name'
import { withoutControls } from '@/model/core/markup'
import { missingFontWarning } from '../export/fonts'
import type { Block, Report } from './contents'
import { equationGlyphs } from './equations'
import { PdfFonts } from './pdf-fonts'

type BlockOf<Type> = Extract<Block, { type: Type }>

/** A4, in points. */
const [margin, width, foot] = [56, 483, 782]
const shade = '#f1f5f9'
const longestListing = 6000
/** Two figures of this height fill a page. One shrinks, down to this share, before it leaves a gap behind it. */
const [tallestFigure, leastShrinking] = [315, 0.55]
const [equationSize, scriptShare] = [11, 0.72]
const [listIndent, contentsPitch] = [18, 15]

const styles = {
  title: { font: 'bold', size: 22, colour: theme.ink },
  section: { font: 'bold', size: 15, colour: theme.ink },
  heading: { font: 'bold', size: 11.5, colour: theme.ink },
  paragraph: { font: 'regular', size: 10, colour: theme.ink },
  aside: { font: 'regular', size: 8.5, colour: theme.muted },
  cell: { font: 'regular', size: 8.5, colour: theme.ink },
  headerCell: { font: 'bold', size: 8.5, colour: theme.ink },
  listing: { font: 'mono', size: 6.5, colour: theme.ink },
}
type Style = keyof typeof styles

class Pages {
  /** The page of each section, and where the contents wait for that number. */
  private readonly sectionPages: number[] = []
  private readonly contentsLines: { page: number; y: number }[] = []

  constructor(
    private readonly pdf: PDFKit.PDFDocument,
    private readonly fonts: PdfFonts,
  ) {}

  private use(style: Style, text: string): PDFKit.PDFDocument {
    const { font, size, colour } = styles[style]
    return this.pdf.font(this.fonts.choose(text, font)).fontSize(size).fillColor(colour)
  }

  private heightOf(text: string, style: Style, room = width): number {
    return this.use(style, text).heightOfString(withoutControls(text) || ' ', { width: room, lineGap: 1.5 })
  }

  private put(
    text: string,
    style: Style,
    x: number,
    y: number,
    options: PDFKit.Mixins.TextOptions = {},
  ): void {
    const { font, size } = styles[style]
    const stretches = this.fonts.stretches(withoutControls(text), font)
    const settings = { width, lineGap: 1.5, ...options }
    this.use(style, text)
    if (stretches.length === 1) return void this.pdf.text(stretches[0].text, x, y, settings)
    // Fonts differ in their ascent, so these are set on a common baseline. Only flush-left text can be continued.
    Object.assign(this.pdf, { x, y })
    stretches.forEach((stretch, index) => {
      const continued = index < stretches.length - 1
      this.pdf
        .font(stretch.font)
        .text(stretch.text, { ...settings, align: 'left', baseline: -size, continued })
    })
  }

  /** Starts a page unless this much fits, and returns the height at which to go on. */
  private reserve(height: number): number {
    if (this.pdf.y + height > foot && this.pdf.y > margin) this.pdf.addPage()
    return this.pdf.y
  }

  private rule(y: number, colour: string, weight = 0.5): void {
    this.pdf
      .moveTo(margin, y)
      .lineTo(margin + width, y)
      .lineWidth(weight)
      .stroke(colour)
  }

  text(text: string, style: Style, after = 6): void {
    this.put(text, style, margin, this.pdf.y)
    this.pdf.y += after
  }

  private heading(text: string, style: 'section' | 'heading'): void {
    this.pdf.y += style === 'section' ? 14 : 8
    this.reserve(style === 'section' ? 120 : 70)
    if (style === 'section') {
      this.sectionPages.push(this.pdf.bufferedPageRange().count)
      this.pdf.addNamedDestination(`section-${this.sectionPages.length}`)
      this.pdf.outline.addItem(withoutControls(text))
    }
    this.text(text, style, 3)
    if (style === 'section') this.rule(this.pdf.y - 2, theme.accent, 1.2)
    this.pdf.y += 3
  }

  private contents({ titles }: BlockOf<'contents'>): void {
    titles.forEach((title, index) => {
      const y = this.reserve(contentsPitch)
      this.contentsLines.push({ page: this.pdf.bufferedPageRange().count - 1, y })
      this.put(title, 'paragraph', margin, y, {
        width: width - 40,
        height: contentsPitch,
        ellipsis: true,
        goTo: `section-${index + 1}`,
      })
      this.pdf.y = y + contentsPitch
    })
  }

  private notes({ marker, spans }: BlockOf<'notes'>): void {
    const { size, colour } = styles.paragraph
    const y = this.reserve(2 * size)
    const indent = marker ? listIndent : 0
    if (marker)
      this.pdf
        .font('regular')
        .fontSize(size)
        .fillColor(colour)
        .text(marker, margin + 2, y, { baseline: -size })
    const stretches = spans.flatMap(({ text, style }) => {
      const font = style === 'strong' ? 'bold' : style === 'code' ? 'mono' : 'regular'
      return this.fonts.stretches(withoutControls(text), font).map((stretch) => ({ ...stretch, style }))
    })
    Object.assign(this.pdf, { x: margin + indent, y })
    stretches.forEach(({ text, font, style }, index) => {
      const look = { width: width - indent, lineGap: 1.5, baseline: -size, oblique: style === 'emphasis' }
      this.pdf
        .font(font)
        .fontSize(size)
        .fillColor(colour)
        .text(text, { ...look, continued: index < stretches.length - 1 })
    })
    this.pdf.y += marker ? 2 : 6
  }

  private equation({ tex }: BlockOf<'equation'>): void {
    const sized = (depth: number) => this.pdf.font('regular').fontSize(equationSize * scriptShare ** depth)
    const glyphs = equationGlyphs(tex).map((own) => ({
      ...own,
      advance: sized(own.depth).widthOfString(own.text),
    }))
    const top = this.reserve(2 * equationSize)
    let x = margin + (width - glyphs.reduce((sum, { advance }) => sum + advance, 0)) / 2
    for (const { text, isItalic, depth, rise, advance } of glyphs) {
      const look = { lineBreak: false, baseline: 'alphabetic', oblique: isItalic } as const
      sized(depth)
        .fillColor(theme.ink)
        .text(text, x, top + (1.1 - rise) * equationSize, look)
      x += advance
    }
    this.pdf.y = top + 2 * equationSize
  }

  private warning(text: string): void {
    const height = this.heightOf(text, 'paragraph', width - 20) + 10
    const top = this.reserve(height)
    this.pdf
      .rect(margin, top, width, height)
      .fill('#fdf1e7')
      .rect(margin, top, 2.5, height)
      .fill(theme.warning)
    this.put(text, 'paragraph', margin + 10, top + 6, { width: width - 20 })
    this.pdf.y += 10
  }

  private numbers({ entries }: BlockOf<'numbers'>): void {
    const most = entries.some(({ text }) => text.length > 18) ? 3 : 4
    const columns = Math.ceil(entries.length / Math.ceil(entries.length / most))
    const pitch = (width + 6) / columns
    for (let first = 0; first < entries.length; first += columns) {
      const row = entries.slice(first, first + columns)
      const room = pitch - 22
      const labels = Math.max(...row.map(({ label }) => this.heightOf(label, 'aside', room)))
      const height = labels + 12 + Math.max(...row.map(({ text }) => this.heightOf(text, 'heading', room)))
      const top = this.reserve(height)
      row.forEach(({ label, text }, column) => {
        const left = margin + column * pitch
        this.pdf.roundedRect(left, top, pitch - 6, height, 4).fill(shade)
        this.put(label, 'aside', left + 8, top + 6, { width: room })
        this.put(text, 'heading', left + 8, top + 7 + labels, { width: room })
      })
      this.pdf.y = top + height + 6
    }
  }

  /** Each column gets its longest word first, so that none is broken, and the rest is shared by need. */
  private columnWidths(table: BlockOf<'table'>): number[] {
    const columns = this.measureColumns(table)
    const total = (key: 'least' | 'more') => columns.reduce((sum, column) => sum + column[key], 0)
    const spare = width - total('least')
    if (spare < 0) return columns.map(({ least }) => (least * width) / total('least'))
    return columns.map(({ least, more }) => least + (spare * more) / total('more'))
  }

  private measureColumns({ header, rows }: BlockOf<'table'>): { least: number; more: number }[] {
    const widest = (texts: string[], style: Style) =>
      9 + Math.max(0, ...texts.map((text) => this.use(style, text).widthOfString(text)))
    return header.map((title, column) => {
      const cells = rows.map((row) => row[column] ?? '')
      const words = cells.flatMap((text) => text.split(' '))
      const least = Math.min(120, Math.max(widest(title.split(' '), 'headerCell'), widest(words, 'cell')))
      const whole = Math.max(Math.min(100, widest([title], 'headerCell')), widest(cells, 'cell'))
      return { least, more: 20 + Math.min(260, whole) - least }
    })
  }

  /** A table that is wider than the page goes on in further ones, each of which repeats its first column. */
  private wideTable(table: BlockOf<'table'>): void {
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

  private table(table: BlockOf<'table'>): void {
    const { header, rows, numeric, caption } = table
    if (rows.length === 0) return this.text(caption ?? '', 'aside', 10)
    const widths = this.columnWidths(table)
    const heightOf = (cells: string[], style: Style) =>
      4 + Math.max(...cells.map((text, column) => this.heightOf(text, style, widths[column] - 8)))
    const putRow = (cells: string[], style: Style) => {
      const top = this.pdf.y
      let left = margin
      cells.forEach((text, column) => {
        this.put(text, style, left + 4, top + 3, {
          width: widths[column] - 8,
          align: numeric[column] ? 'right' : 'left',
        })
        left += widths[column]
      })
      this.pdf.y = top + heightOf(cells, style)
      this.rule(this.pdf.y, style === 'cell' ? theme.gridLine : theme.faint)
    }
    this.reserve(caption ? 80 : 50)
    if (caption) this.text(caption, 'aside', 2)
    putRow(header, 'headerCell')
    for (const row of rows) {
      if (this.reserve(heightOf(row, 'cell')) === margin) putRow(header, 'headerCell')
      putRow(row, 'cell')
    }
    this.pdf.y += 10
  }

  private figure(figure: BlockOf<'figure'>): void {
    const whole = Math.min(width / figure.width, tallestFigure / figure.height)
    const fitting = (foot - this.pdf.y - this.heightOf(figure.caption, 'aside') - 8) / figure.height
    const scale = fitting > leastShrinking * whole ? Math.min(whole, fitting) : whole
    const size = { width: scale * figure.width, height: scale * figure.height }
    const top = this.reserve(size.height + this.heightOf(figure.caption, 'aside') + 6) + 4
    const fontCallback = this.fonts.forSvg
    // Without its own size, the drawing fills the one that it is given.
    const svg = this.fonts.markSvg(figure.svg).replace(/ width="[^"]*" height="[^"]*"/, '')
    drawSvg(this.pdf, svg, margin + (width - size.width) / 2, top, { ...size, fontCallback, assumePt: true })
    this.pdf.y = top + size.height + 2
    this.text(figure.caption, 'aside', 10)
  }

  private project({ name, text }: BlockOf<'project'>): void {
    const file = `${safeFileName(name)}.fieldform`
    this.pdf.file(Buffer.from(text), { name: file, type: 'application/json' })
    this.reserve(50)
    this.text(`The project ${file}, which is attached to this PDF, repeats the run.`, 'aside', 3)
    if (text.length <= longestListing) this.text(text, 'listing')
  }

  add(block: Block): void {
    switch (block.type) {
      case 'section':
      case 'heading':
        return this.heading(block.text, block.type)
      case 'warning':
        return this.warning(block.text)
      case 'contents':
        return this.contents(block)
      case 'notes':
        return this.notes(block)
      case 'equation':
        return this.equation(block)
      case 'numbers':
        return this.numbers(block)
      case 'table':
        return this.wideTable(block)
      case 'figure':
        return this.figure(block)
      case 'project':
        return this.project(block)
      default:
        return this.text(block.text, block.type)
    }
  }

  numberPages(title: string): void {
    this.contentsLines.forEach(({ page, y }, index) => {
      this.pdf.switchToPage(page)
      this.put(String(this.sectionPages[index]), 'paragraph', margin, y, { align: 'right' })
    })
    const { count } = this.pdf.bufferedPageRange()
    for (let page = 0; page < count; page++) {
      this.pdf.switchToPage(page)
      this.pdf.page.margins.bottom = 0
      this.rule(foot + 16, theme.gridLine)
      this.put(title, 'aside', margin, foot + 22, { width: width - 90, height: 12, ellipsis: true })
      this.put(`Page ${page + 1} of ${count}`, 'aside', margin, foot + 22, { align: 'right' })
    }
  }
}

export function reportPdf(report: Report, warn?: (note: string) => void): Promise<Uint8Array> {
  const { title, subtitle, blocks } = report
  const info = { Title: withoutControls(title), Creator: 'Fieldform' }
  const pdf = new PdfDocument({ size: 'A4', margin, bufferPages: true, font: '', info })
  const fonts = new PdfFonts(pdf, JSON.stringify(report))
  const pages = new Pages(pdf, fonts)
  pages.text(title, 'title', 2)
  pages.text(subtitle, 'aside', 10)
  for (const block of blocks) pages.add(block)
  pages.numberPages(title)
  if (fonts.missing.length > 0) warn?.(missingFontWarning(fonts.missing, 'the report as HTML'))
  pdf.end()
  return buffer(pdf)
}
