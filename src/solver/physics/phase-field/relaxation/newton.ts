import type { Doubles } from '@/solver/numerics/arena-arrays'
import { conjugateGradient } from '@/solver/numerics/conjugate-gradient'
import { addRealProducts } from '@/solver/numerics/pointwise.wasm'
import { polynomialAt } from '@/solver/numerics/real-roots'
import { addScaled, dot, norm, scale } from '@/solver/numerics/vector'
import { rangeOf } from '@/solver/physics/quasiperiodic/sampling'
import { addTerms } from '../bulk'
import type { Crystal } from '../crystal'
import type { Scheme } from '../scheme'

/**
 * The regularized Newton method of Jiang, Si, Chen and Bao: (J + μ) d = −g by preconditioned conjugate gradients,
 * with μ = ‖g‖, raised whenever a direction of negative curvature turns up.
 */
export function newton(crystal: Crystal): Scheme {
  const { bulk, fields, scratch } = crystal
  const direction = crystal.newVector()
  const values = crystal.newFields()
  const curvatures = fields
    .flatMap((_, i) =>
      fields.slice(0, i + 1).map((_field, j) => ({ i, j, terms: bulk.curvatureTerms(i, j) })),
    )
    .filter(({ i, j, terms }) => i === j || terms.length > 0)
    .map((entry) => ({ ...entry, values: crystal.newFields(1)[0] }))

  function applyHessian(input: Doubles, output: Doubles): void {
    crystal.toFields(input, values)
    for (let field = 0; field < crystal.count; field++) {
      scratch.fill(0)
      for (const { i, j, values: curvature } of curvatures) {
        if (i === field || j === field)
          addRealProducts(scratch.length, curvature, values[i + j - field], scratch)
      }
      crystal.toPart(scratch, crystal.part(output, field))
    }
    crystal.addStiffness(input, output)
  }

  /** Solves (J + μ) direction = g, and returns the last curvature of J + μ that it met. */
  function solve(gradient: Doubles, shifts: number[], regularizer: number) {
    let curvature = Infinity
    function apply(input: Doubles, output: Doubles): void {
      const power = dot(input, input)
      if (power === 0) return void output.fill(0)
      applyHessian(input, output)
      addScaled(output, regularizer, input)
      curvature = dot(input, output) / power
    }
    function precondition(input: Doubles, output: Doubles): void {
      shifts.forEach((shift, j) =>
        crystal.divide(
          crystal.part(output, j),
          1,
          crystal.part(input, j),
          shift + regularizer,
          crystal.symbolOf(j),
        ),
      )
    }
    const tolerance = 0.01 / Math.max(1, norm(gradient))
    const options = { tolerance, maxIterations: 500, precondition }
    const { iterations } = conjugateGradient(apply, gradient, direction.fill(0), options)
    return { curvature, iterations }
  }

  function step() {
    const gradient = crystal.gradient()
    for (const entry of curvatures) addTerms(entry.terms, fields, entry.values.fill(0))
    const shifts = curvatures
      .filter(({ i, j }) => i === j)
      .map((entry) => Math.max(0.7 * rangeOf(entry.values)[1], 1e-3))
    let innerSteps = 0
    for (let attempt = 0, shift = 0; attempt < 50; attempt++) {
      const regularizer = norm(gradient) + shift
      const { curvature, iterations } = solve(gradient, shifts, regularizer)
      innerSteps += iterations
      if (!(curvature <= 0)) break
      shift = 2 * (regularizer - curvature)
    }
    scale(direction, -1)
    crystal.toFields(direction, values)
    const slope = dot(gradient, direction)
    const change = crystal.energyAlong(slope, direction, values)
    let length = 1
    while (polynomialAt(change, length) > 1e-4 * length * slope && length > 1e-12) length /= 2
    crystal.move(length, direction, values)
    return { steps: [length], innerSteps }
  }
  return { step }
}
