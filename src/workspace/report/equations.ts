// A kind's governing equations, from TeX. They are written on one line: with scripts, but no stacked fractions.
import katex from 'katex'

export function equationMarkup(tex: string): string {
  const markup = katex.renderToString(tex, { output: 'mathml', displayMode: true })
  return markup.replace(/<annotation.*<\/annotation>/s, '')
}

/** A piece of an equation, for a page that has no MathML. */
export interface Glyphs {
  text: string
  isItalic: boolean
  /** How deep it lies among scripts. */
  depth: number
  /** Above the baseline, in the size of the main text. */
  rise: number
}

/** The rise of each child after the base. */
const scriptRises: Record<string, number[] | undefined> = {
  msub: [-0.22],
  munder: [-0.22],
  msup: [0.4],
  msubsup: [-0.22, 0.4],
}
const spaced = /^[=+−≤→]$/
const entities: Record<string, string> = { '&lt;': '<', '&gt;': '>', '&amp;': '&' }

export function equationGlyphs(tex: string): Glyphs[] {
  const glyphs: Glyphs[] = []
  const open = [{ tag: '', children: 0, depth: 0, rise: 0 }]
  const tags = equationMarkup(tex).matchAll(/<(\/?)(\w+)([^>]*?)(\/?)>([^<]*)/g)
  for (const [, closes, tag, attributes, isEmpty, content] of tags) {
    if (closes) {
      open.pop()
      continue
    }
    const parent = open.at(-1)!
    const shift = scriptRises[parent.tag]?.[parent.children - 1]
    parent.children++
    const place = { depth: parent.depth + Number(shift !== undefined), rise: parent.rise + (shift ?? 0) }
    if (!isEmpty) open.push({ tag, children: 0, ...place })
    // The invisible "function application" is a thin space.
    let text =
      tag === 'mspace'
        ? '    '
        : content.replace(/&\w+;/g, (name) => entities[name] ?? name).replace('\u2061', ' ')
    const followsOperand = /[^ (=,]$/.test(glyphs.at(-1)?.text ?? '')
    if (spaced.test(text) && place.depth === 0 && followsOperand) text = ` ${text} `
    const isItalic = tag === 'mi' && text.length === 1 && !attributes.includes('normal')
    if (text) glyphs.push({ text, isItalic, ...place })
  }
  return glyphs
}
