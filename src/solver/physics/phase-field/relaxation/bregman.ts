// The adaptive block Bregman proximal gradient method of Bao, Chen and Jiang. With one field it is the AA-BPG of
// Jiang, Si, Chen and Bao.
import type { MethodNamed } from '@/model/kinds/shared/phase-field/methods'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import { seededRandom } from '@/solver/numerics/random'
import { dot } from '@/solver/numerics/vector'
import { mix, type Crystal } from '../crystal'
import type { Memory } from '../memory'
import type { Scheme, StepReport } from '../scheme'
import { total } from '../spectral.wasm'

type Settings = MethodNamed<'bregman'>

/** Draws fields at random, but takes the one that has waited longest if any would otherwise miss the period. */
export function randomOrder(count: number, period: number, seed: number): () => number {
  const random = seededRandom(seed)
  const deadlines = Array<number>(count).fill(period - 1)
  let turn = 0
  return () => {
    const sorted = deadlines.toSorted((a, b) => a - b)
    const isUrgent = sorted.some((deadline, place) => deadline <= turn + place)
    const field = isUrgent ? deadlines.indexOf(sorted[0]) : Math.floor(count * random())
    deadlines[field] = period + turn++
    return field
  }
}

/** A field as a spectrum and as grid values. Both are kept, so that extrapolating needs no transform. */
interface Point {
  part: Doubles
  values: Doubles
}

export class Bregman implements Scheme {
  readonly sparesGradient = true
  readonly memory: Memory
  private readonly blocks: { weight: number; t: number; step: number }[]
  /** Each field before its last update. */
  private readonly before: Point[]
  private readonly ahead: Point
  private readonly trial: Point
  private readonly force: Doubles
  private readonly work: Doubles
  /** For the quartic kernel: how fast z falls as p rises. */
  private readonly rate: Doubles
  private readonly past: { window: number[]; updates: number }
  private drawn = 0
  private readonly draw?: () => number

  constructor(
    private readonly crystal: Crystal,
    private readonly settings: Settings,
  ) {
    const newPoint = () => ({ part: crystal.newVector(1), values: crystal.newFields(1)[0] })
    this.blocks = crystal.fields.map(() => ({ weight: 0, t: 1, step: settings.firstStep }))
    this.before = crystal.fields.map(newPoint)
    this.ahead = newPoint()
    this.trial = newPoint()
    this.force = crystal.newVector(1)
    this.work = crystal.newVector(1)
    this.rate = crystal.newVector(settings.quarticWeight > 0 ? 1 : 0)
    this.past = { window: [crystal.energy], updates: 0 }
    const arrays = this.before.flatMap(({ part, values }) => [part, values])
    this.memory = { arrays, records: [this.past, ...this.blocks] }
    if (settings.order === 'random')
      this.draw = randomOrder(crystal.count, settings.period ?? Math.max(10, crystal.count), settings.seed)
  }

  step(): StepReport {
    let restarts = 0
    for (let turn = 0; turn < this.blocks.length; turn++) {
      if (!this.update(this.nextField(turn))) restarts++
      this.past.window.push(this.crystal.energy)
      if (this.past.window.length > this.settings.energyWindow + 1) this.past.window.shift()
    }
    return { steps: this.blocks.map(({ step }) => step), restarts, ceiling: Math.max(...this.past.window) }
  }

  /** A resumed run first repeats the draws that it has had. */
  private nextField(turn: number): number {
    let field = turn
    for (this.past.updates++; this.draw && this.drawn < this.past.updates; this.drawn++) field = this.draw()
    return field
  }

  /** Returns false after a restart. */
  private update(field: number): boolean {
    const { crystal, settings, ahead, trial } = this
    const block = this.blocks[field]
    const here = { part: crystal.part(crystal.vector, field), values: crystal.fields[field] }
    const energyAt = this.blockEnergy(field)
    for (const form of ['part', 'values'] as const)
      mix(ahead[form], 1 + block.weight, here[form], -block.weight, this.before[field][form])
    crystal.forcePart(field, crystal.fields.with(field, ahead.values), this.force)
    const power = settings.quarticWeight && dot(ahead.part, ahead.part)
    // The quartic kernel divides a step by a‖y‖² + 1, which the trial step makes up for.
    const guess =
      (block.weight > 0 ? this.secantStep(field) : settings.firstStep) * (settings.quarticWeight * power + 1)
    const ceiling = Math.max(...this.past.window)
    const reference = block.weight > 0 ? Math.max(ceiling, energyAt(ahead)) : ceiling
    // Without this slack, rounding fails both tests near the end, and the method restarts for ever.
    const slack = 1e-15 * Math.max(1, Math.abs(crystal.energy))
    let energy: number
    block.step = Math.min(Math.max(guess, settings.minStep), settings.maxStep)
    for (;;) {
      this.proximalStep(field, block.step, power)
      energy = energyAt(trial)
      const isEnough = reference - energy + slack >= settings.searchDecrease * this.squaredDistance(ahead)
      if (isEnough || block.step <= settings.minStep) break
      block.step = Math.max(settings.shrink * block.step, settings.minStep)
    }
    if (!(ceiling - energy + slack >= settings.restartDecrease * this.squaredDistance(here))) {
      block.weight = 0
      block.t = 1
      return false
    }
    for (const form of ['part', 'values'] as const) {
      this.before[field][form].set(here[form])
      here[form].set(trial[form])
    }
    crystal.changed(energy)
    const next = (1 + Math.sqrt(1 + 4 * block.t ** 2)) / 2
    block.weight = Math.min((block.t - 1) / next, settings.maxMomentum)
    block.t = next
    return true
  }

  /** The energy as a function of one field. */
  private blockEnergy(field: number): (point: Point) => number {
    const { crystal } = this
    const { bulk, fields } = crystal
    let others = bulk.mean(fields, (factors) => !factors.includes(field))
    for (let j = 0; j < crystal.count; j++) {
      if (j !== field) others += crystal.quadratic(crystal.part(crystal.vector, j), crystal.symbolOf(j))
    }
    return ({ part, values }) =>
      others +
      crystal.quadratic(part, crystal.symbolOf(field)) +
      bulk.mean(fields.with(field, values), (factors) => factors.includes(field))
  }

  /** The Barzilai–Borwein step between x and y, from grid values. The crystal's scratch holds f′(y) on entry. */
  private secantStep(field: number): number {
    const { crystal, settings } = this
    const [move, change] = [this.trial.values, crystal.scratch]
    crystal.bulk.slope(field, crystal.fields, move)
    mix(change, 1, change, -1, move)
    mix(move, 1, this.ahead.values, -1, crystal.fields[field])
    const curvature = dot(move, change)
    const spread = dot(change, change) - total(change.length, change, false) ** 2 / crystal.points
    if (!(curvature > 0 && spread > 0)) return settings.firstStep
    return settings.stepRule === 'short' ? curvature / spread : dot(move, move) / curvature
  }

  /** z = ((a‖y‖² + 1) y − α𝒩(y)) / (αD + a p + 1), where p = ‖z‖² is found by Newton's method. */
  private proximalStep(field: number, step: number, power: number): void {
    const { crystal, work } = this
    const { part, values } = this.trial
    const weight = this.settings.quarticWeight
    const symbol = crystal.symbolOf(field)
    mix(work, weight * power + 1, this.ahead.part, -step, this.force)
    for (let pass = 0; pass < 50; pass++) {
      const shift = (weight * power + 1) / step
      crystal.divide(part, 1 / step, work, shift, symbol)
      if (weight === 0) break
      const misfit = dot(part, part) - power
      if (!(Math.abs(misfit) > 1e-14 * power)) break
      crystal.divide(this.rate, 1 / step, part, shift, symbol)
      power = Math.max(0, power + misfit / (1 + 2 * weight * dot(part, this.rate)))
    }
    crystal.toValues(part, values)
  }

  private squaredDistance({ part }: Point): number {
    mix(this.work, 1, part, -1, this.trial.part)
    return dot(this.work, this.work)
  }
}
