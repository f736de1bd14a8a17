// The pieces of markers' symbols on a page, in pixels.
import type { Marker } from '@/model/api/figure'
import { formatNumber } from '@/model/core/format'
import { node, type SvgNode } from '@/model/core/markup'
import { unitOf, type UnitSystem } from '@/model/core/units'
import type { Point } from '@/model/geometry/schema'
import { arrowHead, dotPath } from '../field/strokes'
import { label, pathThrough, pixel } from '../svg'
import { textWidth } from '../text'
import type { Theme } from '../theme'

export const arrowLength = 32

/** What a marker draws, and the point and direction from which its label stands off. */
export interface Glyphs {
  /** Outlines that are filled. */
  d: string
  /** Lines that are not. */
  open?: string
  end: number[]
  away: number[]
}

export function markerColour({ type }: Pick<Marker, 'type'>, theme: Theme): string {
  if (type === 'support') return theme.support
  return type === 'force' || type === 'outlet' ? theme.force : theme.accent
}

/** Its label and its magnitude, such as "Input 50 N". */
export function markerText({ label, magnitude }: Marker, units: UnitSystem): string {
  const amount =
    magnitude && `${formatNumber(magnitude.value, 4).replace(/^-/, '−')} ${unitOf(magnitude.unit, units)}`
  return [label, amount?.trim()].filter(Boolean).join(': ')
}

/** Markers whose labels hold their magnitudes too, for a view that knows no units. */
export function withMagnitudes(markers: Marker[] | undefined, units: UnitSystem): Marker[] {
  return (markers ?? []).map((marker) => ({ ...marker, label: markerText(marker, units) || undefined }))
}

export const along = (point: readonly number[], direction: readonly number[], distance: number): Point => [
  point[0] + distance * direction[0],
  point[1] + distance * direction[1],
]

/** A pin is a triangle on hatched ground; a roller is a triangle on wheels. */
export function supportSymbol(
  at: readonly number[],
  away: readonly number[],
  isPinned: boolean,
  scale = 1,
): string {
  const place = (depth: number, side: number) =>
    along(along(at, away, scale * depth), [-away[1], away[0]], scale * side)
  const triangle = pathThrough([at, place(10, -6), place(10, 6)], true)
  if (!isPinned) {
    const ground = pathThrough([place(15.5, -8), place(15.5, 8)])
    return triangle + dotPath(place(12.7, -3.5), 2 * scale) + dotPath(place(12.7, 3.5), 2 * scale) + ground
  }
  const hatches = [-6, -2, 2, 6].map((side) => pathThrough([place(10, side + 2), place(15, side - 2)]))
  return triangle + pathThrough([place(10, -9), place(10, 9)]) + hatches.join('')
}

export function arrowPath(tail: readonly number[], tip: readonly number[], head = 8): string {
  return pathThrough([tail, tip]) + arrowHead(tail, tip, head)
}

/** Three quarters of a circle, with an arrowhead. A positive `turn` is anticlockwise. */
export function momentGlyphs(centre: readonly number[], radius: number, turn: number): Glyphs {
  const arc = Array.from({ length: 25 }, (_, step) => {
    const angle = -Math.PI / 2 + Math.sign(turn) * Math.PI * (0.25 + step / 16)
    return along(centre, [Math.cos(angle), -Math.sin(angle)], radius)
  })
  const d = arrowHead(arc.at(-4)!, arc.at(-1)!, 7)
  return { d, open: pathThrough(arc.slice(0, -1)), end: along(centre, [0, -1], radius + 2), away: [0, -1] }
}

/** Text on a slip of paper, so that it can be read over the part too. `y` is its baseline. */
export function tag(text: string, x: number, y: number, colour: string, { paper }: Theme): SvgNode {
  const width = 0.92 * textWidth(text) + 8
  const slip = { x: pixel(x - width / 2), y: pixel(y - 11), width: pixel(width), height: 15, rx: 3 }
  return node('g', {}, [
    node('rect', { ...slip, fill: paper, 'fill-opacity': 0.88 }),
    label(text, x, y, { fill: colour, 'text-anchor': 'middle', 'font-size': 11 }),
  ])
}
