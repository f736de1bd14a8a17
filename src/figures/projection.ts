import type { Bounds } from '@/model/api/figure'
import type { Point } from '@/model/geometry/schema'

/** A rectangle of pixels, with y pointing down. */
export interface Box {
  left: number
  top: number
  width: number
  height: number
}

/** Shows `view`, with y pointing up, in `box`. */
export class Projection {
  readonly scaleX: number
  readonly scaleY: number

  constructor(
    readonly box: Box,
    readonly view: Bounds,
  ) {
    this.scaleX = box.width / (view.max[0] - view.min[0])
    this.scaleY = box.height / (view.max[1] - view.min[1])
  }

  toScreen([x, y]: readonly number[]): Point {
    const { box, view } = this
    return [box.left + (x - view.min[0]) * this.scaleX, box.top + (view.max[1] - y) * this.scaleY]
  }

  toWorld([x, y]: readonly number[]): Point {
    const { box, view } = this
    return [view.min[0] + (x - box.left) / this.scaleX, view.max[1] - (y - box.top) / this.scaleY]
  }

  /** What another box shows at the same scale. */
  viewOf({ left, top, width, height }: Box): Bounds {
    return { min: this.toWorld([left, top + height]), max: this.toWorld([left + width, top]) }
  }
}

interface Fitting {
  /** Pixels kept free round the bounds. */
  margin: number
  /** Let the axes differ in scale. */
  stretch?: boolean
  /** Use the whole area, and show more than the bounds where their shapes differ. */
  fill?: boolean
}

export function fitBounds(area: Box, { min, max }: Bounds, { margin, stretch, fill }: Fitting): Projection {
  const spans = [0, 1].map((axis) => max[axis] - min[axis] || 1)
  const room = [area.width, area.height].map((length) => Math.max(10, length - 2 * margin))
  const largest = room.map((length, axis) => length / spans[axis])
  const scales = stretch ? largest : largest.map(() => Math.min(...largest))
  const tight = spans.map((span, axis) => span * scales[axis] + 2 * margin)
  const [width, height] = fill ? [area.width, area.height] : tight
  const left = area.left + (area.width - width) / 2
  const top = area.top + (area.height - height) / 2
  const edge = (side: number) =>
    [width, height].map((length, axis) => (min[axis] + max[axis] + (side * length) / scales[axis]) / 2)
  return new Projection({ left, top, width, height }, { min: edge(-1), max: edge(1) })
}
