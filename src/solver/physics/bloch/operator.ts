import { times } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import type { Polarization } from '@/model/kinds/bands/schema'
import { CondensedFactor } from '@/solver/mesh/elements/condensed-factor'
import { inversionImages } from '@/solver/mesh/elements/inversion'
import { elementSpace, lumpedMass, type ElementSpace } from '@/solver/mesh/elements/space'
import { gradeCorners } from '@/solver/mesh/quads/grading'
import type { Doubles, Integers } from '@/solver/numerics/arena-arrays'
import { zeroMatrix, type Matrix } from '@/solver/numerics/dense/matrix'
import { withArena, type Arena } from '@/solver/numerics/heap'
import { inParallel } from '@/solver/numerics/parallel'
import blochTask, { type Discretization, type PairProduct } from './bloch.task'
import { scaleColumns } from './bloch.wasm'
import type { Crystal } from './crystal'

/** A discretization: the elements' degree, and the layers of grading at material corners. */
export interface Level {
  degree: number
  layers: number
}

/** Rows that hold the real and imaginary parts of vectors v in turn, and those to which K(k) v is added. */
export interface Product {
  k: Point
  rows: Matrix
  out: Matrix
  /** Take only i (kx Kx + ky Ky). */
  isLinear?: boolean
}

/** The real matrix K₀ + kSquared · K₂ − shift. */
export interface ShiftedMatrix {
  kSquared: number
  shift: number
}

/** Shorter vectors than this are not worth waking the threads for. */
const leastSharedLength = 20_000

/** The operator takes rows in fours. */
export const paddedCount = (rows: number): number => 4 * Math.ceil(rows / 4)

/** The real and imaginary parts of two vectors, which the kernel takes together. */
function fourRows({ data, columns }: Matrix, group: number): Doubles {
  return data.subarray(4 * group * columns, 4 * (group + 1) * columns)
}

/**
 * The discrete form of −(∇ + ik) · a (∇ + ik) v = (2πf)² b v for a periodic v, where (a, b) is (1/ε, 1) for TE and
 * (1, ε) for TM. Vectors are scaled by the root of the diagonal mass, so that the eigenproblem is a standard one:
 * K(k) = K₀ + i (kx Kx + ky Ky) + |k|² K₂. Wave vectors are given in units of 2π/a.
 */
export class BlochOperator {
  readonly space: ElementSpace
  /** a and b in each element. */
  readonly stiffness: Doubles
  readonly density: Doubles
  readonly rootMass: Doubles
  /** The diagonal of K₂. */
  readonly square: Doubles
  /** If the mesh has inversion symmetry: the image of each node. */
  readonly inversion?: Integers
  private readonly discretization: Discretization
  private readonly factor: CondensedFactor
  private factored?: ShiftedMatrix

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
    this.rootMass = lumpedMass(arena, space, this.density)
    this.square = lumpedMass(arena, space, this.stiffness)
    const scales = arena.doubles(space.count)
    for (let node = 0; node < space.count; node++) {
      this.square[node] /= this.rootMass[node]
      this.rootMass[node] = Math.sqrt(this.rootMass[node])
      scales[node] = 1 / this.rootMass[node]
    }
    const images = inversionImages(space)
    const { degree, nodes, derivative, metrics } = space
    this.discretization = { degree, nodes, derivative, metrics, stiffness: this.stiffness, scales }
    this.inversion = images && arena.integers(images)
    this.factor = new CondensedFactor(arena, space)
  }

  /** On all threads, if the vectors are long. */
  apply(products: Product[]): void {
    withArena((arena) => {
      const work = products.flatMap((product) => this.splitIntoPairs(arena, product))
      if (this.space.count > leastSharedLength) inParallel(blochTask, work)
      else work.forEach(blochTask.run)
    })
  }

  /** For each complex vector of `rows`, each element's ∫ a |(∇ + ik) v|². */
  elementEnergies(k: Point, rows: Matrix): Float64Array[] {
    return withArena((arena) =>
      this.splitIntoPairs(arena, { k, rows, out: zeroMatrix(arena, rows.rows, rows.columns) }).flatMap(
        (task) => {
          blochTask.run(task)
          return [0, 1].map((lane) => this.stiffness.map((_, element) => task.energies[2 * element + lane]))
        },
      ),
    )
  }

  private splitIntoPairs(arena: Arena, { k, rows, out, isLinear = false }: Product): PairProduct[] {
    const [kx, ky] = times(k, 2 * Math.PI)
    return Array.from({ length: rows.rows / 4 }, (_, pair) => ({
      discretization: this.discretization,
      kx,
      ky,
      isLinear,
      rows: fourRows(rows, pair),
      out: fourRows(out, pair),
      energies: arena.doubles(2 * this.stiffness.length),
    }))
  }

  /** Factors the matrix as L D Lᵀ, and returns the number of its negative eigenvalues. */
  factorShifted({ kSquared, shift }: ShiftedMatrix): number {
    this.factored = { kSquared, shift }
    const mass = this.stiffness.map((a, element) => kSquared * a - shift * this.density[element])
    return this.factor.refactor(this.stiffness, mass)
  }

  /** The matrix's inverse applied to each row. The last factors are kept. */
  solveShifted(arena: Arena, rows: Matrix, matrix: ShiftedMatrix): Matrix {
    if (this.factored?.kSquared !== matrix.kSquared || this.factored.shift !== matrix.shift)
      this.factorShifted(matrix)
    const solved = zeroMatrix(arena, rows.rows, rows.columns)
    scaleColumns(rows.rows, rows.columns, rows.data, this.rootMass, solved.data)
    this.factor.solve(solved.data)
    scaleColumns(rows.rows, rows.columns, solved.data, this.rootMass, solved.data)
    return solved
  }
}
