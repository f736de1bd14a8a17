import type { ResultCaption } from '../../study-kind'

/** What structures and mechanisms say of their smooth part. */
export const partResults: Record<string, ResultCaption> = {
  'part.volume': {
    label: 'Volume fraction of the part',
    digits: 4,
    help: 'The fraction of the box that the smooth part fills: the one that is shown and exported.',
  },
  'part.pieces': { label: 'Pieces of the part', help: 'Its separate bodies, once loose ones are left out.' },
  designSpaceVolume: {
    label: 'Volume fraction of the design space',
    digits: 4,
    help: 'With `volumeOf` "design-space": the fraction of what is not void that is material.',
  },
  reactions: {
    label: 'Reactions',
    unit: 'force',
    digits: 4,
    help: 'For each support, the force that it puts on the part in the first load case.',
  },
  unusedSupports: {
    label: 'Unused supports, counted from 0',
    help: 'The indices in `supports` of those that the part does not reach.',
  },
}
