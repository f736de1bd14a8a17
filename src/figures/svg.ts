import { node, type SvgNode } from '@/model/core/markup'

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
