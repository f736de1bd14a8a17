import type { Bounds, Grid, Samples } from '@/model/api/figure'
import type { FigureView } from '@/model/api/figure-view'

/** One frame of a 3D figure. */
export interface Block {
  grid: Grid
  bounds: Bounds
  paint?: Samples
}

/** What a section plane leaves of a block. The plane moves to the nearest face between cells. */
export function cutBlock({ grid, bounds, paint }: Block, section: NonNullable<FigureView['section']>): Block {
  const { axis, share, isFlipped } = section
  const counts = grid.shape.toReversed()
  const extra = grid.at === 'nodes' ? 1 : 0
  const cells = counts[axis] - extra
  const kept = Math.max(1, Math.round(cells * (isFlipped ? 1 - share : share)))
  const first = isFlipped ? cells - kept : 0
  const stride = counts.slice(0, axis).reduce((product, count) => product * count, 1)
  const keep = (values: Samples) =>
    values.filter((_, index) => {
      const along = Math.floor(index / stride) % counts[axis]
      return along >= first && along < first + kept + extra
    })
  const position = (cell: number) => bounds.min[axis] + (cell / cells) * (bounds.max[axis] - bounds.min[axis])
  return {
    grid: { ...grid, shape: counts.with(axis, kept + extra).reverse(), values: keep(grid.values) },
    bounds: {
      min: bounds.min.with(axis, position(first)),
      max: bounds.max.with(axis, position(first + kept)),
    },
    paint: paint && keep(paint),
  }
}
