// The signed distance to the boundary of any region that can say whether it holds a point. The boundary is
// located by bisection between cell centres, and taken as a small flat disc at each point found.
import type { Contains } from '@/model/geometry/containment'
import { cellCentre, sampleCells, type RegularGrid } from '@/solver/mesh/grid'

type Holds = (point: number[]) => boolean

/** Calls `visit` for each cell and the next along each axis. */
export function forEachEdge(
  { cells, count }: RegularGrid,
  periodic: boolean,
  visit: (cell: number, next: number, axis: number) => void,
): void {
  let stride = 1
  cells.forEach((length, axis) => {
    const block = stride * length
    for (let first = 0; first < count; first += block) {
      const last = first + block - stride
      for (let cell = first; cell < last; cell++) visit(cell, cell + stride, axis)
      if (periodic) for (let index = 0; index < stride; index++) visit(last + index, first + index, axis)
    }
    stride = block
  })
}

/** The coordinate in [low, high] at which a line along `axis` crosses the boundary, if its ends differ. */
function bisect(holds: Holds, through: number[], axis: number, low: number, high: number, rounds: number) {
  const point = [...through]
  const holdsAt = (position: number) => {
    point[axis] = position
    return holds(point)
  }
  const atLow = holdsAt(low)
  if (atLow === holdsAt(high)) return undefined
  for (let round = 0; round < rounds; round++) {
    const middle = (low + high) / 2
    if (holdsAt(middle) === atLow) low = middle
    else high = middle
  }
  return (low + high) / 2
}

/** The boundary's unit normal, from its slopes as a graph over the plane across some axis. */
function normalAt(holds: Holds, point: number[], firstAxis: number, offset: number): number[] {
  for (const axis of point.map((_, index) => (firstAxis + index) % point.length)) {
    const normal = point.map((_, other) => {
      if (other === axis) return 1
      const beside = point.with(other, point[other] + offset)
      const crossing = bisect(holds, beside, axis, point[axis] - 2 * offset, point[axis] + 2 * offset, 12)
      return crossing === undefined ? NaN : (point[axis] - crossing) / offset
    })
    const length = Math.hypot(...normal)
    if (length >= 1) return normal.map((value) => value / length)
  }
  return point.map((_, axis) => Number(axis === firstAxis))
}

/** For each cell, the nearest of some points, found by passing each cell's nearest on to its neighbours. */
class NearestPoints {
  readonly points: number[] = []
  readonly nearest: Int32Array
  readonly squared: Float32Array
  /** From the point last measured to its cell. */
  readonly offset = new Float64Array(3)
  private readonly cells: number[]
  private readonly spacing: number[]

  constructor(
    grid: RegularGrid,
    private readonly periodic: boolean,
  ) {
    this.nearest = new Int32Array(grid.count).fill(-1)
    this.squared = new Float32Array(grid.count).fill(Infinity)
    this.cells = [...grid.cells, 1]
    this.spacing = [...grid.spacing, 0]
  }

  private along(axis: number, index: number, point: number): number {
    const offset = (index + 0.5) * this.spacing[axis] - this.points[3 * point + axis]
    const period = this.cells[axis] * this.spacing[axis]
    this.offset[axis] = this.periodic && period > 0 ? offset - period * Math.round(offset / period) : offset
    return this.offset[axis] ** 2
  }

  measure(i: number, j: number, k: number, point: number): number {
    return this.along(0, i, point) + this.along(1, j, point) + this.along(2, k, point)
  }

  private indexOf(i: number, j: number, k: number): number {
    const nx = this.cells[0]
    const ny = this.cells[1]
    const nz = this.cells[2]
    if (i >= 0 && i < nx && j >= 0 && j < ny && k >= 0 && k < nz) return i + nx * (j + ny * k)
    return this.periodic ? ((i + nx) % nx) + nx * (((j + ny) % ny) + ny * ((k + nz) % nz)) : -1
  }

  private offer(cell: number, i: number, j: number, k: number, point: number): void {
    if (cell < 0 || point < 0 || point === this.nearest[cell]) return
    const squared = this.measure(i, j, k, point)
    if (squared >= this.squared[cell]) return
    this.squared[cell] = squared
    this.nearest[cell] = point
  }

  add([x, y, z = 0]: number[]): void {
    const point = this.points.push(x, y, z) / 3 - 1
    const [ci, cj, ck] = [x, y, z].map((value, axis) => Math.floor(value / (this.spacing[axis] || 1)))
    const depth = this.spacing[2] ? 2 : 0
    for (let k = ck - depth; k <= ck + depth; k++) {
      for (let j = cj - 2; j <= cj + 2; j++) {
        for (let i = ci - 2; i <= ci + 2; i++) this.offer(this.indexOf(i, j, k), i, j, k, point)
      }
    }
  }

  /** One pass over the cells, in the direction (di, dj, dk). */
  spread(di: number, dj: number, dk: number): void {
    const [nx, ny, nz] = this.cells
    const nearestOf = (cell: number) => (cell < 0 ? -1 : this.nearest[cell])
    for (let k = dk > 0 ? 0 : nz - 1; k >= 0 && k < nz; k += dk) {
      for (let j = dj > 0 ? 0 : ny - 1; j >= 0 && j < ny; j += dj) {
        for (let i = di > 0 ? 0 : nx - 1; i >= 0 && i < nx; i += di) {
          const cell = i + nx * (j + ny * k)
          this.offer(cell, i, j, k, nearestOf(this.indexOf(i - di, j, k)))
          this.offer(cell, i, j, k, nearestOf(this.indexOf(i, j - dj, k)))
          this.offer(cell, i, j, k, nearestOf(this.indexOf(i, j, k - dk)))
        }
      }
    }
  }
}

const directions = [
  [1, 1, 1],
  [-1, -1, 1],
  [1, -1, -1],
  [-1, 1, -1],
] as const

/** The distance at each cell centre, negative inside; or nothing, if no boundary passes between the centres. */
export function signedDistance(
  grid: RegularGrid,
  contains: Contains,
  periodic: boolean,
): Float32Array | undefined {
  const holds: Holds = (point) => contains(point[0], point[1], point[2] ?? 0)
  const inside = sampleCells(grid, (point) => Number(holds(point)))
  const cellSize = Math.max(...grid.spacing)
  const search = new NearestPoints(grid, periodic)
  const normals: number[][] = []
  forEachEdge(grid, periodic, (cell, next, axis) => {
    if (inside[cell] === inside[next]) return
    const point = cellCentre(grid, cell)
    const end = point[axis] + grid.spacing[axis]
    point[axis] = bisect(holds, point, axis, point[axis], end, 22) ?? end
    search.add(point)
    normals.push(normalAt(holds, point, axis, cellSize / 200))
  })
  if (normals.length === 0) return undefined
  for (const [di, dj, dk] of periodic ? [...directions, ...directions] : directions) search.spread(di, dj, dk)

  const [nx, ny] = grid.cells
  const { offset, nearest } = search
  const discRadius = (cellSize * Math.sqrt(grid.dimension)) / 2
  return new Float32Array(grid.count).map((_, cell) => {
    const row = Math.floor(cell / nx)
    const squared = search.measure(cell % nx, row % ny, Math.floor(row / ny), nearest[cell])
    const normal = normals[nearest[cell]]
    const height = offset[0] * normal[0] + offset[1] * normal[1] + offset[2] * (normal[2] ?? 0)
    const beyond = Math.max(0, Math.sqrt(Math.max(0, squared - height ** 2)) - discRadius)
    const distance = Math.max(1e-6 * cellSize, Math.sqrt(height ** 2 + beyond ** 2))
    return inside[cell] ? -distance : distance
  })
}
