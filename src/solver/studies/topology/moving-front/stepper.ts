import type { Floats } from '@/solver/numerics/arena-arrays'
import type { Arena } from '@/solver/numerics/heap'
import { addAdvection, addUpwindGrowth } from './advection.wasm'
import { factorAt, patternAt, type Coefficient } from './coefficient'
import { Padding } from './padding'
import type { Leg, Plan } from './plan'
import * as sweep from './sweep.wasm'
import { ActiveRuns } from './tiles'

/** A change travels about a cell in a step, and a tile's margin is four cells. */
const stepsBetweenTilings = 4

/** Advances the unknown: the phase φ, or the signed distance ψ in cells. */
export class Stepper {
  private readonly padding: Padding
  private readonly active: ActiveRuns
  private readonly patterns = new Map<Coefficient, { values: Floats; time: number }>()
  private current: Floats
  private next: Floats
  private readonly second?: Floats

  constructor(
    private readonly arena: Arena,
    private readonly plan: Plan,
    start: Float32Array,
  ) {
    this.padding = new Padding(plan.grid, plan.periodic)
    this.active = new ActiveRuns(arena, this.padding)
    this.current = arena.floats(this.padding.length)
    this.next = arena.floats(this.padding.length)
    if (plan.method.stepping === 'heun') this.second = arena.floats(this.padding.length)
    this.padding.write(start, this.current)
    this.padding.fillGhosts(this.current)
  }

  read(values: Float32Array): void {
    this.padding.read(this.current, values)
  }

  advance({ from, to, steps, reversed }: Omit<Leg, 'snapshot'>): void {
    const step = (to - from) / steps
    const { active, padding, second } = this
    for (let index = 0; index < steps; index++) {
      if (this.plan.method.unknown === 'phase' && index % stepsBetweenTilings === 0) {
        // A tile that is skipped from now on must hold the same values in both arrays.
        sweep.blend(active.count, active.runs, this.current, this.next, 1)
        active.skipSettled(this.current)
      }
      this.eulerStep(this.current, this.next, from + index * step, step, reversed)
      if (second) {
        padding.fillGhosts(this.next)
        this.eulerStep(this.next, second, from + (index + 1) * step, step, reversed)
        sweep.blend(active.count, active.runs, second, this.current, 0.5)
      } else {
        ;[this.current, this.next] = [this.next, this.current]
      }
      padding.fillGhosts(this.current)
    }
  }

  private patternOf(coefficient: Coefficient, time: number): Floats {
    const pattern = this.patterns.get(coefficient) ?? {
      values: this.arena.floats(this.padding.length),
      time: NaN,
    }
    this.patterns.set(coefficient, pattern)
    if (Number.isNaN(pattern.time) || (coefficient.varies.inTime && pattern.time !== time)) {
      this.padding.write(patternAt(coefficient, this.plan.grid, time), pattern.values)
      pattern.time = time
    }
    return pattern.values
  }

  /**
   * φ_t =  a G − u·∇φ + B [∇²φ + φ (1 − φ²)/W²]                     − (B − b) |∇φ| K(φ)
   * ψ_t = −a G − u·∇ψ + B [∇²ψ + (√2/W)(1 − |∇ψ|²) tanh(ψ/(√2 W))] − (B − b) |∇ψ| K(ψ)
   */
  private eulerStep(f: Floats, out: Floats, time: number, step: number, reversed: boolean): void {
    const { grid, method, cellSize: h, normalSpeed, counterTerm, velocity } = this.plan
    const { row, layer } = this.padding
    const [kx, ky, kz = 0] = grid.spacing.map((spacing) => h / spacing)
    const cells = [this.active.count, this.active.runs, f, out] as const
    const stencil = [...cells, 4 * row, 4 * layer, kx, ky, kz] as const
    const isPhase = method.unknown === 'phase'
    const diffusion = (step * this.plan.diffusion) / h ** 2
    const steepness = 1 / (Math.SQRT2 * method.width)

    sweep.diffuse(...stencil, diffusion)
    if (isPhase) sweep.addPhaseReaction(...cells, diffusion / method.width ** 2)
    else sweep.addDistanceReaction(...stencil, 2 * steepness * diffusion, steepness)
    if (counterTerm) {
      const factor = (step * factorAt(counterTerm, time)) / h ** 2
      sweep.addCounterTerm(...stencil, factor, this.patternOf(counterTerm, time), diffusion)
    }
    if (normalSpeed) {
      const factor = ((isPhase ? step : -step) * factorAt(normalSpeed, time)) / h
      const speed = this.patternOf(normalSpeed, time)
      if (method.speedForm === 'upwind') addUpwindGrowth(...stencil, factor, speed)
      else if (method.speedForm === 'central') sweep.addCentralGrowth(...stencil, factor, speed)
      else if (isPhase) sweep.addProfileGrowth(...cells, factor * steepness, speed, 1)
      else sweep.addProfileGrowth(...cells, factor, speed, 0)
    }
    velocity.forEach((component, axis) => {
      if (!component) return
      const factor = ((reversed ? -step : step) * factorAt(component, time)) / grid.spacing[axis]
      const stride = 4 * [1, row, layer][axis]
      addAdvection(...cells, stride, factor, this.patternOf(component, time), method.advection === 'weno5')
    })
  }
}
