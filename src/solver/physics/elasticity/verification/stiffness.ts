// The stiffness of cut elements, with their supports' springs and the ghost penalty.
import type { Material } from '@/model/kinds/shared/elasticity/fields'
import type { PlacePoint } from '@/solver/mesh/cut/place-points'
import type { RegularGrid } from '@/solver/mesh/grid'
import { combinations } from '@/solver/mesh/indices'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import { matrixOf, multiplyInto } from '@/solver/numerics/dense/matrix'
import { withArena, type Arena } from '@/solver/numerics/heap'
import { lameOf, type Lame } from '../element'
import { sharesInCell } from '../surfaces'
import { momentPoints, wholeCellWeights, type CutElement } from './cut-mesh'
import { ghostFaces, type GhostFaces } from './ghost-penalty'
import { addOuterProduct, packedIndex, packedLength } from './packed'
import { ShapeFunctions, Space, type Degree } from './space'

/** A point of a support: a spring in each of some directions. */
export interface SpringPoint extends PlacePoint {
  element: number
  stiffness: number
  directions: number[][]
}

export interface CutModel {
  grid: RegularGrid
  material: Material
  elements: CutElement[]
  springs: SpringPoint[]
}

export interface Stiffness {
  space: Space
  /** Packed matrices, end to end. Whole elements with no support share the first. */
  matrices: Doubles
  /** For each element, the number of its matrix. */
  slots: Int32Array
  ghosts: GhostFaces[]
}

/** Bᵀ D B at each moment point, packed. */
function pointMatrices(
  arena: Arena,
  { spacing, dimension }: RegularGrid,
  degree: Degree,
  lame: Lame,
): Doubles {
  const shapes = new ShapeFunctions(spacing, degree)
  const size = dimension * shapes.values.length
  const points = combinations(spacing.map(() => [...momentPoints]))
  const table = arena.doubles(points.length * packedLength(size))
  points.forEach((point, index) => {
    const { slopes } = shapes.moveTo(point)
    for (let row = 0; row < size; row++) {
      const [a, i] = [3 * Math.floor(row / dimension), row % dimension]
      for (let column = 0; column <= row; column++) {
        const [b, j] = [3 * Math.floor(column / dimension), column % dimension]
        let value = lame.lambda * slopes[a + i] * slopes[b + j] + lame.mu * slopes[a + j] * slopes[b + i]
        for (let axis = 0; axis < dimension && i === j; axis++)
          value += lame.mu * slopes[a + axis] * slopes[b + axis]
        table[index * packedLength(size) + packedIndex(row, column)] = value
      }
    }
  })
  return table
}

function addSprings({ space, matrices, slots }: Stiffness, springs: SpringPoint[]): void {
  const { grid, degree, perElement } = space
  const shapes = new ShapeFunctions(grid.spacing, degree)
  const gauge = new Float64Array(grid.dimension * perElement)
  const length = packedLength(gauge.length)
  for (const spring of springs) {
    const { values } = shapes.moveTo(sharesInCell(grid, spring))
    const matrix = matrices.subarray(slots[spring.element] * length)
    for (const direction of spring.directions) {
      for (let slot = 0; slot < gauge.length; slot++)
        gauge[slot] = values[Math.floor(slot / grid.dimension)] * direction[slot % grid.dimension]
      addOuterProduct(matrix, spring.stiffness, gauge)
    }
  }
}

/** K_e = Σ W_q B_qᵀ D B_q. The functions of degree 1 lie among those of degree 2, so theirs is exactly PᵀKP. */
export function stiffnessOf(
  arena: Arena,
  { grid, material, elements, springs }: CutModel,
  degree: Degree,
): Stiffness {
  const space = new Space(
    grid,
    elements.map(({ cell }) => cell),
    degree,
  )
  const thickness = grid.dimension === 2 ? material.thickness : 1
  const { lambda, mu } = lameOf(material, grid.dimension)
  const lame = { lambda: thickness * lambda, mu: thickness * mu }
  const supported = new Set(springs.map(({ element }) => element))
  const whole = wholeCellWeights(grid)
  const weights = [whole]
  const slots = arena.integers(
    elements.map((own, element) =>
      own.weights || supported.has(element) ? weights.push(own.weights ?? whole) - 1 : 0,
    ),
  )
  const length = packedLength(grid.dimension * space.perElement)
  const matrices = arena.doubles(weights.length * length)
  withArena((scratch) => {
    const rows = scratch.doubles(weights.length * whole.length)
    weights.forEach((row, slot) => rows.set(row, slot * whole.length))
    multiplyInto(
      matrixOf(matrices, weights.length, length),
      matrixOf(rows, weights.length, whole.length),
      matrixOf(pointMatrices(scratch, grid, degree, lame), whole.length, length),
    )
  })
  const stiffness = { space, matrices, slots, ghosts: ghostFaces(space, elements, lame.mu) }
  addSprings(stiffness, springs)
  return stiffness
}
