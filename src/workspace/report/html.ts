import { node, serialize, type SvgNode } from '@/model/core/markup'
import type { Block, Report } from './contents'
import { equationMarkup } from './equations'

const style = `
body { font: 15px/1.5 system-ui, 'Segoe UI', 'DejaVu Sans Condensed', sans-serif; color: #1c2733; background: #fff;
  max-width: 720px; margin: 40px auto; padding: 0 20px; overflow-wrap: anywhere }
h1 { font-size: 28px; line-height: 1.2; margin: 0 0 4px }
h2 { font-size: 20px; margin: 36px 0 4px; padding-bottom: 4px; border-bottom: 2px solid #0f6fc6 }
h3 { font-size: 16px; margin: 26px 0 6px }
p { margin: 8px 0; white-space: pre-line }
.aside, figcaption, caption { color: #55636f; font-size: 13px; text-align: left }
.warning { background: #fdf1e7; border-left: 3px solid #d1430a; padding: 8px 12px }
dl { display: flex; flex-wrap: wrap; gap: 8px; margin: 16px 0 }
dl div { background: #f1f5f9; border-radius: 6px; padding: 8px 14px; flex: 1 1 130px }
dt { color: #55636f; font-size: 12px }
dd { margin: 0; font-size: 17px; font-weight: 600 }
figure { margin: 22px 0; break-inside: avoid }
figure svg { display: block; max-width: 100%; height: auto; margin: 0 auto 4px }
table { border-collapse: collapse; width: 100%; margin: 12px 0; font-size: 13px }
th, td { padding: 3px 8px; text-align: left; border-bottom: 1px solid #e6eaee }
th { border-color: #9aa6b2 }
.number { text-align: right; font-variant-numeric: tabular-nums }
[data-marker] { margin: 2px 0 2px 26px }
[data-marker]::before { content: attr(data-marker); display: inline-block; width: 22px; margin-left: -22px }
math { font-size: 17px; margin: 10px 0 }
a { color: #0f6fc6 }
pre { font-size: 12px; background: #f1f5f9; padding: 10px; white-space: pre-wrap }
`

function tableNode({ header, rows, numeric, caption }: Extract<Block, { type: 'table' }>): SvgNode {
  const row = (tag: string, cells: string[]) =>
    node(
      'tr',
      {},
      cells.map((text, column) => node(tag, { class: numeric[column] ? 'number' : undefined }, text)),
    )
  const heading = caption ? [node('caption', {}, caption)] : []
  return node('table', {}, [...heading, row('th', header), ...rows.map((cells) => row('td', cells))])
}

const spanTags = { strong: 'strong', emphasis: 'em', code: 'code' }

/** `sections` counts those so far, for the links of the contents. */
function blockHtml(block: Block, sections: { count: number }): string {
  switch (block.type) {
    case 'section':
      return serialize(node('h2', { id: `section-${++sections.count}` }, block.text))
    case 'heading':
      return serialize(node('h3', {}, block.text))
    case 'contents': {
      const links = block.titles.map((title, index) => node('a', { href: `#section-${index + 1}` }, title))
      return serialize(
        node(
          'ol',
          {},
          links.map((link) => node('li', {}, [link])),
        ),
      )
    }
    case 'notes': {
      const spans = block.spans.map(({ text, style }) => node(style ? spanTags[style] : 'span', {}, text))
      return serialize(node('p', { 'data-marker': block.marker }, spans))
    }
    case 'equation':
      return equationMarkup(block.tex)
    case 'numbers': {
      const entries = block.entries.map(({ label, text }) =>
        node('div', {}, [node('dt', {}, label), node('dd', {}, text)]),
      )
      return serialize(node('dl', {}, entries))
    }
    case 'table':
      return serialize(tableNode(block))
    case 'figure':
      return `<figure>${block.svg}${serialize(node('figcaption', {}, block.caption))}</figure>`
    case 'project': {
      const summary = node('summary', {}, 'A project file that repeats this run')
      return serialize(node('details', {}, [summary, node('pre', {}, block.text)]))
    }
    default:
      return serialize(node('p', { class: block.type }, block.text))
  }
}

/** One file with no script, which loads nothing. */
export function reportHtml({ title, subtitle, blocks }: Report): string {
  const sections = { count: 0 }
  return [
    '<!doctype html>',
    '<html lang="en"><head><meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">`,
    serialize(node('title', {}, title)),
    `<style>${style}</style></head><body>`,
    serialize(node('h1', {}, title)),
    serialize(node('p', { class: 'aside' }, subtitle)),
    ...blocks.map((block) => blockHtml(block, sections)),
    '</body></html>\n',
  ].join('\n')
}
