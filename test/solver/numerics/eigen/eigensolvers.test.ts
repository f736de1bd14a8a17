import fc from 'fast-check'
import { expect, it } from 'vitest'
import { finish } from '@/solver/generators'
import { blockLanczos } from '@/solver/numerics/eigen/lanczos'
import { lobpcg } from '@/solver/numerics/eigen/lobpcg'
import { orthonormalize, Rows } from '@/solver/numerics/eigen/rows'
import { withArena } from '@/solver/numerics/heap'
import { seededRandom } from '@/solver/numerics/random'
import { dot } from '@/solver/numerics/vector'

function randomRows(arena, count, space, seed) {
  const rows = Rows.zeros(arena, count, space)
  rows.re.data.set(rows.re.data.map(seededRandom(seed)).map((value) => value - 0.5))
  return rows
}

/** A dense Hermitian operator whose eigenvalues are 1, 1, 2, 2, 3, …. */
function pairedOperator(arena, space, seed) {
  const basis = orthonormalize(randomRows(arena, space.size, space, seed))
  const values = Array.from({ length: space.size }, (_, i) => 1 + (i >> 1))
  function apply(input, output) {
    withArena((scratch) => {
      const vector = Rows.zeros(scratch, 1, space)
      vector.row(0).set(input)
      const parts = vector.times(scratch, basis.adjoint)
      parts.row(0).set(parts.row(0).map((part, i) => part * values[i % space.size]))
      output.set(parts.times(scratch, basis).row(0))
    })
  }
  return { apply, values }
}

function forOperators(check) {
  const spaces = fc.record({ size: fc.integer({ min: 4, max: 70 }), complex: fc.boolean() })
  const property = fc.property(spaces, fc.nat(), (space, seed) =>
    withArena((arena) => check(arena, space, pairedOperator(arena, space, seed))),
  )
  fc.assert(property, { seed: 2, numRuns: 25 })
}

it('finds repeated lowest eigenvalues by LOBPCG, even where the block fills the space', () => {
  forOperators((arena, space, { apply, values }) => {
    const options = { wanted: 4, precondition: () => {}, tolerance: 1e-11, maxIterations: 300 }
    const state = finish(lobpcg(apply, randomRows(arena, 4, space, -1), options))
    expect(state.converged).toBe(true)
    state.values.forEach((value, i) => expect(value).toBeCloseTo(values[i], 11))
  })
})

it('reports LOBPCG running out of iterations', () => {
  withArena((arena) => {
    const space = { size: 50, complex: false }
    const options = { wanted: 1, precondition: () => {}, tolerance: 1e-11, maxIterations: 2 }
    const state = finish(
      lobpcg(pairedOperator(arena, space, 1).apply, randomRows(arena, 1, space, 5), options),
    )
    expect(state).toMatchObject({ converged: false, iterations: 2 })
  })
})

it('finds repeated highest eigenvalues by block Lanczos', () => {
  forOperators((arena, space, { apply, values }) => {
    const choose = () => ({ ranks: [0, 1, 2], depth: 3 })
    const report = finish(
      blockLanczos(arena, apply, space, {
        blockSize: 3,
        firstTest: 6,
        mostVectors: 100,
        tolerance: 1e-9,
        choose,
      }),
    )
    expect(report.converged).toBe(true)
    for (const rank of [0, 1, 2]) {
      const image = arena.doubles(report.vectors.row(rank).length)
      apply(report.vectors.row(rank), image)
      expect(dot(image, report.vectors.row(rank))).toBeCloseTo(values.at(-1 - rank), 10)
    }
  })
})
