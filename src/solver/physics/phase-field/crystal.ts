import { symbolAt, type FreeEnergy, type Stiffness } from '@/model/kinds/shared/phase-field/energy'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import { RealFft } from '@/solver/numerics/fft/fft'
import type { Arena } from '@/solver/numerics/heap'
import { addWeighed, weigh } from '@/solver/numerics/pointwise.wasm'
import { addScaled } from '@/solver/numerics/vector'
import type { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'
import { Bulk, type Fields } from './bulk'
import type { Memory, SavedMemory } from './memory'
import { divide, largestWeighed, mix as mixArrays, weighedPower } from './spectral.wasm'

/** The Fourier coefficients of some real fields, each on the lattice's half spectrum. */
export interface State {
  lattice: LiftedLattice
  spectra: Float64Array[]
  /** In a checkpoint: what the method that was at work needs to go on. */
  memory?: SavedMemory
}

/** target = a x + b y. */
export function mix(target: Doubles, a: number, x: Doubles, b: number, y: Doubles): void {
  mixArrays(target.length, a, x, b, y, target)
}

export function fillSymbol(stiffness: Stiffness, squares: Float64Array, target: Float64Array): void {
  for (let i = 0; i < squares.length; i++) target[i] = symbolAt(stiffness, squares[i])
}

/**
 * Fields of zero mean on a lattice, with their energy. A "vector" holds the spectra of all fields end to end, each
 * mode times the root of its multiplicity, so that a plain dot product is the mean of the fields' product. The
 * modes at index −N/2 are held at zero: on an oblique lattice they have no one wave vector.
 */
export class Crystal {
  readonly count: number
  readonly points: number
  readonly bulk: Bulk
  /** D for each mode of each field. */
  readonly symbol: Doubles
  readonly vector: Doubles
  readonly fields: Fields
  /** The grid values of one field, free for any use between calls. */
  readonly scratch: Doubles
  energy = 0
  /** That of the method at work, with the fields themselves. */
  memory?: Memory
  private readonly fft: RealFft
  private readonly roots: Doubles
  private readonly inverseRoots: Doubles
  private readonly work: Doubles
  private readonly gradientVector: Doubles
  private hasGradient = false

  constructor(
    private readonly arena: Arena,
    energy: FreeEnergy,
    readonly lattice: LiftedLattice,
  ) {
    const { shape, size } = lattice
    this.count = energy.fields.length
    this.fft = new RealFft(arena, shape)
    this.points = this.fft.size
    this.bulk = new Bulk(arena, energy.terms, this.count, this.points)
    this.symbol = arena.doubles(this.count * size)
    const squares = lattice.squaredLengths()
    energy.fields.forEach((stiffness, j) => fillSymbol(stiffness, squares, this.symbolOf(j)))
    const multiplicities = lattice.sumOverAxes(
      (index, axis) =>
        2 * index === -shape[axis] ? -Infinity : Number(axis === shape.length - 1 && index > 0),
      1,
    )
    this.roots = arena.doubles(size)
    this.inverseRoots = arena.doubles(size)
    for (let i = 1; i < size; i++) {
      if (multiplicities[i] < 0) continue
      this.roots[i] = multiplicities[i] === 1 ? 1 : Math.SQRT2
      this.inverseRoots[i] = multiplicities[i] === 1 ? 1 : Math.SQRT1_2
    }
    this.vector = this.newVector()
    this.gradientVector = this.newVector()
    this.work = this.newVector(1)
    this.fields = this.newFields()
    this.scratch = this.newFields(1)[0]
  }

  newVector(count = this.count): Doubles {
    return this.arena.doubles(2 * this.lattice.size * count)
  }

  newFields(count = this.count): Fields {
    return Array.from({ length: count }, () => this.arena.doubles(this.points + (this.points & 1)))
  }

  /** One field's part of a vector. */
  part(vector: Doubles, field: number): Doubles {
    return vector.subarray(2 * this.lattice.size * field, 2 * this.lattice.size * (field + 1))
  }

  symbolOf(field: number): Doubles {
    return this.symbol.subarray(this.lattice.size * field, this.lattice.size * (field + 1))
  }

  load({ lattice, spectra }: State): void {
    spectra.forEach((spectrum, j) => {
      if (lattice.shape.join() === this.lattice.shape.join()) this.work.set(spectrum)
      else lattice.resample(spectrum, this.lattice, this.work)
      weigh(this.lattice.size, this.roots, this.work, this.part(this.vector, j))
    })
    this.refresh()
  }

  state(): State {
    const spectra = this.fields.map((_, j) => {
      weigh(this.lattice.size, this.inverseRoots, this.part(this.vector, j), this.work)
      return this.work.slice()
    })
    return { lattice: this.lattice, spectra }
  }

  toValues(part: Doubles, values: Float64Array): void {
    weigh(this.lattice.size, this.inverseRoots, part, this.work)
    this.fft.inverse(this.work, values, this.work)
  }

  toFields(vector: Doubles, fields: Fields): void {
    fields.forEach((values, j) => this.toValues(this.part(vector, j), values))
  }

  /** Drops the mean and the modes at the edge. */
  toPart(values: Float64Array, part: Doubles): void {
    this.fft.forward(values, part)
    weigh(this.lattice.size, this.roots, part, part)
  }

  /** The bulk's share of the gradient, 𝒩, for one field. */
  forcePart(field: number, fields: Fields, part: Doubles): void {
    this.bulk.slope(field, fields, this.scratch)
    this.toPart(this.scratch, part)
  }

  force(fields: Fields, target: Doubles): void {
    for (let j = 0; j < this.count; j++) this.forcePart(j, fields, this.part(target, j))
  }

  /** target += D x. */
  addStiffness(x: Doubles, target: Doubles, symbol = this.symbol): void {
    addWeighed(symbol.length, symbol, x, target)
  }

  /** target = factor · x / (shift + D). */
  divide(target: Doubles, factor: number, x: Doubles, shift: number, symbol = this.symbol): void {
    divide(symbol.length, symbol, shift, factor, x, target)
  }

  /** ½⟨x, D x⟩. */
  quadratic(x: Doubles, symbol = this.symbol): number {
    return weighedPower(symbol.length, symbol, x) / 2
  }

  /** After a change of both `vector` and `fields`. */
  changed(energy = this.quadratic(this.vector) + this.bulk.mean(this.fields)): void {
    this.energy = energy
    this.hasGradient = false
  }

  /** After a change of `vector` alone. */
  refresh(): void {
    this.toFields(this.vector, this.fields)
    this.changed()
  }

  /** Moves along a direction whose grid values are known. */
  move(step: number, direction: Doubles, values: Fields, energy?: number): void {
    addScaled(this.vector, step, direction)
    this.fields.forEach((field, j) => addScaled(field, step, values[j]))
    this.changed(energy)
  }

  /** g = D x + 𝒩(x). It is computed once for each state, and must not be written to. */
  gradient(): Doubles {
    if (this.hasGradient) return this.gradientVector
    this.force(this.fields, this.gradientVector)
    this.addStiffness(this.vector, this.gradientVector)
    this.hasGradient = true
    return this.gradientVector
  }

  /** The largest Fourier coefficient of the gradient. */
  residual(): number {
    const gradient = this.gradient()
    const largest = (j: number) =>
      largestWeighed(this.lattice.size, this.inverseRoots, this.part(gradient, j))
    return Math.max(...this.fields.map((_, j) => largest(j)))
  }

  /** The coefficients of 1, t, … t⁴ in E(x + t d) − E(x), given the slope ⟨g, d⟩. */
  energyAlong(slope: number, direction: Doubles, values: Fields): number[] {
    const [second, third, fourth] = this.bulk.along(this.fields, values)
    return [0, slope, second + this.quadratic(direction), third, fourth]
  }
}
