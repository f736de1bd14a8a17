import { InputError } from '@/model/core/problem'
import { suggest } from '@/model/core/suggest'
import { kinds } from '@/model/kinds'
import { parseProject } from '@/model/project/document'
import timings from '../../resources/examples/seconds.json'

const files = import.meta.glob<string>('../../resources/examples/*.fieldform', {
  eager: true,
  query: '?raw',
  import: 'default',
})
const texts = new Map(
  Object.entries(files).map(([path, text]) => [/([^/]+)\.fieldform$/.exec(path)![1], text]),
)

export function exampleText(name: string): string {
  const text = texts.get(name.replace(/\.fieldform$/, '').toLowerCase())
  if (text !== undefined) return text
  const remedy = suggest(name, [...texts.keys()], 'examples')
  throw new InputError({ field: '', problem: `There is no example "${name}".`, remedy })
}

/** The examples in the order of their kinds: each kind's cover, then the others from the quickest. */
export function listExamples() {
  const examples = [...texts].map(([name, text]) => {
    const { title, notes, studies = [] } = parseProject(text)
    const seconds = (timings as Record<string, number | undefined>)[name]
    return {
      name,
      title: String(title ?? name),
      notes: String(notes ?? ''),
      kind: String(studies[0]?.kind),
      seconds,
    }
  })
  const rank = (kind: string) => kinds.findIndex(({ name }) => name === kind)
  const covers = new Set(kinds.map(({ cover }) => cover))
  const place = ({ name, seconds = 0 }: (typeof examples)[number]) => (covers.has(name) ? -1 : seconds)
  return examples.sort((a, b) => rank(a.kind) - rank(b.kind) || place(a) - place(b))
}
