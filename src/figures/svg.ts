import { node, type SvgNode } from '@/model/core/markup'
import type { Box } from './projection'
import { lineHeight, widestText } from './text'
import type { Theme } from './theme'

/** A pixel coordinate, no longer than it needs to be. */
export const pixel = (value: number): number => Math.round(100 * value) / 100

export function pathThrough(points: readonly (readonly number[])[], closed = false): string {
  const steps = points.map(([x, y], index) => `${index ? 'L' : 'M'}${pixel(x)} ${pixel(y)}`)
  return steps.join('') + (closed ? 'Z' : '')
}

export function label(text: string, x: number, y: number, attributes: SvgNode['attributes']): SvgNode {
  return node('text', { x: pixel(x), y: pixel(y), 'font-size': 12, ...attributes }, text)
}

/** A title that reads upward, with its lines from `left` on. It is centred on `middle` as far as the figure allows. */
export function uprightTitle(
  lines: string[],
  left: number,
  middle: number,
  { height, theme }: { height: number; theme: Theme },
): SvgNode[] {
  const reach = widestText(lines) / 2 + 2
  const y = pixel(Math.max(reach, Math.min(height - reach, middle)))
  return lines.map((line, index) => {
    const transform = `translate(${pixel(left + lineHeight * (index + 1) - 3)} ${y}) rotate(-90)`
    return label(line, 0, 0, { 'text-anchor': 'middle', fill: theme.ink, transform })
  })
}

export function clippedTo(box: Box, nodes: SvgNode[]): SvgNode[] {
  // Figures share a page, and those whose clip has the same name also have the same clip.
  const [x, y, width, height] = [box.left, box.top, box.width, box.height].map(pixel)
  const clip = `clip-${[x, y, width, height].join('-')}`.replaceAll('.', '_')
  return [
    node('clipPath', { id: clip }, [node('rect', { x, y, width, height })]),
    node('g', { 'clip-path': `url(#${clip})` }, nodes),
  ]
}
