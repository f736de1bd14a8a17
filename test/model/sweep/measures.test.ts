import { expect, it } from 'vitest'
import { measuresOf } from '@/model/sweep/measures'

it.each([
  ['structure', { compliance: 3, sharp: { compliance: 2 } }, 'sharp-compliance'],
  [
    'structure',
    { compliance: 3, sharp: { compliance: 2 }, verified: { maxStress: 1 } },
    'verified-max-stress',
  ],
  ['structure', { compliance: 3 }, 'compliance'],
])("a sweep of a %s leads with its runs' headline", (kind, results, name) => {
  const headlines = measuresOf([{ kind, results }]).filter(({ headline }) => headline)
  expect(headlines.map((measure) => measure.name)).toEqual([name])
})
