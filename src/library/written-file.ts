import type { WrittenFile } from './api'

const mark = 'Warning: '

/** Writers mark the warnings among their notes. A script finds them all in one list. */
export function withWarningsApart({ path, notes, warnings }: WrittenFile): WrittenFile {
  const marked = notes.filter((note) => note.startsWith(mark))
  return {
    path,
    notes: notes.filter((note) => !marked.includes(note)),
    warnings: [...warnings, ...marked.map((note) => note.slice(mark.length))],
  }
}
