import type { Operator } from '../conjugate-gradient'
import { withArena } from '../heap'
import { norm, scale } from '../vector'
import { eigenRows, type Rows } from './rows'

/** What is left of a unit vector is only rounding if it is shorter than this. */
const roundingLength = 1e-13
/** A pass that shortens no vector by more than this factor has not magnified rounding, and is the last. */
const harmlessShortening = 0.1
const maxPasses = 4

/** Rows that are orthonormal in the product of a mass matrix M, and M times them. Without M, both are the same. */
export interface OrthonormalRows {
  vectors: Rows
  massImages: Rows
}

/**
 * Makes `rows` orthonormal, and orthogonal to the `known` blocks in the product of those, in place. What is only
 * rounding is dropped, so the view that is returned may have fewer rows.
 */
export function orthonormalize(rows: Rows, known: OrthonormalRows[] = []): Rows {
  for (let i = 0; i < rows.count; i++) scale(rows.row(i), 1 / (norm(rows.row(i)) || 1))
  for (let pass = 0; pass < maxPasses && rows.count > 0; pass++) {
    for (const { vectors, massImages } of known)
      withArena((arena) => rows.addProduct(rows.innerProducts(arena, massImages), vectors, -1))
    if (rows.count > 1)
      withArena((arena) => rows.recombine(eigenRows(arena, rows.innerProducts(arena, rows)).vectors))
    // Lengths are measured afresh, because the Gram matrix cannot tell those below 1e-8 from zero.
    let [kept, shortest] = [0, Infinity]
    for (let i = 0; i < rows.count; i++) {
      const length = norm(rows.row(i))
      if (length < roundingLength) continue
      scale(rows.row(i), 1 / length)
      if (kept < i) rows.row(kept).set(rows.row(i))
      kept++
      shortest = Math.min(shortest, length)
    }
    rows = rows.block(0, kept)
    if (shortest > harmlessShortening) break
  }
  return rows
}

/**
 * Makes orthonormal rows orthonormal in the product of M instead, and writes M times them to `massImages`. Their
 * Gram matrix is then no worse conditioned than M, so one product with M for each row is enough.
 */
export function normalizeInMass(mass: Operator, { vectors, massImages }: OrthonormalRows): void {
  for (let i = 0; i < vectors.count; i++) mass(vectors.row(i), massImages.row(i))
  for (let pass = 0, shortening = 0; pass < maxPasses && shortening <= harmlessShortening; pass++) {
    withArena((arena) => {
      const gram = eigenRows(arena, massImages.innerProducts(arena, vectors))
      if (!(gram.values[0] > 0)) throw new Error('The mass matrix is not positive definite.')
      gram.values.forEach((value, i) => scale(gram.vectors.row(i), 1 / Math.sqrt(value)))
      for (const rows of [vectors, massImages]) rows.recombine(gram.vectors)
      shortening = Math.sqrt(gram.values[0] / gram.values[vectors.count - 1])
    })
  }
}
