import { symmetricEigen } from '@/solver/numerics/dense/eigen'
import { matrixOf, zeroMatrix } from '@/solver/numerics/dense/matrix'
import { withArena } from '@/solver/numerics/heap'
import { seededRandom } from '@/solver/numerics/random'
import type { BandModel, Working } from './model'
import type { ShiftedMatrix } from './operator'
import { toEigenvalue } from './pencil'

/** Each round adds at most this many vectors of each sort. */
const maxAdded = 64
const maxRounds = 12
/** The shift lies this far above a Ritz value, both relatively and absolutely, so that rounding cannot change the count. */
const shiftClearance = 1e-6
/** The shift may pass up to `values` more Ritz values, each time to reach a gap that is `gain` times as wide. */
const raising = { values: 3, gain: 1.5 }
/** For each missing mode two vectors of each sort are added, and these spare ones, which hasten the iteration. */
const spareVectors = { ritz: 4, random: 8 }
/** Those that turn random vectors toward the lowest missing modes. */
const inverseIterations = 3

/**
 * An eigenvalue just under the shift is counted only once its Ritz value, which comes from above, is very good.
 * Inverse iteration at the shift itself gives that, from the Ritz vectors `first` to `first + count`.
 */
function refineNearShift(model: BandModel, matrix: ShiftedMatrix, first: number, count: number): void {
  const { basis, operator } = model
  const end = Math.min(basis.size, first + count)
  if (end <= first) return
  withArena((arena) => {
    const { vectors } = symmetricEigen(
      arena,
      model.pencil.evenPart(arena, matrix.kSquared).data,
      basis.size,
      end,
    )
    const chosen = matrixOf(vectors.subarray(first * basis.size, end * basis.size), end - first, basis.size)
    basis.add(operator.solveShifted(arena, basis.expand(arena, chosen), matrix))
  })
}

/**
 * Proves by one inertia count that the basis misses no mode below `frequency` at any k with |k| ≤ R = `maxWavenumber`.
 *
 * For 0 < t < 1, |∇v + ikv|² ≥ (1 − t) |∇v|² − (1/t − 1) |k|² |v|², so K(k) − λ ≥ (1 − t) B with the real matrix
 * B = K₀ − (R²/t) K₂ − λ/(1 − t). If B has no more negative eigenvalues than its projection on the basis,
 * it is positive on a complement of the basis, and so is K(k) − λ. Otherwise the basis is widened.
 * Returns the count, or undefined if the two never agreed.
 */
export function* proveComplete(
  model: BandModel,
  frequency: number,
  maxWavenumber: number,
): Working<number | undefined> {
  const { operator } = model
  // This t makes the number of negative eigenvalues least in a uniform medium.
  const kFrequency = maxWavenumber / Math.sqrt(operator.crystal.meanEpsilon)
  const t = kFrequency / (kFrequency + frequency + 1e-9)
  const kSquared = maxWavenumber > 0 ? -toEigenvalue(maxWavenumber) / t : 0
  const least = toEigenvalue(frequency) / (1 - t)
  const random = seededRandom(1)
  for (let attempt = 0; attempt < maxRounds; attempt++) {
    const values = withArena((arena) => [
      ...symmetricEigen(arena, model.pencil.evenPart(arena, kSquared).data, model.basis.size, 0).values,
    ])
    // The shift may be raised. Just above a value that a wide gap follows, rough values count as exact ones do.
    const first = values.filter((value) => value < least).length
    const shiftFor = (count: number) =>
      Math.max(least, values[count - 1]) * (1 + shiftClearance) + shiftClearance
    let count = first
    for (let next = first + 1; next < Math.min(first + 1 + raising.values, values.length); next++) {
      if (values[next] - shiftFor(next) > raising.gain * (values[count] - shiftFor(count))) count = next
    }
    const shift = shiftFor(count)
    const missing =
      operator.factorShifted({ kSquared, shift }) - values.filter((value) => value < shift).length
    if (missing <= 0) return count
    refineNearShift(model, { kSquared, shift }, count, Math.min(maxAdded, 2 * missing + spareVectors.ritz))
    withArena((arena) => {
      const rows = zeroMatrix(
        arena,
        Math.min(maxAdded, 2 * missing + spareVectors.random),
        operator.space.count,
      )
      for (let i = 0; i < rows.data.length; i++)
        rows.data[i] = (random() - 0.5) * operator.rootMass[i % rows.columns]
      model.addByInverseIteration(arena, rows, inverseIterations)
    })
    yield 'counting the bands'
  }
  return undefined
}
