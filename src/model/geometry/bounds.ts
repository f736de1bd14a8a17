import type { Bounds } from '../api/figure'

export function boundsOf(points: readonly (readonly number[])[]): Bounds {
  const bounds = { min: [Infinity, Infinity], max: [-Infinity, -Infinity] }
  for (const point of points) {
    for (const axis of [0, 1]) {
      bounds.min[axis] = Math.min(bounds.min[axis], point[axis])
      bounds.max[axis] = Math.max(bounds.max[axis], point[axis])
    }
  }
  return bounds
}

export const spansOf = ({ min, max }: Bounds): number[] => min.map((low, axis) => max[axis] - low)
