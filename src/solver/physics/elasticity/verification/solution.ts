// Displacements and stresses of cut elements, with no averaging.
import { axisIndices } from '@/model/geometry/grid-cells'
import type { Vector } from '@/model/geometry/space'
import type { Material } from '@/model/kinds/shared/elasticity/fields'
import { centroidRule, placeRulePoint, simplexRule } from '@/solver/mesh/cut/simplex-rule'
import { flatIndex } from '@/solver/mesh/indices'
import { lameOf, vonMises, type Lame } from '../element'
import { cellsWithin } from '../surfaces'
import type { CutElement } from './cut-mesh'
import { ShapeFunctions, type Space } from './space'

export interface Peaks {
  maxDisplacement: number
  maxStress: number
  /** Where the stress is largest, and in which load case. */
  stressAt: number[]
  stressCase: number
}

/** An element is searched for the largest displacement if one of its nodes moves by this share of the largest so far. */
const nearLargest = 0.99

export class CutSolution {
  private readonly shapes: ShapeFunctions
  private readonly lame: Lame
  private readonly isPlate: boolean
  private readonly elementAt: Map<number, number>
  private readonly gradient = new Float64Array(9)

  constructor(
    private readonly space: Space,
    private readonly elements: CutElement[],
    material: Material,
    /** One for each load case. */
    readonly displacements: Float64Array[],
  ) {
    const { spacing, dimension } = space.grid
    this.shapes = new ShapeFunctions(spacing, space.degree)
    this.lame = lameOf(material, dimension)
    this.isPlate = dimension === 2 && material.law === 'plane-stress'
    this.elementAt = new Map(elements.map(({ cell }, element) => [cell, element]))
  }

  /** At a point of an element, by its shares of the cell's sides. */
  displacementIn(element: number, shares: ArrayLike<number>, displacement: Float64Array): number[] {
    const { dimension } = this.space.grid
    const { values } = this.shapes.moveTo(shares)
    const nodes = this.space.nodesOf(element)
    const sum = [0, 0, 0]
    for (let node = 0; node < nodes.length; node++) {
      for (let axis = 0; axis < dimension; axis++)
        sum[axis] += values[node] * displacement[dimension * nodes[node] + axis]
    }
    return sum
  }

  /** The von Mises stress where the shape functions were last moved to. */
  private stressIn(element: number, displacement: Float64Array): number {
    const { gradient, space } = this
    const { slopes } = this.shapes
    const { dimension } = space.grid
    gradient.fill(0)
    for (let node = 0; node < space.perElement; node++) {
      const first = dimension * space.nodes[element * space.perElement + node]
      for (let i = 0; i < dimension; i++) {
        const value = displacement[first + i]
        gradient[3 * i] += value * slopes[3 * node]
        gradient[3 * i + 1] += value * slopes[3 * node + 1]
        gradient[3 * i + 2] += value * slopes[3 * node + 2]
      }
    }
    return vonMises(gradient, this.lame, this.isPlate)
  }

  /** The largest of any load case, at a point in or beside the part. It is 0 farther away. */
  stressAt(point: Vector): number {
    const { grid } = this.space
    const positions = grid.spacing.map((length, axis) => point[axis] / length)
    const indices = positions.map((position, axis) =>
      Math.max(0, Math.min(grid.cells[axis] - 1, Math.floor(position))),
    )
    let cell = flatIndex(indices, grid.cells)
    const offsetsFrom = (other: number) =>
      axisIndices(other, grid.cells).map((index, axis) => positions[axis] - index)
    if (!this.elementAt.has(cell)) {
      const near = cellsWithin(
        grid,
        cell,
        indices.map(() => 1),
      ).filter((other) => this.elementAt.has(other))
      if (near.length === 0) return 0
      const distances = near.map((other) => Math.hypot(...offsetsFrom(other).map((share) => share - 0.5)))
      cell = near[distances.indexOf(Math.min(...distances))]
    }
    this.shapes.moveTo(offsetsFrom(cell).map((share) => Math.max(0, Math.min(1, share))))
    const element = this.elementAt.get(cell)!
    return Math.max(...this.displacements.map((displacement) => this.stressIn(element, displacement)))
  }

  /** Over the surface, and the centres of whole elements, where a load or a support inside the part may raise a peak. */
  peaks(): Peaks {
    const { grid } = this.space
    const { dimension } = grid
    const peaks: Peaks = {
      maxDisplacement: 0,
      maxStress: 0,
      stressAt: grid.cells.map(() => 0),
      stressCase: 0,
    }
    const rule = dimension === 2 ? simplexRule(1) : centroidRule(2)
    const shares = new Float64Array(3)
    const visitStress = (element: number) => {
      this.shapes.moveTo(shares)
      this.displacements.forEach((displacement, loadCase) => {
        const stress = this.stressIn(element, displacement)
        if (!(stress > peaks.maxStress)) return
        const indices = axisIndices(this.elements[element].cell, grid.cells)
        const stressAt = indices.map((index, axis) => (index + shares[axis]) * grid.spacing[axis])
        Object.assign(peaks, { maxStress: stress, stressAt, stressCase: loadCase })
      })
    }
    const visitDisplacement = (element: number, at: ArrayLike<number>) => {
      const sizes = this.displacements.map((own) => Math.hypot(...this.displacementIn(element, at, own)))
      peaks.maxDisplacement = Math.max(peaks.maxDisplacement, ...sizes)
    }
    const movements = this.elements.map((_, element) => this.largestAtNodes(element))
    const order = [...movements.keys()].sort((a, b) => movements[b] - movements[a])
    for (const element of order) {
      const { weights, facets = new Float32Array(0) } = this.elements[element]
      const mayMoveMost = movements[element] > nearLargest * peaks.maxDisplacement
      if (!weights) {
        shares.fill(0.5)
        visitStress(element)
        if (mayMoveMost) visitDisplacement(element, shares)
      }
      for (let first = 0; first < facets.length; first += 3 * dimension) {
        const corners = facets.subarray(first, first + 3 * dimension)
        for (const point of rule) {
          placeRulePoint(point, corners, shares)
          visitStress(element)
        }
        for (let corner = 0; mayMoveMost && corner < dimension; corner++)
          visitDisplacement(element, corners.subarray(3 * corner))
      }
    }
    return peaks
  }

  private largestAtNodes(element: number): number {
    const { dimension } = this.space.grid
    let largest = 0
    for (const displacement of this.displacements) {
      for (const node of this.space.nodesOf(element)) {
        let square = 0
        for (let axis = 0; axis < dimension; axis++) square += displacement[dimension * node + axis] ** 2
        largest = Math.max(largest, square)
      }
    }
    return Math.sqrt(largest)
  }
}
