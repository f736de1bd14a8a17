// The periodic medium as a boundary condition: ∂ₓE = −(√ε(0) / c)(∂ₜE + q) for each mode across the opening.
import { exp, scale } from '@/model/core/complex'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import type { Arena } from '@/solver/numerics/heap'
import { endEigenvalues, type Line } from '@/solver/physics/scattering/line-elements'
import { besselExponentials } from './kernel'
import { recall } from './stepping.wasm'

/** The edges a₁ … aₖ₊₁ and b₁ … bₖ of one mode's stop bands, in ω². */
export function bandEdges(
  medium: Line,
  turn: number,
  timeStep: number,
  factors?: number,
): { a: number[]; b: number[] } {
  const { neumann, dirichlet } = endEigenvalues({ ...medium, V: () => turn * turn }, (factors ?? 30) + 1)
  const matters = (edge: number, r: number) =>
    edge * timeStep ** 2 < 1 && Math.abs(neumann[r + 1] - edge) > 1e-7 * edge
  const count = factors ?? dirichlet.slice(0, -1).findLastIndex(matters) + 1
  return { a: neumann.slice(0, count + 1), b: dirichlet.slice(0, count) }
}

/**
 * One mode's q. With κₐ(t) = √a J₁(√a t) / t, it steps wₖ′ + κ_bₖ ∗ wₖ = wₖ₊₁′ + κ_aₖ₊₁ ∗ wₖ₊₁ from the mode's
 * amplitude down by Crank–Nicolson, and q = Σ κ_aₖ ∗ wₖ − Σ κ_bₖ ∗ wₖ by the trapezoid rule.
 */
export class ModeMemory {
  /** The running sums, then the last wₖ, then the last of each convolution. */
  readonly state: Doubles
  private readonly terms: Doubles
  private readonly edges: number[]
  private readonly count: number

  constructor(
    arena: Arena,
    { a, b }: { a: number[]; b: number[] },
    private readonly timeStep: number,
    endTime: number,
  ) {
    this.edges = a.flatMap((edge, k) => (k < b.length ? [edge, b[k]] : [edge]))
    const exponentials = besselExponentials(Math.sqrt(Math.max(...this.edges)) * endTime)
    this.count = exponentials.length
    this.terms = arena.doubles(
      this.edges.flatMap((edge) =>
        exponentials.flatMap(({ weight, rate }) => [
          ...scale(weight, edge * timeStep),
          ...exp(scale(rate, Math.sqrt(edge) * timeStep)),
        ]),
      ),
    )
    this.state = arena.doubles(this.edges.length * (2 * this.count + 2))
  }

  /** Takes the amplitude of the next step, and returns q there. */
  advance(amplitude: number): number {
    const { edges, state, count, timeStep } = this
    const values = 2 * count * edges.length
    const convolutions = values + edges.length
    // κ(0) = a / 2, and the newest value has half the weight of a step.
    const newest = timeStep / 4
    let value = amplitude
    let drive = 0
    let total = 0
    for (let index = edges.length - 1; index >= 0; index--) {
      const before = state[values + index]
      const past = recall(count, this.terms, state, index * count, before)
      if (index % 2)
        value =
          (before + drive - (timeStep / 2) * (past + state[convolutions + index])) /
          (1 + (timeStep / 2) * newest * edges[index])
      const convolution = past + newest * edges[index] * value
      drive = value - before + (timeStep / 2) * (convolution + state[convolutions + index])
      total += index % 2 ? -convolution : convolution
      state[values + index] = value
      state[convolutions + index] = convolution
    }
    return total
  }
}
