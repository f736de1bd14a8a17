// Spectral elements on an interval.
import { symmetricEigen } from '@/solver/numerics/dense/eigen'
import { withArena } from '@/solver/numerics/heap'
import { gaussLobatto, LagrangeBasis } from '@/solver/numerics/polynomials'
import { divided } from './jumps'

export class LineElements {
  readonly count: number
  readonly nodeCount: number
  private readonly basis: LagrangeBasis
  private readonly weights: Float64Array
  private readonly derivative: Float64Array

  constructor(
    readonly breaks: number[],
    readonly degree: number,
  ) {
    const { nodes, weights } = gaussLobatto(degree)
    this.count = breaks.length - 1
    this.nodeCount = this.count * degree + 1
    this.basis = new LagrangeBasis(nodes)
    this.weights = weights
    this.derivative = this.basis.derivativeMatrix()
  }

  /** An element's nodes, drawn in by a hair so that a formula that jumps is read on the right side, and their weights. */
  rule(element: number): { places: number[]; weights: number[] } {
    const half = (this.breaks[element + 1] - this.breaks[element]) / 2
    return {
      places: Array.from(this.basis.nodes, (node) => this.breaks[element] + half * (1 + node * (1 - 1e-10))),
      weights: Array.from(this.weights, (weight) => weight * half),
    }
  }

  /** ∫ a u′ v′ over an element, row-major. */
  stiffness(element: number, a: (x: number) => number = () => 1): Float64Array {
    const width = this.degree + 1
    const { places, weights } = this.rule(element)
    const stretch = 2 / (this.breaks[element + 1] - this.breaks[element])
    const factors = places.map((x, k) => a(x) * weights[k] * stretch ** 2)
    return Float64Array.from({ length: width * width }, (_, entry) =>
      factors.reduce(
        (sum, factor, k) =>
          sum +
          factor *
            this.derivative[k * width + Math.floor(entry / width)] *
            this.derivative[k * width + (entry % width)],
        0,
      ),
    )
  }

  /** The value of every node's basis function at x. */
  valuesAt(x: number): Float64Array {
    const element = Math.max(
      0,
      Math.min(
        this.count - 1,
        this.breaks.findLastIndex((start) => start <= x),
      ),
    )
    const values = new Float64Array(this.nodeCount)
    values.set(
      this.basis.valuesAt(
        (2 * (x - this.breaks[element])) / (this.breaks[element + 1] - this.breaks[element]) - 1,
      ),
      element * this.degree,
    )
    return values
  }
}

/** The coefficients of −(y′/m)′ + V y = z ρ y, smooth between `breaks`, which run from 0 to the length. */
export interface Line {
  breaks: number[]
  m(x: number): number
  V(x: number): number
  rho(x: number): number
}

/** Whether each coefficient reads the same from both ends. */
export function isSymmetric({ breaks, m, V, rho }: Line): boolean {
  const length = breaks.at(-1)!
  const places = [
    ...Array.from({ length: 200 }, (_, i) => (length * (i + 0.4142)) / 200),
    ...breaks.slice(1).map((end, i) => 0.4142 * end + 0.5858 * breaks[i]),
  ]
  return [m, V, rho].every((f) => {
    const size = Math.max(...places.map((x) => Math.abs(f(x))))
    return places.every((x) => Math.abs(f(x) - f(length - x)) <= 1e-7 * size)
  })
}

/** The lowest `count` eigenvalues with no flux at the ends, and with no field there. */
export function endEigenvalues(line: Line, count: number): { neumann: number[]; dirichlet: number[] } {
  const elements = new LineElements(
    divided(line.breaks, line.breaks.at(-1)! / (8 + Math.ceil(count / 2))),
    12,
  )
  const { nodeCount: size, degree } = elements
  const matrix = new Float64Array(size * size)
  const mass = new Float64Array(size)
  for (let element = 0; element < elements.count; element++) {
    const first = element * degree
    const { places, weights } = elements.rule(element)
    elements
      .stiffness(element, (x) => 1 / line.m(x))
      .forEach(
        (value, entry) =>
          (matrix[(first + Math.floor(entry / (degree + 1))) * size + first + (entry % (degree + 1))] +=
            value),
      )
    places.forEach((x, i) => {
      matrix[(first + i) * (size + 1)] += weights[i] * line.V(x)
      mass[first + i] += weights[i] * line.rho(x)
    })
  }
  const [neumann, dirichlet] = [0, 1].map((skipped) =>
    withArena((arena) => {
      const own = size - 2 * skipped
      const scaled = arena.doubles(own * own)
      for (let i = skipped; i < size - skipped; i++) {
        for (let j = Math.max(skipped, i - degree); j <= i; j++)
          scaled[(i - skipped) * own + j - skipped] = matrix[i * size + j] / Math.sqrt(mass[i] * mass[j])
      }
      return Array.from(symmetricEigen(arena, scaled, own, 0).values.subarray(0, count))
    }),
  )
  return { neumann, dirichlet }
}
