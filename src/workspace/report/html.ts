import { node, serialize, type SvgNode } from '@/model/core/markup'
import type { Block, Report } from './contents'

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

function blockHtml(block: Block): string {
  switch (block.type) {
    case 'section':
    case 'heading':
      return serialize(node(block.type === 'section' ? 'h2' : 'h3', {}, block.text))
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
  return [
    '<!doctype html>',
    '<html lang="en"><head><meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">`,
    serialize(node('title', {}, title)),
    `<style>${style}</style></head><body>`,
    serialize(node('h1', {}, title)),
    serialize(node('p', { class: 'aside' }, subtitle)),
    ...blocks.map(blockHtml),
    '</body></html>\n',
  ].join('\n')
}
