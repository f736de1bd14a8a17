import { dot, shifted } from '@/model/geometry/space'
import type { ElasticInput } from '@/model/kinds/shared/elasticity/fields'
import type { Interpolation } from '@/solver/mesh/cell-material'
import { roleCodes, type RegularGrid } from '@/solver/mesh/grid'
import { cornerOffsets, firstCorners, nodeCount } from '@/solver/mesh/nodes'
import type { Doubles, Integers } from '@/solver/numerics/arena-arrays'
import type { Arena } from '@/solver/numerics/heap'
import type { Response } from '@/solver/numerics/optimize/mma'
import type { LinearPhysics } from '@/solver/physics/linear-physics'
import type { Body } from './body'
import { cellProducts } from './cells.wasm'
import { DirectSolver, unknownOffsets, type StiffnessSolver } from './direct'
import { elementMatrix, lameOf, vonMises } from './element'
import { MultigridSolver } from './multigrid'

/** Cells drawn as void are all but absent, whatever the method's floor. */
const drawnVoid = 1e-9

export function usesMultigrid({ linearSolver }: ElasticInput, { dimension, cells }: RegularGrid): boolean {
  if (dimension === 2 || linearSolver === 'direct') return false
  return linearSolver === 'multigrid' || nodeCount(cells) > 1500
}

/** Linear elasticity on a grid, for any distribution of material. */
export class ElasticGrid implements LinearPhysics<'stress'> {
  readonly unknowns: number
  readonly isIterative: boolean
  readonly fields = { stress: (displacement: Float64Array) => this.stress(displacement) }
  private readonly solver: StiffnessSolver
  private readonly matrix: Doubles
  private readonly firsts: Integers
  private readonly offsets: Integers
  private readonly local: Doubles
  private readonly products: Doubles
  private readonly stiffness: Float64Array
  /** The derivative of each cell's stiffness with respect to its density. */
  private readonly slopes: Float64Array

  constructor(
    arena: Arena,
    readonly body: Body,
  ) {
    const { grid, input, fixed, slides } = body
    this.matrix = arena.doubles(elementMatrix(input.material, grid.spacing))
    this.unknowns = fixed.length
    this.isIterative = usesMultigrid(input, grid)
    this.solver = this.isIterative
      ? new MultigridSolver(arena, grid, input.material, fixed, { slides })
      : new DirectSolver(arena, grid, this.matrix, fixed, slides)
    this.firsts = arena.integers(firstCorners(grid.cells))
    this.offsets = arena.integers(unknownOffsets(grid.cells))
    this.local = arena.doubles(this.offsets.length)
    this.products = arena.doubles(grid.count)
    this.stiffness = new Float64Array(grid.count)
    this.slopes = new Float64Array(grid.count)
  }

  setMaterial(density: Float64Array, { penalty, floor }: Interpolation): void {
    const { roles } = this.body
    for (let cell = 0; cell < density.length; cell++) {
      const share = density[cell]
      const power = penalty === 3 ? share * share : penalty === 2 ? share : share ** (penalty - 1)
      this.stiffness[cell] = roles[cell] === roleCodes.void ? drawnVoid : floor + (1 - floor) * power * share
      this.slopes[cell] = (1 - floor) * penalty * power
    }
    this.solver.update(this.stiffness)
  }

  solve(forces: Float64Array[], displacements: Float64Array[]): boolean {
    return this.solver.solve(forces, displacements)
  }

  product(u: Doubles, v: Doubles): Response {
    const { firsts, offsets, matrix, local, products, stiffness, slopes } = this
    cellProducts(products.length, offsets.length, firsts, offsets, matrix, u, v, local, products)
    const gradient = new Float64Array(products.length)
    let value = 0
    for (let cell = 0; cell < products.length; cell++) {
      value += stiffness[cell] * products[cell]
      gradient[cell] = slopes[cell] * products[cell]
    }
    return { value, gradient }
  }

  /** For each support, the force that it puts on the part: K u − f, split among the directions that hold each node. */
  reactions(displacement: Float64Array, forces: Float64Array): number[][] {
    const { grid, input, held, holds } = this.body
    const { firsts, offsets, matrix, stiffness } = this
    const nodes = nodeCount(grid.cells)
    const unbalanced = forces.map((force) => -force)
    for (const cell of new Set(held.flatMap(({ cells }) => cells))) {
      offsets.forEach((row, i) => {
        let sum = 0
        for (let j = 0; j < offsets.length; j++)
          sum += matrix[i * offsets.length + j] * displacement[firsts[cell] + offsets[j]]
        unbalanced[firsts[cell] + row] += stiffness[cell] * sum
      })
    }
    const reactions = input.supports.map(() => grid.cells.map(() => 0))
    for (const [node, own] of holds) {
      let rest = grid.cells.map((_, axis) => unbalanced[node + axis * nodes])
      for (const { support, direction, independent } of own.toReversed()) {
        const size = dot(rest, independent) / dot(direction, independent)
        reactions[support] = shifted(reactions[support], direction, size)
        rest = shifted(rest, direction, -size)
      }
    }
    return reactions
  }

  /** Von Mises stress at the cell centres, for the material of the last solve. */
  private stress(displacement: Float64Array): Float64Array {
    const { grid, input } = this.body
    const { dimension, spacing } = grid
    const lame = lameOf(input.material, dimension)
    const isPlate = dimension === 2 && input.material.law === 'plane-stress'
    const corners = cornerOffsets(grid.cells).length
    const strain = new Float64Array(9)
    return this.stiffness.map((share, cell) => {
      strain.fill(0)
      for (let unknown = 0; unknown < this.offsets.length; unknown++) {
        const value = (2 * displacement[this.firsts[cell] + this.offsets[unknown]]) / corners
        for (let axis = 0; axis < dimension; axis++)
          strain[3 * (unknown >> dimension) + axis] +=
            ((unknown >> axis) & 1 ? value : -value) / spacing[axis]
      }
      return share * vonMises(strain, lame, isPlate)
    })
  }
}
