import type { Doubles, Integers } from '../../numerics/arena-arrays'
import { productScratch } from '../../numerics/dense/matrix'
import { withArena } from '../../numerics/heap'
import { defineTask } from '../../numerics/parallel'
import { substituteInteriors } from './condense.wasm'

interface Substitution {
  backward: boolean
  elements: number
  degree: number
  borders: Integers
  matrices: Doubles
  /** Right-hand sides of this length, end to end. */
  length: number
  vectors: Doubles
}

export default defineTask('interiors', (work: Substitution) => {
  const { backward, elements, degree, borders, matrices, length, vectors } = work
  const count = vectors.length / length
  withArena((arena) => {
    const local = arena.doubles(count * (degree + 1) ** 2)
    substituteInteriors(
      backward,
      elements,
      degree + 1,
      borders,
      matrices,
      count,
      length,
      vectors,
      local,
      productScratch(),
    )
  })
})
