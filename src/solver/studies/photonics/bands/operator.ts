import { times } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import type { Polarization } from '@/model/kinds/bands/schema'
import { CondensedFactor } from '@/solver/mesh/elements/condensed-factor'
import { elementSpace, massOf, type ElementSpace } from '@/solver/mesh/elements/space'
import { gradeCorners } from '@/solver/mesh/quads/grading'
import { zeroMatrix, type Matrix } from '@/solver/numerics/dense/matrix'
import { withArena, type Arena } from '@/solver/numerics/heap'
import { inParallel } from '@/solver/numerics/parallel'
import blochTask from './bloch.task'
import { scaleColumns } from './bloch.wasm'
import type { Crystal } from './crystal'

/** A discretization: the elements' degree, and the layers of grading at material corners. */
export interface Level {
  degree: number
  layers: number
}

/** A vector v and where K(k) v goes. A missing part of v is zero, and one of the output is discarded. */
export interface Product {
  k: Point
  re: Float64Array
  im?: Float64Array
  outRe?: Float64Array
  outIm?: Float64Array
}

export function rowOf({ data, columns }: Matrix, row: number): Float64Array {
  return data.subarray(row * columns, (row + 1) * columns)
}

/**
 * The discrete form of −(∇ + ik) · a (∇ + ik) v = (2πf)² b v for a periodic v, where (a, b) is (1/ε, 1) for TE and
 * (1, ε) for TM. Vectors are scaled by the root of the diagonal mass, so that the eigenproblem is a standard one:
 * K(k) = K₀ + i (kx Kx + ky Ky) + |k|² K₂. Wave vectors are given in units of 2π/a.
 */
export class BlochOperator {
  readonly space: ElementSpace
  /** a and b in each element. */
  readonly stiffness: Float64Array
  readonly density: Float64Array
  readonly rootMass: Float64Array
  /** The diagonal of K₂. */
  readonly square: Float64Array
  /** Each element's ∫ a |(∇ + ik) v|² for a vector that was applied alone. */
  readonly energies: Float64Array
  private readonly scales: Float64Array
  private readonly zeros: Float64Array
  private readonly discarded: Float64Array
  private readonly factor: CondensedFactor
  private factored = ''

  constructor(
    arena: Arena,
    readonly crystal: Crystal,
    readonly polarization: Polarization,
    readonly level: Level,
  ) {
    const space = elementSpace(arena, gradeCorners(crystal.mesh, level.layers), level.degree)
    const epsilons = space.mesh.quads.map(({ region }) => crystal.epsilons[region])
    this.space = space
    this.stiffness = arena.doubles(epsilons.map((epsilon) => (polarization === 'TE' ? 1 / epsilon : 1)))
    this.density = arena.doubles(epsilons.map((epsilon) => (polarization === 'TE' ? 1 : epsilon)))
    this.rootMass = massOf(arena, space, this.density)
    this.square = massOf(arena, space, this.stiffness)
    this.scales = arena.doubles(space.count)
    for (let node = 0; node < space.count; node++) {
      this.square[node] /= this.rootMass[node]
      this.rootMass[node] = Math.sqrt(this.rootMass[node])
      this.scales[node] = 1 / this.rootMass[node]
    }
    this.energies = arena.doubles(epsilons.length)
    this.zeros = arena.doubles(space.count)
    this.discarded = arena.doubles(space.count)
    this.factor = new CondensedFactor(arena, space)
  }

  /** Adds K(k) v to the output of each, on all threads if the vectors are long. */
  apply(products: Product[]): void {
    const { degree, nodes, derivative, metrics, count } = this.space
    const { zeros, discarded, energies } = this
    const elements = [
      energies.length,
      degree + 1,
      nodes,
      derivative,
      metrics,
      this.stiffness,
      this.scales,
      energies,
    ] as const
    withArena((arena) => {
      const work = products.map(
        ({
          k,
          re,
          im = zeros,
          outRe = discarded,
          outIm = discarded,
        }): Parameters<typeof blochTask.run>[0] => [
          ...elements,
          arena.doubles(8 * (degree + 1) ** 2),
          ...times(k, 2 * Math.PI),
          re,
          im,
          outRe,
          outIm,
        ],
      )
      if (count > 20_000) inParallel(blochTask, work)
      else work.forEach(blochTask.run)
    })
  }

  /** The number of negative eigenvalues of K₀ + square · K₂ − shift, which is left factored. */
  countNegative(square: number, shift: number): number {
    this.factored = String([square, shift])
    const mass = this.stiffness.map((a, element) => square * a - shift * this.density[element])
    return this.factor.refactor(this.stiffness, mass)
  }

  /** (K₀ + square · K₂)⁻¹ applied to each row. */
  precondition(arena: Arena, square: number, rows: Matrix): Matrix {
    if (this.factored !== String([square, 0])) this.countNegative(square, 0)
    const solved = zeroMatrix(arena, rows.rows, rows.columns)
    scaleColumns(rows.rows, rows.columns, rows.data, this.rootMass, solved.data)
    this.factor.solve(solved.data)
    scaleColumns(rows.rows, rows.columns, solved.data, this.rootMass, solved.data)
    return solved
  }
}
