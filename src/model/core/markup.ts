/** An element of SVG or other XML, as data. The window turns it into DOM nodes and exports into text, so that text stays text. */
export interface SvgNode {
  tag: string
  attributes: Record<string, string | number | undefined>
  children?: SvgNode[] | string
}

export function node(
  tag: string,
  attributes: SvgNode['attributes'],
  children?: SvgNode['children'],
): SvgNode {
  return { tag, attributes, children }
}

const entities: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
}

/** XML cannot hold most control characters at all. */
export function withoutControls(text: string): string {
  return text.replace(/(?![\n\t])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '')
}

export function escapeMarkup(text: string): string {
  return withoutControls(text).replace(/[&<>"']/g, (character) => entities[character])
}

export function serialize({ tag, attributes, children = [] }: SvgNode): string {
  const written = Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => ` ${name}="${escapeMarkup(String(value))}"`)
  const inside = typeof children === 'string' ? escapeMarkup(children) : children.map(serialize).join('')
  return `<${tag}${written.join('')}>${inside}</${tag}>`
}
