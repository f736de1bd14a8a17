// Dense symmetric and Hermitian eigenproblems. Matrices are row-major, in an arena, with re and im in turn if
// complex. Only their lower triangles are read, and they are overwritten.
import type { Doubles } from '../arena-arrays'
import { withArena, type Arena } from '../heap'
import { reduceHermitian, reduceSymmetric, restoreHermitian, restoreSymmetric } from './householder.wasm'
import { tridiagonalValues, tridiagonalVectors } from './tridiagonal.wasm'

export interface Eigenpairs {
  /** All of them, in rising order. */
  values: Float64Array
  /** The orthonormal eigenvectors of the lowest values, one in each row. */
  vectors: Doubles
}

/** How many eigenvectors are wanted, or a function that tells from the eigenvalues. */
export type VectorCount = number | ((values: Float64Array) => number)

function solveTridiagonal(arena: Arena, diagonal: Doubles, off: Doubles, wanted: VectorCount): Eigenpairs {
  const size = diagonal.length
  const values = arena.doubles(size)
  const work = arena.doubles(5 * size)
  if (!tridiagonalValues(size, diagonal, off, values, work)) {
    throw new Error('A matrix whose eigenvalues were asked for has entries that are not finite.')
  }
  values.sort()
  const count = Math.min(size, typeof wanted === 'number' ? wanted : wanted(values))
  const vectors = arena.doubles(count * size)
  tridiagonalVectors(size, diagonal, off, count, values, vectors, work)
  return { values, vectors }
}

export function symmetricEigen(
  arena: Arena,
  matrix: Doubles,
  size: number,
  wanted: VectorCount = size,
): Eigenpairs {
  const [diagonal, off, work] = [size, size, size].map((length) => arena.doubles(length))
  reduceSymmetric(size, matrix, diagonal, off, work)
  const pairs = solveTridiagonal(arena, diagonal, off, wanted)
  restoreSymmetric(size, matrix, pairs.vectors.length / size, pairs.vectors)
  return pairs
}

export function hermitianEigen(
  arena: Arena,
  matrix: Doubles,
  size: number,
  wanted: VectorCount = size,
): Eigenpairs {
  return withArena((scratch) => {
    const [diagonal, off, phases, work] = [1, 1, 2, 2].map((width) => scratch.doubles(width * size))
    reduceHermitian(size, matrix, diagonal, off, phases, work)
    const real = solveTridiagonal(scratch, diagonal, off, wanted)
    const vectors = arena.doubles(2 * real.vectors.length)
    restoreHermitian(size, matrix, phases, real.vectors.length / size, real.vectors, vectors)
    return { values: arena.doubles(real.values), vectors }
  })
}
