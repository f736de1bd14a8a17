import type { ResultCaption } from '../study-kind'

/** What structures and mechanisms say of their smooth part. */
export const partResults: Record<string, ResultCaption> = {
  'part.volume': {
    label: 'Volume fraction of the part',
    digits: 4,
    help: 'The share of the box that the smooth part fills: the one that is shown and exported.',
  },
  'part.pieces': { label: 'Pieces of the part', help: 'Its separate bodies, once loose ones are left out.' },
  unusedSupports: {
    label: 'Unused supports, counted from 0',
    help: 'The indices in `supports` of those that the part does not reach.',
  },
}
