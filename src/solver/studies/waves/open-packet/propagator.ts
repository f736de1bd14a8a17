import type { PacketInput } from '@/model/kinds/open-packet/schema'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import { ComplexFft, fastLength } from '@/solver/numerics/fft/fft'
import { Arena } from '@/solver/numerics/heap'
import { multiplyEntries, weigh } from '@/solver/numerics/pointwise.wasm'
import { addScaled } from '@/solver/numerics/vector'
import { complexOfReal } from '@/solver/physics/quasiperiodic/sampling'
import { gridValuesOf, spectrumOf } from '@/solver/physics/quasiperiodic/torus'
import { phaseFactors } from '../time-steps'
import { potentialOn, type Window } from './window'

/** Steps of i u_t + Δu = W u on one window, where W is the potential, cut off smoothly. */
export class Propagator {
  readonly spectrum: Doubles
  /** u at the nodes: always that of `spectrum`, so the edge can be watched at no cost. */
  readonly values: Doubles
  private readonly arena = new Arena()
  private readonly fft: ComplexFft
  private readonly step: () => void

  constructor(
    input: PacketInput,
    readonly window: Window,
    spectrum: Float64Array,
    private readonly tau: number,
  ) {
    this.fft = new ComplexFft(this.arena, window.shape)
    this.spectrum = this.arena.doubles(spectrum)
    this.values = this.arena.doubles(spectrum.length)
    const taper = window.taper(input.plateau)
    const potential = potentialOn(input, window).map((value, i) => value * taper[i])
    const energies = window.lattice.squaredLengths()
    const { method } = input
    if (potential.every((value) => value === 0))
      this.step = this.multiplier(phaseFactors(energies, tau), this.spectrum)
    else if (method.name === 'strang') this.step = this.strang(energies, potential)
    else
      this.step = this.exponentialEuler(
        energies,
        method.padding ? this.paddedProduct(potential) : this.plainProduct(potential),
      )
    this.fft.inverse(this.spectrum, this.values)
  }

  advance(): void {
    this.step()
    this.fft.inverse(this.spectrum, this.values)
  }

  dispose(): void {
    this.arena.dispose()
  }

  private multiplier(factors: Float64Array, array: Doubles): () => void {
    const held = this.arena.doubles(factors)
    return () => multiplyEntries(this.window.size, held, array, array)
  }

  private strang(energies: Float64Array, potential: Float64Array): () => void {
    const { fft, spectrum, tau } = this
    const drift = this.multiplier(phaseFactors(energies, tau / 2), spectrum)
    const kick = this.multiplier(
      phaseFactors(potential, tau).map((part) => part / fft.size),
      spectrum,
    )
    return () => {
      drift()
      fft.inverse(spectrum)
      kick()
      fft.forward(spectrum, spectrum, 1)
      drift()
    }
  }

  /**
   * c ← eᶻ c − iτ φ₁(z) (W u)^ with z = −iτ|κ|², where φ₁ = exp(−iθ) sin θ / θ and θ = τ|κ|²/2.
   * `multiply` replaces `values` by the coefficients of W u.
   */
  private exponentialEuler(energies: Float64Array, multiply: () => void): () => void {
    const { spectrum, values, tau } = this
    const drift = this.multiplier(phaseFactors(energies, tau), spectrum)
    const gains = new Float64Array(spectrum.length).map((_, i) => {
      const angle = (tau * energies[i >> 1]) / 2
      return -tau * (angle === 0 ? 1 : Math.sin(angle) / angle) * (i & 1 ? Math.cos(angle) : Math.sin(angle))
    })
    const gain = this.multiplier(gains, values)
    return () => {
      multiply()
      gain()
      drift()
      addScaled(spectrum, 1, values)
    }
  }

  private plainProduct(potential: Float64Array): () => void {
    const { fft, values } = this
    const weights = this.arena.doubles(potential.map((value) => value / fft.size))
    return () => {
      weigh(fft.size, weights, values, values)
      fft.forward(values, values, 1)
    }
  }

  /** The product of the two trigonometric polynomials, on a grid where none of it folds back. */
  private paddedProduct(potential: Float64Array): () => void {
    const { arena, window } = this
    const fine = window.scaled(1, fastLength(1.5 * window.points + 1) / window.points)
    const interpolated = gridValuesOf(
      window.carry(spectrumOf(complexOfReal(potential), window.shape), fine),
      fine.shape,
    )
    const weights = arena.doubles(interpolated.filter((_, i) => i % 2 === 0))
    const fft = new ComplexFft(arena, fine.shape)
    const padded = arena.doubles(2 * fine.size)
    return () => {
      window.lattice.resample(this.spectrum, fine.lattice, padded)
      fft.inverse(padded)
      weigh(fine.size, weights, padded, padded)
      fft.forward(padded)
      fine.lattice.resample(padded, window.lattice, this.values)
    }
  }
}
