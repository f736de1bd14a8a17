import { quasicrystalShape, type QuasicrystalInput } from '@/model/kinds/quasicrystal-modes/schema'
import { projectionMatrix, wavenumbersOf } from '@/model/kinds/shared/quasiperiodic/projection'
import type { Arena } from '@/solver/numerics/heap'
import { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'
import { largestPower, type PlaneWaves } from '@/solver/physics/quasiperiodic/plane-waves'
import { rangeOf } from '@/solver/physics/quasiperiodic/sampling'
import { torusGrid } from '@/solver/physics/quasiperiodic/torus'
import { Pencil } from './pencil'
import { permittivityMedium } from './permittivity'
import { RayleighCheck, type Quotients } from './rayleigh'
import type { Found } from './search'

/** A mode's numbers. */
export type Summary = {
  value: number
  rayleigh: number
  spread: number
  centralWeight: number
  edgeWeight: number
  strongest: number[]
  resolved: boolean
}

export interface Mode {
  summary: Summary
  waves: PlaneWaves
  quotients: Quotients
}

/** The lifted problem of a study, and the checks of its modes. */
export class Quasicrystal {
  readonly epsilon: Float64Array
  readonly pencil: Pencil
  /** Above zero for the modes with an index at either end of its range. */
  private readonly onEdge: Float64Array
  private check?: RayleighCheck

  constructor(
    arena: Arena,
    private readonly input: QuasicrystalInput,
  ) {
    const shape = quasicrystalShape(input)
    this.epsilon = permittivityMedium(input).sample(torusGrid(shape))
    this.pencil = new Pencil(
      arena,
      new LiftedLattice(projectionMatrix(input.projection), shape),
      this.epsilon,
      input.tolerance,
    )
    this.onEdge = this.pencil.lattice.edgeCounts()
  }

  /** The default step is doubled for a medium of long waves, and then halved until h √(λ max ε) ≤ 0.05. */
  private checkFor(found: Found, samples: number): RayleighCheck {
    const wavenumber = Math.sqrt(Math.max(...found.values) * rangeOf(this.epsilon)[1])
    const { projection } = this.pencil.lattice
    const doublings = Math.max(0, Math.round(-Math.log2(Math.max(...wavenumbersOf(projection)))))
    const usual = 0.01 * projection.length * 2 ** doublings
    const step =
      this.input.rayleigh.step ?? usual / 2 ** Math.max(0, Math.ceil(Math.log2((usual * wavenumber) / 0.05)))
    if (this.check?.step !== step) this.check = new RayleighCheck(this.input, samples, step)
    return this.check
  }

  describe(q: number[], found: Found, index: number, samples: number): Mode {
    const { lattice, mass } = this.pencil
    const spectrum = mass.spectrumOf(found.vectors[index])
    const { position: strongest, power: largest } = largestPower(spectrum)
    let edgeWeight = 0
    for (let i = 0; i < spectrum.length; i++) if (this.onEdge[i >> 1] > 0) edgeWeight += spectrum[i] ** 2
    const waves = lattice.waves(spectrum, {
      shift: q,
      floor: q.length === 1 ? 1e-10 : 1e-8,
      most: this.input.path ? 1500 : 6000,
    })
    const quotients = this.checkFor(found, samples).measure(waves)
    const { mean: rayleigh, spread } = quotients
    const summary = {
      value: found.values[index],
      rayleigh,
      spread,
      centralWeight: spectrum[0] ** 2 + spectrum[1] ** 2,
      edgeWeight,
      strongest: lattice.indexAt(strongest),
      // The constant mode at q = 0 has a quotient of zero, and a spread that is all rounding.
      resolved: edgeWeight <= 1e-4 && (spread <= 1e-2 * rayleigh || largest > 1 - 1e-12),
    }
    return { summary, waves, quotients }
  }
}
