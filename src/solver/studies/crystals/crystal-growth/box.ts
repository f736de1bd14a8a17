import { growthGrid, type GrowthInput } from '@/model/kinds/crystal-growth/schema'
import { cooledEnergy } from '@/model/kinds/shared/phase-field/energy'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import { RealFft } from '@/solver/numerics/fft/fft'
import type { Arena } from '@/solver/numerics/heap'
import { addWeighed } from '@/solver/numerics/pointwise.wasm'
import { Bulk } from '@/solver/physics/phase-field/bulk'
import { fillSymbol } from '@/solver/physics/phase-field/crystal'
import { total, weighedPower } from '@/solver/physics/phase-field/spectral.wasm'
import { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'

/** The grid's axes are z, y and x in that order, as in every array of a domain. */
export function boxLattice(input: GrowthInput, grid = growthGrid(input)): LiftedLattice {
  const { box } = input
  const projection = box.map((side, axis) =>
    box.map((_, j) => (j === box.length - 1 - axis ? (2 * Math.PI) / side : 0)),
  )
  return new LiftedLattice(projection, grid.toReversed(), true)
}

/** A field as grid values and as its spectrum. An odd number of points is followed by a zero. */
export interface Field {
  values: Doubles
  spectrum: Doubles
}

/** The periodic box with its energy, E = ⟨½ φ C φ + F(φ)⟩. */
export class Box {
  readonly lattice: LiftedLattice
  readonly points: number
  readonly bulk: Bulk
  /** C for each mode. */
  readonly symbol: Doubles
  /** For each mode, how many it stands for: itself, or its conjugate too. The mean has 0. */
  readonly weights: Doubles
  private readonly weighedSymbol: Doubles
  private readonly fft: RealFft
  private readonly scratch: Field

  constructor(
    readonly arena: Arena,
    input: GrowthInput,
  ) {
    const { fields, terms } = cooledEnergy(input)
    const lattice = (this.lattice = boxLattice(input))
    const last = lattice.shape.length - 1
    this.fft = new RealFft(arena, lattice.shape)
    this.points = this.fft.size
    this.bulk = new Bulk(arena, terms, 1, this.points)
    this.symbol = arena.doubles(lattice.size)
    fillSymbol(fields[0], lattice.squaredLengths(), this.symbol)
    this.weights = arena.doubles(lattice.sumOverAxes((index, axis) => Number(axis === last && index > 0), 1))
    this.weighedSymbol = arena.doubles(lattice.size)
    for (let i = 0; i < lattice.size; i++) this.weighedSymbol[i] = this.weights[i] * this.symbol[i]
    this.weights[0] = 0
    this.scratch = this.newField()
  }

  newValues(): Doubles {
    return this.arena.doubles(this.points + (this.points & 1))
  }

  newSpectrum(): Doubles {
    return this.arena.doubles(2 * this.lattice.size)
  }

  newField(values?: Float64Array): Field {
    const field = { values: this.newValues(), spectrum: this.newSpectrum() }
    if (!values) return field
    field.values.set(values)
    this.forward(field.values, field.spectrum)
    return field
  }

  forward(values: Float64Array, spectrum: Doubles): void {
    this.fft.forward(values, spectrum)
  }

  inverse(spectrum: Doubles, values: Float64Array): void {
    this.fft.inverse(spectrum, values, this.scratch.spectrum)
  }

  mean(values: Doubles): number {
    return total(values.length, values, false) / this.points
  }

  /** The root mean square about the mean. */
  spread(spectrum: Doubles): number {
    return Math.sqrt(weighedPower(this.lattice.size, this.weights, spectrum))
  }

  /** ½⟨φ C φ⟩. */
  quadratic(spectrum: Doubles): number {
    return weighedPower(this.lattice.size, this.weighedSymbol, spectrum) / 2
  }

  energy({ values, spectrum }: Field): number {
    return this.quadratic(spectrum) + this.bulk.mean([values])
  }

  /** The spectrum of μ − ⟨μ⟩, where μ = C φ + F′(φ). By default it lasts until the next transform back. */
  potential({ values, spectrum }: Field, target = this.scratch.spectrum): Doubles {
    this.bulk.slope(0, [values], this.scratch.values)
    this.forward(this.scratch.values, target)
    addWeighed(this.lattice.size, this.symbol, spectrum, target)
    return target.fill(0, 0, 2)
  }

  residual(field: Field): number {
    return this.spread(this.potential(field))
  }
}
