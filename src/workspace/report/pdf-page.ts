// Text in the report's styles, on pages that fill from the top.
import { lightTheme as theme } from '@/figures/theme'
import { withoutControls } from '@/model/core/markup'
import type { PdfFonts } from './pdf-fonts'

/** A4, in points. */
export const [margin, width, foot] = [56, 483, 782]

export const styles = {
  title: { font: 'bold', size: 22, colour: theme.ink },
  section: { font: 'bold', size: 15, colour: theme.ink },
  heading: { font: 'bold', size: 11.5, colour: theme.ink },
  paragraph: { font: 'regular', size: 10, colour: theme.ink },
  aside: { font: 'regular', size: 8.5, colour: theme.muted },
  cell: { font: 'regular', size: 8.5, colour: theme.ink },
  headerCell: { font: 'bold', size: 8.5, colour: theme.ink },
  listing: { font: 'mono', size: 6.5, colour: theme.ink },
}
export type Style = keyof typeof styles

export class PdfPage {
  constructor(
    readonly pdf: PDFKit.PDFDocument,
    readonly fonts: PdfFonts,
  ) {}

  use(style: Style, text: string): PDFKit.PDFDocument {
    const { font, size, colour } = styles[style]
    return this.pdf.font(this.fonts.choose(text, font)).fontSize(size).fillColor(colour)
  }

  heightOf(text: string, style: Style, room = width): number {
    return this.use(style, text).heightOfString(withoutControls(text) || ' ', { width: room, lineGap: 1.5 })
  }

  put(text: string, style: Style, x: number, y: number, options: PDFKit.Mixins.TextOptions = {}): void {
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
  reserve(height: number): number {
    if (this.pdf.y + height > foot && this.pdf.y > margin) this.pdf.addPage()
    return this.pdf.y
  }

  rule(y: number, colour: string, weight = 0.5): void {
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
}
