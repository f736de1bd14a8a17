// A cell's condensed matrix is a rational function of λ with few poles in a sweep's range, so a few exact
// matrices give all the others: minimal rational interpolation, after Pradovera, "Interpolatory rational model
// order reduction of parametric problems lacking uniform inf-sup stability".
import { abs, add, divide, subtract, type Complex } from '@/model/core/complex'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import { ComplexMatrix, orthonormalize } from '@/solver/numerics/dense/complex-matrix'
import { withArena, type Arena } from '@/solver/numerics/heap'
import { seededRandom } from '@/solver/numerics/random'

/** S(λ) = Σ wⱼ Sⱼ / (λ − λⱼ) over Σ wⱼ / (λ − λⱼ). The matrices lie in an arena, so threads share them. */
export interface Interpolant {
  size: number
  points: number[]
  weights: Complex[]
  matrices: Doubles[]
  /** A larger entry than this shows a pole nearby, where the exact matrix is used. */
  ceiling: number
}

function barycentricTerms({ points, weights }: Interpolant, lambda: Complex): Complex[] {
  return weights.map((weight, j) => divide(weight, subtract(lambda, [points[j], 0])))
}

function blend(arena: Arena, interpolant: Interpolant, lambda: Complex): ComplexMatrix {
  const { size, points, matrices } = interpolant
  const known = (j: number) => new ComplexMatrix(arena, size, size, matrices[j])
  if (lambda[1] === 0 && points.includes(lambda[0])) return known(points.indexOf(lambda[0]))
  const terms = barycentricTerms(interpolant, lambda)
  const sum = terms.reduce(add)
  const matrix = new ComplexMatrix(arena, size, size)
  terms.forEach((term, j) => matrix.addScaled(known(j), divide(term, sum)))
  return matrix
}

export function interpolatedMatrix(
  arena: Arena,
  interpolant: Interpolant,
  lambda: Complex,
): ComplexMatrix | undefined {
  const matrix = blend(arena, interpolant, lambda)
  return matrix.largest() < interpolant.ceiling ? matrix : undefined
}

/** The unit weights that make Σ wⱼ · sketchⱼ least, by inverse iteration on the triangular factor. */
function leastWeights(arena: Arena, sketches: ComplexMatrix[]): Complex[] {
  const rows = new ComplexMatrix(arena, sketches.length, sketches[0].data.length / 2)
  sketches.forEach((sketch, j) => rows.rowsFrom(j).data.set(sketch.data))
  const factor = new ComplexMatrix(arena, rows.rows, rows.rows).addBlock(
    0,
    0,
    orthonormalize(rows, 0).coefficients,
  )
  const triangle = factor.transposed().shift([1e-18 * factor.largest(), 0])
  let weights = ComplexMatrix.of(arena, rows.rows, 1, (j) => 1 + j)
  for (let pass = 0; pass < 4; pass++) {
    weights = triangle.solve(triangle.adjoint().solve(weights))
    weights = weights.scaled(1 / weights.norm())
  }
  return sketches.map((_, j) => weights.at(j))
}

/**
 * Adds exact matrices where the denominator is least, until two in a row were foretold to within `tolerance` of
 * their size. Undefined if that takes more than `most` of them.
 */
export function* fitInterpolant(
  arena: Arena,
  exact: (scratch: Arena, lambda: number) => ComplexMatrix,
  size: number,
  [from, to]: [number, number],
  tolerance: number,
  most: number,
): Generator<void, Interpolant | undefined, void> {
  const random = seededRandom(1)
  const probes = ComplexMatrix.of(arena, size, 8, () => random() - 0.5)
  const fit: Interpolant = { size, points: [], weights: [], matrices: [], ceiling: Infinity }
  const sketches: ComplexMatrix[] = []
  let candidates = Array.from(
    { length: 400 },
    (_, i) => from + ((to - from) * (1 - Math.cos((Math.PI * i) / 399))) / 2,
  )
  for (let attempt = 0, foretold = 0; attempt < most; attempt++) {
    const sizes = candidates.map((lambda) => abs(barycentricTerms(fit, [lambda, 0]).reduce(add, [0, 0])))
    const lambda = candidates[sizes.indexOf(Math.min(...sizes))]
    candidates = candidates.filter((other) => other !== lambda)
    withArena((scratch) => {
      const matrix = exact(scratch, lambda)
      if (matrix.rows !== size) return
      const error =
        sketches.length > 1 ? blend(scratch, fit, [lambda, 0]).addScaled(matrix, -1).largest() : Infinity
      foretold = error < tolerance * matrix.largest() ? foretold + 1 : 0
      fit.ceiling = Math.min(fit.ceiling, 30 * matrix.largest())
      fit.points.push(lambda)
      fit.matrices.push(arena.doubles(matrix.data))
      sketches.push(matrix.within(arena).times(probes))
      fit.weights = leastWeights(scratch, sketches)
    })
    if (foretold === 2) return fit
    yield
  }
  return undefined
}
