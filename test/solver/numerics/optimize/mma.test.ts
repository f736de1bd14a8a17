import { describe, expect, it } from 'vitest'
import { mmaStep } from '@/solver/numerics/optimize/mma'
import { optimalityCriteriaStep } from '@/solver/numerics/optimize/optimality-criteria'

function minimise(responsesAt, start, options, steps = 60) {
  const memory = {}
  const path = [Float64Array.from(start)]
  for (let step = 0; step < steps; step++)
    path.push(mmaStep(path.at(-1), responsesAt(path.at(-1)), memory, options))
  return path
}

/** |x − centre|² − offset. */
const ball = (x, centre, offset) => ({
  value: x.reduce((sum, value, i) => sum + (value - centre[i]) ** 2, -offset),
  gradient: x.map((value, i) => 2 * (value - centre[i])),
})
const toyProblem = (x) => [ball(x, [0, 0, 0], 0), ball(x, [5, 2, 1], 9), ball(x, [3, 4, 3], 9)]

describe('MMA', () => {
  it("finds the optimum of Svanberg's five-segment cantilever", () => {
    const loads = [61, 37, 19, 7, 1]
    const responsesAt = (x) => [
      { value: 0.0624 * x.reduce((a, b) => a + b), gradient: x.map(() => 0.0624) },
      {
        value: x.reduce((sum, value, i) => sum + loads[i] / value ** 3, -1),
        gradient: x.map((value, i) => (-3 * loads[i]) / value ** 4),
      },
    ]
    const x = minimise(responsesAt, [5, 5, 5, 5, 5], { lower: 1, upper: 10, moveLimit: 0.5 }).at(-1)
    // Stationarity makes each side proportional to the fourth root of its load.
    const scale = Math.cbrt(loads.reduce((sum, load) => sum + load ** 0.25, 0))
    x.forEach((value, i) => expect(value).toBeCloseTo(scale * loads[i] ** 0.25, 5))
  })

  it('meets two active constraints, from an infeasible start', () => {
    const x = minimise(toyProblem, [0, 0, 0], { lower: 0, upper: 5, moveLimit: 0.2 }).at(-1)
    ;[2.0175, 1.78, 1.2375].forEach((value, i) => expect(x[i]).toBeCloseTo(value, 3))
  })

  it('as GCMMA stays feasible and never rises', () => {
    const valuesAt = (x) => toyProblem(x).map(({ value }) => value)
    const values = minimise(toyProblem, [4, 3, 2], { lower: 0, upper: 5, moveLimit: 1, valuesAt }, 30).map(
      valuesAt,
    )
    values.slice(1).forEach(([objective, ...constraints], step) => {
      expect(objective).toBeLessThanOrEqual(values[step][0] + 1e-4)
      expect(Math.max(...constraints)).toBeLessThan(1e-4)
    })
    expect(values.at(-1)[0]).toBeCloseTo(8.7702, 3)
  })
})

it('optimality criteria share a budget as the roots of the loads, in any units', () => {
  for (const unit of [1e-20, 1e20]) {
    let x = Float64Array.of(0.4, 0.4, 0.4)
    for (let step = 0; step < 10; step++) {
      const gradient = x.map((value, i) => (-unit * (i + 1) ** 2) / value ** 2)
      const excess = (trial) => trial.reduce((a, b) => a + b) - 1.2
      x = optimalityCriteriaStep(x, { gradient, volumeGradient: x.map(() => 1), moveLimit: 0.1, excess })
    }
    x.forEach((value, i) => expect(value).toBeCloseTo(0.2 * (i + 1), 6))
  }
})
