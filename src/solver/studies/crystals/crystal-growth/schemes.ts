// The time schemes of Xia, Yang, Kim and Li, and the guard that they need where no multiplier exists.
import type { GrowthMethod } from '@/model/kinds/crystal-growth/schema'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import { realRoots } from '@/solver/numerics/real-roots'
import { dot } from '@/solver/numerics/vector'
import { addTerms } from '@/solver/physics/phase-field/bulk'
import { mix } from '@/solver/physics/phase-field/crystal'
import type { Flow } from './flow'

/** What a scheme carries from step to step, apart from the flow's arrays. */
export type Tally = {
  steps: number
  multiplier: number
  fallbacks: number
  halvings: number
  /** The length of the last step, which is less than the method's after a halving. */
  lastStep: number
  /** Steps whose implicit equation was not solved. */
  unsolved: number
  /** Steps are damped until this many have been taken. */
  dampedUntil: number
  /** SAV's scalar. */
  root: number
}

const mostHalvings = 6

export class Stepper {
  readonly tally: Tally
  /** IEQ's field √(F + C₀). */
  readonly auxiliary: Doubles
  private readonly slopes: Doubles
  private readonly guess: Doubles

  constructor(
    private readonly flow: Flow,
    private readonly method: GrowthMethod,
    private readonly isForced: boolean,
  ) {
    const { box } = flow
    const wanted = (isWanted: boolean) => (isWanted ? box.newValues() : box.arena.doubles(0))
    this.auxiliary = wanted(method.name === 'ieq')
    this.slopes = wanted(method.name === 'ieq')
    this.guess = wanted(method.name === 'ieq' || method.name === 'crank-nicolson')
    this.tally = {
      steps: 0,
      multiplier: 1,
      fallbacks: 0,
      halvings: 0,
      lastStep: method.step,
      unsolved: 0,
      dampedUntil: 2,
      root: 0,
    }
    this.restart()
  }

  /** Makes the force and the auxiliary variables agree with the field. */
  private restart(): void {
    const { flow, method } = this
    flow.setForce(0.5)
    if (method.name === 'sav')
      this.tally.root = this.rootOf(flow.box.bulk.mean([flow.field.values]) + method.constant)
    if (method.name === 'ieq') this.fillRoots(flow.field.values, method.constant, this.auxiliary)
  }

  private rootOf(square: number): number {
    if (square <= 0)
      throw new Error(
        'The bulk energy fell below minus the energy shift. Raise "Energy shift C₀" (method.constant).',
      )
    return Math.sqrt(square)
  }

  private fillRoots(values: Doubles, constant: number, target: Doubles): void {
    addTerms(this.flow.box.bulk.terms, [values], target.fill(constant))
    for (let i = 0; i < target.length; i++) target[i] = this.rootOf(target[i])
  }

  /** The energy that IEQ and SAV lower. */
  modifiedEnergy(): number | undefined {
    const { method, auxiliary } = this
    if (method.name !== 'sav' && method.name !== 'ieq') return undefined
    const { box, field } = this.flow
    const inside = auxiliary.subarray(0, box.points)
    const square = method.name === 'sav' ? this.tally.root ** 2 : dot(inside, inside) / box.points
    return box.quadratic(field.spectrum) + square - method.constant
  }

  advance(time: number, step: number): void {
    const { flow, method, tally } = this
    if (method.name === 'relaxation') flow.damp(time, step, method.stabilizer)
    else if (method.dampedStart && tally.steps < tally.dampedUntil) this.dampedStep(time, step)
    else if (method.name === 'sav') this.scalarStep(time, step, method.constant)
    else if (method.name === 'ieq') this.quadratizedStep(time, step, method.constant)
    else if (method.name === 'crank-nicolson') this.implicitStep(time, step)
    else this.multiplierStep(time, step, method.guard && !this.isForced ? mostHalvings : 0)
    tally.steps++
  }

  /** Two half steps of backward Euler, which damp what Crank–Nicolson would only flip. */
  private dampedStep(time: number, step: number): void {
    const { flow } = this
    flow.change.set(flow.field.values)
    flow.damp(time, step / 2)
    flow.damp(time + step / 2, step / 2)
    mix(flow.change, 1, flow.field.values, -1, flow.change)
    this.tally.lastStep = step
    this.restart()
  }

  /** The multiplier β = 1 + z makes ⟨F(φ⁺) − F(φ)⟩ = β ⟨N (φ⁺ − φ)⟩: exactly, or with φ⁺ taken at β = 1. */
  private multiplierStep(time: number, step: number, halvingsLeft: number): void {
    const { flow, tally } = this
    if (step !== tally.lastStep) flow.setForce(step / (2 * tally.lastStep))
    flow.solve(time, step, { withResponse: true })
    const { work, forceWork, gain } = flow.means()
    const misfit = [gain[0] - work, gain[1] - work - forceWork, gain[2] - forceWork, gain[3], gain[4]]
    const candidates = this.method.name === 'lagrange-1' ? realRoots(misfit, -0.5, 0.5) : [misfit[0] / work]
    const [z] = candidates.filter((root) => Math.abs(root) <= 0.5).sort((a, b) => Math.abs(a) - Math.abs(b))
    if (z === undefined) {
      tally.fallbacks++
      if (
        halvingsLeft > 0 &&
        flow.quadraticRise() + gain[0] > 1e-14 * flow.box.quadratic(flow.field.spectrum) + 1e-18
      ) {
        tally.halvings++
        this.multiplierStep(time, step / 2, halvingsLeft - 1)
        return this.multiplierStep(time + step / 2, step / 2, halvingsLeft - 1)
      }
    }
    flow.advance(z ?? 0)
    tally.multiplier = 1 + (z ?? 0)
    tally.lastStep = step
  }

  /** With R = √(⟨F⟩ + C₀) half a step ahead, the multiplier is the mean of the scalar over the step, divided by R. */
  private scalarStep(time: number, step: number, constant: number): void {
    const { flow, tally } = this
    mix(flow.whole.values, 1, flow.field.values, 0.5, flow.change)
    const scale = this.rootOf(flow.box.bulk.mean([flow.whole.values]) + constant)
    flow.solve(time, step, { withResponse: true })
    const { work, forceWork } = flow.means()
    const middle = (tally.root + (work - forceWork) / (4 * scale)) / (1 - forceWork / (4 * scale ** 2))
    tally.root = 2 * middle - tally.root
    tally.multiplier = middle / scale
    flow.advance(tally.multiplier - 1)
  }

  /** Iterates δ ← K (C φ + N(δ)) from the last step's δ. It contracts while Δt max|F″|/2 is below about 1. */
  private iterate(time: number, step: number, setForce: (guess: Doubles) => void): void {
    const { flow, guess } = this
    guess.set(flow.change)
    let distance = Infinity
    for (let pass = 0; pass < 200 && distance > 1e-13 && !(pass > 0 && distance > 1e6); pass++) {
      setForce(guess)
      flow.solve(time, step)
      mix(guess, 1, guess, -1, flow.whole.values)
      distance = Math.sqrt(dot(guess, guess) / flow.box.points)
      guess.set(flow.whole.values)
    }
    if (!(distance <= 1e-13)) this.tally.unsolved++
  }

  private implicitStep(time: number, step: number): void {
    this.iterate(time, step, (guess) => this.flow.setForce(0.5, guess))
    this.flow.advance()
  }

  /** With H = F′/√(F + C₀) half a step ahead, the force is H (u + H δ/4), and then u gains H δ/2. */
  private quadratizedStep(time: number, step: number, constant: number): void {
    const { flow, slopes, auxiliary } = this
    const { force } = flow
    mix(this.guess, 1, flow.field.values, 0.5, flow.change)
    this.fillRoots(this.guess, constant, slopes)
    for (let i = 0; i < slopes.length; i++) slopes[i] = force[i] / slopes[i]
    this.iterate(time, step, (guess) => {
      for (let i = 0; i < slopes.length; i++)
        force[i] = slopes[i] * (auxiliary[i] + 0.25 * slopes[i] * guess[i])
    })
    flow.advance()
    const { change } = flow
    for (let i = 0; i < slopes.length; i++) auxiliary[i] += 0.5 * slopes[i] * change[i]
  }
}
