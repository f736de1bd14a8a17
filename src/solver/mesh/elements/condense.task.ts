import type { Doubles, Integers } from '../../numerics/arena-arrays'
import { withArena } from '../../numerics/heap'
import { defineTask } from '../../numerics/parallel'
import { condenseElements } from './condense.wasm'

interface ElementRange {
  from: number
  to: number
  degree: number
  derivative: Doubles
  metrics: Doubles
  /** The coefficients in each element of the mesh. */
  stiffness: Doubles
  mass: Doubles
  ranks: Integers
  /** Receives the swept matrices. */
  matrices: Doubles
}

/** Returns the number of negative eigenvalues of the elements' interiors. */
export default defineTask('condense', (range: ElementRange) => {
  const { from, to, degree, derivative, metrics, stiffness, mass, ranks, matrices } = range
  return withArena((arena) =>
    condenseElements(
      from,
      to,
      degree + 1,
      derivative,
      metrics,
      stiffness,
      mass,
      ranks,
      matrices,
      arena.doubles(ranks.length),
    ),
  )
})
