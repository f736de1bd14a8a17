import { expect, it } from 'vitest'
import { kinds } from '@/model/kinds'
import { structureSchema } from '@/model/kinds/structure/schema'
import { fieldApplies } from '@/model/schema/applicability'
import { fieldOf } from '@/model/schema/field'
import { summarize } from '@/model/schema/summary'

const { material, method, loads } = fieldOf(structureSchema).fields

function* groupsIn(field) {
  if (field.type === 'group') yield field
  const children = field.fields ?? (field.type === 'choice' ? {} : field.options) ?? [field.item]
  for (const child of Object.values(children)) if (child) yield* groupsIn(child)
}

it('applies a field by the dimension, and by the choices beside it in any spelling', () => {
  expect([2, 3].map((dimension) => fieldApplies(material, {}, 'thickness', dimension))).toEqual([true, false])
  const applies = (value) => fieldApplies(method.options.density, value, 'threshold', 2)
  expect(applies({})).toBe(false)
  expect(applies({ projection: 'TANH' })).toBe(true)
  expect(applies({ projection: 'tanh', preserveVolume: true })).toBe(false)
})

it('puts a load in one line', () => {
  const load = { at: { on: 'hole 1', y: [2, 4] }, force: [0, -5] }
  expect(summarize(loads.item, load, 'mm-N-MPa')).toBe('(0, -5) N · hole 1, y = 2 to 4')
})

it('names only keys that exist in conditions and summaries', () => {
  for (const { fields, summary } of kinds.flatMap(({ schema }) => [...groupsIn(fieldOf(schema))])) {
    const named = [summary, ...Object.values(fields).map(({ onlyWith }) => onlyWith)]
    for (const key of named.flatMap((each) => Object.keys(each ?? {}))) expect(fields).toHaveProperty(key)
  }
})
