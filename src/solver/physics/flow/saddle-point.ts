import type { Doubles } from '@/solver/numerics/arena-arrays'
import type { Arena } from '@/solver/numerics/heap'
import { Minres } from '@/solver/numerics/minres'
import { addScaled } from '@/solver/numerics/vector'
import { Multigrid } from './multigrid'
import type { FlowProblem } from './problem'
import { continuity } from './stencils.wasm'
import { centrePressure, Momentum, type StokesReport, type StokesSolver } from './stokes'

/** Of the residual that the ports alone leave. */
const tolerance = 1e-8

/**
 * The 3D solver: MINRES on velocity and pressure together. Multigrid preconditions each velocity component, and
 * μ + (−∇·κ∇)⁻¹ the pressure. The permeability κ is the speed that a unit force would give: 1/α in solid, and
 * Poiseuille's profile in a channel.
 */
export class SaddlePointSolver implements StokesSolver {
  private readonly momentum: Momentum
  private readonly minres: Minres
  private readonly velocityCycles: Multigrid[]
  private readonly pressureCycle: Multigrid
  private readonly inside: Doubles
  private readonly load: Doubles
  private readonly flow: Doubles

  constructor(
    arena: Arena,
    private readonly problem: FlowProblem,
  ) {
    const { layout, boundary, force } = problem
    this.momentum = new Momentum(arena, problem)
    this.minres = new Minres(arena, boundary.length)
    this.velocityCycles = layout.strides.map((_, axis) => new Multigrid(arena, layout, axis))
    this.pressureCycle = new Multigrid(arena, layout)
    this.inside = arena.doubles(layout.inside)
    this.flow = arena.doubles(boundary.length)
    this.load = arena.doubles(boundary.length)
    this.load.set(force)
  }

  *solve(drag: Float64Array, flow: Float64Array): Generator<unknown, StokesReport, void> {
    const { apply, precondition, minres, load } = this
    this.momentum.setDrag(drag)
    this.prepareCycles(drag)
    this.flow.set(this.problem.boundary)
    const target = tolerance * minres.residualNorm(apply, precondition, load, this.flow)
    this.flow.set(flow)
    const { converged, iterations } = yield* minres.solve(apply, load, this.flow, { precondition, target })
    centrePressure(this.problem, this.flow)
    flow.set(this.flow)
    return { solved: converged, iterations }
  }

  private prepareCycles(drag: Float64Array): void {
    const { layout, input } = this.problem
    const { inside, strides } = layout
    const weights = layout.grid.spacing.map((spacing) => 1 / spacing ** 2)
    const permeability = this.velocityCycles.map((cycle, faceAxis) => {
      const onFaces = layout.component(drag, faceAxis)
      cycle.setOperator(
        (axis, face) => {
          const atWall = axis !== faceAxis && !(inside[face] && inside[face - strides[axis]])
          return (atWall ? 2 : 1) * input.viscosity * weights[axis]
        },
        (face) => Math.max(0, onFaces[face]),
      )
      const speed = layout.component(this.flow, faceAxis)
      cycle.apply(this.inside, speed)
      return speed
    })
    this.pressureCycle.setOperator(
      (axis, cell) => weights[axis] * Math.abs(permeability[axis][cell]),
      () => 0,
    )
  }

  private readonly apply = (flow: Doubles, out: Doubles): void => {
    const { layout } = this.problem
    const [, row, layer] = layout.strides
    const [hx, hy, hz] = layout.grid.spacing
    this.momentum.apply(flow, out)
    continuity(layout.length, row, layer, hx, hy, hz, this.inside, flow, layout.component(out, 3))
  }

  private readonly precondition = (residual: Doubles, out: Doubles): void => {
    const { layout, input } = this.problem
    const cycles = [...this.velocityCycles, this.pressureCycle]
    cycles.forEach((cycle, index) =>
      cycle.apply(layout.component(residual, index), layout.component(out, index)),
    )
    addScaled(layout.component(out, 3), input.viscosity, layout.component(residual, 3))
  }
}
