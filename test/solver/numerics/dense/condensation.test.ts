import { expect, it } from 'vitest'
import { ComplexMatrix } from '@/solver/numerics/dense/complex-matrix'
import { condense } from '@/solver/numerics/dense/condensation'
import { SingularError } from '@/solver/numerics/dense/factors'
import { withArena } from '@/solver/numerics/heap'
import { seededRandom } from '@/solver/numerics/random'

it('condenses springs in series to one spring, whose inner nodes move in proportion', () => {
  // The ends come first. Between them lie springs of stiffness 2, 3 and 6, whose compliances sum to 1.
  const matrix = Float64Array.from(
    [
      [2, 0, -2, 0],
      [0, 6, 0, -6],
      [-2, 0, 5, -3],
      [0, -6, -3, 9],
    ].flat(),
  )
  withArena((arena) => {
    const { schur, response } = condense(arena, arena.doubles(matrix), { size: 4, kept: 2 })
    schur.forEach((entry, i) => expect(entry).toBeCloseTo([1, -1, -1, 1][i], 14))
    response.forEach((entry, i) => expect(-entry).toBeCloseTo([1 / 2, 1 / 2, 1 / 6, 5 / 6][i], 14))
  })
})

it.each([false, true])('gives the inverse of the kept block of the inverse (complex: %s)', (complex) => {
  const [size, kept] = [41, 7]
  const random = seededRandom(1)
  withArena((arena) => {
    const matrix = ComplexMatrix.of(arena, size, size, () => [random() - 0.5, complex ? random() - 0.5 : 0])
    const entries = ({ data }) => data.filter((_, i) => complex || i % 2 === 0)
    const expected = entries(matrix.inverse().block(0, 0, kept, kept).inverse())
    const { schur } = condense(arena, arena.doubles(entries(matrix)), { size, kept, complex })
    schur.forEach((entry, i) => expect(entry).toBeCloseTo(expected[i], 9))
  })
})

it('refuses a singular interior', () => {
  const matrix = Float64Array.of(1, 1, 1, 0)
  expect(() => withArena((arena) => condense(arena, arena.doubles(matrix), { size: 2, kept: 1 }))).toThrow(
    SingularError,
  )
})
