// Users' notes, in a small part of Markdown: paragraphs, lists, headings, emphasis and code. All else stays text.

export interface Span {
  text: string
  style?: 'strong' | 'emphasis' | 'code'
}

export interface Passage {
  /** A bullet or a number, for an item of a list. */
  marker?: string
  spans: Span[]
}

/** A star marks emphasis only at the edge of a word, so that 2*r*h stays a formula. */
const marked = /`([^`]+)`|(?<![\p{L}\p{N})*])(\*\*?)(?=\S)([^*]*[^*\s])\2(?![\p{L}\p{N}(*])/gu

function readSpans(line: string): Span[] {
  const spans: Span[] = []
  let end = 0
  for (const { 0: whole, 1: code, 2: stars, 3: stressed, index } of line.matchAll(marked)) {
    spans.push({ text: line.slice(end, index) })
    spans.push(
      code ? { text: code, style: 'code' } : { text: stressed, style: stars === '*' ? 'emphasis' : 'strong' },
    )
    end = index + whole.length
  }
  return [...spans, { text: line.slice(end) }].filter(({ text }) => text !== '')
}

export function readNotes(notes: string): Passage[] {
  const lines = notes.split(/\r?\n/).filter((line) => line.trim() !== '')
  return lines.map((line) => {
    const [, mark, rest] = /^\s*(#{1,6}|[-*]|\d{1,3}\.)\s+(\S.*)$/.exec(line) ?? []
    if (!mark) return { spans: readSpans(line) }
    if (mark.startsWith('#')) return { spans: [{ text: rest, style: 'strong' }] }
    return { marker: /\d/.test(mark) ? mark : '•', spans: readSpans(rest) }
  })
}
