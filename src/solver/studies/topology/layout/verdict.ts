// How a run of any method ends.
import type { RunStatus } from '@/model/api/result'

export interface Verdict {
  status: RunStatus
  warnings: string[]
  evidence: string[]
}

/** The analyses of a run, by their numbers from 0, and those whose equations missed their tolerance. */
export interface SolveRecord {
  history: Record<string, number[]>
  unsolved?: number[]
}

export function capped(warning: string): Verdict {
  return { status: 'capped', warnings: [warning], evidence: [] }
}

export const startOnly: Verdict = {
  status: 'finished',
  warnings: [],
  evidence: ['The initial design was analysed and not changed.'],
}

/** What a run that stopped here would be. */
export const underWay: Verdict = { status: 'cancelled', warnings: [], evidence: [] }

export function outOfIterations(count: number): Verdict {
  return capped(
    `The design had not converged after ${count} iterations. Raise "Maximum iterations" (maxIterations) to go on.`,
  )
}

/** A design whose own equations were not solved has earned nothing. Earlier misses only bent its path. */
export function withSolves(verdict: Verdict, { history, unsolved = [] }: SolveRecord): Verdict {
  const count = history.iteration.length
  if (unsolved.length === 0) return verdict
  const misses = `The equations missed their tolerance in ${unsolved.length} of ${count} analyses`
  if (unsolved.at(-1) !== count - 1)
    return { ...verdict, evidence: [...verdict.evidence, `${misses}, but not in the last.`] }
  const warning = `${misses}, the last among them, so the results are rough. Choose the direct linear solver (factorization), or widen thin members.`
  return { ...capped(warning), warnings: [warning, ...verdict.warnings] }
}
