import fc from 'fast-check'
import { Matrix } from 'ml-matrix'
import { expect, it } from 'vitest'
import { matrixOf, multiply, transposed } from '@/solver/numerics/dense/matrix'
import { withArena } from '@/solver/numerics/heap'
import { seededRandom } from '@/solver/numerics/random'

it('multiplies as ml-matrix does, for sizes that overhang tiles and blocks', () => {
  const random = seededRandom(1)
  const size = (max) => fc.integer({ min: 1, max })
  const property = fc.property(size(70), size(530), size(270), (rows, columns, depth) => {
    const a = Matrix.rand(depth, rows, { random })
    const b = Matrix.rand(depth, columns, { random })
    withArena((arena) => {
      const copy = (matrix) => matrixOf(arena.doubles(matrix.to1DArray()), matrix.rows, matrix.columns)
      const product = multiply(arena, transposed(copy(a)), copy(b))
      const difference = Matrix.from1DArray(rows, columns, product.data).sub(a.transpose().mmul(b))
      expect(difference.abs().max()).toBeLessThan(1e-11)
    })
  })
  fc.assert(property, { seed: 1, numRuns: 25 })
})
