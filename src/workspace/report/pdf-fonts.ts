import { readAsset } from '../export/assets'
import { bundledFont, fallbackFonts, lacking, type SystemFont } from '../export/fonts'

const bundledNames = ['regular', 'bold', 'mono'] as const
const nameOf = (index: number) => `system-${index}`

/** The fonts of one PDF. Of a system's font, only the glyphs that are used are embedded. */
export class PdfFonts {
  /** The characters that came out as boxes. */
  readonly missing: string[]
  private readonly fallbacks: SystemFont[]

  constructor(pdf: PDFKit.PDFDocument, allText: string) {
    const { fonts, missing } = fallbackFonts(allText)
    this.fallbacks = fonts
    this.missing = missing
    for (const name of bundledNames) pdf.registerFont(name, readAsset(name))
    fonts.forEach(({ bytes, face }, index) => pdf.registerFont(nameOf(index), bytes, face))
  }

  /** The font for a passage: the wanted one, unless a system's font has more of its characters. */
  choose(text: string, wanted: string): string {
    if (this.fallbacks.length === 0) return wanted
    const [best] = [
      { name: wanted, lacks: lacking(bundledFont(), text) },
      ...this.fallbacks.map(({ font }, index) => ({ name: nameOf(index), lacks: lacking(font, text) })),
    ].sort((a, b) => a.lacks.length - b.lacks.length)
    return best.name
  }

  /** A passage in stretches of one font each. There are several only if no font has all of its characters. */
  stretches(text: string, wanted: string): { text: string; font: string }[] {
    const main = this.choose(text, wanted)
    const mainFont = this.fallbacks.find((_, index) => nameOf(index) === main)?.font ?? bundledFont()
    const strays = this.fallbacks.length ? lacking(mainFont, text) : []
    if (strays.length === 0) return [{ text, font: main }]
    const stretches: { text: string; font: string }[] = []
    for (const character of text) {
      const font = strays.includes(character) ? this.choose(character, wanted) : main
      const last = stretches.at(-1)
      if (last?.font === font) last.text += character
      else stretches.push({ text: character, font })
    }
    return stretches
  }

  /** Names a font for each stretch of an SVG's text that the bundled one lacks. */
  markSvg(svg: string): string {
    if (this.fallbacks.length === 0) return svg
    const mark = (passage: string) =>
      this.stretches(passage, '')
        .map(({ text, font }) => (font ? `<tspan font-family="${font}">${text}</tspan>` : text))
        .join('')
    return svg.replace(/>[^<>]+(?=<\/(?:text|tspan)>)/g, (text) => text.replace(/\P{ASCII}+/gu, mark))
  }

  readonly forSvg = (family: string, isBold: boolean): string =>
    /^system-\d+$/.test(family) ? family : isBold ? 'bold' : 'regular'
}
