import type { Doubles } from '../arena-arrays'
import { generateWithArena, withArena } from '../heap'
import { norm } from '../vector'
import { Rows } from './rows'
import { SearchSpace, type Eigenproblem, type RitzPairs } from './search-space'

/** What a stopping rule may look at. The pair's vector x has x† M x = 1. */
export interface RitzResidual {
  value: number
  /** A x − λ M x. */
  residual: Doubles
  /** The preconditioned residual. The solver reuses it, so it costs nothing more for a pair that goes on. */
  correction(): Doubles
}

export interface EigenOptions {
  /** How many pairs must converge: the first of the block. Its other rows only hasten them. By default, all. */
  wanted?: number
  /** An end of the spectrum, or a function that gives the ranks of the Ritz pairs to follow, one for each row. */
  target?: 'lowest' | 'highest' | ((ritz: RitzPairs, basis: Rows) => number[])
  /** Writes an approximation of (A − λ M)⁻¹ r, of any scale. At an end of the spectrum it should be definite. */
  precondition?: (residual: Doubles, correction: Doubles, value: number) => void
  /** The stopping rule: a pair has converged when this is at most the `tolerance`. By default, ‖A x − λ M x‖. */
  error?: (pair: RitzResidual) => number
  tolerance: number
  maxIterations: number
  /** The most vectors in the basis. The default, and the least, is three blocks. Inner eigenvalues need more. */
  maxBasis?: number
}

export interface EigenState {
  converged: boolean
  iterations: number
  /** Of the wanted pairs, from the target inward. */
  values: number[]
  errors: number[]
  /** The caller's block with the present M-orthonormal vectors. Call it before the next iteration. */
  vectors(): Rows
}

/** The share of the room beyond three blocks that a restart fills with the Ritz vectors nearest the followed ones. */
const neighbourShare = 0.3

function followedRanks({ target }: EigenOptions, ritz: RitzPairs, basis: Rows, width: number): number[] {
  if (typeof target === 'function') return target(ritz, basis).slice(0, width)
  return Array.from({ length: width }, (_, i) => (target === 'highest' ? basis.count - 1 - i : i))
}

/** The `count` other ranks whose values lie nearest those of the `followed`. */
function neighbours(values: Float64Array, followed: number[], count: number): number[] {
  if (count === 0) return []
  const distances = values.map((value) => Math.min(...followed.map((rank) => Math.abs(values[rank] - value))))
  const others = [...values.keys()].filter((rank) => !followed.includes(rank))
  return others.sort((a, b) => distances[a] - distances[b]).slice(0, count)
}

/**
 * Some eigenpairs of A x = λ M x, by the block Davidson method with locally optimal restarts. Each iteration adds the
 * preconditioned residuals W to a basis and takes its Ritz vectors X. A full basis shrinks to X and the last steps P.
 * With room for [X, P, W] alone, this is the LOBPCG of Knyazev, "Toward the optimal preconditioned eigensolver", with
 * the orthonormal basis of Duersch, Shao, Yang and Gu, "A robust and efficient implementation of LOBPCG".
 *
 * `block` holds independent first guesses on entry and the eigenvectors on return. It should be wide enough for the
 * whole of a multiple eigenvalue. An iteration costs one product with A and one with M for each pair that has not
 * converged. Running out of iterations is reported, not thrown.
 */
export function blockEigensolver(
  problem: Eigenproblem,
  block: Rows,
  options: EigenOptions,
): Generator<EigenState, EigenState, void> {
  const width = block.count
  const { wanted = width, tolerance, maxIterations } = options
  const { precondition = (residual, correction) => correction.set(residual) } = options
  const { error = ({ residual }) => norm(residual) } = options
  const capacity = Math.max(3 * width, options.maxBasis ?? 0)
  const keptNeighbours = Math.floor(neighbourShare * (capacity - 3 * width))
  return generateWithArena(function* (arena) {
    const search = new SearchSpace(arena, problem, block.space, capacity)
    /** The followed Ritz vectors in terms of the basis. */
    const coordinates = Rows.zeros(arena, width, { size: capacity, complex: block.space.complex })
    const presentCoordinates = () => coordinates.block(0, width, 0, search.count)
    /** The pairs that have not converged. */
    let active: number[] = []

    /** Rayleigh–Ritz, and a restart if there is no room for another block. */
    function extract(): { values: number[]; residuals: Doubles[] } {
      return withArena((scratch) => {
        const ritz = search.rayleighRitz(scratch)
        const ranks = followedRanks(options, ritz, search.basis, width)
        const values = ranks.map((rank) => ritz.values[rank])
        if (search.count + width <= capacity) {
          coordinates.set(ritz.vectors.pick(scratch, ranks))
          return { values, residuals: search.residuals(scratch, values, presentCoordinates()) }
        }
        const kept = [...ranks, ...neighbours(ritz.values, ranks, keptNeighbours)]
        search.restart(scratch, ritz, kept, presentCoordinates().pick(scratch, active))
        coordinates.clear().setDiagonal(values.map(() => 1))
        return { values, residuals: search.residuals(scratch, values) }
      })
    }

    /** Judges each pair, and leaves the corrections of the active ones among the basis's candidates. */
    function judge(values: number[], residuals: Doubles[]): number[] {
      active = []
      return residuals.map((residual, i) => {
        const candidate = search.candidates(width).row(active.length)
        let isCorrected = false
        function correction(): Doubles {
          if (!isCorrected) precondition(residual, candidate, values[i])
          isCorrected = true
          return candidate
        }
        const size = error({ value: values[i], residual, correction })
        if (size <= tolerance) return size
        correction()
        active.push(i)
        return size
      })
    }

    const vectors = () => block.clear().addProduct(presentCoordinates(), search.basis)
    search.candidates(width).set(block)
    if (search.expand(width) < width) throw new Error('The first guesses of the eigenvectors are dependent.')
    for (let iterations = 0; ; iterations++) {
      const { values, residuals } = extract()
      const errors = judge(values, residuals).slice(0, wanted)
      const converged = active.every((pair) => pair >= wanted) || search.count === block.space.size
      const state = { converged, iterations, values: values.slice(0, wanted), errors, vectors }
      if (converged || iterations >= maxIterations || search.expand(active.length) === 0) {
        vectors()
        return { ...state, vectors: () => block }
      }
      yield state
    }
  })
}
