import type { Doubles, Integers } from '@/solver/numerics/arena-arrays'
import { matrixOf, transposed, type Matrix } from '@/solver/numerics/dense/matrix'
import { multiplyOnThreads } from '@/solver/numerics/dense/parallel-product'
import { RealFft, sizeOf } from '@/solver/numerics/fft/fft'
import type { Arena } from '@/solver/numerics/heap'
import { gaussLegendre } from '@/solver/numerics/polynomials'
import { ownSlope, ownSum } from '@/solver/physics/phase-field/bulk.wasm'
import { legendreTable } from './basis'
import { gatherRows, scatterRows } from './slab.wasm'
import type { TangentialModes } from './tangential'

/** Pairs of points ±x whose planes are transformed together, so that they stay in cache. */
export const pairsAtOnce = (planePoints: number) => Math.max(1, Math.floor(16_384 / planePoints))

/**
 * The bulk energy and its gradient, by Gauss quadrature across the slab and on a torus along it. Both are exact for a
 * quartic. Even and odd degrees are summed apart on the points x > 0, which halves the products.
 */
export class NonlinearTerm {
  /** The points ξ > 0, and their weights, which add up to ½. */
  readonly points: Float64Array
  readonly weights: Doubles
  /** The even and the odd part of each mode at those points. */
  readonly halves: Matrix[]
  private readonly tables: Matrix[]
  private readonly fft: RealFft
  private readonly places: Integers
  private readonly mirrors: Integers
  private readonly spectra: Doubles
  private readonly values: Doubles

  /** `rows` is the even number of Legendre degrees that an array holds. */
  constructor(
    arena: Arena,
    private readonly modes: TangentialModes,
    degree: number,
    private readonly rows: number,
  ) {
    const { nodes, weights } = gaussLegendre(2 * degree + 2)
    this.points = nodes.slice(degree + 1)
    this.weights = arena.doubles(weights.slice(degree + 1).map((weight) => weight / 2))
    const table = legendreTable(arena, this.points, rows)
    this.tables = [0, 1].map((parity) => ({
      ...table,
      columns: rows / 2,
      columnStep: 2,
      data: table.data.subarray(parity),
    }))
    const { torus, indices, count } = modes
    this.halves = [0, 1].map(() => matrixOf(arena.doubles((degree + 1) * 2 * count), degree + 1, 2 * count))
    const planes = 2 * Math.min(degree + 1, pairsAtOnce(sizeOf(torus.shape)))
    this.fft = new RealFft(arena, torus.shape, planes)
    this.places = arena.integers(indices.map((index) => torus.positionOf(index)))
    const mirrorOf = (index: number[]) => torus.positionOf(index.map((entry) => 0 - entry))
    this.mirrors = arena.integers(indices.map((index, mode) => (mode > 0 ? mirrorOf(index) : -1)))
    this.spectra = arena.doubles(2 * planes * torus.size)
    this.values = arena.doubles(planes * this.fft.size)
  }

  /** The rows of one parity of an array of Legendre coefficients. */
  private ofParity(coefficients: Doubles, parity: number): Matrix {
    const width = 2 * this.modes.count
    return { ...matrixOf(coefficients.subarray(parity * width), this.rows / 2, width), rowStep: 2 * width }
  }

  /** Adds the Legendre coefficients of what `halves` holds, which must already be weighted. */
  addCoefficients(target: Doubles): void {
    this.halves.forEach((half, parity) =>
      multiplyOnThreads(this.ofParity(target, parity), transposed(this.tables[parity]), half),
    )
  }

  /** Returns ⟨c₂φ² + c₃φ³ + c₄φ⁴⟩, and writes the Legendre coefficients of its derivative, which may replace φ's. */
  evaluate(field: Doubles, coefficients: [number, number, number], force: Doubles): number {
    const { halves, fft, spectra, values, places, points } = this
    const { count, torus } = this.modes
    halves.forEach((half, parity) => {
      half.data.fill(0)
      multiplyOnThreads(half, this.tables[parity], this.ofParity(field, parity))
    })
    let sum = 0
    for (let first = 0; first < points.length; first += fft.batch / 2) {
      const pairs = Math.min(fft.batch / 2, points.length - first)
      const [even, odd] = halves.map(({ data }) => data.subarray(2 * first * count))
      spectra.fill(0, 4 * pairs * torus.size)
      scatterRows(pairs, count, torus.size, places, this.mirrors, even, odd, spectra)
      fft.inverse(spectra, values, spectra)
      for (let pair = 0; pair < pairs; pair++)
        sum +=
          this.weights[first + pair] *
          ownSum(2 * fft.size, ...coefficients, values.subarray(2 * pair * fft.size))
      ownSlope(2 * pairs * fft.size, ...coefficients, values, values)
      fft.forward(values, spectra)
      gatherRows(pairs, count, torus.size, places, this.weights.subarray(first), spectra, even, odd)
    }
    this.addCoefficients(force.fill(0))
    return sum / fft.size
  }
}
