import { EigenvalueDecomposition, Matrix } from 'ml-matrix'
import { describe, expect, it } from 'vitest'
import { hermitianEigen, symmetricEigen } from '@/solver/numerics/dense/eigen'
import { DenseCholesky, DenseLu, orthonormalRows } from '@/solver/numerics/dense/factors'
import { matrixOf } from '@/solver/numerics/dense/matrix'
import { Arena } from '@/solver/numerics/heap'
import { seededRandom } from '@/solver/numerics/random'

const arena = new Arena()
const random = seededRandom(1)
const randomMatrix = (rows, columns) => Matrix.rand(rows, columns, { random }).sub(0.5)
const stored = (matrix) => arena.doubles(matrix.to1DArray())
const rowsOf = (data, columns) => Matrix.from1DArray(data.length / columns, columns, [...data])

/** A complex matrix as a real one that acts on vectors with re and im in turn. */
function embedded(data, size) {
  const matrix = new Matrix(2 * size, 2 * size)
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      const [re, im] = data.subarray(2 * (i * size + j))
      matrix.setSubMatrix(
        [
          [re, -im],
          [im, re],
        ],
        2 * i,
        2 * j,
      )
    }
  }
  return matrix
}

/** A real or complex positive definite matrix, as stored and as a real matrix. With a low rank, 1 is multiple. */
function definite(size, complex, rank = size) {
  const width = complex ? 2 : 1
  const raw = stored(randomMatrix(size, width * size)).fill(0, rank * width * size)
  const root = complex ? embedded(raw, size) : rowsOf(raw, size)
  const full = root
    .transpose()
    .mmul(root)
    .add(Matrix.eye(width * size))
  const entry = (i, j) => (complex ? [full.get(2 * i, 2 * j), full.get(2 * i + 1, 2 * j)] : [full.get(i, j)])
  const data = Array.from({ length: size * size }, (_, n) => entry(Math.floor(n / size), n % size)).flat()
  return { data: arena.doubles(data), full, width }
}

describe.each([false, true])('dense algebra, complex: %s', (complex) => {
  it.each([
    [1, 1],
    [2, 2],
    [31, 31],
    [40, 3],
    [9, 0],
  ])('finds the eigenpairs of order %i and rank %i', (size, rank) => {
    const { data, full, width } = definite(size, complex, rank)
    const { values, vectors } = (complex ? hermitianEigen : symmetricEigen)(arena, data, size)
    const expected = new EigenvalueDecomposition(full, { assumeSymmetric: true }).realEigenvalues
    values.forEach((value, i) => expect(value).toBeCloseTo(expected[width * i], 11))
    const rows = rowsOf(vectors, width * size)
    expect(
      rows
        .mmul(full)
        .sub(Matrix.diag([...values]).mmul(rows))
        .norm(),
    ).toBeLessThan(1e-11)
    expect(rows.mmul(rows.transpose()).sub(Matrix.eye(size)).norm()).toBeLessThan(1e-11)
  })

  it('solves by Cholesky and by LU', () => {
    const { data, full, width } = definite(13, complex)
    const general = stored(randomMatrix(13, width * 13))
    const matrix = complex ? embedded(general, 13) : rowsOf(general, 13)
    const x = randomMatrix(3, width * 13)
    const [first, second] = [full, matrix].map((a) => stored(x.mmul(a.transpose())))
    new DenseCholesky(data, 13, { complex }).solve(first)
    new DenseLu(arena, general, 13, { complex }).solve(second)
    for (const found of [first, second])
      expect(
        rowsOf(found, width * 13)
          .sub(x)
          .norm(),
      ).toBeLessThan(1e-11)
  })
})

it('orthonormalizes rows and drops the dependent ones', () => {
  const rows = randomMatrix(9, 4).mmul(randomMatrix(4, 20))
  const basis = rowsOf(orthonormalRows(arena, matrixOf(stored(rows), 9, 20)).data, 20)
  expect(basis.mmul(basis.transpose()).sub(Matrix.eye(4)).norm()).toBeLessThan(1e-13)
  expect(rows.mmul(basis.transpose()).mmul(basis).sub(rows).norm()).toBeLessThan(1e-12)
})
