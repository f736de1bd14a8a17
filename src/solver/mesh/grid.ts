import type { Bounds } from '@/model/api/figure'
import { containment } from '@/model/geometry/containment'
import type { Domain, DomainShape, Role } from '@/model/geometry/schema'
import { isPlaneShape, outlinesOf } from '@/model/geometry/shapes'

/** Equal cells that fill the box from the origin to `size`. Cell (i, j, k) has the index i + nx (j + ny k). */
export interface RegularGrid {
  dimension: number
  /** The number of cells along x, y and z. */
  cells: number[]
  /** The same in C order, as arrays and figures take it. */
  shape: number[]
  size: number[]
  spacing: number[]
  count: number
  cellVolume: number
  bounds: Bounds
}

export function regularGrid(size: readonly number[], cells: readonly number[]): RegularGrid {
  const spacing = size.map((length, axis) => length / cells[axis])
  return {
    dimension: size.length,
    cells: [...cells],
    shape: cells.toReversed(),
    size: [...size],
    spacing,
    count: cells.reduce((product, count) => product * count),
    cellVolume: spacing.reduce((product, length) => product * length),
    bounds: { min: size.map(() => 0), max: [...size] },
  }
}

/** A function's values at the cell centres. It is given (x, y, z), with z = 0 in 2D, in an array that is reused. */
export function sampleCells(grid: RegularGrid, valueAt: (point: number[]) => number): Float64Array {
  const [nx, ny, nz = 1] = grid.cells
  const [hx, hy, hz = 0] = grid.spacing
  const values = new Float64Array(grid.count)
  const point = [0.5, 0.5, 0.5]
  for (let k = 0, cell = 0; k < nz; k++) {
    point[2] = (k + 0.5) * hz
    for (let j = 0; j < ny; j++) {
      point[1] = (j + 0.5) * hy
      for (let i = 0; i < nx; i++) {
        point[0] = (i + 0.5) * hx
        values[cell++] = valueAt(point)
      }
    }
  }
  return values
}

export function cellCentre({ cells, spacing }: RegularGrid, cell: number): number[] {
  const indices = [
    cell % cells[0],
    Math.floor(cell / cells[0]) % cells[1],
    Math.floor(cell / (cells[0] * cells[1])),
  ]
  return spacing.map((length, axis) => (indices[axis] + 0.5) * length)
}

/** The first and last cell, along x and y, that a shape can hold. */
function reachOf(shape: DomainShape, { cells, spacing }: RegularGrid): number[][] {
  // The chords of a 96-gon fall short of its curve by less than a thousandth of its width.
  const points = isPlaneShape(shape) && shape.type !== 'pixels' ? outlinesOf(shape)[0] : undefined
  return [0, 1].map((axis) => {
    if (!points) return [0, cells[axis] - 1]
    const positions = points.map((point) => point[axis] / spacing[axis])
    const [low, high] = [Math.min(...positions), Math.max(...positions)]
    const margin = 1 + 0.01 * (high - low)
    return [Math.max(0, Math.floor(low - margin)), Math.min(cells[axis] - 1, Math.ceil(high + margin))]
  })
}

/** For each cell, the index of the last shape that holds its centre, or −1. */
export function cellOwners({ shapes }: Pick<Domain, 'shapes'>, grid: RegularGrid): Int32Array {
  const [nx, ny, nz = 1] = grid.cells
  const [hx, hy, hz = 0] = grid.spacing
  const owners = new Int32Array(grid.count).fill(-1)
  shapes.forEach((shape, index) => {
    const contains = containment(shape)
    const [[left, right], [bottom, top]] = reachOf(shape, grid)
    for (let k = 0; k < nz; k++) {
      for (let j = bottom; j <= top; j++) {
        for (let i = left; i <= right; i++) {
          if (contains((i + 0.5) * hx, (j + 0.5) * hy, (k + 0.5) * hz)) owners[i + nx * (j + ny * k)] = index
        }
      }
    }
  })
  return owners
}

export const roleCodes = { design: 0, solid: 1, void: 2 } as const satisfies Record<Role, number>

/** Each cell's entry of `roleCodes`. A cell in no shape takes the domain's background. */
export function cellRoles(domain: Pick<Domain, 'shapes' | 'background'>, grid: RegularGrid): Uint8Array {
  const outside = roleCodes[domain.background ?? 'design']
  const codes = domain.shapes.map(({ role }) => roleCodes[role])
  return new Uint8Array(cellOwners(domain, grid).map((owner) => (owner < 0 ? outside : codes[owner])))
}

/** The lines between the cells of the x–y plane, as the points of one stroke. */
export function gridLines({ cells, spacing, size }: RegularGrid): number[] {
  const points: number[] = []
  for (let i = 0; i <= cells[0]; i++) points.push(i * spacing[0], 0, i * spacing[0], size[1], NaN, NaN)
  for (let j = 0; j <= cells[1]; j++) points.push(0, j * spacing[1], size[0], j * spacing[1], NaN, NaN)
  return points
}

/** The cells that share a face with one. */
export function faceNeighbours({ cells }: RegularGrid, cell: number): number[] {
  const neighbours: number[] = []
  for (let axis = 0, stride = 1; axis < cells.length; stride *= cells[axis++]) {
    const index = Math.floor(cell / stride) % cells[axis]
    if (index > 0) neighbours.push(cell - stride)
    if (index < cells[axis] - 1) neighbours.push(cell + stride)
  }
  return neighbours
}
