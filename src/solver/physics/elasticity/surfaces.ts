// Where places on the drawing's exact surfaces land on the optimizer's grid.
import { axisIndices } from '@/model/geometry/grid-cells'
import type { Place } from '@/model/geometry/place'
import type { Domain } from '@/model/geometry/schema'
import { difference, magnitude } from '@/model/geometry/space'
import { partRegion, type PartRegion } from '@/solver/mesh/cut/part-region'
import { placePoints, type PlacePoint } from '@/solver/mesh/cut/place-points'
import { cellCentre, roleCodes, type RegularGrid } from '@/solver/mesh/grid'
import { combinations, flatIndex } from '@/solver/mesh/indices'

/** A point looks this many cells away for material. Beyond that, the grid has lost the feature that it lies on. */
const searchReach = 2

/** The cells whose indices differ from one's by no more than `reach`, for each axis. */
export function cellsWithin({ cells }: RegularGrid, cell: number, reach: number[]): number[] {
  const near = axisIndices(cell, cells).map((index, axis) => {
    const first = Math.max(0, index - reach[axis])
    return Array.from(
      { length: Math.min(cells[axis] - 1, index + reach[axis]) - first + 1 },
      (_, step) => first + step,
    )
  })
  return combinations(near).map((indices) => flatIndex(indices, cells))
}

/** The points of places on a drawing, each found once. */
export class DrawnSurfaces {
  private region?: PartRegion
  private readonly found = new Map<Place, PlacePoint[]>()
  private readonly candidates = new Map<number, { cell: number; centre: number[] }[]>()

  constructor(
    private readonly domain: Domain,
    private readonly grid: RegularGrid,
    private readonly roles: Uint8Array,
  ) {}

  /** Each point's cell is the nearest that is not drawn void. */
  pointsOn(at: Place, needsNormals = false): PlacePoint[] {
    const { domain, grid } = this
    if (!this.found.has(at)) {
      this.region ??= partRegion({ domain, kept: [] })
      const options = { needsNormals, isRough: grid.dimension === 3 }
      const points = placePoints({ domain, grid, region: this.region }, at, options)
      this.found.set(
        at,
        points.flatMap((point) => this.onMaterial(point)),
      )
    }
    return this.found.get(at)!
  }

  private onMaterial(point: PlacePoint): PlacePoint[] {
    const { grid, roles, candidates } = this
    if (roles[point.cell] !== roleCodes.void) return [point]
    if (!candidates.has(point.cell)) {
      const near = cellsWithin(
        grid,
        point.cell,
        grid.cells.map(() => searchReach),
      )
      const material = near.filter((cell) => roles[cell] !== roleCodes.void)
      candidates.set(
        point.cell,
        material.map((cell) => ({ cell, centre: cellCentre(grid, cell) })),
      )
    }
    const own = candidates.get(point.cell)!
    const distances = own.map(({ centre }) => magnitude(difference(centre, point.position)))
    return own.length ? [{ ...point, cell: own[distances.indexOf(Math.min(...distances))].cell }] : []
  }
}

/** A point's coordinates in its cell, from 0 to 1 if it lies inside. */
export function sharesInCell({ cells, spacing }: RegularGrid, { cell, position }: PlacePoint): number[] {
  return axisIndices(cell, cells).map((index, axis) => position[axis] / spacing[axis] - index)
}

/** The value of each corner's shape function at these coordinates. */
export function cornerShares(shares: number[]): number[] {
  return shares.reduce(
    (values, share) => [
      ...values.map((value) => value * (1 - share)),
      ...values.map((value) => value * share),
    ],
    [1],
  )
}
