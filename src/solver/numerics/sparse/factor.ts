import type { Doubles } from '../arena-arrays'
import { withArena, type Arena } from '../heap'
import { inParallel, threadCount } from '../parallel'
import { dissect } from './dissection'
import { eliminate, largestMagnitude, scratchLength } from './eliminate.wasm'
import { compressed, graphOf } from './graph'
import { layOut, type Layout } from './layout'
import type { Pattern } from './pattern'
import branchTask from './sparse-branch.task'
import { substitute } from './substitute.wasm'

export interface FactorOptions {
  /** Hermitian: values and vectors hold re and im in turn. It is factored as a real matrix of twice the size. */
  complex?: boolean
  /** For each axis, the position of each unknown. They give better separators than the graph alone, and sooner. */
  coordinates?: readonly ArrayLike<number>[]
  /** The unknowns in the order in which to eliminate them, in place of nested dissection. */
  order?: ArrayLike<number>
}

export interface Pivots {
  /** The number of negative eigenvalues, by Sylvester's law of inertia. */
  negative: number
  /** Pivots that were raised to the floor. If there are any, a nearby matrix was factored: refine the solutions. */
  raised: number
}

/** Right-hand sides are solved in blocks of four, and so many blocks in one pass over the factor. */
const blocksPerPass = 8

/**
 * A = L D Lᵀ for a sparse symmetric or Hermitian matrix, by the multifrontal method, on all threads. The order
 * and the storage are fixed once, by the pattern; the values may then change any number of times:
 *
 *     const pattern = patternOfElements(size, elements, unknownsOf)
 *     const factor = new SparseFactor(arena, pattern, { coordinates: [x, y] })
 *     factor.values[entryIndex(pattern, row, column)] += value // row ≥ column
 *     factor.refactor()
 *     factor.solve(b) // b becomes A⁻¹ b
 *
 * Rows are never exchanged. That is stable for definite matrices, and serves for shifted and quasi-definite ones.
 * With zeros on the diagonal, give an `order` that puts each after the unknowns that it constrains.
 */
export class SparseFactor {
  /** The lower triangle, in the pattern's order. Factoring leaves it as it is. */
  readonly values: Doubles
  private readonly complex: boolean
  private readonly layout: Layout
  private readonly panels: Doubles
  private readonly updates: Doubles
  private readonly scratches: Doubles[]
  private readonly single: Doubles

  constructor(
    arena: Arena,
    readonly pattern: Pattern,
    { complex = false, coordinates, order }: FactorOptions = {},
  ) {
    const graph = order ? graphOf(pattern) : compressed(graphOf(pattern))
    const vertices = order ? Int32Array.from(order) : dissect(graph, coordinates)
    this.complex = complex
    this.layout = layOut(arena, pattern, graph, vertices, { complex, threads: threadCount() })
    this.values = arena.doubles(pattern.columns.length * (complex ? 2 : 1))
    this.panels = arena.doubles(this.layout.panelLength)
    this.updates = arena.doubles(this.layout.updateLength)
    this.scratches = this.layout.ranges.map(() => arena.doubles(scratchLength(this.layout.tallest)))
    this.single = arena.doubles(this.layout.unknownAt.length)
  }

  /** The memory that the factor and its work space take. */
  get bytes(): number {
    return this.panels.byteLength + this.updates.byteLength
  }

  /** Factors the present `values`. A pivot below `pivotFloor` times the largest entry is raised to that. */
  refactor(pivotFloor = 1e-20): Pivots {
    const { values, panels, updates, scratches } = this
    const { fronts, parentRows, entries, ranges } = this.layout
    const floor = pivotFloor * (largestMagnitude(values.length, values) || 1)
    const branches = ranges.map(([from, to], index): { eliminate: Parameters<typeof eliminate> } => ({
      eliminate: [from, to, fronts, parentRows, entries, values, floor, panels, updates, scratches[index]],
    }))
    const trunk = branches.pop()!
    inParallel(branchTask, branches)
    eliminate(...trunk.eliminate)
    const tally = (index: number) =>
      Math.ceil(scratches.reduce((sum, scratch) => sum + scratch[index], 0) / (this.complex ? 2 : 1))
    return { negative: tally(0), raised: tally(1) }
  }

  /** Overwrites right-hand sides, one or many end to end, with their solutions. They need not be in an arena. */
  solve(vectors: Float64Array): void {
    const size = this.single.length
    const count = vectors.length / size
    if (size === 0) return
    if (!Number.isInteger(count)) throw new Error(`${vectors.length} numbers are not vectors of ${size}.`)
    if (count === 1) return this.solveBlocks(vectors, this.single, 1)
    for (let first = 0; first < count; first += 4 * blocksPerPass) {
      const sides = Math.min(4 * blocksPerPass, count - first)
      const some = vectors.subarray(first * size, (first + sides) * size)
      withArena((arena) => this.solveBlocks(some, arena.doubles(4 * Math.ceil(sides / 4) * size), 4))
    }
  }

  /** Threads share the branches of the backward half. */
  private substituteByBranches(x: Doubles, width: number, blocks: number): void {
    const { fronts, borders, unknownAt, ranges } = this.layout
    const { panels, scratches } = this
    const size = unknownAt.length
    substitute(false, 0, ranges.at(-1)![1], fronts, borders, panels, x, size, width, blocks, scratches[0])
    const branches = ranges.map(([from, to], index): { substitute: Parameters<typeof substitute> } => ({
      substitute: [true, from, to, fronts, borders, panels, x, size, width, blocks, scratches[index]],
    }))
    substitute(...branches.pop()!.substitute)
    inParallel(branchTask, branches)
  }

  /** Threads share the blocks of four right-hand sides, in both halves. */
  private substituteByBlocks(x: Doubles, blocks: number): void {
    const { fronts, borders, unknownAt, ranges } = this.layout
    const size = unknownAt.length
    const shares = Math.min(blocks, threadCount(), this.scratches.length)
    const cut = (share: number) => Math.round((blocks * share) / shares)
    for (const backward of [false, true]) {
      const work = Array.from(
        { length: shares },
        (_, share): { substitute: Parameters<typeof substitute> } => {
          const own = [x.subarray(4 * size * cut(share)), size, 4, cut(share + 1) - cut(share)] as const
          return {
            substitute: [
              backward,
              0,
              ranges.at(-1)![1],
              fronts,
              borders,
              this.panels,
              ...own,
              this.scratches[share],
            ],
          }
        },
      )
      inParallel(branchTask, work)
    }
  }

  private solveBlocks(vectors: Float64Array, x: Doubles, width: number): void {
    const { unknownAt } = this.layout
    const size = unknownAt.length
    const blocks = x.length / (size * width)
    const startOf = (side: number) => (side - (side % width)) * size + (side % width)
    for (let side = 0; side * size < vectors.length; side++) {
      const start = startOf(side)
      for (let step = 0; step < size; step++) x[start + width * step] = vectors[side * size + unknownAt[step]]
    }
    if (blocks > 1 && size > 5000) this.substituteByBlocks(x, blocks)
    else this.substituteByBranches(x, width, blocks)
    for (let side = 0; side * size < vectors.length; side++) {
      const start = startOf(side)
      for (let step = 0; step < size; step++) vectors[side * size + unknownAt[step]] = x[start + width * step]
    }
  }
}
