// The room that text takes in a figure, with no font at hand. Widths are those of DejaVu Sans Condensed at 12
// pixels, rounded up by class.

export const lineHeight = 14

const widthClasses: [RegExp, number][] = [
  [/[ .,:;'|ijlIJ/]/, 3.7],
  [/[()[\]\-tfr₀-₉⁰-⁹²³¹]/, 4.6],
  [/[mwMW%@…—]/, 10.8],
  [/[−+=<>×≤≥±]/, 9.1],
  [/\p{Lu}/u, 8.2],
  [/[\u2e80-\uffff]/, 12],
]
const usualWidth = 6.9
/** The window takes another font, and so do SVG viewers without that one. Plain DejaVu Sans is the widest of those. */
const standInWidening = 1.11

export function textWidth(text: string): number {
  let width = 0
  for (const character of text)
    width += widthClasses.find(([pattern]) => pattern.test(character))?.[1] ?? usualWidth
  return standInWidening * width
}

export const widestText = (texts: string[]): number => Math.max(0, ...texts.map(textWidth))

function shortened(text: string, width: number): string {
  if (textWidth(text) <= width) return text
  const characters = [...text].slice(0, 400)
  while (characters.length > 1 && textWidth(`${characters.join('')}…`) > width) characters.pop()
  return `${characters.join('')}…`
}

const mostLines = 3

/** A title in lines of at most `width`, broken between words. What still does not fit ends in an ellipsis. */
export function wrapText(text: string, width: number): string[] {
  const lines: string[] = []
  for (const word of text.split(/\s+/).filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`
    if (lines.length > 0 && (textWidth(longer) <= width || lines.length === mostLines))
      lines[lines.length - 1] = longer
    else lines.push(word)
  }
  return lines.map((line) => shortened(line, width))
}
