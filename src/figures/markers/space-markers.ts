// Symbols for supports, loads and ports in 3D: as plain shapes in space, and as those are drawn on a page.
import type { Bounds, Marker } from '@/model/api/figure'
import { node, type SvgNode } from '@/model/core/markup'
import { spansOf } from '@/model/geometry/bounds'
import { centroidOf } from '@/model/geometry/convex'
import {
  cylinderAxes,
  difference,
  dot,
  magnitude,
  normalized,
  scaled,
  shifted,
  type Vector,
} from '@/model/geometry/space'
import { arrowHead, dotPath } from '../field/strokes'
import type { SceneOptions } from '../scene'
import { pathThrough } from '../svg'
import { boxCorners, boxEdges } from '../volume/box'
import { markerColour, markerText, tag } from './marker-glyphs'

export interface SpaceSymbol {
  lines: number[][][]
  /** Arrowheads, and the points of a clamp. */
  cones: { base: number[]; tip: number[] }[]
  /** Rollers. */
  balls: { at: number[]; radius: number }[]
  labelAt: number[]
}

/** The size of a support's cone, as a share of the diagonal. The other sizes are multiples of it. */
const glyphShare = 0.028

function arcAbout(center: Vector, axis: Vector, radius: number, turns = 1): number[][] {
  const [across, up] = cylinderAxes({ axis: [...axis] })
  return Array.from({ length: 49 }, (_, step) => {
    const angle = (turns * Math.PI * step) / 24
    return shifted(shifted(center, across, radius * Math.cos(angle)), up, radius * Math.sin(angle))
  })
}

/** The lines round its surface, or else the edges of its ranges, or for a port the circle within them. */
function outlineOf({ surface, ranges, type }: Marker, corners: number[][]): number[][][] {
  if (surface) return surface.lines
  const spans = ranges.map(([from, to]) => to - from)
  if ((type === 'inlet' || type === 'outlet') && spans.filter(Boolean).length === 2)
    return [
      arcAbout(
        centroidOf(corners),
        spans.map((span) => Number(!span)),
        Math.max(...spans) / 2,
      ),
    ]
  const edges = boxEdges.map((edge) => edge.map((corner) => corners[corner]))
  return edges.filter(([from, to]) => magnitude(difference(from, to)) > 0)
}

/** The point that a single symbol stands on, and the way out of the part there. For a bore, that is its mouth. */
function footOf({ surface }: Marker, middle: number[], { min, max }: Bounds) {
  if (!surface?.bore?.axis) {
    const out = middle.map((value, axis) => (value <= min[axis] ? -1 : Number(value >= max[axis])))
    const normal = surface?.samples?.[0].normal ?? (out.some(Boolean) ? normalized(out) : [0, 1, 0])
    const isOnCentroid = surface?.samples?.every((sample) => dot(sample.normal, normal) > 0.99)
    return { at: (isOnCentroid ? surface?.centroid : surface?.samples?.[0].at) ?? middle, normal }
  }
  const { center, axis } = surface.bore
  // Of its two mouths, the one that faces the first view.
  const normal = scaled(axis, dot(axis, [1, 1, 1]) < 0 ? -1 : 1)
  const height = Math.max(0, ...surface.lines.flat().map((point) => dot(difference(point, center), normal)))
  return { at: shifted(center, normal, height), normal }
}

export function spaceSymbol(marker: Marker, bounds: Bounds): SpaceSymbol {
  const { type, symbol, surface, ranges, vector = [] } = marker
  const unit = glyphShare * magnitude(spansOf(bounds))
  const corners = boxCorners({ min: ranges.map(([from]) => from), max: ranges.map(([, to]) => to) })
  const foot = footOf(marker, centroidOf(corners), bounds)
  const samples = surface?.samples ?? [foot]
  const fitting = (length: number) => Math.min(length, 0.6 * (surface?.bore?.radius ?? Infinity))
  const drawn: SpaceSymbol = {
    lines: [...outlineOf(marker, corners)],
    cones: [],
    balls: [],
    labelAt: shifted(foot.at, foot.normal, 2.4 * unit),
  }
  function arrow(tail: number[], tip: number[], head: number): void {
    const base = shifted(tip, normalized(difference(tail, tip)), head)
    drawn.lines.push([tail, base])
    drawn.cones.push({ base, tip })
  }
  if (type === 'support') {
    const size = fitting(unit)
    for (const { at, normal } of samples) {
      if (symbol !== 'normal' && vector.every(Boolean))
        drawn.cones.push({ base: shifted(at, normal, size), tip: at })
      else drawn.balls.push({ at: shifted(at, normal, 0.3 * size), radius: 0.3 * size })
    }
    if (surface?.bore) drawn.lines.push([surface.bore.center, drawn.labelAt])
  } else if (symbol === 'pressure') {
    const length = fitting(1.8 * unit)
    for (const { at, normal } of samples) {
      const ends = [shifted(at, normal, length), at]
      if (marker.magnitude!.value < 0) ends.reverse()
      arrow(ends[0], ends[1], 0.4 * length)
    }
  } else if (!vector.some(Boolean)) {
    drawn.balls.push({ at: foot.at, radius: 0.3 * unit })
  } else if (symbol === 'moment') {
    const arc = arcAbout(shifted(foot.at, foot.normal, 0.5 * unit), vector, 2 * unit, 0.8)
    drawn.lines.push(arc.slice(0, -5))
    drawn.cones.push({ base: arc.at(-6)!, tip: arc.at(-1)! })
  } else {
    const direction = normalized([vector[0], vector[1], vector[2] ?? 0])
    const outward = dot(direction, foot.normal)
    const start = shifted(foot.at, foot.normal, Math.abs(outward) < 0.3 ? 0.5 * unit : 0)
    const far = shifted(start, direction, (outward <= -0.3 ? -5 : 5) * unit)
    if (outward <= -0.3) arrow(far, start, 1.3 * unit)
    else arrow(start, far, 1.3 * unit)
    drawn.labelAt = shifted(far, normalized(difference(far, start)), unit)
    for (const { at, normal } of symbol === 'bearing' ? samples : []) {
      const length = -dot(normal, direction) * fitting(2 * unit)
      if (length > 0.1 * unit) arrow(shifted(at, normal, length), at, length / 2)
    }
  }
  return drawn
}

/** In 3D a support's symbols are small or hidden, so it also says what it holds. */
export function spaceLabel(marker: Marker): string | undefined {
  const { type, symbol, surface, label, vector = [] } = marker
  if (type !== 'support' || label) return label
  if (symbol === 'normal') return surface?.bore ? 'Pin' : 'Slide'
  return vector.every(Boolean)
    ? 'Fixed'
    : `Fixed in ${[...'xyz'].filter((_, axis) => vector[axis]).join(', ')}`
}

export function drawSpaceMarkers(
  markers: Marker[],
  bounds: Bounds,
  toScreen: (point: number[]) => number[],
  { theme, units, bare, width }: SceneOptions,
): SvgNode[] {
  const pixels = (from: number[], to: number[]) => magnitude(difference(toScreen(from), toScreen(to)))
  // The view is orthographic, so the squares of the three axes' lengths on the page sum to twice that of its scale.
  const scale =
    Math.hypot(
      ...[1, 2, 4].map((corner) => pixels([0, 0, 0], boxCorners({ min: [0, 0, 0], max: [1, 1, 1] })[corner])),
    ) / Math.SQRT2
  return markers.map((marker) => {
    const { lines, cones, balls, labelAt } = spaceSymbol(marker, bounds)
    const colour = markerColour(marker, theme)
    const text = bare ? '' : markerText({ ...marker, label: spaceLabel(marker) }, units)
    const solids = [
      ...cones.map(({ base, tip }) =>
        arrowHead(toScreen(base), toScreen(tip), scale * magnitude(difference(base, tip))),
      ),
      ...balls.map(({ at, radius }) => dotPath(toScreen(at), scale * radius)),
    ]
    const [x, y] = toScreen(labelAt)
    const d = lines.map((line) => pathThrough(line.map(toScreen))).join('')
    return node('g', {}, [
      node('path', { d, stroke: colour, fill: 'none', 'stroke-width': 1.6, 'stroke-linejoin': 'round' }),
      node('path', { d: solids.join(''), fill: colour, 'fill-opacity': 0.85 }),
      ...(text ? [tag(text, Math.max(30, Math.min(width - 30, x)), y + 4, colour, theme)] : []),
    ])
  })
}
