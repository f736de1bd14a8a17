import fc from 'fast-check'
import { readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { zipSync } from 'fflate'
import { expect, it } from 'vitest'
import { InputError } from '@/model/core/problem'
import { readArchive, unpackProject } from '@/workspace/export/archive'
import { scratchFolder, smallBeam } from '../../support/projects'

const project = Buffer.from(JSON.stringify(smallBeam()))

it.each([
  '../escape.txt',
  'a.results/../../escape.txt',
  '/escape.txt',
  'a.results\\..\\..\\escape.txt',
  'C:/escape.txt',
])('unpacks nothing of a zip with %s', async (name) => {
  const folder = scratchFolder()
  writeFileSync(join(folder, 'a.zip'), zipSync({ 'a.fieldform': project, [name]: Buffer.from('x') }))
  await expect(unpackProject(join(folder, 'a.zip'), join(folder, 'inner'))).rejects.toThrow(
    /outside the folder/,
  )
  expect(readdirSync(folder)).toEqual(['a.zip'])
})

it('replaces nothing that is there', async () => {
  const folder = scratchFolder()
  writeFileSync(
    join(folder, 'a.zip'),
    zipSync({ 'sent/a.fieldform': project, 'sent/a.results/run/x': Buffer.from('x') }),
  )
  await unpackProject(join(folder, 'a.zip'), folder)
  await unpackProject(join(folder, 'a.zip'), folder)
  expect(readdirSync(folder).sort()).toEqual([
    'a-2.fieldform',
    'a-2.results',
    'a.fieldform',
    'a.results',
    'a.zip',
  ])
})

it('reads a damaged zip or gives a message', () => {
  const zip = zipSync({ 'a.fieldform': project, 'a.results/run/x': project })
  const property = fc.property(
    fc.array(fc.tuple(fc.nat(zip.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 }),
    fc.nat(40),
    (edits, cut) => {
      const damaged = zip.slice(0, cut > 30 ? -cut : undefined)
      for (const [at, value] of edits) damaged[at] = value
      try {
        return readArchive(damaged).name.endsWith('.fieldform')
      } catch (error) {
        return error instanceof InputError
      }
    },
  )
  fc.assert(property, { seed: 5, numRuns: 600 })
})
