import type { GrowthInput } from '@/model/kinds/crystal-growth/schema'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import { addWeighed, weigh } from '@/solver/numerics/pointwise.wasm'
import { addScaled } from '@/solver/numerics/vector'
import { mix } from '@/solver/physics/phase-field/crystal'
import type { Box, Field } from './box'
import { sampleInBox } from './start'
import { advanceField, advanceSpectrum, forceAt, multiplierSums, respond } from './step.wasm'

/**
 * The flow φ̇ = −G μ, and the pieces that its schemes share. Each is Crank–Nicolson in C, so for a force N its step
 * is D = K (C φ + N), with K = −G/(1/Δt + G C/2). A multiplier 1 + z on the force makes that D + z B, with B = K N.
 */
export class Flow {
  readonly field: Field
  /** The last step's change of the grid values. */
  change: Doubles
  /** N on the grid. After a step, it is F′ half a step of the same length ahead. */
  readonly force: Doubles
  /** D and B. */
  readonly whole: Field
  readonly response: Field
  /** Roughly the root mean square of φ̇ in the last step. */
  rate = Infinity
  private readonly mobility: Doubles
  private readonly gain: Doubles
  private gainKey = ''
  private readonly sums: Doubles
  private readonly forcing?: { exact: Field; source: Doubles }

  constructor(
    readonly box: Box,
    private readonly input: GrowthInput,
    start: Float64Array,
  ) {
    const { arena, lattice } = box
    this.field = box.newField(start)
    this.change = box.newValues()
    this.force = box.newValues()
    this.whole = box.newField()
    this.response = box.newField()
    const isLocal = input.model === 'tenth-order'
    this.mobility = arena.doubles(
      lattice.squaredLengths().map((square) => (isLocal ? input.mobility * square : Math.sign(square))),
    )
    this.gain = arena.doubles(lattice.size)
    this.sums = arena.doubles(7)
    if (input.exact !== undefined) this.forcing = { exact: box.newField(), source: box.newSpectrum() }
  }

  /** gain = −G/(1/Δt + G (θ C + S)). */
  private useGain(step: number, theta: number, stabilizer = 0): void {
    const key = [step, theta, stabilizer].join()
    if (key === this.gainKey) return
    this.gainKey = key
    const { gain, mobility } = this
    const { symbol } = this.box
    for (let i = 0; i < gain.length; i++)
      gain[i] = -mobility[i] / (1 / step + mobility[i] * (theta * symbol[i] + stabilizer))
  }

  /** Adds what the source s = φ̇ + G μ of the exact solution gives in a step: s/(1/Δt + θ G C). */
  private addSource(time: number, step: number, theta: number, target: Float64Array): void {
    if (!this.forcing) return
    const { box, mobility } = this
    const { exact, source } = this.forcing
    const sampleAt = (offset: number) => sampleInBox(this.input.exact!, this.input, 'exact', time + offset)
    const probe = step / 16
    const [early, before, after, late] = [-2, -1, 1, 2].map((count) => sampleAt(count * probe))
    exact.values.set(early.map((value, i) => (value - 8 * before[i] + 8 * after[i] - late[i]) / (12 * probe)))
    box.forward(exact.values, source)
    exact.values.set(sampleAt(0))
    box.forward(exact.values, exact.spectrum)
    addWeighed(mobility.length, mobility, box.potential(exact), source)
    for (let i = 0; i < source.length; i++)
      target[i] += source[i] / (1 / step + theta * mobility[i >> 1] * box.symbol[i >> 1])
  }

  /** force = F′(φ + weight · change). */
  setForce(weight: number, change = this.change): void {
    const { epsilon, alpha } = this.input
    forceAt(change.length, epsilon, alpha, this.field.values, weight, change, this.force)
  }

  /** Finds D for the present force, and B too if it is wanted. */
  solve(time: number, step: number, { withResponse = false } = {}): void {
    const { box, whole, response } = this
    this.useGain(step, 0.5)
    box.forward(this.force, response.spectrum)
    const power = respond(
      box.lattice.size,
      box.symbol,
      this.gain,
      this.field.spectrum,
      response.spectrum,
      whole.spectrum,
    )
    this.rate = Math.sqrt(power) / step
    this.addSource(time + step / 2, step, 0.5, whole.spectrum)
    box.inverse(whole.spectrum, whole.values)
    if (withResponse) box.inverse(response.spectrum, response.values)
  }

  /** ⟨N D⟩, ⟨N B⟩, and the coefficients of 1 … z⁴ in ⟨F(φ + D + z B) − F(φ)⟩. */
  means(): { work: number; forceWork: number; gain: number[] } {
    const { field, force, whole, response, sums, input } = this
    multiplierSums(
      force.length,
      input.epsilon,
      input.alpha,
      field.values,
      force,
      whole.values,
      response.values,
      sums,
    )
    const [work, forceWork, ...gain] = Array.from(sums, (sum) => sum / this.box.points)
    return { work, forceWork, gain }
  }

  /** By how much the step D would raise ½⟨φ C φ⟩. It overwrites B. */
  quadraticRise(): number {
    const { box, field, whole, response } = this
    mix(response.spectrum, 1, field.spectrum, 1, whole.spectrum)
    return box.quadratic(response.spectrum) - box.quadratic(field.spectrum)
  }

  /** Takes the step D + z B. */
  advance(z = 0): void {
    const { field, force, whole, response, input } = this
    advanceSpectrum(this.gain.length, z, whole.spectrum, response.spectrum, field.spectrum)
    advanceField(
      force.length,
      input.epsilon,
      input.alpha,
      z,
      whole.values,
      response.values,
      field.values,
      force,
    )
    ;[this.change, whole.values] = [whole.values, this.change]
  }

  /** A step of backward Euler in C with an explicit force, and a drag S. */
  damp(time: number, step: number, stabilizer = 0): void {
    const { box, field } = this
    const increment = box.potential(field, this.whole.spectrum)
    this.useGain(step, 1, stabilizer)
    weigh(this.gain.length, this.gain, increment, increment)
    this.rate = box.spread(increment) / step
    this.addSource(time + step, step, 1, increment)
    addScaled(field.spectrum, 1, increment)
    box.inverse(field.spectrum, field.values)
  }
}
