import type { LevelSetMethod } from '@/model/kinds/shared/elasticity/methods'
import { combinations, flatIndex, latticeIndices } from '@/solver/mesh/indices'
import type { Doubles, Integers } from '@/solver/numerics/arena-arrays'
import type { Arena } from '@/solver/numerics/heap'
import { sumWindows } from './kernel-sum.wasm'

/** Wendland's functions, of the distance as a share of the support radius. */
export const wendland: Record<LevelSetMethod['kernel'], (r: number) => number> = {
  C2: (r) => (r < 1 ? (1 - r) ** 4 * (4 * r + 1) : 0),
  C4: (r) => (r < 1 ? (1 - r) ** 6 * (35 * r * r + 18 * r + 3) : 0),
  C6: (r) => (r < 1 ? (1 - r) ** 8 * (32 * r ** 3 + 25 * r * r + 8 * r + 1) : 0),
}

/** Knots that fill a box, each with a kernel. */
export interface KnotLattice {
  counts: number[]
  spacing: number[]
  radius: number
  kernel(r: number): number
}

/** The positions along one axis, in knot spacings, as the knot before and one of the distinct remainders. */
export function phasesOf(positions: number[]): { befores: number[]; phases: number[]; remainders: number[] } {
  const known = new Map<number, number>()
  const remainders: number[] = []
  const befores = positions.map((position) => Math.floor(position + 1e-9))
  const phases = positions.map((position, index) => {
    const key = Math.round(1e9 * (position - befores[index])) + 0
    if (!known.has(key)) known.set(key, remainders.push(position - befores[index]) - 1)
    return known.get(key)!
  })
  return { befores, phases, remainders }
}

/**
 * Σ αᵢ φ(|x − xᵢ| / R) on a lattice of points, whose positions along each axis are given in knot spacings. Points
 * that lie alike among the knots share one table of weights, so with knots on the nodes there are only a few.
 */
export class KernelSum {
  private readonly firstKnots: Integers
  private readonly firstWeights: Integers
  private readonly rowOffsets: Integers
  private readonly weights: Doubles
  /** The coefficients, with zeros all round, and the place of each. */
  private readonly padded: Doubles
  private readonly places: Int32Array
  private readonly values: Doubles
  private readonly width: number

  constructor(arena: Arena, { counts, spacing, radius, kernel }: KnotLattice, positions: number[][]) {
    const reach = spacing.map((length) => Math.ceil(radius / length - 1e-9))
    const extents = counts.map((count, axis) => count + 2 * reach[axis])
    const steps = (length: number) => Array.from({ length }, (_, index) => index)
    const window = combinations(reach.map((length) => steps(2 * length)))
    const axes = positions.map(phasesOf)
    const tables = combinations(axes.map(({ remainders }) => remainders))
    this.width = 2 * reach[0]
    this.weights = arena.doubles(tables.length * window.length)
    tables.forEach((remainders, table) => {
      window.forEach((indices, slot) => {
        const offsets = indices.map(
          (index, axis) => (index + 1 - reach[axis] - remainders[axis]) * spacing[axis],
        )
        this.weights[table * window.length + slot] = kernel(Math.hypot(...offsets) / radius)
      })
    })
    this.rowOffsets = arena.integers(
      window.filter(([i]) => i === 0).map((indices) => flatIndex(indices, extents)),
    )
    this.padded = arena.doubles(extents.reduce((product, extent) => product * extent))
    this.places = latticeIndices(
      counts.map((count, axis) => steps(count).map((index) => index + reach[axis])),
      extents,
    )
    const firsts = axes.map(({ befores }) => befores.map((before) => before + 1))
    this.firstKnots = arena.integers(latticeIndices(firsts, extents))
    const tableOfPoint = latticeIndices(
      axes.map(({ phases }) => phases),
      axes.map(({ remainders }) => remainders.length),
    )
    this.firstWeights = arena.integers(tableOfPoint.map((table) => table * window.length))
    this.values = arena.doubles(this.firstKnots.length)
  }

  /** The sum at every point. The array is reused. */
  apply(coefficients: Float64Array): Float64Array {
    this.padded.fill(0)
    this.places.forEach((place, knot) => (this.padded[place] = coefficients[knot]))
    this.sweep(false)
    return this.values
  }

  transpose(values: Float64Array): Float64Array {
    this.padded.fill(0)
    this.values.set(values)
    this.sweep(true)
    return new Float64Array(this.places.length).map((_, knot) => this.padded[this.places[knot]])
  }

  private sweep(back: boolean): void {
    const { values, firstKnots, firstWeights, rowOffsets, width, weights, padded } = this
    sumWindows(
      back,
      values.length,
      firstKnots,
      firstWeights,
      rowOffsets.length,
      width,
      rowOffsets,
      weights,
      padded,
      values,
    )
  }
}
