import { expect, it } from 'vitest'
import { abs } from '@/model/core/complex'
import { ComplexMatrix } from '@/solver/numerics/dense/complex-matrix'
import { withArena } from '@/solver/numerics/heap'
import { seededRandom } from '@/solver/numerics/random'
import { floquetModes, join, repeat } from '@/solver/physics/scattering/maps'

function randomMatrices(arena) {
  const random = seededRandom(8)
  return (rows, columns) =>
    ComplexMatrix.of(arena, rows, columns, () => [0, 1].map(() => (random() - 0.5) / Math.sqrt(rows)))
}

/** A cell whose maps from face to face have the ranks 5 and 7. */
function narrowCell(arena, face) {
  const draw = randomMatrices(arena)
  const through = (rank) => draw(face, rank).times(draw(rank, face))
  return { a: draw(face, face), b: through(5), c: through(7), d: draw(face, face) }
}

it.each([1, 15, 16, 17, 110])('solves a complex system of size %i, across panels', (size) => {
  withArena((arena) => {
    const draw = randomMatrices(arena)
    const [matrix, right] = [draw(size, size), draw(size, 21)]
    expect(matrix.times(matrix.solve(right)).addScaled(right, -1).largest()).toBeLessThan(1e-12)
  })
})

it.each([12, 60])('repeats a cell with %i unknowns on a face as single joins do', (face) => {
  withArena((arena) => {
    const cell = narrowCell(arena, face)
    const joined = Array(6)
      .fill(cell)
      .reduce((near, far) => join(near, far))
    const repeated = repeat(cell, 6)
    for (const key of ['a', 'b', 'c', 'd'])
      expect(repeated[key].addScaled(joined[key], -1).largest()).toBeLessThan(1e-10 * joined[key].largest())
  })
})

it('finds Floquet modes at the waist that satisfy the maps on the face', () => {
  withArena((arena) => {
    const cell = narrowCell(arena, 60)
    const { multipliers, dataOf } = floquetModes(cell, true)
    expect(multipliers).toHaveLength(14)
    const finite = [...multipliers.keys()].filter((index) => abs(multipliers[index]) < 1e6)
    expect(finite).toHaveLength(12)
    for (const index of finite) {
      const [forward, back] = [0, 60].map((first) => dataOf(index).rowsFrom(first, 60))
      const returning = back.scaled(multipliers[index])
      const near = cell.a.times(forward).addProduct(cell.b, returning).addScaled(back, -1)
      const far = cell.c
        .times(forward)
        .addProduct(cell.d, returning)
        .addScaled(forward.scaled(multipliers[index]), -1)
      expect(Math.max(near.largest(), far.largest())).toBeLessThan(1e-8)
    }
  })
})
