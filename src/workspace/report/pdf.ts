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
import { foot, margin, PdfPage, styles, width } from './pdf-page'
import { PdfTables } from './pdf-tables'

type BlockOf<Type> = Extract<Block, { type: Type }>

const shade = '#f1f5f9'
const longestListing = 6000
/** Two figures of this height fill a page. One shrinks, down to this share, before it leaves a gap behind it. */
const [tallestFigure, leastShrinking] = [315, 0.55]
const [equationSize, scriptShare] = [11, 0.72]
const [listIndent, contentsPitch] = [18, 15]

class Pages {
  /** The page of each section, and where the contents wait for that number. */
  private readonly sectionPages: number[] = []
  private readonly contentsLines: { page: number; y: number }[] = []

  constructor(
    private readonly page: PdfPage,
    private readonly pdf = page.pdf,
  ) {}

  private heading(text: string, style: 'section' | 'heading'): void {
    this.pdf.y += style === 'section' ? 14 : 8
    this.page.reserve(style === 'section' ? 120 : 70)
    if (style === 'section') {
      this.sectionPages.push(this.pdf.bufferedPageRange().count)
      this.pdf.addNamedDestination(`section-${this.sectionPages.length}`)
      this.pdf.outline.addItem(withoutControls(text))
    }
    this.page.text(text, style, 3)
    if (style === 'section') this.page.rule(this.pdf.y - 2, theme.accent, 1.2)
    this.pdf.y += 3
  }

  private contents({ titles }: BlockOf<'contents'>): void {
    titles.forEach((title, index) => {
      const y = this.page.reserve(contentsPitch)
      this.contentsLines.push({ page: this.pdf.bufferedPageRange().count - 1, y })
      this.page.put(title, 'paragraph', margin, y, {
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
    const y = this.page.reserve(2 * size)
    const indent = marker ? listIndent : 0
    if (marker)
      this.pdf
        .font('regular')
        .fontSize(size)
        .fillColor(colour)
        .text(marker, margin + 2, y, { baseline: -size })
    const stretches = spans.flatMap(({ text, style }) => {
      const font = style === 'strong' ? 'bold' : style === 'code' ? 'mono' : 'regular'
      return this.page.fonts.stretches(withoutControls(text), font).map((stretch) => ({ ...stretch, style }))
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
    const top = this.page.reserve(2 * equationSize)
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
    const height = this.page.heightOf(text, 'paragraph', width - 20) + 10
    const top = this.page.reserve(height)
    this.pdf
      .rect(margin, top, width, height)
      .fill('#fdf1e7')
      .rect(margin, top, 2.5, height)
      .fill(theme.warning)
    this.page.put(text, 'paragraph', margin + 10, top + 6, { width: width - 20 })
    this.pdf.y += 10
  }

  private numbers({ entries }: BlockOf<'numbers'>): void {
    const most = entries.some(({ text }) => text.length > 18) ? 3 : 4
    const columns = Math.ceil(entries.length / Math.ceil(entries.length / most))
    const pitch = (width + 6) / columns
    for (let first = 0; first < entries.length; first += columns) {
      const row = entries.slice(first, first + columns)
      const room = pitch - 22
      const labels = Math.max(...row.map(({ label }) => this.page.heightOf(label, 'aside', room)))
      const height =
        labels + 12 + Math.max(...row.map(({ text }) => this.page.heightOf(text, 'heading', room)))
      const top = this.page.reserve(height)
      row.forEach(({ label, text }, column) => {
        const left = margin + column * pitch
        this.pdf.roundedRect(left, top, pitch - 6, height, 4).fill(shade)
        this.page.put(label, 'aside', left + 8, top + 6, { width: room })
        this.page.put(text, 'heading', left + 8, top + 7 + labels, { width: room })
      })
      this.pdf.y = top + height + 6
    }
  }

  private figure(figure: BlockOf<'figure'>): void {
    const whole = Math.min(width / figure.width, tallestFigure / figure.height)
    const fitting = (foot - this.pdf.y - this.page.heightOf(figure.caption, 'aside') - 8) / figure.height
    const scale = fitting > leastShrinking * whole ? Math.min(whole, fitting) : whole
    const size = { width: scale * figure.width, height: scale * figure.height }
    const top = this.page.reserve(size.height + this.page.heightOf(figure.caption, 'aside') + 6) + 4
    const fontCallback = this.page.fonts.forSvg
    // Without its own size, the drawing fills the one that it is given.
    const svg = this.page.fonts.markSvg(figure.svg).replace(/ width="[^"]*" height="[^"]*"/, '')
    drawSvg(this.pdf, svg, margin + (width - size.width) / 2, top, { ...size, fontCallback, assumePt: true })
    this.pdf.y = top + size.height + 2
    this.page.text(figure.caption, 'aside', 10)
  }

  private project({ name, text }: BlockOf<'project'>): void {
    const file = `${safeFileName(name)}.fieldform`
    this.pdf.file(Buffer.from(text), { name: file, type: 'application/json' })
    this.page.reserve(50)
    this.page.text(`The project ${file}, which is attached to this PDF, repeats the run.`, 'aside', 3)
    if (text.length <= longestListing) this.page.text(text, 'listing')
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
        return new PdfTables(this.page).add(block)
      case 'figure':
        return this.figure(block)
      case 'project':
        return this.project(block)
      default:
        return this.page.text(block.text, block.type)
    }
  }

  numberPages(title: string): void {
    this.contentsLines.forEach(({ page, y }, index) => {
      this.pdf.switchToPage(page)
      this.page.put(String(this.sectionPages[index]), 'paragraph', margin, y, { align: 'right' })
    })
    const { count } = this.pdf.bufferedPageRange()
    for (let page = 0; page < count; page++) {
      this.pdf.switchToPage(page)
      this.pdf.page.margins.bottom = 0
      this.page.rule(foot + 16, theme.gridLine)
      this.page.put(title, 'aside', margin, foot + 22, { width: width - 90, height: 12, ellipsis: true })
      this.page.put(`Page ${page + 1} of ${count}`, 'aside', margin, foot + 22, { align: 'right' })
    }
  }
}

export function reportPdf(report: Report, warn?: (note: string) => void): Promise<Uint8Array> {
  const { title, subtitle, blocks } = report
  const info = { Title: withoutControls(title), Creator: 'Fieldform' }
  const pdf = new PdfDocument({ size: 'A4', margin, bufferPages: true, font: '', info })
  const fonts = new PdfFonts(pdf, JSON.stringify(report))
  const page = new PdfPage(pdf, fonts)
  const pages = new Pages(page)
  page.text(title, 'title', 2)
  page.text(subtitle, 'aside', 10)
  for (const block of blocks) pages.add(block)
  pages.numberPages(title)
  if (fonts.missing.length > 0) warn?.(missingFontWarning(fonts.missing, 'the report as HTML'))
  pdf.end()
  return buffer(pdf)
}
