import { degreeOf, type InterfaceInput } from '@/model/kinds/crystal-interface/schema'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import { BandSystems } from '@/solver/numerics/band'
import type { Arena } from '@/solver/numerics/heap'
import { dot, scale } from '@/solver/numerics/vector'
import { clampedFunction } from './basis'
import { NonlinearTerm } from './nonlinear'
import { addBanded } from './slab.wasm'
import type { TangentialModes } from './tangential'

/**
 * The field between the two crystals: for each mode, φₖ(x) = a fixed polynomial that meets them + Σ yₗ ψₗ(x). A
 * "vector" holds y, shaped (rows, modes), and "coefficients" are Legendre's, with eight rows more. Rows are padded
 * to an even number, so that the even and the odd ones, which never couple, are band systems side by side.
 */
export class Slab {
  /** The number of basis functions, and of rows. */
  readonly functions: number
  readonly rows: number
  readonly basis: ReturnType<typeof clampedFunction>[]
  readonly nonlinear: NonlinearTerm
  /** For each mode, b and e of σ = (Δ + 1)(Δ + q²) = ∂⁴ + b ∂² + e. */
  readonly factors: Doubles
  /** The eight coefficients of the fixed polynomial, and of σ applied to it. */
  readonly ends: { value: Float64Array; strain: Float64Array }
  private readonly tables: { value: Doubles; strain: Doubles }
  private readonly work: Doubles

  constructor(
    readonly arena: Arena,
    readonly input: InterfaceInput,
    readonly modes: TangentialModes,
  ) {
    const { q, halfLength } = input
    this.functions = degreeOf(input) - 7
    this.rows = this.functions + (this.functions & 1)
    this.basis = Array.from({ length: this.functions }, (_, l) => clampedFunction(l, halfLength))
    this.nonlinear = new NonlinearTerm(arena, modes, degreeOf(input), this.rows + 8)
    const squares = modes.vectors.map(([y, z]) => y * y + z * z)
    this.factors = arena.doubles(squares.flatMap((a) => [1 + q * q - 2 * a, (1 - a) * (q * q - a)]))
    this.tables = {
      value: arena.doubles(this.basis.flatMap(({ value }) => value.flatMap((entry) => [entry, 0, 0]))),
      strain: arena.doubles(
        this.basis.flatMap(({ value, second, fourth }) =>
          value.flatMap((entry, i) => [fourth[i], second[i], entry]),
        ),
      ),
    }
    this.ends = { value: new Float64Array(16 * modes.count), strain: new Float64Array(16 * modes.count) }
    this.work = this.newCoefficients()
  }

  newVector(): Doubles {
    return this.arena.doubles(2 * this.rows * this.modes.count)
  }

  newCoefficients(): Doubles {
    return this.arena.doubles(2 * (this.rows + 8) * this.modes.count)
  }

  /** The coefficients of φ or of σφ. By default they last until the next call of any method. */
  expand(form: 'value' | 'strain', y: Doubles, target = this.work): Doubles {
    target.fill(0).set(this.ends[form])
    addBanded(this.functions, this.modes.count, this.tables[form], this.factors, false, y, target)
    return target
  }

  /** Adds a field's mean product with each ψ, or with each σψ. */
  addTested(form: 'value' | 'strain', coefficients: Doubles, target: Doubles): void {
    addBanded(this.functions, this.modes.count, this.tables[form], this.factors, true, coefficients, target)
  }

  /** Returns ⟨(c/2)(σφ)² + (β/2)φ²⟩, and adds its gradient. */
  quadratic(y: Doubles, beta: number, gradient: Doubles): number {
    let energy = 0
    for (const [form, weight] of [
      ['strain', this.input.c],
      ['value', beta],
    ] as const) {
      if (weight === 0) continue
      const coefficients = this.expand(form, y)
      energy += (weight / 2) * dot(coefficients, coefficients)
      scale(coefficients, weight)
      this.addTested(form, coefficients, gradient)
    }
    return energy
  }

  /** Returns ⟨F − (β/2)φ²⟩, and adds its gradient. */
  bulk(y: Doubles, beta: number, gradient: Doubles): number {
    const { epsilon, alpha } = this.input
    const field = this.expand('value', y)
    const energy = this.nonlinear.evaluate(field, [-(epsilon + beta) / 2, -alpha / 3, 1 / 4], field)
    this.addTested('value', field, gradient)
    return energy
  }

  /** ⟨φ⟩. Of all basis functions, only ψ₀ of the mean mode has any. */
  mass(y: Float64Array): number {
    return this.ends.value[0] + this.basis[0].value[0] * y[0]
  }

  /** Writes c (σψₗ, σψₘ) + β (ψₗ, ψₘ) for m = l − 2·offset, for each mode. A padding row gets a 1 on the diagonal. */
  fillStiffness(l: number, offset: number, beta: number, target: Float64Array): void {
    if (l >= this.functions) return void target.fill(Number(offset === 0))
    const { factors } = this
    const [one, other] = [this.basis[l], this.basis[l - 2 * offset]]
    target.fill(0)
    for (let i = 0; i + offset < 5; i++) {
      const [a0, a1, a2] = [one.fourth[i], one.second[i], one.value[i]]
      const [b0, b1, b2] = [other.fourth[i + offset], other.second[i + offset], other.value[i + offset]]
      for (let mode = 0; mode < target.length; mode++) {
        const b = factors[2 * mode]
        const e = factors[2 * mode + 1]
        target[mode] += this.input.c * (a0 + b * a1 + e * a2) * (b0 + b * b1 + e * b2) + beta * a2 * b2
      }
    }
  }

  /** The factored matrix of `quadratic`. With `holdsMass`, the one unknown that has mass is cut loose from the rest. */
  stiffness(beta: number, holdsMass: boolean, arena = this.arena): BandSystems {
    const { count } = this.modes
    const systems = new BandSystems(arena, this.rows / 2, 4, 2 * count)
    for (let l = 0; l < this.rows; l++) {
      const [row, first] = [l >> 1, (l & 1) * count]
      for (let offset = 0; offset <= Math.min(4, row); offset++) {
        const entries = systems.entries(row, offset).subarray(first, first + count)
        this.fillStiffness(l, offset, beta, entries)
        if (holdsMass && first === 0 && offset === row && row > 0) entries[0] = 0
      }
    }
    systems.factor()
    return systems
  }
}

/** The inverse of the stiffness at a fixed mass, and the size of a gradient that it measures. */
export class Preconditioner {
  private readonly systems: BandSystems
  private readonly work: Doubles

  constructor(slab: Slab, beta: number) {
    this.systems = slab.stiffness(beta, true)
    this.work = slab.newVector()
  }

  apply(input: Float64Array, output: Doubles): void {
    output.set(input)
    this.systems.solve(output.fill(0, 0, 2))
  }

  /** √(g·Pg). */
  residual(gradient: Doubles): number {
    this.apply(gradient, this.work)
    return Math.sqrt(Math.abs(dot(gradient, this.work)))
  }
}
