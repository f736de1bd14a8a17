import type { StudyKind } from '@/model/kinds/study-kind'

/** Accents, dashes and the spelling of -ize do not count: "moire" finds "moiré", and "optimisation" its kin. */
function plainSpelling(text: string): string {
  return text
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/\p{Pd}/gu, ' ')
    .toLowerCase()
    .replaceAll('z', 's')
}

export function hasEveryWord(search: string, text: string): boolean {
  const plain = plainSpelling(text)
  return plainSpelling(search)
    .split(/\s+/)
    .every((word) => plain.includes(word))
}

/** Whether each word of a search stands in the example's text, or in the title or the keywords of its kind. */
export function matchesSearch(
  search: string,
  { name, title, notes }: { name: string; title: string; notes: string },
  kind: StudyKind,
): boolean {
  return hasEveryWord(search, [name, title, notes, kind.title, ...(kind.keywords ?? [])].join(' '))
}
