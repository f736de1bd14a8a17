import type { Checkpoint } from '@/model/api/result'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import { Lbfgs, type SavedSearch } from '@/solver/numerics/optimize/lbfgs'
import type { Preconditioner, Slab } from './slab'

/** The state after a step. Only SAV has a time, a modified energy, and the ratio r/√E₁, which should stay near 1. */
export type Reading = {
  energy: number
  residual: number
  mass: number
  time?: number
  modified?: number
  ratio?: number
}

export interface Method {
  step(): void
  read(): Reading
  /** What it needs to go on, apart from y. */
  save(): Checkpoint
  restore(saved: Checkpoint): void
}

export function minimizer(slab: Slab, preconditioner: Preconditioner, y: Doubles, memory: number): Method {
  function objective(x: Doubles, gradient: Doubles): number {
    return slab.quadratic(x, 0, gradient.fill(0)) + slab.bulk(x, 0, gradient)
  }
  const search = new Lbfgs(
    slab.arena,
    objective,
    (input, output) => preconditioner.apply(input, output),
    y,
    memory,
  )
  return {
    step: () => search.step(),
    save: () => search.save(),
    restore: (saved) => search.restore(saved as SavedSearch),
    read: () => ({
      energy: search.value,
      residual: preconditioner.residual(search.gradient),
      mass: slab.mass(y),
    }),
  }
}
