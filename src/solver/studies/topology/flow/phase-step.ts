import { boxVolume } from '@/model/kinds/flow/schema'
import type { FlowSettings } from '@/model/kinds/flow/settings'
import { roleCodes } from '@/solver/mesh/grid'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import type { Arena } from '@/solver/numerics/heap'
import type { FlowProblem } from '@/solver/physics/flow/problem'
import { projectedStep } from '@/solver/physics/flow/stencils.wasm'

const tolerance = 1e-11
const mostSweeps = 200_000

/** c = 1/Δt + γξ/(2ε): a step moves φ by about its gradient over this. */
export function damping({ perimeterWeight, method, interfaceWidth }: FlowSettings, timeStep: number): number {
  return 1 / timeStep + (perimeterWeight * method.stabilizer) / (2 * interfaceWidth)
}

/**
 * Finds the change d of φ that minimizes ½ dᵀ(c + θH) d − rᵀd within the bounds, by accelerated projected
 * gradients. H d = −γε∇²d + λd + β∫d, and c is the damping. As d = 0 is allowed, the energy law still holds.
 */
export class PhaseStep {
  private readonly diagonal: Doubles
  private readonly work: Doubles[]
  private readonly tally: Doubles
  private readonly stencil: ReturnType<FlowProblem['layout']['stencil']>
  private readonly coupling: number
  private readonly rate: number
  private readonly inertia: number

  constructor(
    arena: Arena,
    private readonly problem: FlowProblem,
    timeStep: number,
  ) {
    const { layout, input, width, roles } = problem
    const { perimeterWeight, volumePenalty, method, obstaclePenalty = 0 } = input
    const theta = method.name === 'first-order' ? 1 : 0.5
    const softest = damping(input, timeStep)
    const links = layout.grid.spacing.map((spacing) => (theta * perimeterWeight * width) / spacing ** 2)
    this.diagonal = arena.doubles(layout.length)
    layout.places.forEach((place, cell) => {
      let sum = softest + (roles[cell] === roleCodes.solid ? theta * obstaclePenalty : 0)
      for (const [axis, stride] of layout.strides.entries())
        sum += links[axis] * (layout.inside[place - stride] + layout.inside[place + stride])
      this.diagonal[place] = sum
    })
    this.work = Array.from({ length: 6 }, () => arena.doubles(layout.length))
    this.tally = arena.doubles(2)
    this.stencil = layout.stencil(theta * perimeterWeight * width)
    this.coupling = theta * volumePenalty * layout.grid.cellVolume
    const penalties = theta * (obstaclePenalty + volumePenalty * boxVolume(input))
    const stiffest = links.reduce((sum, link) => sum + 4 * link, softest + penalties)
    this.rate = 1 / stiffest
    this.inertia = (Math.sqrt(stiffest) - Math.sqrt(softest)) / (Math.sqrt(stiffest) + Math.sqrt(softest))
  }

  /** Returns φ + d, and whether d met its tolerance. */
  *advance(phase: Float64Array, push: Float64Array): Generator<unknown, [Float64Array, boolean], void> {
    const [load, lower, upper, change, ...trials] = this.work
    const { tally, diagonal, stencil, rate, inertia } = this
    load.set(push)
    this.setBounds(phase, lower, upper)
    for (const vector of [change, tally, ...trials]) vector.fill(0)
    let converged = false
    for (let sweep = 1; !converged && sweep <= mostSweeps; sweep++) {
      const shift = this.coupling * tally[0]
      const [trial, next] = trials.reverse()
      projectedStep(
        ...stencil,
        diagonal,
        load,
        lower,
        upper,
        shift,
        rate,
        inertia,
        trial,
        change,
        next,
        tally,
      )
      converged = tally[1] < tolerance
      if (sweep % 64 === 0) yield
    }
    return [phase.map((value, place) => value + change[place]), converged]
  }

  private setBounds(phase: Float64Array, lower: Float64Array, upper: Float64Array): void {
    const { layout, roles, input } = this.problem
    const slack = input.method.bounds === 'box' ? 0 : Infinity
    layout.places.forEach((place, cell) => {
      const isSoft = roles[cell] === roleCodes.solid && input.obstaclePenalty !== undefined
      if (roles[cell] !== roleCodes.design && !isSoft) return
      lower[place] = -phase[place] - slack
      upper[place] = 1 - phase[place] + slack
    })
  }
}
