import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { blockEigensolver } from '@/solver/numerics/eigen/block-eigensolver'
import { blockLanczos } from '@/solver/numerics/eigen/lanczos'
import { orthonormalize } from '@/solver/numerics/eigen/orthonormalize'
import { Rows } from '@/solver/numerics/eigen/rows'
import { withArena } from '@/solver/numerics/heap'
import { seededRandom } from '@/solver/numerics/random'
import { dot, norm } from '@/solver/numerics/vector'
import { finish } from '@/solver/generators'

function randomRows(arena, count, space, seed) {
  const rows = Rows.zeros(arena, count, space)
  rows.data.set(rows.data.map(seededRandom(seed)).map((value) => value - 0.5))
  return rows
}

/** The Hermitian operator with the orthonormal rows of `basis` for eigenvectors. */
function spectralOperator(basis, values) {
  return (input, output) =>
    withArena((scratch) => {
      const vector = Rows.zeros(scratch, 1, basis.space)
      vector.row(0).set(input)
      const parts = vector.innerProducts(scratch, basis)
      parts.data.set(parts.data.map((part, i) => part * values[basis.space.complex ? i >> 1 : i]))
      output.set(parts.times(scratch, basis).row(0))
    })
}

/** Dense operators whose eigenvalues are 1, 1, 2, 2, 3, …. */
function forOperators(check) {
  const spaces = fc.record({ size: fc.integer({ min: 4, max: 70 }), complex: fc.boolean() })
  const property = fc.property(spaces, fc.nat(), (space, seed) =>
    withArena((arena) => {
      const basis = orthonormalize(randomRows(arena, space.size, space, seed))
      const values = Array.from({ length: space.size }, (_, i) => 1 + (i >> 1))
      check(arena, space, { apply: spectralOperator(basis, values), values })
    }),
  )
  fc.assert(property, { seed: 2, numRuns: 25 })
}

/**
 * Linear elements for −u″ = λ u on a ring of length 2π, with the consistent mass and a Bloch wavenumber k. The wave
 * exp(i (m + k) x) has λ = 6 (1 − cos θ) / (h² (2 + cos θ)) with θ = (m + k) h, so for k = 0 all but one are double.
 */
function ring(size, k = 0) {
  const h = (2 * Math.PI) / size
  const width = k === 0 ? 1 : 2
  const stencil = (centre, side) => (input, output) => {
    for (let i = 0; i < input.length; i++) {
      const next = (i + width) % input.length
      const last = (i - width + input.length) % input.length
      output[i] = centre * input[i] + side * Math.cos(k * h) * (input[next] + input[last])
      if (k !== 0)
        output[i] += (i % 2 ? 1 : -1) * side * Math.sin(k * h) * (input[next ^ 1] - input[last ^ 1])
    }
  }
  /** (K + M)⁻¹ for k = 0, by its Green's function ρ^|i − j|, summed round the ring. */
  function precondition(residual, correction) {
    const [centre, side] = [2 / h + (4 * h) / 6, 1 / h - h / 6]
    const rho = (centre - Math.sqrt(centre ** 2 - 4 * side ** 2)) / (2 * side)
    const green = Array.from({ length: size }, (_, d) => rho ** d + rho ** (size - d))
    correction.fill(0)
    for (let i = 0; i < residual.length; i++)
      for (let d = 0; d < size; d++) correction[i] += green[d] * residual[(i + width * d) % residual.length]
  }
  const cosines = Array.from({ length: size }, (_, m) => Math.cos((m + k) * h))
  return {
    problem: { apply: stencil(2 / h, -1 / h), mass: stencil((4 * h) / 6, h / 6) },
    precondition,
    space: { size, complex: k !== 0 },
    exact: cosines.map((cosine) => (6 * (1 - cosine)) / (h * h * (2 + cosine))).sort((a, b) => a - b),
  }
}

function expectOrthonormal(arena, rows, mass) {
  const images = Rows.zeros(arena, rows.count, rows.space)
  for (let i = 0; i < rows.count; i++) mass(rows.row(i), images.row(i))
  const gram = images.innerProducts(arena, rows)
  const identity = Rows.zeros(arena, rows.count, gram.space).setDiagonal(Array(rows.count).fill(1))
  gram.data.forEach((entry, i) => expect(entry).toBeCloseTo(identity.data[i], 7))
}

describe('the block eigensolver', () => {
  it('finds repeated lowest eigenvalues, even where the block fills the space', () => {
    forOperators((arena, space, { apply, values }) => {
      const options = { tolerance: 1e-11, maxIterations: 300 }
      const state = finish(blockEigensolver({ apply }, randomRows(arena, 4, space, -1), options))
      expect(state.converged).toBe(true)
      state.values.forEach((value, i) => expect(value).toBeCloseTo(values[i], 11))
    })
  })

  // The preconditioner is spectrally equivalent to K, so the count does not grow with the mesh. The fifth pair gains
  // at least (1 − √ξ)/(1 + √ξ) an iteration, with ξ = 1 − (λ₅ + 1)/(λ₈ + 1) > 0.65: 11 iterations for ten digits.
  it.each([
    [40, 0],
    [320, 0],
    [160, 0.1],
  ])('gives the modes of a ring of %i elements at k = %f in a bounded number of iterations', (size, k) => {
    withArena((arena) => {
      const { problem, precondition, space, exact } = ring(size, k)
      const block = randomRows(arena, 7, space, 1)
      const options = { wanted: 5, precondition, tolerance: 1e-8, maxIterations: 100 }
      const state = finish(blockEigensolver(problem, block, options))
      expect(state.converged).toBe(true)
      expect(state.iterations).toBeLessThanOrEqual(18)
      expect(state.values).toHaveLength(5)
      state.values.forEach((value, i) => expect(value).toBeCloseTo(exact[i], 9))
      expectOrthonormal(arena, block, problem.mass)
      expect(finish(blockEigensolver(problem, block, options)).iterations).toBe(0)
    })
  })

  it('finds the largest μ of an indefinite A φ = μ K φ, where K spans eight orders of magnitude', () => {
    withArena((arena) => {
      const space = { size: 60, complex: false }
      const basis = orthonormalize(randomRows(arena, 60, space, 3))
      const stiffnesses = Array.from({ length: 60 }, (_, i) => 10 ** -((7 * i) % 9))
      const ratios = stiffnesses.map((_, i) => (i % 3 === 2 ? -1 : 1) / (1 + Math.floor(i / 3)))
      const apply = spectralOperator(
        basis,
        ratios.map((ratio, i) => ratio * stiffnesses[i]),
      )
      const mass = spectralOperator(basis, stiffnesses)
      const block = randomRows(arena, 6, space, 4)
      const state = finish(
        blockEigensolver({ apply, mass }, block, {
          target: 'highest',
          wanted: 4,
          precondition: spectralOperator(
            basis,
            stiffnesses.map((value) => 1 / value),
          ),
          error: ({ residual, correction, value }) => Math.sqrt(dot(residual, correction())) / value,
          tolerance: 1e-5,
          maxIterations: 40,
        }),
      )
      expect(state.converged).toBe(true)
      state.values.forEach((value, i) => expect(value).toBeCloseTo([1, 1, 0.5, 0.5][i], 7))
      expectOrthonormal(arena, block, mass)
    })
  })

  it('spends one product with A, M and the preconditioner on each pair that has not converged', () => {
    withArena((arena) => {
      const { problem, precondition, space } = ring(60)
      const calls = { apply: 0, mass: 0, precondition: 0, unconverged: 0 }
      const counted = (name, operator) => (input, output) => {
        calls[name]++
        operator(input, output)
      }
      function error({ residual, correction }) {
        if (norm(residual) <= 1e-8) return 0
        calls.unconverged++
        return norm(correction())
      }
      const operators = { apply: counted('apply', problem.apply), mass: counted('mass', problem.mass) }
      const options = {
        precondition: counted('precondition', precondition),
        error,
        tolerance: 0,
        maxIterations: 99,
      }
      const state = finish(blockEigensolver(operators, randomRows(arena, 5, space, 1), options))
      expect(state.converged).toBe(true)
      expect(calls.precondition).toBe(calls.unconverged)
      expect(calls.mass).toBe(calls.apply)
      expect(calls.apply).toBeLessThanOrEqual(5 + calls.unconverged)
    })
  })

  it('follows an inner eigenvalue that its caller chooses, through restarts', () => {
    withArena((arena) => {
      // Levels j that are coupled to their neighbours form a Wannier–Stark ladder, whose eigenvalues are still j.
      const apply = (input, output) =>
        input.forEach(
          (entry, j) => (output[j] = j * entry + 0.4 * ((input[j - 1] ?? 0) + (input[j + 1] ?? 0))),
        )
      const block = Rows.zeros(arena, 1, { size: 61, complex: false })
      block.data.set([1, 0.2], 30)
      const target = ({ values }) =>
        [...values.keys()].sort((a, b) => Math.abs(values[a] - 30) - Math.abs(values[b] - 30))
      const precondition = (residual, correction) =>
        residual.forEach((entry, j) => (correction[j] = (entry * (j - 29.9)) / ((j - 29.9) ** 2 + 0.25)))
      const options = { target, precondition, tolerance: 1e-10, maxIterations: 60, maxBasis: 10 }
      const state = finish(blockEigensolver({ apply }, block, options))
      expect(state.converged).toBe(true)
      expect(state.iterations).toBeGreaterThan(10)
      expect(state.values[0]).toBeCloseTo(30, 11)
    })
  })

  it('shows its vectors on the way, and reports running out of iterations', () => {
    withArena((arena) => {
      const { problem, space } = ring(50)
      const image = arena.doubles(50)
      const steps = blockEigensolver(problem, randomRows(arena, 1, space, 5), {
        tolerance: 1e-11,
        maxIterations: 4,
      })
      let step = steps.next()
      for (; !step.done; step = steps.next()) {
        const vector = step.value.vectors().row(0)
        problem.apply(vector, image)
        expect(dot(vector, image)).toBeCloseTo(step.value.values[0], 10)
      }
      expect(step.value).toMatchObject({ converged: false, iterations: 4 })
    })
  })
})

it('finds repeated highest eigenvalues by block Lanczos', () => {
  forOperators((arena, space, { apply, values }) => {
    const choose = () => ({ ranks: [0, 1, 2], depth: 3 })
    const options = { blockSize: 3, firstTest: 6, maxVectors: 100, tolerance: 1e-9, choose }
    const report = finish(blockLanczos(arena, apply, space, options))
    expect(report.converged).toBe(true)
    for (const rank of [0, 1, 2]) {
      const image = arena.doubles(report.vectors.row(rank).length)
      apply(report.vectors.row(rank), image)
      expect(dot(image, report.vectors.row(rank))).toBeCloseTo(values.at(-1 - rank), 10)
    }
  })
})
