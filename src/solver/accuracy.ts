// The one rule by which error estimates become a run's status.
import { formatNumber } from '@/model/core/format'

export interface ErrorEstimate {
  /** What has the error, as it reads after "The error of", such as "T and R". */
  of: string
  error: number
  tolerance: number
  /** A whole sentence. */
  remedy: string
}

export interface Verdict {
  status: 'converged' | 'capped'
  warnings: string[]
}

/** An error that is not a number meets no tolerance. */
export const meetsTolerance = ({ error, tolerance }: Pick<ErrorEstimate, 'error' | 'tolerance'>): boolean =>
  error <= tolerance

/**
 * A run has converged only if every estimate meets its tolerance, whoever chose the discretization, and there is no
 * other failure. Each miss gives a warning. `failures` are whole sentences.
 */
export function judgeAccuracy(estimates: ErrorEstimate[], failures: string[] = []): Verdict {
  const misses = estimates
    .filter((estimate) => !meetsTolerance(estimate))
    .map(({ of, error, tolerance, remedy }) => {
      const size = Number.isFinite(error)
        ? `is about ${formatNumber(error, 2)}, above`
        : 'is unknown, and may exceed'
      return `The error of ${of} ${size} the tolerance of ${formatNumber(tolerance)}. ${remedy}`
    })
  const warnings = [...misses, ...failures]
  return { status: warnings.length > 0 ? 'capped' : 'converged', warnings }
}
