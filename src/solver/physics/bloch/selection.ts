import { toEigenvalue, type Modes } from './pencil'

/** Which bands are wanted: the lowest `bands`, or those nearest a frequency. */
export interface Selection {
  bands: number
  near?: number
}

/**
 * A band that is not selected need only stay clear of those that are: it may err by this share of its distance from
 * them. Those below are held tighter, since their frequencies come from above and their count numbers the selection.
 */
const clearanceShare = { below: 0.03, above: 0.1 }
/** Errors are divided by what is allowed, so that must not round to zero. */
const leastAllowed = 1e-20

/** The place of the first selected band among rising frequencies. */
export function firstSelected({ bands, near }: Selection, frequencies: number[]): number {
  let first = 0
  while (near && near - frequencies[first] > frequencies[first + bands] - near) first++
  return first
}

export function selectedBands(selection: Selection, frequencies: number[]): number[] {
  const first = firstSelected(selection, frequencies)
  return frequencies.slice(first, first + selection.bands)
}

/** The error allowed in the eigenvalue of each mode that has a vector, for a tolerance on the frequencies. */
export function allowedErrors(
  selection: Selection,
  { frequencies, coefficients, parts }: Modes,
  tolerance: number,
): number[] {
  const first = firstSelected(selection, frequencies)
  const [low, high] = [frequencies[first], frequencies[first + selection.bands - 1]]
  return frequencies.slice(0, coefficients.rows / parts).map((frequency) => {
    const allowed = Math.max(
      tolerance,
      clearanceShare.below * (low - frequency),
      clearanceShare.above * (frequency - high),
    )
    return Math.max(leastAllowed, toEigenvalue(frequency + allowed) - toEigenvalue(frequency))
  })
}
