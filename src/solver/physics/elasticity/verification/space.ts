// Lagrange elements of degree 1 or 2 on some cells of a grid. Nodes are numbered as cells are, and a vector holds
// each node's components together.
import { axisIndices } from '@/model/geometry/grid-cells'
import type { RegularGrid } from '@/solver/mesh/grid'
import { flatIndex } from '@/solver/mesh/indices'

export type Degree = 1 | 2

/** Writes the shape functions of one axis at a share t of the cell's side, and their slopes in t. */
export function lineBasis(degree: Degree, t: number, values: Float64Array, slopes: Float64Array): void {
  if (degree === 1) {
    values[0] = 1 - t
    values[1] = t
    slopes[0] = -1
    slopes[1] = 1
    return
  }
  values[0] = (1 - t) * (1 - 2 * t)
  values[1] = 4 * t * (1 - t)
  values[2] = t * (2 * t - 1)
  slopes[0] = 4 * t - 3
  slopes[1] = 4 - 8 * t
  slopes[2] = 4 * t - 1
}

/** An element's shape functions at one point after another. */
export class ShapeFunctions {
  readonly values: Float64Array
  /** Three for each node: along x, y and z. */
  readonly slopes: Float64Array
  private readonly lineValues = [0, 1, 2].map(() => Float64Array.of(1, 0, 0))
  private readonly lineSlopes = [0, 1, 2].map(() => new Float64Array(3))

  constructor(
    private readonly spacing: readonly number[],
    private readonly degree: Degree,
  ) {
    this.values = new Float64Array((degree + 1) ** spacing.length)
    this.slopes = new Float64Array(3 * this.values.length)
  }

  /** `shares` are the point's coordinates in the cell, from 0 to 1. */
  moveTo(shares: ArrayLike<number>): this {
    const { spacing, degree, lineValues, lineSlopes, values, slopes } = this
    for (let axis = 0; axis < spacing.length; axis++) {
      lineBasis(degree, shares[axis], lineValues[axis], lineSlopes[axis])
      for (let i = 0; i <= degree; i++) lineSlopes[axis][i] /= spacing[axis]
    }
    const [xs, ys, zs] = lineValues
    for (let k = 0, node = 0; node < values.length; k++) {
      for (let j = 0; j <= degree; j++) {
        for (let i = 0; i <= degree; i++, node++) {
          values[node] = xs[i] * ys[j] * zs[k]
          slopes[3 * node] = lineSlopes[0][i] * ys[j] * zs[k]
          slopes[3 * node + 1] = xs[i] * lineSlopes[1][j] * zs[k]
          slopes[3 * node + 2] = xs[i] * ys[j] * lineSlopes[2][k]
        }
      }
    }
    return this
  }
}

export class Space {
  /** The nodes of one element. */
  readonly perElement: number
  /** Those of each element in turn. */
  readonly nodes: Int32Array
  /** For each node, its index in the lattice of all the grid's nodes of this degree. */
  readonly latticeIndices: number[]
  readonly latticeCounts: number[]

  constructor(
    readonly grid: RegularGrid,
    cells: readonly number[],
    readonly degree: Degree,
  ) {
    const counts = grid.cells.map((count) => degree * count + 1)
    const local = counts.map(() => degree + 1)
    this.latticeCounts = counts
    this.perElement = (degree + 1) ** grid.dimension
    const offsets = Array.from({ length: this.perElement }, (_, node) =>
      flatIndex(axisIndices(node, local), counts),
    )
    const inLattice = new Float64Array(cells.length * this.perElement)
    cells.forEach((cell, element) => {
      const first = degree * flatIndex(axisIndices(cell, grid.cells), counts)
      offsets.forEach((offset, node) => (inLattice[element * offsets.length + node] = first + offset))
    })
    this.latticeIndices = [...new Set(inLattice.toSorted())]
    const numbers = new Map(this.latticeIndices.map((index, node) => [index, node]))
    this.nodes = Int32Array.from(inLattice, (index) => numbers.get(index)!)
  }

  get unknowns(): number {
    return this.grid.dimension * this.latticeIndices.length
  }

  nodesOf(element: number): Int32Array {
    return this.nodes.subarray(element * this.perElement, (element + 1) * this.perElement)
  }
}
