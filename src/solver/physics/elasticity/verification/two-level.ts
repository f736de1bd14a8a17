// Conjugate gradients for 27-node elements, with Chebyshev smoothing before and after a correction in the trilinear
// functions of the same cells, which is factored.
import { axisIndices } from '@/model/geometry/grid-cells'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import { chebyshevDampings } from '@/solver/numerics/chebyshev'
import { iterateConjugateGradient, type IterationReport } from '@/solver/numerics/conjugate-gradient'
import type { Arena } from '@/solver/numerics/heap'
import { inParallel } from '@/solver/numerics/parallel'
import { seededRandom } from '@/solver/numerics/random'
import type { SparseFactor } from '@/solver/numerics/sparse/factor'
import { addScaled, norm, scale, scaleThenAdd } from '@/solver/numerics/vector'
import { relax } from '../brick.wasm'
import productTask, { nodesPerGhostFace, type ProductShare } from './cut-product.task'
import { faceMatrix } from './ghost-penalty'
import { packedIndex, packedLength } from './packed'
import { ShapeFunctions, type Space } from './space'
import type { Stiffness } from './stiffness'

const sweeps = 3
/** The smoother takes the upper 95 % of the spectrum of D⁻¹K, and the correction the rest. */
const smoothedRange = 20
/** Twelve powers come within a few per cent of the largest eigenvalue, from below. */
const [powerSteps, powerMargin] = [12, 1.1]
/** The residual, relative to the load. Stresses then have five digits. */
const tolerance = 1e-5
const maxIterations = 400
/** The product is always summed in so many parts, so that its rounding does not depend on the number of threads. */
const shareCount = 2

function sharesOf(arena: Arena, { space, slots, matrices, ghosts }: Stiffness): ProductShare[] {
  return Array.from({ length: shareCount }, (_, share) => {
    const partOf = (list: Int32Array, width: number) => {
      const [from, to] = [share, share + 1].map(
        (end) => width * Math.round((end * list.length) / width / shareCount),
      )
      return arena.integers(list.subarray(from, to))
    }
    return {
      nodes: partOf(space.nodes, space.perElement),
      slots: partOf(slots, 1),
      matrices,
      ghosts: ghosts.map(({ nodes, jumps, mass }) => ({
        nodes: partOf(nodes, nodesPerGhostFace),
        jumps: arena.doubles(jumps.flat()),
        mass: arena.doubles(mass.flat()),
      })),
      scratch: arena.doubles(2 * (3 * space.perElement + 1)),
      forces: arena.doubles(space.unknowns),
    }
  })
}

function diagonalOf({ space, slots, matrices, ghosts }: Stiffness): Float64Array {
  const diagonal = new Float64Array(space.unknowns)
  const length = packedLength(3 * space.perElement)
  slots.forEach((slot, element) => {
    const nodes = space.nodesOf(element)
    for (let row = 0; row < 3 * nodes.length; row++)
      diagonal[3 * nodes[Math.floor(row / 3)] + (row % 3)] += matrices[slot * length + packedIndex(row, row)]
  })
  for (const faces of ghosts) {
    const own = faceMatrix(faces).map((row, index) => row[index])
    faces.nodes.forEach((node, slot) => {
      for (let axis = 0; axis < 3; axis++) diagonal[3 * node + axis] += own[slot % own.length]
    })
  }
  return diagonal
}

/** The entries of the interpolation P from trilinear functions, node by node. */
function interpolationOf(fine: Space, coarse: Space) {
  const shapes = new ShapeFunctions(fine.grid.spacing, 1)
  const atNodes = Array.from({ length: fine.perElement }, (_, node) =>
    shapes.moveTo(axisIndices(node, [3, 3, 3]).map((index) => index / 2)).values.slice(),
  )
  const isDone = new Uint8Array(fine.latticeIndices.length)
  const [rows, columns, weights]: number[][] = [[], [], []]
  fine.nodes.forEach((node, slot) => {
    if (isDone[node]) return
    isDone[node] = 1
    const corners = coarse.nodesOf(Math.floor(slot / fine.perElement))
    atNodes[slot % fine.perElement].forEach((weight, corner) => {
      if (weight === 0) return
      rows.push(3 * node)
      columns.push(3 * corners[corner])
      weights.push(weight)
    })
  })
  return {
    rows: Int32Array.from(rows),
    columns: Int32Array.from(columns),
    weights: Float64Array.from(weights),
  }
}

export class TwoLevelSolver {
  private readonly shares: ProductShare[]
  private readonly inverseDiagonal: Doubles
  private readonly product: Doubles
  private readonly correction: Float64Array
  private readonly interpolation: ReturnType<typeof interpolationOf>
  private readonly dampings: number[]

  constructor(
    private readonly arena: Arena,
    fine: Stiffness,
    coarse: Space,
    private readonly coarseFactor: SparseFactor,
  ) {
    this.shares = sharesOf(arena, fine)
    this.inverseDiagonal = arena.doubles(diagonalOf(fine).map((entry) => 1 / entry))
    this.product = arena.doubles(fine.space.unknowns)
    this.correction = new Float64Array(coarse.unknowns)
    this.interpolation = interpolationOf(fine.space, coarse)
    const largest = powerMargin * this.largestEigenvalue()
    this.dampings = chebyshevDampings(largest / smoothedRange, largest, sweeps)
  }

  /** Overwrites a load with its displacement, and yields after each iteration. */
  *solve(load: Float64Array): Generator<void, IterationReport, void> {
    const x = this.arena.doubles(load.length)
    const report = yield* iterateConjugateGradient((input, output) => this.multiply(input, output), load, x, {
      tolerance,
      maxIterations,
      precondition: (residual, correction) => this.cycle(residual, correction),
    })
    load.set(x)
    return report
  }

  private multiply(u: Float64Array, forces: Doubles): void {
    inParallel(
      productTask,
      this.shares.map((share) => ({ share, u })),
    )
    forces.set(this.shares[0].forces)
    for (const share of this.shares.slice(1)) addScaled(forces, 1, share.forces)
  }

  /** Of D⁻¹K. */
  private largestEigenvalue(): number {
    const { product, inverseDiagonal } = this
    const random = seededRandom(1)
    const vector = this.arena.doubles(product.map(() => random() - 0.5))
    for (let step = 0; step < powerSteps; step++) {
      scale(vector, 1 / norm(vector))
      for (let i = 0; i < vector.length; i++) vector[i] *= Math.sqrt(inverseDiagonal[i])
      this.multiply(vector, product)
      for (let i = 0; i < vector.length; i++) vector[i] = product[i] * Math.sqrt(inverseDiagonal[i])
    }
    return norm(vector)
  }

  private smooth(b: Doubles, x: Doubles, fromZero: boolean): void {
    this.dampings.forEach((damping, sweep) => {
      const keep = sweep > 0 || !fromZero
      if (keep) this.multiply(x, this.product)
      relax(x.length, keep, damping, this.inverseDiagonal, b, this.product, x)
    })
  }

  private cycle(b: Doubles, x: Doubles): void {
    const { product: residual, correction } = this
    const { rows, columns, weights } = this.interpolation
    this.smooth(b, x, true)
    this.multiply(x, residual)
    scaleThenAdd(residual, -1, b)
    correction.fill(0)
    for (let entry = 0; entry < rows.length; entry++) {
      for (let axis = 0; axis < 3; axis++)
        correction[columns[entry] + axis] += weights[entry] * residual[rows[entry] + axis]
    }
    this.coarseFactor.solve(correction)
    for (let entry = 0; entry < rows.length; entry++) {
      for (let axis = 0; axis < 3; axis++)
        x[rows[entry] + axis] += weights[entry] * correction[columns[entry] + axis]
    }
    this.smooth(b, x, false)
  }
}
