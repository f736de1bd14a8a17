import type { RegularGrid } from '@/solver/mesh/grid'

const ghosts = 4

/** The layout of the sweeps' arrays: four ghost layers all round, and rows of whole SIMD vectors. */
export class Padding {
  readonly cells: number[]
  /** The strides along y and z. `layer` is 0 in 2D. */
  readonly row: number
  readonly layer: number
  readonly length: number
  /** The index of the first true cell. */
  readonly origin: number

  constructor(
    grid: RegularGrid,
    readonly periodic: boolean,
  ) {
    const [nx, ny, nz = 1] = grid.cells
    this.cells = [nx, ny, nz]
    this.row = 4 * Math.ceil(nx / 4) + 2 * ghosts
    const plane = this.row * (ny + 2 * ghosts)
    this.layer = grid.dimension === 3 ? plane : 0
    this.length = plane + this.layer * (nz - 1 + 2 * ghosts)
    this.origin = ghosts * (1 + this.row + this.layer)
  }

  /** Calls `visit` with the index of each row's first cell, here and in a plain array. */
  private forEachRow(visit: (padded: number, plain: number) => void): void {
    const [nx, ny, nz] = this.cells
    for (let k = 0; k < nz; k++) {
      for (let j = 0; j < ny; j++) visit(this.origin + j * this.row + k * this.layer, nx * (j + ny * k))
    }
  }

  write(plain: Float32Array | Float64Array, padded: Float32Array): void {
    this.forEachRow((to, from) => padded.set(plain.subarray(from, from + this.cells[0]), to))
  }

  read(padded: Float32Array, plain: Float32Array): void {
    const nx = this.cells[0]
    this.forEachRow((from, to) => {
      for (let i = 0; i < nx; i++) plain[to + i] = padded[from + i]
    })
  }

  fillGhosts(values: Float32Array): void {
    const [nx, ny, nz] = this.cells
    const { row, layer, origin } = this
    this.forEachRow((first) => {
      for (let depth = 0; depth < ghosts; depth++) {
        const low = values[first + depth]
        const high = values[first + nx - 1 - depth]
        values[first - 1 - depth] = this.periodic ? high : low
        values[first + nx + depth] = this.periodic ? low : high
      }
    })
    for (let k = 0; k < nz; k++) this.fillSlabs(values, origin - ghosts + k * layer, row, ny)
    if (layer) this.fillSlabs(values, ghosts * layer, layer, nz)
  }

  /** Fills the ghosts before and after `count` whole rows or layers. */
  private fillSlabs(values: Float32Array, first: number, stride: number, count: number): void {
    for (let depth = 0; depth < ghosts; depth++) {
      const low = first + depth * stride
      const high = first + (count - 1 - depth) * stride
      const [before, after] = this.periodic ? [high, low] : [low, high]
      values.copyWithin(first - (1 + depth) * stride, before, before + stride)
      values.copyWithin(first + (count + depth) * stride, after, after + stride)
    }
  }
}
