import type { RegularGrid } from '@/solver/mesh/grid'

/**
 * The layout of a staggered (MAC) grid, with one layer of ghost cells all round. A *field* has a value for each
 * place, and zero in the ghosts. A velocity component at a place lies on the low face of that cell. A *flow* is
 * the components and then the pressure, end to end.
 */
export class Staggered {
  readonly dimension: number
  /** The distance between neighbouring places along each axis. */
  readonly strides: number[]
  /** The number of places: even, for SIMD. */
  readonly length: number
  /** The place of each cell, in the grid's order. */
  readonly places: Int32Array
  /** 1 at the places of cells. */
  readonly inside: Uint8Array

  constructor(readonly grid: RegularGrid) {
    const [nx, ny, nz] = grid.cells
    const row = nx + 2 + (nx % 2)
    const layer = row * (ny + 2)
    this.dimension = grid.dimension
    this.strides = [1, row, layer].slice(0, grid.dimension)
    this.length = nz ? layer * (nz + 2) : layer
    const origin = this.strides.reduce((sum, stride) => sum + stride)
    this.places = new Int32Array(grid.count).map(
      (_, cell) =>
        origin + (cell % nx) + row * (Math.floor(cell / nx) % ny) + layer * Math.floor(cell / (nx * ny)),
    )
    this.inside = new Uint8Array(this.length)
    for (const place of this.places) this.inside[place] = 1
  }

  /** A component of a flow, or with the index `dimension` its pressure. */
  component<Memory extends ArrayBufferLike>(flow: Float64Array<Memory>, index: number): Float64Array<Memory> {
    return flow.subarray(index * this.length, (index + 1) * this.length)
  }

  toField(cellValues: ArrayLike<number>): Float64Array {
    const field = new Float64Array(this.length)
    this.places.forEach((place, cell) => (field[place] = cellValues[cell]))
    return field
  }

  toCells(field: Float64Array): Float64Array {
    return new Float64Array(this.places.length).map((_, cell) => field[this.places[cell]])
  }

  /** The first arguments of a stencil kernel: the places to visit, the strides, and `factor`/h² on each axis. */
  stencil(factor: number) {
    const [, row, layer = 0] = this.strides
    const [kx, ky, kz = 0] = this.grid.spacing.map((spacing) => factor / spacing ** 2)
    const margin = layer || row
    return [margin, this.length - margin, row, layer, kx, ky, kz] as const
  }
}
