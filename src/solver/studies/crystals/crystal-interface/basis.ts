// Polynomials across the slab, by their coefficients in the Legendre polynomials Pⱼ(x/L) of mean square 1.
import { matrixOf, type Matrix } from '@/solver/numerics/dense/matrix'
import { DenseLu } from '@/solver/numerics/dense/factors'
import { withArena, type Arena } from '@/solver/numerics/heap'

/** The coefficients of degree l, l + 2, … l + 8. */
export type Five = number[]

/** ∫Pₙ = Pₙ₊₁/√((2n + 1)(2n + 3)) − Pₙ₋₁/√((2n − 1)(2n + 1)), which is zero at both ends. */
function integrated(coefficients: number[], lowest: number, halfLength: number): number[] {
  const link = (n: number) => halfLength / Math.sqrt((2 * n + 1) * (2 * n + 3))
  return [...coefficients, 0].map((coefficient, i) => {
    const degree = lowest + 2 * i - 1
    return (i > 0 ? coefficients[i - 1] * link(degree - 1) : 0) - coefficient * link(degree)
  })
}

/**
 * The basis function ψₗ, whose fourth derivative is Pₗ₊₄, and which vanishes with three derivatives at both ends.
 * It is a multiple of (1 − ξ²)⁴ times the Jacobi polynomial Pₗ^(4,4).
 */
export function clampedFunction(l: number, halfLength: number): { value: Five; second: Five; fourth: Five } {
  const second = integrated(integrated([1], l + 4, halfLength), l + 3, halfLength)
  const value = integrated(integrated(second, l + 2, halfLength), l + 1, halfLength)
  return { value, second: [0, ...second, 0], fourth: [0, 0, 1, 0, 0] }
}

/** The basis function hⱼ of the chemical potential has no slope at either end. Its coefficients of Pⱼ and Pⱼ₊₂. */
export function freeFunction(j: number, halfLength: number): { value: [number, number]; slopePower: number } {
  const share = (j * (j + 1)) / ((j + 2) * (j + 3))
  return {
    value: [1 / Math.sqrt(2 * j + 1), -share / Math.sqrt(2 * j + 5)],
    slopePower: (share * (2 * j + 3)) / halfLength ** 2,
  }
}

/** P₀ … at each point ξ of [−1, 1], one row for each point. */
export function legendreTable(arena: Arena, points: ArrayLike<number>, count: number): Matrix {
  const table = arena.doubles(points.length * count)
  const roots = Float64Array.from({ length: count }, (_, n) => Math.sqrt(2 * n + 1))
  for (let i = 0; i < points.length; i++) {
    for (let n = 0, previous = 0, current = 1; n < count; n++) {
      table[i * count + n] = roots[n] * current
      const next = ((2 * n + 1) * points[i] * current - n * previous) / (n + 1)
      previous = current
      current = next
    }
  }
  return matrixOf(table, points.length, count)
}

/** The coefficients of a polynomial's derivative in x. */
export function differentiated(coefficients: number[], halfLength: number): number[] {
  return coefficients.map((_, j) => {
    let sum = 0
    for (let n = j + 1; n < coefficients.length; n += 2) sum += Math.sqrt(2 * n + 1) * coefficients[n]
    return (Math.sqrt(2 * j + 1) * sum) / halfLength
  })
}

/** Entry 4·side + m is the polynomial of degree 7 whose m-th derivative is 1 at that end, and the other seven 0. */
export function endFunctions(halfLength: number): number[][] {
  const units = Array.from({ length: 8 }, (_, n) => Array.from({ length: 8 }, (_entry, j) => Number(j === n)))
  const conditions = [-1, 1].flatMap((end) => {
    let derivatives = units
    return [0, 1, 2, 3].flatMap(() => {
      const row = derivatives.map((each) =>
        each.reduce((sum, entry, j) => sum + entry * Math.sqrt(2 * j + 1) * end ** j, 0),
      )
      derivatives = derivatives.map((each) => differentiated(each, halfLength))
      return row
    })
  })
  return withArena((arena) => {
    const solutions = arena.doubles(units.flat())
    new DenseLu(arena, arena.doubles(conditions), 8).solve(solutions)
    return units.map((_, i) => [...solutions.subarray(8 * i, 8 * i + 8)])
  })
}
