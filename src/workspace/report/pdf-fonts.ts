import { readAsset } from '../export/assets'
import { bundledFont, fallbackFonts, lacking, type SystemFont } from '../export/fonts'

const bundledNames = ['regular', 'bold', 'mono'] as const
const nameOf = (index: number) => `system-${index}`

/** The fonts of one PDF. Of a system's font, only the glyphs that are used are embedded. */
export class PdfFonts {
  /** The characters that came out as boxes. */
  readonly missing: Set<string>
  private readonly fallbacks: SystemFont[]

  constructor(pdf: PDFKit.PDFDocument, allText: string) {
    const { fonts, missing } = fallbackFonts(allText)
    this.fallbacks = fonts
    this.missing = new Set(missing)
    for (const name of bundledNames) pdf.registerFont(name, readAsset(name))
    fonts.forEach(({ bytes, face }, index) => pdf.registerFont(nameOf(index), bytes, face))
  }

  /** A passage is set in one font: the wanted one, unless a system's font has more of its characters. */
  choose(text: string, wanted: string): string {
    if (this.fallbacks.length === 0) return wanted
    const [best] = [
      { name: wanted, lacks: lacking(bundledFont(), text) },
      ...this.fallbacks.map(({ font }, index) => ({ name: nameOf(index), lacks: lacking(font, text) })),
    ].sort((a, b) => a.lacks.length - b.lacks.length)
    for (const character of best.lacks) this.missing.add(character)
    return best.name
  }

  /** Names a font for each stretch of an SVG's text that the bundled one lacks. */
  markSvg(svg: string): string {
    if (this.fallbacks.length === 0) return svg
    const mark = (stretch: string) => {
      const name = this.choose(stretch, '')
      return name ? `<tspan font-family="${name}">${stretch}</tspan>` : stretch
    }
    return svg.replace(/>[^<>]+(?=<\/(?:text|tspan)>)/g, (text) => text.replace(/\P{ASCII}+/gu, mark))
  }

  readonly forSvg = (family: string, isBold: boolean): string =>
    /^system-\d+$/.test(family) ? family : isBold ? 'bold' : 'regular'
}
