import { symmetricEigen } from '@/solver/numerics/dense/eigen'
import { matrixOf, zeroMatrix } from '@/solver/numerics/dense/matrix'
import { withArena } from '@/solver/numerics/heap'
import { seededRandom } from '@/solver/numerics/random'
import type { BandModel, Working } from './model'
import { eigenvalueOf } from './pencil'

/** Each round adds at most this many vectors of each sort. */
const mostAdded = 64
const mostRounds = 12

/**
 * An eigenvalue just under the shift is counted only once its Ritz value, which comes from above, is very good.
 * Inverse iteration at the shift itself gives that, from the Ritz vectors `first` to `first + count`.
 */
function sharpenNearShift(
  model: BandModel,
  square: number,
  shift: number,
  first: number,
  count: number,
): void {
  const { basis, operator } = model
  const end = Math.min(basis.size, first + count)
  if (end <= first) return
  withArena((arena) => {
    const { vectors } = symmetricEigen(arena, model.pencil.shifted(arena, square).data, basis.size, end)
    const chosen = matrixOf(vectors.subarray(first * basis.size, end * basis.size), end - first, basis.size)
    basis.add(operator.precondition(arena, square, basis.expand(arena, chosen), shift))
  })
}

/**
 * Proves by one inertia count that the basis misses no mode below `frequency` at any k no longer than `reach`.
 *
 * For 0 < t < 1, |∇v + ikv|² ≥ (1 − t) |∇v|² − (1/t − 1) |k|² |v|², so K(k) − λ ≥ (1 − t) B with the real matrix
 * B = K₀ − (reach²/t) K₂ − λ/(1 − t). If B has no more negative eigenvalues than its projection on the basis,
 * it is positive on a complement of the basis, and so is K(k) − λ. Otherwise the basis is widened.
 * Returns the count, or undefined if the two never agreed.
 */
export function* proveComplete(
  model: BandModel,
  frequency: number,
  reach: number,
): Working<number | undefined> {
  const { operator } = model
  const blur = reach / Math.sqrt(operator.crystal.meanEpsilon)
  const share = blur / (blur + frequency + 1e-9)
  const square = reach > 0 ? -eigenvalueOf(reach) / share : 0
  const least = eigenvalueOf(frequency) / (1 - share)
  const random = seededRandom(1)
  for (let attempt = 0; attempt < mostRounds; attempt++) {
    const values = withArena((arena) => [
      ...symmetricEigen(arena, model.pencil.shifted(arena, square).data, model.basis.size, 0).values,
    ])
    // The shift may be raised. Just above a value that a wide gap follows, rough values count as exact ones do.
    const first = values.filter((value) => value < least).length
    const shiftFor = (count: number) => Math.max(least, values[count - 1]) * (1 + 1e-6) + 1e-6
    let count = first
    for (let next = first + 1; next < Math.min(first + 4, values.length); next++) {
      if (values[next] - shiftFor(next) > 1.5 * (values[count] - shiftFor(count))) count = next
    }
    const shift = shiftFor(count)
    const missing = operator.countNegative(square, shift) - values.filter((value) => value < shift).length
    if (missing <= 0) return count
    sharpenNearShift(model, square, shift, count, Math.min(mostAdded, 2 * missing + 4))
    withArena((arena) => {
      const rows = zeroMatrix(arena, Math.min(mostAdded, 2 * missing + 8), operator.space.count)
      for (let i = 0; i < rows.data.length; i++)
        rows.data[i] = (random() - 0.5) * operator.rootMass[i % rows.columns]
      model.addSmoothed(arena, rows, 3)
    })
    yield 'counting the bands'
  }
  return undefined
}
