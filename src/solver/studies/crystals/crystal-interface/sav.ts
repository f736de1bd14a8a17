// The first-order SAV scheme of Cao, Shen and Xu for φ̇ = Δμ. The energy is split into a quadratic part, with (β/2)φ²
// added, and E₁ = ⟨F − (β/2)φ²⟩ + C₀, whose root is the scalar r.
import type { Checkpoint } from '@/model/api/result'
import type { SavSettings } from '@/model/kinds/crystal-interface/schema'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import { BandSystems } from '@/solver/numerics/band'
import { addScaled, dot, scale } from '@/solver/numerics/vector'
import { mix } from '@/solver/physics/phase-field/crystal'
import { freeFunction } from './basis'
import type { Method, Reading } from './methods'
import type { Preconditioner, Slab } from './slab'

/**
 * For each mode, S₁δ − S₃ᵀm = load and S₃δ + Δt S₂ m = 0, with m the chemical potential. In each parity δ and m take
 * turns by degree, which gives a narrow quasi-definite band. δ comes first, since S₂ of the mean mode is singular.
 */
class CoupledSystems {
  private readonly systems: BandSystems
  private readonly work: Doubles
  private step = NaN

  constructor(
    private readonly slab: Slab,
    private readonly beta: number,
  ) {
    this.systems = new BandSystems(slab.arena, slab.rows + 6, 9, 2 * slab.modes.count)
    this.work = slab.arena.doubles(2 * this.systems.size * this.systems.systems)
  }

  private assemble(step: number): void {
    const { slab, systems } = this
    const { count, vectors } = slab.modes
    const potentials = slab.functions + 6
    const free = Array.from({ length: potentials }, (_, j) => freeFunction(j, slab.input.halfLength))
    const squares = vectors.map(([y, z]) => y * y + z * z)
    /** −(hⱼ, ψₗ). */
    function coupling(j: number, l: number): number {
      if (l < 0 || l >= slab.functions || j < 0 || j >= potentials) return 0
      return -free[j].value.reduce(
        (sum, entry, i) => sum + entry * (slab.basis[l].value[(j - l) / 2 + i] ?? 0),
        0,
      )
    }
    systems.clear()
    for (let j = 0; j < slab.rows + 6; j++) {
      const [row, first] = [j - (j & 1), (j & 1) * count]
      const entries = (place: number, offset: number) =>
        systems.entries(place, offset).subarray(first, first + count)
      for (let back = 0; back <= Math.min(4, row / 2); back++) {
        slab.fillStiffness(j, back, this.beta, entries(row, 2 * back))
        entries(row + 1, 2 * back + 1).fill(coupling(j, j - 2 * back))
      }
      entries(row, 1).fill(coupling(j - 2, j))
      const diagonal = entries(row + 1, 0).fill(-1)
      if (j >= potentials) continue
      const { value, slopePower } = free[j]
      diagonal.set(squares.map((a) => -step * (slopePower + a * (value[0] ** 2 + value[1] ** 2))))
      if (j > 1) entries(row + 1, 2).set(squares.map((a) => -step * a * value[0] * free[j - 2].value[1]))
    }
    systems.factor()
    this.step = step
  }

  /** δ for a load. */
  solve(step: number, load: Float64Array, change: Float64Array): void {
    if (step !== this.step) this.assemble(step)
    const { work } = this
    const width = 2 * this.systems.systems
    work.fill(0)
    for (let first = 0; first < load.length; first += width)
      work.set(load.subarray(first, first + width), 2 * first)
    this.systems.solve(work)
    for (let first = 0; first < load.length; first += width)
      change.set(work.subarray(2 * first, 2 * first + width), first)
  }
}

export class Sav implements Method {
  private readonly memory: { time: number; root: number; rate: number }
  private readonly systems: CoupledSystems
  /** The gradient of the quadratic part, and that of E₁ over √E₁. */
  private readonly linear: Doubles
  private readonly force: Doubles
  private readonly change: Doubles
  private readonly response: Doubles
  private quadratic = 0
  private bulk = 0

  constructor(
    private readonly slab: Slab,
    private readonly preconditioner: Preconditioner,
    private readonly y: Doubles,
    private readonly settings: SavSettings,
  ) {
    this.systems = new CoupledSystems(slab, settings.stabilizer)
    this.linear = slab.newVector()
    this.force = slab.newVector()
    this.change = slab.newVector()
    this.response = slab.newVector()
    this.evaluate()
    // A rate too high to be real makes the first step the least.
    this.memory = { time: 0, root: this.exactRoot(), rate: 1e100 }
  }

  private exactRoot(): number {
    const square = this.bulk + this.settings.constant
    if (square <= 0)
      throw new Error(
        'The bulk energy fell below minus the energy shift. Raise "Energy shift C₀" (method.constant).',
      )
    return Math.sqrt(square)
  }

  private evaluate(): void {
    const { slab, y, settings } = this
    this.quadratic = slab.quadratic(y, settings.stabilizer, this.linear.fill(0))
    this.bulk = slab.bulk(y, settings.stabilizer, this.force.fill(0))
    scale(this.force, 1 / this.exactRoot())
  }

  /** Adaptive steps are rounded down to the greatest over a power of 2, so that the factors can be kept. */
  private nextStep(): number {
    const { step, minStep, maxStep, sensitivity, endTime = Infinity } = this.settings
    const halvings = Math.ceil(Math.log2(1 + sensitivity * this.memory.rate ** 2) / 2 - 0.05)
    const wanted = step ?? Math.max(minStep, maxStep / 2 ** halvings)
    const left = endTime - this.memory.time
    return left < wanted * (1 - 1e-9) ? left : wanted
  }

  private residualWith(root: number): number {
    mix(this.change, 1, this.linear, root, this.force)
    return this.preconditioner.residual(this.change)
  }

  step(): void {
    const { memory, force, change, response } = this
    // r drifts from √E₁, and the scheme then settles beside the true steady state. It is set right when that shows.
    const isDrifting = memory.root !== this.exactRoot()
    if (isDrifting && this.residualWith(memory.root) < 0.1 * this.residualWith(this.exactRoot()))
      memory.root = this.exactRoot()
    const step = this.nextStep()
    const before = this.quadratic + this.bulk
    mix(change, -1, this.linear, -memory.root, force)
    this.systems.solve(step, change, change)
    this.systems.solve(step, force, response)
    const rise = dot(force, change) / (2 + dot(force, response))
    addScaled(change, -rise, response)
    addScaled(this.y, 1, change)
    this.evaluate()
    memory.root += rise
    memory.time += step
    memory.rate = (this.quadratic + this.bulk - before) / step
  }

  save(): Checkpoint {
    return { ...this.memory }
  }

  restore(saved: Checkpoint): void {
    Object.assign(this.memory, saved)
  }

  read(): Reading {
    const { time, root } = this.memory
    const energy = this.quadratic + this.bulk
    const exact = this.exactRoot()
    return {
      energy,
      residual: this.residualWith(exact),
      mass: this.slab.mass(this.y),
      time,
      modified: energy + (root - exact) * (root + exact),
      ratio: root / exact,
    }
  }
}
