/** An SVG element as data. The window turns it into DOM nodes and exports into text, so that text stays text. */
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

/** A pixel coordinate, no longer than it needs to be. */
export const pixel = (value: number): number => Math.round(100 * value) / 100

export function pathThrough(points: readonly (readonly number[])[], closed = false): string {
  const steps = points.map(([x, y], index) => `${index ? 'L' : 'M'}${pixel(x)} ${pixel(y)}`)
  return steps.join('') + (closed ? 'Z' : '')
}

export function label(text: string, x: number, y: number, attributes: SvgNode['attributes']): SvgNode {
  return node('text', { x: pixel(x), y: pixel(y), 'font-size': 12, ...attributes }, text)
}

/** Near enough for laying out legends. */
export const textWidth = (text: string): number => 6.6 * text.length
