// Directions from which a 3D figure is seen, with y pointing up.
import type { Bounds } from '@/model/api/figure'
import type { Camera } from '@/model/api/figure-view'
import { node, type SvgNode } from '@/model/core/markup'
import { spansOf } from '@/model/geometry/bounds'
import { label, pathThrough } from '../svg'
import type { Theme } from '../theme'

export type Orientation = Pick<Camera, 'toward' | 'up'>

const [turn, tilt] = [0.55, 0.42]

export const standardViews = {
  Oblique: {
    toward: [Math.cos(tilt) * Math.sin(turn), Math.sin(tilt), Math.cos(tilt) * Math.cos(turn)],
    up: [-Math.sin(tilt) * Math.sin(turn), Math.cos(tilt), -Math.sin(tilt) * Math.cos(turn)],
  },
  Front: { toward: [0, 0, 1], up: [0, 1, 0] },
  Back: { toward: [0, 0, -1], up: [0, 1, 0] },
  Left: { toward: [-1, 0, 0], up: [0, 1, 0] },
  Right: { toward: [1, 0, 0], up: [0, 1, 0] },
  Top: { toward: [0, 1, 0], up: [0, 0, -1] },
  Bottom: { toward: [0, -1, 0], up: [0, 0, 1] },
} satisfies Record<string, Orientation>

export const dot = (a: ArrayLike<number>, b: ArrayLike<number>) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2]

/** The unit vectors to the right, upward and toward the viewer. */
export function viewAxes({ toward, up }: Orientation): number[][] {
  const right = [0, 1, 2].map(
    (i) => up[(i + 1) % 3] * toward[(i + 2) % 3] - up[(i + 2) % 3] * toward[(i + 1) % 3],
  )
  return [right, up, toward]
}

/** The share of a box's size that stays free round it, for the symbols of loads and supports. */
const freeShare = 0.26

/** The camera that shows a whole box. */
export function cameraOn(bounds: Bounds, orientation: Orientation): Camera {
  const spans = spansOf(bounds)
  const margin = freeShare * Math.hypot(...spans)
  const size = viewAxes(orientation)
    .slice(0, 2)
    .map((axis) => margin + dot(axis.map(Math.abs), spans))
  return { ...orientation, target: spans.map((span, axis) => bounds.min[axis] + span / 2), size }
}

const [armLength, letterReach] = [22, 31]
/** From the triad's origin to the edge of the picture. */
export const triadMargin = 42

/** Which way x, y and z point. An axis that points at the viewer or away has no letter. */
export function drawTriad(orientation: Orientation, [x, y]: number[], theme: Theme): SvgNode[] {
  const [right, up] = viewAxes(orientation)
  return [...'xyz'].flatMap((letter, axis) => {
    const length = Math.hypot(right[axis], up[axis])
    if (length < 0.15) return []
    const along = (reach: number) => [x + reach * right[axis], y - reach * up[axis]]
    const [letterX, letterY] = along(armLength + (letterReach - armLength) / length)
    const colour = theme.series[axis]
    return [
      node('path', { d: pathThrough([[x, y], along(armLength)]), stroke: colour, 'stroke-width': 1.8 }),
      label(letter, letterX, letterY + 4, { fill: colour, 'text-anchor': 'middle' }),
    ]
  })
}
