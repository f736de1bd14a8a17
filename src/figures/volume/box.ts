import type { Bounds } from '@/model/api/figure'

/** The corners of a box, numbered by the bits z y x. */
export function boxCorners({ min, max }: Bounds): number[][] {
  return Array.from({ length: 8 }, (_, bits) =>
    [0, 1, 2].map((axis) => ((bits >> axis) & 1 ? max : min)[axis]),
  )
}

/** Its twelve edges, as pairs of those numbers. */
export const boxEdges = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((from) =>
  [1, 2, 4].filter((bit) => !(from & bit)).map((bit) => [from, from | bit]),
)
