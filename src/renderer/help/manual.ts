// The manual's pages, built into the window so that they need no network. A page is named by its path under docs.
import { kinds } from '@/model/kinds'

const sources = import.meta.glob<string>(['../../../docs/*.md', '../../../docs/{studies,reference}/*.md'], {
  query: '?raw',
  import: 'default',
})

export const studyPage = (kind: string): string => `studies/${kind}.md`
export const windowPage = 'window.md'

export const contents = [
  { page: windowPage, title: 'The window' },
  { page: 'surfaces.md', title: 'Supports and loads on surfaces' },
  { page: 'import.md', title: 'Import' },
  { page: 'exports.md', title: 'Exports and reports' },
  { page: 'sweeps.md', title: 'Sweeps' },
  { page: 'conventions.md', title: 'Conventions' },
  ...kinds.map(({ name, title }) => ({ page: studyPage(name), title })),
]

export const loadPage = (page: string): Promise<string> | undefined => sources[`../../../docs/${page}`]?.()

/** The page and the heading that a link on the page `from` leads to. */
export function resolveLink(from: string, target: string): { page: string; anchor: string } {
  const { pathname, hash } = new URL(target, `file:///${from}`)
  return { page: pathname.slice(1), anchor: decodeURIComponent(hash.slice(1)) }
}
