import type { Doubles, Integers } from '@/solver/numerics/arena-arrays'
import { withArena, type Arena } from '../../numerics/heap'
import { inParallel, threadCount } from '../../numerics/parallel'
import { SparseFactor } from '../../numerics/sparse/factor'
import { patternOfElements } from '../../numerics/sparse/pattern'
import { edgeNode } from '../quads/nodes'
import condenseTask from './condense.task'
import { assembleSkeleton } from './condense.wasm'
import interiorsTask from './interiors.task'
import { nodePositions, type ElementSpace } from './space'

/** Smaller work than this is not worth waking the threads for. */
const leastShared = { matrixEntries: 1e6, vectorEntries: 2e5 }

/** The rank of each of an element's slots: first the 4 · degree round its border, then the interior by rows. */
export function borderFirstRanks(degree: number): Int32Array {
  const ranks = new Int32Array((degree + 1) ** 2).fill(-1)
  let next = 0
  for (let edge = 0; edge < 4; edge++) {
    for (let step = 0; step < degree; step++) ranks[edgeNode(degree, edge, step)] = next++
  }
  return ranks.map((rank) => (rank < 0 ? next++ : rank))
}

/**
 * Factors the real matrix of ∫ a ∇u · ∇v + b u v, with a and b constant in each element. Interiors are
 * eliminated by dense kernels, and the skeleton that remains goes to the sparse factorization.
 */
export class CondensedFactor {
  private readonly ranks: Integers
  private readonly borders: Integers
  private readonly matrices: Doubles
  private readonly skeleton: SparseFactor

  constructor(
    arena: Arena,
    private readonly space: ElementSpace,
  ) {
    const { degree, nodes, mesh } = space
    const [border, size] = [4 * degree, (degree + 1) ** 2]
    this.ranks = arena.integers(borderFirstRanks(degree))
    this.borders = arena.integers(mesh.quads.length * border)
    for (let slot = 0; slot < nodes.length; slot++) {
      const rank = this.ranks[slot % size]
      if (rank < border) this.borders[Math.floor(slot / size) * border + rank] = nodes[slot]
    }
    this.matrices = arena.doubles(mesh.quads.length * size * size)
    const lists = mesh.quads.map((_, element) =>
      this.borders.subarray(element * border, (element + 1) * border),
    )
    const pattern = patternOfElements(space.skeleton, lists.length, (element) => lists[element])
    const coordinates = nodePositions(space).map((axis) => axis.subarray(0, space.skeleton))
    this.skeleton = new SparseFactor(arena, pattern, { coordinates })
  }

  /** Returns the number of negative eigenvalues. */
  refactor(stiffness: ArrayLike<number>, mass: ArrayLike<number>): number {
    const { degree, derivative, metrics, mesh } = this.space
    const elements = mesh.quads.length
    const shares = this.matrices.length > leastShared.matrixEntries ? threadCount() : 1
    const negatives = withArena((arena) => {
      const { ranks, matrices } = this
      const coefficients = { stiffness: arena.doubles(stiffness), mass: arena.doubles(mass) }
      const common = { degree, derivative, metrics, ranks, matrices, ...coefficients }
      const cut = (share: number) => Math.round((elements * share) / shares)
      const work = Array.from({ length: shares }, (_, share) => ({
        ...common,
        from: cut(share),
        to: cut(share + 1),
      }))
      return inParallel(condenseTask, work)
    })
    const { values, pattern } = this.skeleton
    values.fill(0)
    withArena((arena) => {
      const rows = [arena.integers(pattern.rowStarts), arena.integers(pattern.columns)] as const
      assembleSkeleton(elements, degree + 1, this.borders, this.matrices, ...rows, values)
    })
    return negatives.reduce((sum, count) => sum + count, this.skeleton.refactor().negative)
  }

  /** Overwrites right-hand sides, end to end in an arena, with their solutions. */
  solve(vectors: Doubles): void {
    const { count: length, skeleton, degree, mesh } = this.space
    const count = vectors.length / length
    const common = {
      elements: mesh.quads.length,
      degree,
      borders: this.borders,
      matrices: this.matrices,
      length,
    }
    const share = Math.ceil(count / (vectors.length > leastShared.vectorEntries ? threadCount() : 1))
    function substitute(backward: boolean): void {
      const work = []
      for (let first = 0; first < count; first += share)
        work.push({
          ...common,
          backward,
          vectors: vectors.subarray(first * length, (first + share) * length),
        })
      inParallel(interiorsTask, work)
    }
    withArena((arena) => {
      substitute(false)
      const loads = arena.doubles(count * skeleton)
      for (let i = 0; i < count; i++)
        loads.set(vectors.subarray(i * length, i * length + skeleton), i * skeleton)
      this.skeleton.solve(loads)
      for (let i = 0; i < count; i++)
        vectors.set(loads.subarray(i * skeleton, (i + 1) * skeleton), i * length)
      substitute(true)
    })
  }
}
