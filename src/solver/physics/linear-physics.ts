// What a linear physics, K(ρ) u = f(ρ) with K symmetric, offers to the objectives and constraints that are built on it.
import type { Interpolation } from '@/solver/mesh/cell-material'
import { combination } from '@/solver/numerics/arrays'
import type { Arena } from '@/solver/numerics/heap'
import type { Response } from '@/solver/numerics/optimize/mma'

export interface LinearPhysics<FieldName extends string = string> {
  /** The length of a state or a load. */
  readonly unknowns: number
  /** Whether `solve` stops at a tolerance. */
  readonly isIterative: boolean
  /** Builds K. One factorization then serves every solve. */
  setMaterial(density: Float64Array, interpolation: Interpolation): void
  /** For any right-hand sides. `states` hold first guesses, and then the answers. Returns whether all converged. */
  solve(sides: Float64Array[], states: Float64Array[]): boolean
  /** uᵀK v, and its gradient in the densities with u and v held. Both lie in an arena. */
  product(u: Float64Array, v: Float64Array): Response
  /** What can be read from a state, with one value for each cell. */
  readonly fields: Record<FieldName, (state: Float64Array) => Float64Array>
}

/** A load that changes with the design, as weight does. */
export interface DesignLoad {
  at(density: Float64Array): Float64Array
  /** The gradient of fᵀv in the densities, with v held. */
  pullBack(v: Float64Array): Float64Array
}

export type Load = Float64Array | DesignLoad

/** Some loads, solved together for each design. */
export class LoadCases {
  /** For each load: its vector at the last design, and the state that it gives. */
  sides: Float64Array[] = []
  readonly states: Float64Array[]
  /** The states end to end: the first guess of the next solve. */
  readonly guess: Float64Array
  /** Whether the last solve reached its tolerance. */
  converged = true

  constructor(
    arena: Arena,
    private readonly physics: LinearPhysics,
    private readonly loads: Load[],
  ) {
    const { unknowns } = physics
    this.guess = arena.doubles(loads.length * unknowns)
    this.states = loads.map((_, index) => this.guess.subarray(index * unknowns, (index + 1) * unknowns))
  }

  solve(density: Float64Array, interpolation: Interpolation): void {
    this.physics.setMaterial(density, interpolation)
    this.sides = this.loads.map((load) => (load instanceof Float64Array ? load : load.at(density)))
    this.converged = this.physics.solve(this.sides, this.states)
  }

  /** The work fⱼᵀuᵢ of one load over the state of another. Its gradient is fᵢ′ᵀuⱼ + fⱼ′ᵀuᵢ − uᵢᵀK′uⱼ. */
  work(first: number, second: number): Response {
    const { physics, sides, states, loads } = this
    const [u, v] = [states[first], states[second]]
    const product = physics.product(u, v)
    let value = 0
    for (let place = 0; place < u.length; place++) value += sides[second][place] * u[place]
    // After an iterative solve, fᵢᵀuⱼ + fⱼᵀuᵢ − uᵢᵀK uⱼ is the same number with the error squared.
    if (physics.isIterative) {
      for (let place = 0; place < v.length; place++) value += sides[first][place] * v[place]
      value -= product.value
    }
    const byLoad = (load: Load, state: Float64Array): [number, Float64Array][] =>
      load instanceof Float64Array ? [] : [[1, load.pullBack(state)]]
    const gradient = combination([
      [-1, product.gradient],
      ...byLoad(loads[first], v),
      ...byLoad(loads[second], u),
    ])
    return { value, gradient }
  }
}
