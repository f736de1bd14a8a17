// Quadrature and nodal polynomial bases on [−1, 1].

export interface Quadrature {
  /** In rising order. */
  nodes: Float64Array
  weights: Float64Array
}

/** The Legendre polynomials of degrees n and n − 1 at x. */
export function legendre(n: number, x: number): [number, number] {
  let previous = 0
  let current = 1
  for (let k = 1; k <= n; k++) {
    const next = ((2 * k - 1) * x * current - (k - 1) * previous) / k
    previous = current
    current = next
  }
  return [current, previous]
}

function polishRoot(x: number, newtonStep: (x: number) => number): number {
  for (let iteration = 0, step = 1; Math.abs(step) > 1e-15 && iteration < 50; iteration++) {
    step = newtonStep(x)
    x -= step
  }
  return x
}

/** Gauss–Legendre quadrature: exact up to degree 2 · count − 1. */
export function gaussLegendre(count: number): Quadrature {
  function slope(x: number): number {
    const [value, previous] = legendre(count, x)
    return (count * (previous - x * value)) / (1 - x * x)
  }
  const nodes = Float64Array.from({ length: count }, (_, i) =>
    polishRoot(-Math.cos((Math.PI * (i + 0.75)) / (count + 0.5)), (x) => legendre(count, x)[0] / slope(x)),
  )
  return { nodes, weights: nodes.map((x) => 2 / ((1 - x * x) * slope(x) ** 2)) }
}

/** The degree + 1 Chebyshev–Gauss–Lobatto points. */
export function chebyshevLobatto(degree: number): Float64Array {
  return Float64Array.from({ length: degree + 1 }, (_, i) =>
    Math.sin((Math.PI * (2 * i - degree)) / (2 * degree)),
  )
}

/** Gauss–Lobatto–Legendre quadrature on degree + 1 points, the ends included: exact up to 2 · degree − 1. */
export function gaussLobatto(degree: number): Quadrature {
  const nodes = chebyshevLobatto(degree).map((guess) =>
    polishRoot(guess, (x) => {
      const [value, previous] = legendre(degree, x)
      return (x * value - previous) / ((degree + 1) * value)
    }),
  )
  return { nodes, weights: nodes.map((x) => 2 / (degree * (degree + 1) * legendre(degree, x)[0] ** 2)) }
}

/** The Lagrange polynomials of some nodes, in barycentric form. */
export class LagrangeBasis {
  private readonly weights: Float64Array

  constructor(readonly nodes: Float64Array) {
    this.weights = nodes.map(
      (x, i) => 1 / nodes.reduce((product, y, j) => product * (i === j ? 1 : x - y), 1),
    )
  }

  /** The value of each polynomial at x. */
  valuesAt(x: number, out = new Float64Array(this.nodes.length)): Float64Array {
    const hit = this.nodes.indexOf(x)
    if (hit >= 0) return out.fill(0).fill(1, hit, hit + 1)
    let sum = 0
    for (let i = 0; i < out.length; i++) sum += out[i] = this.weights[i] / (x - this.nodes[i])
    for (let i = 0; i < out.length; i++) out[i] /= sum
    return out
  }

  /** Row-major: entry (i, j) is the slope of polynomial j at node i. Each diagonal is minus its row's sum. */
  derivativeMatrix(): Float64Array {
    const { nodes, weights } = this
    const size = nodes.length
    const matrix = new Float64Array(size * size)
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        if (i === j) continue
        matrix[i * size + j] = weights[j] / weights[i] / (nodes[i] - nodes[j])
        matrix[i * size + i] -= matrix[i * size + j]
      }
    }
    return matrix
  }
}
