// The finite cell method's mesh, after Düster, Parvizian, Yang and Rank: every cell with material is an element, and
// a cut one carries the integrals of the Lagrange polynomials of its Gauss points over its material.
import { axisIndices } from '@/model/geometry/grid-cells'
import { CellCutter, type CutVisitor } from '@/solver/mesh/cut/cutter'
import type { GriddedPart } from '@/solver/mesh/cut/place-points'
import { placeRulePoint, simplexRule } from '@/solver/mesh/cut/simplex-rule'
import type { RegularGrid } from '@/solver/mesh/grid'
import { gaussLegendre, LagrangeBasis } from '@/solver/numerics/polynomials'

const { nodes: gaussNodes, weights: gaussWeights } = gaussLegendre(5)
/** On [0, 1]. Products of two quadratic shape functions have degree 4, so five points hold them exactly. */
export const momentPoints = gaussNodes.map((node) => (1 + node) / 2)
const momentBasis = new LagrangeBasis(momentPoints)

/** A cell with less material than this share is left out, and one that lacks less is whole. */
const negligibleShare = 1e-9
/** Facets under this share of a sub-cell's face crowd round others, and add nothing to the search for a peak. */
const leastFacetShare = 0.02

export interface CutElement {
  cell: number
  volume: number
  /** For a cut cell: W_q = ∫ L_q over its material. Some are negative. */
  weights?: Float64Array
  /** The corners of its surface facets, with three coordinates each, as shares of the cell's sides. */
  facets?: Float32Array
}

/** The products of one entry from each axis's list, with the first axis fastest. */
function tensorProduct(factors: ArrayLike<number>[]): Float64Array {
  return factors.reduce<Float64Array>((products, factor) => {
    const longer = new Float64Array(products.length * factor.length)
    return longer.map(
      (_, index) => products[index % products.length] * factor[Math.floor(index / products.length)],
    )
  }, Float64Array.of(1))
}

/** The moments of the box that lies between two shares of each of a cell's sides. */
function boxWeights({ spacing }: RegularGrid, shares: number[][]): Float64Array {
  return tensorProduct(
    shares.map(([from, to], axis) => {
      const sums = new Float64Array(momentPoints.length)
      momentPoints.forEach((point, index) => {
        const weight = (spacing[axis] * (to - from) * gaussWeights[index]) / 2
        momentBasis
          .valuesAt(from + point * (to - from))
          .forEach((value, own) => (sums[own] += weight * value))
      })
      return sums
    }),
  )
}

export function wholeCellWeights(grid: RegularGrid): Float64Array {
  return boxWeights(
    grid,
    grid.cells.map(() => [0, 1]),
  )
}

/** Sums the moments of one cell, and keeps its facets. */
class MomentVisitor implements CutVisitor {
  weights = new Float64Array(0)
  facets: number[] = []
  private readonly subCells: Float64Array[]
  private readonly rule
  private readonly leastArea: number
  private readonly point = new Float64Array(3)
  private readonly values: Float64Array<ArrayBuffer>[]

  constructor(
    private readonly grid: RegularGrid,
    subdivisions: number,
  ) {
    const { dimension, spacing } = grid
    const counts = spacing.map(() => subdivisions)
    this.subCells = Array.from({ length: subdivisions ** dimension }, (_, index) =>
      boxWeights(
        grid,
        axisIndices(index, counts).map((own) => [own / subdivisions, (own + 1) / subdivisions]),
      ),
    )
    this.rule = simplexRule(dimension)
    this.leastArea = leastFacetShare * (Math.min(...spacing) / subdivisions) ** (dimension - 1)
    this.values = [0, 1, 2].map((axis) =>
      axis < dimension ? new Float64Array(momentPoints.length) : Float64Array.of(1),
    )
  }

  reset(): void {
    this.weights = new Float64Array(this.subCells[0].length)
    this.facets = []
  }

  subCell(index: number): void {
    const { weights } = this
    const own = this.subCells[index]
    for (let point = 0; point < own.length; point++) weights[point] += own[point]
  }

  simplex(corners: Float64Array, volume: number): void {
    const { point, values, weights, grid } = this
    const [xs, ys, zs] = values
    for (const rulePoint of this.rule) {
      placeRulePoint(rulePoint, corners, point)
      for (let axis = 0; axis < grid.dimension; axis++)
        momentBasis.valuesAt(point[axis] / grid.spacing[axis], values[axis])
      for (let k = 0, slot = 0; k < zs.length; k++) {
        for (let j = 0; j < ys.length; j++) {
          const factor = volume * rulePoint.weight * zs[k] * ys[j]
          for (let i = 0; i < xs.length; i++) weights[slot++] += factor * xs[i]
        }
      }
    }
  }

  facet(corners: Float64Array, area: number): void {
    const { dimension, spacing } = this.grid
    if (area < this.leastArea) return
    for (let slot = 0; slot < 3 * dimension; slot++)
      this.facets.push(corners[slot] / (spacing[slot % 3] ?? 1))
  }
}

const cellsPerYield = 400

/** The elements of a part, in the order of their cells. It yields now and then, so that a run can be cancelled. */
export function* cutElements({ region, grid }: GriddedPart): Generator<void, CutElement[], void> {
  const cutter = new CellCutter(grid)
  const visitor = new MomentVisitor(grid, cutter.subdivisions)
  const elements: CutElement[] = []
  for (let cell = 0, crossed = 0; cell < grid.count; cell++) {
    const window = cutter.windowOf(axisIndices(cell, grid.cells))
    const crossing = region.within(window)
    if (crossing === true) elements.push({ cell, volume: grid.cellVolume })
    if (typeof crossing === 'boolean') continue
    visitor.reset()
    cutter.cut(window, crossing, visitor)
    const volume = visitor.weights.reduce((sum, weight) => sum + weight)
    const share = volume / grid.cellVolume
    const weights = share < 1 - negligibleShare ? visitor.weights : undefined
    if (share > negligibleShare)
      elements.push({ cell, volume, weights, facets: Float32Array.from(visitor.facets) })
    if (++crossed % cellsPerYield === 0) yield
  }
  return elements
}
