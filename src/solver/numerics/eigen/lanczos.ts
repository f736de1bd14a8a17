import type { Operator } from '../conjugate-gradient'
import { generateWithArena, withArena, type Arena } from '../heap'
import { seededRandom } from '../random'
import { norm } from '../vector'
import { orthonormalize } from './orthonormalize'
import { eigenRows, Rows, type VectorSpace } from './rows'

/** A test solves the whole projected problem, so the basis grows by this factor between tests. */
const testSpacing = 1.15

export interface LanczosOptions {
  /** The width of a block: at least the largest multiplicity among the wanted eigenvalues. */
  blockSize: number
  /** The size of the basis at which convergence is first tested, and the size at which to give up. */
  firstTest: number
  maxVectors: number
  /** Stop when ‖A x − μ x‖ ≤ tolerance · μ. */
  tolerance: number
  /**
   * From the Ritz values, largest first: the ranks that are wanted, and the `depth` down to which all must have
   * converged for that choice to be sure.
   */
  choose(values: number[]): { ranks: number[]; depth: number }
}

export interface LanczosReport {
  converged: boolean
  products: number
  /** The largest relative residual down to the depth. */
  residual: number
  vectors: Rows
}

/**
 * Eigenvectors from the top of the spectrum of a Hermitian positive definite A, by block Lanczos with full
 * reorthogonalization and no restart. It yields the count of products. The vectors lie in `arena`.
 *
 * Prefer `blockEigensolver`. This one is kept for many modes of a cheap operator, where the other's work on its wide
 * blocks outweighs the products. For the 30 lowest modes of a quasicrystal it took 17 ms against 28 ms on a grid of
 * 24², and 0.38 s against 2.8 s on one of 12⁴.
 */
export function blockLanczos(
  arena: Arena,
  apply: Operator,
  space: VectorSpace,
  options: LanczosOptions,
): Generator<number, LanczosReport, void> {
  const { blockSize, tolerance, choose } = options
  const maxVectors = Math.min(options.maxVectors, space.size)
  const random = seededRandom(1)
  return generateWithArena(function* (work) {
    const blocks: Rows[] = []
    /** For each block, its rows of the projected matrix: against the block before it, and against itself. */
    const couplings: Rows[][] = []
    let count = 0
    const known = (list: Rows[]) => list.map((vectors) => ({ vectors, massImages: vectors }))

    /** Where the Krylov space has closed, random vectors take its place. */
    function addBlock(rows: Rows): Rows {
      const width = Math.min(blockSize, space.size - count)
      const found = Math.min(width, orthonormalize(rows, known(blocks)).count)
      for (let i = found; i < width; i++) rows.row(i).set(rows.row(i).map(() => random() - 0.5))
      orthonormalize(rows.block(found, width - found), known([...blocks, rows.block(0, found)]))
      blocks.push(rows.block(0, width))
      count += width
      return rows.block(0, width)
    }

    function test(remainder: Rows): LanczosReport | undefined {
      return withArena((scratch) => {
        const projected = Rows.zeros(scratch, count, { ...space, size: count })
        couplings.forEach((parts, index) => {
          const [first, firstColumn] = [index * blockSize, (index + 1 - parts.length) * blockSize]
          parts.forEach((part, i) =>
            projected.block(first, part.count, firstColumn + i * blockSize).set(part),
          )
        })
        const ritz = eigenRows(scratch, projected)
        const values = Array.from(ritz.values).reverse()
        const { ranks, depth } = choose(values)
        const tails = ritz.vectors.block(0, count, count - remainder.count, remainder.count)
        const gram = eigenRows(scratch, remainder.innerProducts(scratch, remainder))
        const reach = count === space.size ? 0 : Math.sqrt(Math.max(0, ...gram.values))
        const residuals = values
          .slice(0, depth)
          .map((value, rank) => (reach * norm(tails.row(count - 1 - rank))) / Math.abs(value))
        const residual = Math.max(0, ...residuals)
        const converged = residual <= tolerance && (depth < count || count === space.size)
        if (!converged && count < maxVectors) return undefined
        const chosen = ritz.vectors.pick(
          scratch,
          ranks.map((rank) => count - 1 - rank),
        )
        const vectors = Rows.zeros(arena, ranks.length, space)
        blocks.forEach((block, index) =>
          vectors.addProduct(chosen.block(0, ranks.length, index * blockSize, block.count), block),
        )
        return { converged, products: count, residual, vectors }
      })
    }

    let next = Rows.zeros(work, blockSize, space)
    for (let nextTest = options.firstTest; ;) {
      const block = addBlock(next)
      next = Rows.zeros(work, block.count, space)
      for (let i = 0; i < block.count; i++) apply(block.row(i), next.row(i))
      const neighbours = blocks.slice(-2)
      const parts = neighbours.map((neighbour) => next.innerProducts(work, neighbour))
      neighbours.forEach((neighbour, i) => next.addProduct(parts[i], neighbour, -1))
      couplings.push(parts)
      if (count >= Math.min(nextTest, maxVectors)) {
        const report = test(next)
        if (report) return report
        nextTest = testSpacing * count
      }
      yield count
    }
  })
}
