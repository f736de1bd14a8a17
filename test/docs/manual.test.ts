import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, it } from 'vitest'
import { kinds } from '@/model/kinds'
import { listExamples } from '@/workspace/examples'
import { referencePages } from './reference'

it.each(referencePages())(
  'has a current reference page for $name ("npm run docs" writes it)',
  async ({ name, text }) => {
    await expect(text).toMatchFileSnapshot(`../../docs/reference/${name}.md`)
  },
)

it('links only to pages and pictures that exist', () => {
  const pages = ['README.md', ...readdirSync('docs', { recursive: true }).map((name) => join('docs', name))]
  const links = pages
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) =>
      [...readFileSync(page, 'utf8').matchAll(/\]\(([\w./-]+\.(?:md|png))[#)]/g)].map(([, link]) =>
        join(dirname(page), link),
      ),
    )
  expect(links.length).toBeGreaterThan(kinds.length)
  expect(links.filter((link) => !existsSync(link))).toEqual([])
})

it('has examples of every kind, each with a picture and a time ("npm run gallery" makes them)', () => {
  const examples = listExamples()
  expect(new Set(examples.map(({ kind }) => kind))).toEqual(new Set(kinds.map(({ name }) => name)))
  const names = examples.map(({ name }) => name)
  expect(kinds.filter(({ cover }) => cover && !names.includes(cover))).toEqual([])
  const isComplete = ({ name, notes, seconds }) =>
    notes && seconds && existsSync(`resources/examples/pictures/${name}.png`)
  expect(examples.filter((example) => !isComplete(example)).map(({ name }) => name)).toEqual([])
})
