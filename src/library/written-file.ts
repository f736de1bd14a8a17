import type { WrittenFile } from './api'

const mark = 'Warning: '

/** Warnings are worded to follow that mark, and some stand among the notes. A script gets one list of sentences. */
export function withWarningsApart({ path, notes, warnings }: WrittenFile): WrittenFile {
  const marked = notes.filter((note) => note.startsWith(mark))
  const all = [...warnings, ...marked.map((note) => note.slice(mark.length))]
  return {
    path,
    notes: notes.filter((note) => !marked.includes(note)),
    warnings: all.map((warning) => warning.charAt(0).toUpperCase() + warning.slice(1)),
  }
}
