// Schemes with a fixed step α for the gradient flow ẋ = −g, each written for its increment d.
import type { MethodNamed } from '@/model/kinds/shared/phase-field/methods'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import { conjugateGradient } from '@/solver/numerics/conjugate-gradient'
import { addRealProducts, multiplyReals } from '@/solver/numerics/pointwise.wasm'
import { addScaled, dot, scale } from '@/solver/numerics/vector'
import { addTerms, type Fields } from '../bulk'
import { mix, type Crystal } from '../crystal'
import type { Scheme } from '../scheme'

/** A run that cannot go on. `setting` is the key of the method that is to blame. */
export class Divergence extends Error {
  constructor(
    problem: string,
    readonly setting: 'step' | 'constant',
  ) {
    super(problem)
  }
}

export function auxiliaryRoot(square: number): number {
  if (square <= 0) throw new Divergence('The bulk energy fell below minus the energy shift', 'constant')
  return Math.sqrt(square)
}

/** SIS and SSIS1: (1/α + S + D) d = −g. */
export function semiImplicit(
  crystal: Crystal,
  { step, stabilizer = 0 }: { step: number; stabilizer?: number },
): Scheme {
  const increment = crystal.newVector()
  return {
    step() {
      crystal.divide(increment, -1, crystal.gradient(), 1 / step + stabilizer)
      addScaled(crystal.vector, 1, increment)
      crystal.refresh()
      return { steps: [step] }
    },
  }
}

/** SSIS2, with p the increment before: (3/2α + S + D) d = (1/2α + S + D) p − 2g + g⁻. It starts with SSIS1. */
export function secondOrder(crystal: Crystal, { step, stabilizer }: MethodNamed<'ssis2'>): Scheme {
  const increment = crystal.newVector()
  const carried = crystal.newVector()
  const past = { isFirst: true }
  return {
    memory: { arrays: [carried], records: [past] },
    step() {
      const gradient = crystal.gradient()
      addScaled(carried, past.isFirst ? -1 : -2, gradient)
      crystal.divide(increment, 1, carried, (past.isFirst ? 1 : 1.5) / step + stabilizer)
      past.isFirst = false
      mix(carried, 1, gradient, 0.5 / step + stabilizer, increment)
      crystal.addStiffness(increment, carried)
      addScaled(crystal.vector, 1, increment)
      crystal.refresh()
      return { steps: [step] }
    },
  }
}

/** Steps of the scalar auxiliary variable r ≈ √(⟨f⟩ + C). */
export class ScalarAuxiliary {
  readonly past: { root: number }
  private readonly force: Doubles
  private readonly response: Doubles

  constructor(
    private readonly crystal: Crystal,
    private readonly constant: number,
  ) {
    this.past = { root: auxiliaryRoot(crystal.bulk.mean(crystal.fields) + constant) }
    this.force = crystal.newVector()
    this.response = crystal.newVector()
  }

  /**
   * Solves (shift + θD) d = load − D x − (r + θΔr) b with Δr = ½⟨b, d⟩, where b = 𝒩/√(⟨f⟩ + C) is taken at `fields`.
   * `increment` holds the load on entry and d on return. Returns Δr.
   */
  solve(increment: Doubles, fields: Fields, shift: number, theta: number): number {
    const { crystal, force, response } = this
    crystal.force(fields, force)
    scale(force, 1 / auxiliaryRoot(crystal.bulk.mean(fields) + this.constant))
    mix(increment, -1, increment, this.past.root, force)
    crystal.addStiffness(crystal.vector, increment)
    crystal.divide(increment, -1 / theta, increment, shift / theta)
    crystal.divide(response, 1 / theta, force, shift / theta)
    const change = dot(force, increment) / (2 + theta * dot(force, response))
    addScaled(increment, -theta * change, response)
    return change
  }
}

export function scalarAuxiliary(crystal: Crystal, { step, constant }: MethodNamed<'sav'>): Scheme {
  const auxiliary = new ScalarAuxiliary(crystal, constant)
  const increment = crystal.newVector()
  return {
    sparesGradient: true,
    memory: { arrays: [], records: [auxiliary.past] },
    step() {
      auxiliary.past.root += auxiliary.solve(increment.fill(0), crystal.fields, 1 / step, 1)
      addScaled(crystal.vector, 1, increment)
      crystal.refresh()
      return { steps: [step] }
    },
  }
}

/** IEQ, with the field q ≈ √(f + C) and H = f′/√(f + C): (1/α + D) d + ½ H (H·d) = −D x − H q. */
export function quadratization(crystal: Crystal, { step, constant }: MethodNamed<'ieq'>): Scheme {
  const { bulk, fields, scratch } = crystal
  const [auxiliary, weights] = crystal.newFields(2)
  const [slopes, values] = [crystal.newFields(), crystal.newFields()]
  const [load, increment] = [crystal.newVector(), crystal.newVector()]

  function fillRoots(target: Doubles, power: 1 | -1): void {
    addTerms(bulk.terms, fields, target.fill(constant))
    for (let i = 0; i < target.length; i++)
      target[i] = power > 0 ? auxiliaryRoot(target[i]) : 1 / auxiliaryRoot(target[i])
  }
  /** weights = H·d. */
  function project(vector: Doubles): void {
    crystal.toFields(vector, values)
    weights.fill(0)
    slopes.forEach((slope, j) => addRealProducts(slope.length, slope, values[j], weights))
  }
  /** target = the spectrum of H times a field. */
  function spread(field: Float64Array, target: Doubles): void {
    slopes.forEach((slope, j) => {
      scratch.set(field)
      multiplyReals(scratch.length, slope, scratch)
      crystal.toPart(scratch, crystal.part(target, j))
    })
  }
  function apply(input: Doubles, output: Doubles): void {
    if (dot(input, input) === 0) return void output.fill(0)
    project(input)
    spread(weights, output)
    mix(output, 0.5, output, 1 / step, input)
    crystal.addStiffness(input, output)
  }
  const precondition = (input: Doubles, output: Doubles) => crystal.divide(output, 1, input, 1 / step)

  fillRoots(auxiliary, 1)
  return {
    sparesGradient: true,
    memory: { arrays: [auxiliary], records: [] },
    step() {
      fillRoots(weights, -1)
      slopes.forEach((slope, j) => {
        bulk.slope(j, fields, slope)
        multiplyReals(slope.length, weights, slope)
      })
      spread(auxiliary, load)
      crystal.addStiffness(crystal.vector, load)
      scale(load, -1)
      conjugateGradient(apply, load, increment.fill(0), {
        precondition,
        tolerance: 1e-10,
        maxIterations: 200,
      })
      project(increment)
      addScaled(auxiliary, 0.5, weights)
      crystal.move(1, increment, values)
      return { steps: [step] }
    },
  }
}
