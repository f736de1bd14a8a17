// Each crystal on its own: relaxed on its lattice's torus, then turned and shifted.
import { mainWaves, sideLattice } from '@/model/kinds/crystal-interface/frequencies'
import type { InterfaceInput, Side } from '@/model/kinds/crystal-interface/schema'
import { cooledEnergy } from '@/model/kinds/shared/phase-field/energy'
import { asComplex } from '@/model/kinds/shared/quasiperiodic/mode-list'
import { waveVectorOf } from '@/model/kinds/shared/quasiperiodic/projection'
import { expandWaves } from '@/model/kinds/shared/quasiperiodic/torus-formula'
import { finish } from '@/solver/generators'
import type { State } from '@/solver/physics/phase-field/crystal'
import { relax } from '@/solver/physics/phase-field/relaxation/relax'
import {
  halfSpectrumOf,
  modesOf,
  spectrumOfValues,
  valuesOfSpectrum,
} from '@/solver/physics/phase-field/states'
import { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'
import { meanOf } from '@/solver/physics/quasiperiodic/sampling'
import { sampleOnTorus } from '@/solver/physics/quasiperiodic/torus'

export interface Wave {
  /** Its multiples of the common frequencies. */
  tangential: number[]
  /** The components x, y and z. */
  vector: number[]
  re: number
  im: number
}

export interface Grain {
  /** Each beside its partner at −k. */
  waves: Wave[]
  energy: number
  /** The mean of F′, and of |F″|. */
  potential: number
  curvature: number
  /** The integrals of the energy density and of φ over this crystal's half of the slab, per area. */
  halfEnergy: number
  halfMass: number
  isMelted: boolean
  isConverged: boolean
}

function startOf(input: InterfaceInput, side: Side, lattice: LiftedLattice, name: string): Float64Array {
  const { shape, projection } = lattice
  if (side.start !== undefined)
    return spectrumOfValues(
      sampleOnTorus(expandWaves(side.start, side.projection ?? projection), shape, `${name}.start`),
      shape,
    )
  const indices = mainWaves(side, input.q)
  const size = indices.length > 12 ? 0.09 * Math.max(Math.abs(input.alpha), 0.1) : 0.3
  return halfSpectrumOf(
    indices.map((index) => ({ index, value: input.alpha < 0 ? -size : size })),
    lattice,
  )
}

/** A field's waves, moved by the shift. `map` takes their indices to multiples of the common frequencies. */
function wavesOf(state: State, side: Side, map: number[][], floor: number): Wave[] {
  return modesOf(state, 0, floor).map(({ index, value }) => {
    const vector = waveVectorOf(state.lattice.projection, index)
    const phase = -vector.reduce((sum, entry, axis) => sum + entry * (side.shift?.[axis] ?? 0), 0)
    const [[re, im], cosine, sine] = [asComplex(value), Math.cos(phase), Math.sin(phase)]
    const tangential = waveVectorOf(map, index).map((entry) => entry + 0)
    return { tangential, vector, re: re * cosine - im * sine, im: re * sine + im * cosine }
  })
}

/** The integral of the mean over the plane, from x = 0 to `end`, taken as positive on either side. */
function halfIntegral(waves: Wave[], end: number): number {
  let sum = 0
  for (const { tangential, vector, re, im } of waves) {
    if (tangential.some((entry) => entry !== 0)) continue
    const phase = vector[0] * end
    sum += Math.abs(phase) < 1e-9 ? re : (re * Math.sin(phase) + im * (Math.cos(phase) - 1)) / phase
  }
  return Math.abs(end) * sum
}

/** (c/2)[(Δ + 1)(Δ + q²) φ]² + F(φ) on the torus. */
function energyDensity(
  { c, q, epsilon, alpha }: InterfaceInput,
  { lattice, spectra }: State,
  values: Float64Array,
): State {
  const squares = lattice.squaredLengths()
  const strained = spectra[0].map((part, i) => part * (1 - squares[i >> 1]) * (q * q - squares[i >> 1]))
  const density = valuesOfSpectrum(strained, lattice.shape).map((strain, i) => {
    const value = values[i]
    return (c / 2) * strain ** 2 + value ** 2 * (-epsilon / 2 - (alpha * value) / 3 + value ** 2 / 4)
  })
  return { lattice, spectra: [spectrumOfValues(density, lattice.shape)] }
}

/** `isRough` gives a quick result for a preview. */
export function relaxGrain(
  input: InterfaceInput,
  name: 'left' | 'right',
  map: number[][],
  isRough = false,
): Grain {
  const side = input[name]
  const projection = sideLattice(side)
  const rank = projection[0].length
  const lattice = new LiftedLattice(
    projection,
    Array<number>(rank).fill((isRough ? [16, 16, 12, 8] : [32, 24, 16, 12])[rank - 1]),
    true,
  )
  const start = { lattice, spectra: [startOf(input, side, lattice, name)] }
  const method = { name: 'conjugate-gradient', coarseToFine: false } as const
  const limits = isRough ? { tolerance: 1e-5, maxIterations: 40 } : { tolerance: 1e-12, maxIterations: 2000 }
  const relaxed = finish(relax(start, { energy: cooledEnergy(input), method, ...limits }))
  const values = valuesOfSpectrum(relaxed.spectra[0], lattice.shape)
  const { epsilon, alpha } = input
  const isMelted = relaxed.energy > -1e-12 && values.every((value) => Math.abs(value) < 1e-2)
  const waves = isMelted ? [] : wavesOf(relaxed, side, map, isRough ? 1e-3 : 1e-11)
  const end = name === 'left' ? -input.halfLength : input.halfLength
  return {
    waves,
    energy: isMelted ? 0 : relaxed.energy,
    potential: meanOf(values.map((value) => value * (value * (value - alpha) - epsilon))),
    curvature: meanOf(values.map((value) => Math.abs(value * (3 * value - 2 * alpha) - epsilon))),
    halfEnergy: isRough
      ? 0
      : halfIntegral(wavesOf(energyDensity(input, relaxed, values), side, map, 1e-11), end),
    halfMass: halfIntegral(waves, end),
    isMelted,
    isConverged: relaxed.residual < 1e-9,
  }
}
