import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'
import { expect, it } from 'vitest'
import { geometrySchema } from '@/model/geometry/schema'
import { kinds } from '@/model/kinds'
import { headingSchema } from '@/model/project/resolve'
import { fieldOf } from '@/model/schema/field'
import { matchesSearch } from '@/renderer/shell/example-search'
import { listExamples } from '@/workspace/examples'

const filesUnder = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .map((name) => join(folder, name))
    .filter((path) => ending.test(path))

/** The strings of a source file, with an ellipsis for each value that is put in. */
function stringsIn(path) {
  const strings = []
  function visit(node) {
    if (ts.isStringLiteralLike(node)) strings.push(node.text)
    if (ts.isTemplateExpression(node))
      strings.push(
        [node.head, ...node.templateSpans.map((span) => span.literal)].map(({ text }) => text).join('…'),
      )
    ts.forEachChild(node, visit)
  }
  visit(ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest))
  // Keys, names and paths start with a small letter and have no space.
  return strings.filter((text) => /^[A-Z]| /.test(text)).map((text) => ({ path, text }))
}

const messages = filesUnder('src', /(?<!\.as|\.wasm)\.ts$/).flatMap(stringsIn)
const components = filesUnder('src', /\.vue$/).map((path) => ({ path, text: readFileSync(path, 'utf8') }))
const manual = ['README.md', ...filesUnder('docs', /\.md$/)].map((path) => ({
  path,
  text: readFileSync(path, 'utf8')
    .replace(/```[^]*?```|`[^`\n]*`/g, '')
    .replace(/\s+/g, ' '),
}))
const examples = filesUnder('resources/examples', /\.fieldform$/).flatMap((path) => {
  const project = JSON.parse(readFileSync(path, 'utf8'))
  const headings = [project, ...project.studies, ...(project.sweeps ?? [])]
  return headings.map(({ title = '', notes = '' }) => ({ path, text: `${title}. ${notes}` }))
})

it.each([
  [/stiff structure/i, 'structural topology optimization'],
  [/\bbudgets?\b(?!")/i, 'volume fraction'],
  [/made sharp|sharp boundary/i, 'thresholded'],
  [/most iterations|largest stress/i, 'maximum'],
  [/drag of the solid|(raise|lower|automatic) (the )?drag/i, 'Brinkman penalization'],
  [/width over (the )?middle\b(?! frequency)/i, 'gap–midgap ratio'],
  [/endless/i, 'semi-infinite, or infinite'],
  [/finer spot/i, 'local refinement'],
  [
    /^(Holds|Place|Penalty|Projection)$/,
    'fixed directions, location, penalization exponent, Heaviside projection',
  ],
  [/^(The s|S)tart$|starting holes/, 'initial design, or initial condition'],
  [/re-distanc/i, 'reinitialization'],
  [/free form\b/i, 'topology optimization'],
  [/Floquet factor/, 'Floquet multiplier'],
  [/share held/i, 'survival probability'],
])('keeps %s out of labels, messages, examples and the manual: write "%s"', (retired) => {
  const texts = [...messages, ...components, ...examples, ...manual]
  expect(texts.filter(({ text }) => retired.test(text)).map(({ path }) => path)).toEqual([])
})

it.each([
  ['volume fraction', 'mbb-beam'],
  ['SIMP', 'mbb-beam'],
  ['Heaviside', 'mbb-filters'],
  ['Brinkman', 'flow-diffuser'],
  ['semi-infinite', 'guide-graded'],
  ['topology optimization', 'gripper'],
  ['gap–midgap ratio', 'widest-gap-rods'],
  ['Floquet multiplier', 'superlattice-bands'],
])('finds "%s" in the manual, and with it the example %s in the gallery', (term, name) => {
  const pages = manual.filter(({ path }) => path.startsWith(join('docs', 'studies')))
  expect(pages.some(({ text }) => text.toLowerCase().includes(term.toLowerCase()))).toBe(true)
  expect(searchGallery(term)).toContain(name)
})

it('searches the gallery whatever the accents, dashes and spelling', () => {
  expect(searchGallery('gap-midgap optimisation')).toContain('widest-gap-rods')
  expect(searchGallery('schrodinger')).toContain('packet-free')
  expect(searchGallery('Brinkman')).not.toContain('mbb-beam')
})

function searchGallery(search) {
  const kindNamed = (name) => kinds.find((kind) => kind.name === name)
  return listExamples()
    .filter((example) => matchesSearch(search, example, kindNamed(example.kind)))
    .map(({ name }) => name)
}

/** Every field of a group or a variant, as a message would name it. */
function mentionsWithin(field, path = []) {
  const own = `"${field.label}" (${path.join('.')})`
  if (field.type === 'geometry') return [own, ...mentionsWithin(fieldOf(geometrySchema), path)]
  if (field.type === 'variant' || field.type === 'either')
    return [own, ...Object.values(field.options).flatMap((option) => mentionsWithin(option, path))]
  const children = field.type === 'group' ? Object.entries(field.fields) : []
  return [own, ...children.flatMap(([key, child]) => mentionsWithin(child, [...path, key]))]
}

it('names a field in a message by the label that its form shows', () => {
  const schemas = [headingSchema, ...kinds.map(({ schema }) => schema)]
  const known = new Set(schemas.flatMap((schema) => mentionsWithin(fieldOf(schema))))
  const mentions = messages.flatMap(({ text }) => text.match(/"[A-Z][^"]*" \([a-z][\w.]*\)/g) ?? [])
  expect(mentions.length).toBeGreaterThan(50)
  expect(mentions.filter((mention) => !known.has(mention))).toEqual([])
})

it('names no setting in a message by its key alone', () => {
  const bareKey = /(?<![(`.])\b(method\.[a-z]\w+|mesh\.degree|maxIterations|endTime|halfWidth|halfLength)\b/
  expect(messages.filter(({ text }) => bareKey.test(text))).toEqual([])
})
