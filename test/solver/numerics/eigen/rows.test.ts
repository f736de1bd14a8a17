import { afterEach, expect, it } from 'vitest'
import { ComplexMatrix } from '@/solver/numerics/dense/complex-matrix'
import { Rows } from '@/solver/numerics/eigen/rows'
import { withArena } from '@/solver/numerics/heap'
import { useThreadPool } from '@/solver/numerics/parallel'
import { seededRandom } from '@/solver/numerics/random'

afterEach(() => useThreadPool(undefined))

// Odd counts leave part of a tile over, and the products are large enough to be shared among threads.
it.each([1, 3])('has the layout and the products of a complex matrix, on %i threads', (threads) => {
  let shared = 0
  useThreadPool({ size: threads, map: (task, inputs) => (shared++, inputs.toReversed().map(task.run)) })
  withArena((arena) => {
    const random = seededRandom(1)
    const [a, b] = [31, 37].map((count) => Rows.zeros(arena, count, { size: 2003, complex: true }))
    for (const { data } of [a, b]) data.set(data.map(() => random() - 0.5))
    const asMatrix = ({ count, space, data }) => new ComplexMatrix(arena, count, space.size, data)
    const distance = (rows, matrix) => asMatrix(rows).copy().addScaled(matrix, -1).largest()

    const inner = a.innerProducts(arena, b)
    expect(distance(inner, asMatrix(a).times(asMatrix(b).adjoint()))).toBeLessThan(1e-12)
    expect(distance(inner.times(arena, b), asMatrix(inner).times(asMatrix(b)))).toBeLessThan(1e-12)
  })
  expect(shared).toBe(threads === 1 ? 0 : 2)
})
