// Symbols for supports, loads and ports in 3D.
import type { Bounds, Marker } from '../figures/figure'
import { boxCorners, boxEdges } from './box'
import { arrowPath, markerColour } from './markers'
import { spansOf } from './projection'
import type { SceneOptions } from './scene'
import { dotPath } from './strokes'
import { node, pathThrough, type SvgNode } from './svg'
import type { Theme } from './theme'

export function markerBounds({ ranges }: Marker): Bounds {
  return { min: ranges.map(([from]) => from), max: ranges.map(([, to]) => to) }
}

/** A marker's outline as segments: the edges of its place, or for a port the circle within them. */
export function markerLines(marker: Marker): number[][][] {
  const bounds = markerBounds(marker)
  const spans = spansOf(bounds)
  const along = [0, 1, 2].filter((axis) => spans[axis] > 0)
  if ((marker.type !== 'inlet' && marker.type !== 'outlet') || along.length !== 2) {
    return boxEdges.map((edge) => edge.map((corner) => boxCorners(bounds)[corner]))
  }
  const pointAt = (step: number) =>
    bounds.min.map(
      (low, axis) =>
        low +
        (spans[axis] * (1 + Math.cos((Math.PI * step) / 24 + (axis === along[0] ? 0 : Math.PI / 2)))) / 2,
    )
  return Array.from({ length: 48 }, (_, step) => [pointAt(step), pointAt(step + 1)])
}

function drawMarker(marker: Marker, toScreen: (point: number[]) => number[], theme: Theme): SvgNode {
  const corners = boxCorners(markerBounds(marker)).map(toScreen)
  const centre = [0, 1].map((axis) => (corners[0][axis] + corners[7][axis]) / 2)
  const origin = toScreen([0, 0, 0])
  const [x, y] =
    marker.type === 'support' || !marker.vector
      ? [0, 0]
      : [toScreen(marker.vector)[0] - origin[0], origin[1] - toScreen(marker.vector)[1]]
  const reach = 38 / Math.hypot(x, y)
  const symbol =
    x || y ? arrowPath(centre, [centre[0] + reach * x, centre[1] - reach * y]) : dotPath(centre, 3)
  const colour = markerColour(marker, theme)
  return node('path', {
    d:
      markerLines(marker)
        .map((line) => pathThrough(line.map(toScreen)))
        .join('') + symbol,
    stroke: colour,
    fill: colour,
    'stroke-width': 2,
  })
}

export function drawSpaceMarkers(
  markers: Marker[],
  _bounds: Bounds,
  toScreen: (point: number[]) => number[],
  { theme }: SceneOptions,
): SvgNode[] {
  return markers.map((marker) => drawMarker(marker, toScreen, theme))
}
