import type { Doubles } from '@/solver/numerics/arena-arrays'
import type { Arena } from '@/solver/numerics/heap'
import type { FlowProblem } from './problem'
import { momentum } from './stencils.wasm'

export interface StokesReport {
  /** False if the iteration ran out, or negative drag has made the problem indefinite. */
  solved: boolean
  iterations: number
}

/** Solves ∇p − μ∇²u + αu = f and ∇·u = 0, with the ports' velocities on the boundary and a mean pressure of 0. */
export interface StokesSolver {
  /** `drag` is α on the faces. `flow` holds a guess, with the right boundary values, and is overwritten. */
  solve(drag: Float64Array, flow: Float64Array): Generator<unknown, StokesReport, void>
}

/** The momentum equations' left side on the inner faces. At a wall, the tangential velocity has the ghost −u. */
export class Momentum {
  private readonly viscous: Float64Array
  private readonly diagonal: Doubles

  constructor(
    arena: Arena,
    private readonly problem: FlowProblem,
  ) {
    const { layout, input } = problem
    const { strides, inside, places, length, grid } = layout
    this.viscous = new Float64Array(grid.dimension * length)
    this.diagonal = arena.doubles(this.viscous.length)
    strides.forEach((own, axis) => {
      strides.forEach((stride, across) => {
        const weight = input.viscosity / grid.spacing[across] ** 2
        for (const place of places) {
          if (!inside[place - own]) continue
          const walls = across === axis ? 0 : 2 - inside[place - stride] - inside[place + stride]
          this.viscous[axis * length + place] += (2 + walls) * weight
        }
      })
    })
  }

  setDrag(drag: Float64Array): void {
    const { viscous, diagonal } = this
    for (let face = 0; face < viscous.length; face++)
      diagonal[face] = viscous[face] && viscous[face] + drag[face]
  }

  apply(flow: Doubles, out: Doubles): void {
    const { layout, input } = this.problem
    const pressure = layout.component(flow, layout.dimension)
    const stencil = layout.stencil(input.viscosity)
    layout.strides.forEach((stride, axis) => {
      const [diagonal, u, result] = [this.diagonal, flow, out].map((all) => layout.component(all, axis))
      momentum(...stencil, diagonal, u, pressure, stride, layout.grid.spacing[axis], result)
    })
  }
}

export function centrePressure({ layout }: FlowProblem, flow: Float64Array): void {
  const pressure = layout.component(flow, layout.dimension)
  const mean = layout.places.reduce((sum, place) => sum + pressure[place], 0) / layout.places.length
  for (const place of layout.places) pressure[place] -= mean
}
