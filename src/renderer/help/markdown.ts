// The Markdown that the manual is written in, as nodes. No text is ever taken for HTML.
import { h, type VNode, type VNodeChild } from 'vue'

type FollowLink = (target: string) => void

/** The name by which a link finds a heading, as on GitHub. */
export const headingAnchor = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} -]/gu, '')
    .replaceAll(' ', '-')

const inlineMarks = /(\\[^\w\s]|`[^`]+`|\*\*[^*]+\*\*|(?<!\w)_[^_\s][^_]*_(?!\w)|!?\[[^\]]+\]\([^)\s]+\))/

function renderInline(text: string, follow: FollowLink): VNodeChild[] {
  return text.split(inlineMarks).map((part, index) => {
    if (index % 2 === 0) return part
    if (part[0] === '\\') return part[1]
    if (part[0] === '`') return h('code', part.slice(1, -1).replaceAll('\\|', '|'))
    if (part[0] === '*') return h('strong', renderInline(part.slice(2, -2), follow))
    if (part[0] === '_') return h('em', part.slice(1, -1))
    if (part[0] === '!') return ''
    const [label, target] = part.slice(1, -1).split('](')
    const onClick = (event: Event) => {
      event.preventDefault()
      follow(target)
    }
    return h('a', { href: target, onClick }, renderInline(label, follow))
  })
}

function renderTable([head, , ...rows]: string[], follow: FollowLink): VNode {
  const renderRow = (line: string, tag: string) => {
    const cells = line.split(/(?<!\\)\|/).slice(1, -1)
    return h(
      'tr',
      cells.map((cell) => h(tag, renderInline(cell.trim(), follow))),
    )
  }
  return h('table', [
    h('thead', renderRow(head, 'th')),
    h(
      'tbody',
      rows.map((row) => renderRow(row, 'td')),
    ),
  ])
}

const listMarker = /^(?:-|\d+\.) /m

function renderList(block: string, follow: FollowLink): VNode {
  const items = block.split(listMarker).slice(1)
  // A list within an item is a block of its own.
  const unindent = (item: string) => item.replace(/^ {2,3}/gm, '').replace(/\n(?=- )/, '\n\n')
  return h(
    block[0] === '-' ? 'ul' : 'ol',
    items.map((item) => h('li', renderMarkdown(unindent(item), follow))),
  )
}

function renderBlock(block: string, follow: FollowLink): VNode {
  const [, hashes, heading] = /^(#{1,5}) (.*)/.exec(block) ?? []
  if (hashes)
    return h(`h${hashes.length}`, { 'data-anchor': headingAnchor(heading) }, renderInline(heading, follow))
  // The manual indents its equations, and fences its code.
  if (block.startsWith('    ')) return h('div', { class: 'equation' }, block.replace(/^ {4}/gm, ''))
  if (block.startsWith('|')) return renderTable(block.trim().split('\n'), follow)
  if (block.search(listMarker) === 0) return renderList(block, follow)
  return h('p', renderInline(block, follow))
}

export function renderMarkdown(text: string, follow: FollowLink): VNode[] {
  const parts = text
    .replaceAll('\r\n', '\n')
    .replace(/<!--[^]*?-->/g, '')
    .split(/^```.*$/m)
  return parts.flatMap((part, index) => {
    if (index % 2) return h('pre', part.trim())
    const blocks = part.split(/\n{2,}/).map((block) => block.replace(/^\n/, ''))
    return blocks.filter((block) => block.trim()).map((block) => renderBlock(block, follow))
  })
}
