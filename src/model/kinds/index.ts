import { families, type StudyKind } from './study-kind'

const found = import.meta.glob<StudyKind>('./*/kind.ts', { eager: true, import: 'default' })

/** Every study kind: each folder here with a `kind.ts` adds one. */
export const kinds: StudyKind[] = Object.values(found).sort(
  (a, b) => families.indexOf(a.family) - families.indexOf(b.family) || a.order - b.order,
)

export function findKind(name: unknown): StudyKind | undefined {
  return typeof name === 'string' ? kinds.find((kind) => kind.name === name.trim().toLowerCase()) : undefined
}
