import { expect, it } from 'vitest'
import { finish } from '@/solver/generators'
import { withArena } from '@/solver/numerics/heap'
import { Minres } from '@/solver/numerics/minres'

const size = 40
const exact = Float64Array.from({ length: size }, (_, i) => Math.sin(i))

/** A tridiagonal matrix whose diagonal takes both signs. */
function apply(x, y) {
  for (let i = 0; i < size; i++) y[i] = (-1) ** i * (3 + i) * x[i] + (x[i - 1] ?? 0) + (x[i + 1] ?? 0)
}

function solve(maxIterations) {
  return withArena((arena) => {
    const [b, x] = [arena.doubles(size), arena.doubles(size).fill(1)]
    const precondition = (r, z) => r.forEach((value, i) => (z[i] = value / (3 + i)))
    const minres = new Minres(arena, size)
    apply(exact, b)
    const report = finish(minres.solve(apply, b, x, { precondition, target: 1e-11, maxIterations }))
    return { ...report, x: x.slice(), trueNorm: minres.residualNorm(apply, precondition, b, x) }
  })
}

it('solves an indefinite system from a first guess', () => {
  const { converged, x } = solve(size)
  expect(converged).toBe(true)
  x.forEach((value, i) => expect(value).toBeCloseTo(exact[i], 10))
})

it('reports the true residual when it runs out of iterations', () => {
  const { converged, iterations, residualNorm, trueNorm } = solve(3)
  expect([converged, iterations]).toEqual([false, 3])
  expect(residualNorm).toBeCloseTo(trueNorm, 10)
})
