import { combine, coordinatesIn, inner, lengthOf, shortestBasis, type Basis } from '@/model/geometry/plane'
import type { Cell, Point } from '@/model/geometry/schema'
import { latticeVectors } from '@/model/geometry/shapes'
import { latticeSymmetries, orbitLeaders } from '@/model/geometry/symmetry'
import type { TopologyMethod } from '@/model/kinds/gap-design/schema'
import { coneFilter } from '@/solver/numerics/filters/cone'
import type { Filter } from '@/solver/numerics/filters/filter'
import type { Arena } from '@/solver/numerics/heap'
import { halfTurn, symmetryTolerance } from '../search'

/**
 * The design's periodic grid, whose node (i, j) lies at (i, j) / resolution in the lattice's shortest basis. Nodes
 * that the symmetry takes to one another share one variable.
 */
export class Layout {
  readonly sides: Basis
  private readonly variableOf: Int32Array
  private readonly orbitSizes: Float64Array
  private readonly filter: Filter

  constructor(
    private readonly arena: Arena,
    cell: Cell,
    symmetry: TopologyMethod['symmetry'],
    readonly resolution: number,
    readonly filterRadius: number,
  ) {
    this.sides = shortestBasis(latticeVectors(cell))
    const groups = {
      lattice: latticeSymmetries(this.sides, symmetryTolerance),
      inversion: halfTurn,
      none: [],
    }
    const leaders = orbitLeaders(groups[symmetry], resolution)
    const numbers = new Map([...new Set(leaders)].map((leader, index) => [leader, index]))
    this.variableOf = leaders.map((leader) => numbers.get(leader)!)
    this.orbitSizes = new Float64Array(numbers.size)
    for (const variable of this.variableOf) this.orbitSizes[variable]++
    this.filter = this.cone(filterRadius)
  }

  cone(radius: number): Filter {
    const lengths = this.sides.map(lengthOf)
    return coneFilter(this.arena, {
      cells: [this.resolution, this.resolution],
      spacing: lengths.map((length) => length / this.resolution),
      radius,
      periodic: true,
      skew: inner(...this.sides) / (lengths[0] * lengths[1]),
    })
  }

  /** The variables that come nearest to a function of position. */
  fitVariables(valueAt: (point: Point) => number): Float64Array {
    const { resolution, sides } = this
    const values = Float64Array.from(this.variableOf, (_, node) =>
      valueAt(combine(sides, [(node % resolution) / resolution, Math.floor(node / resolution) / resolution])),
    )
    return this.gather(values).map((sum, variable) => sum / this.orbitSizes[variable])
  }

  spread(variables: Float64Array): Float64Array {
    const { variableOf } = this
    const values = new Float64Array(variableOf.length)
    for (let node = 0; node < values.length; node++) values[node] = variables[variableOf[node]]
    return values
  }

  smooth(variables: Float64Array): Float64Array {
    return this.filter.apply(this.spread(variables))
  }

  /** Carries a gradient with respect to the smoothed values back to the variables. */
  pullBack(gradient: Float64Array): Float64Array {
    return this.gather(this.filter.transpose(gradient))
  }

  /** Values on the nodes, interpolated at any point. */
  valueAt(values: Float64Array, point: Point): number {
    const { resolution } = this
    const [x, y] = coordinatesIn(this.sides, point).map((share) => resolution * (share - Math.floor(share)))
    const [i, j] = [Math.floor(x), Math.floor(y)]
    const along = (row: number) =>
      (1 + i - x) * values[(row % resolution) * resolution + (i % resolution)] +
      (x - i) * values[(row % resolution) * resolution + ((i + 1) % resolution)]
    return (1 + j - y) * along(j) + (y - j) * along(j + 1)
  }

  private gather(values: Float64Array): Float64Array {
    const sums = new Float64Array(this.orbitSizes.length)
    for (let node = 0; node < values.length; node++) sums[this.variableOf[node]] += values[node]
    return sums
  }
}
