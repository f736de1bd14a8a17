// Putting waves and results on a lattice.
import { inverse, Matrix } from 'ml-matrix'
import { asComplex, type ModeList } from '@/model/kinds/shared/quasiperiodic/mode-list'
import type { Projection } from '@/model/kinds/shared/quasiperiodic/projection'
import { RealFft } from '@/solver/numerics/fft/fft'
import { withArena } from '@/solver/numerics/heap'
import { seededRandom } from '@/solver/numerics/random'
import { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'
import { strongestWaves } from '@/solver/physics/quasiperiodic/plane-waves'
import type { State } from './crystal'

export const isPeriodic = (projection: Projection) => projection.length === projection[0].length

/** The edges of a periodic lattice's cell over 2π, one in each row. Throws if the wave vectors are dependent. */
export function cellVectors(projection: Projection): number[][] {
  return inverse(new Matrix(projection)).to2DArray()
}

/** Modes that the lattice does not hold are left out. */
export function halfSpectrumOf(modes: ModeList, lattice: LiftedLattice): Float64Array {
  const spectrum = new Float64Array(2 * lattice.size)
  for (const { index, value } of modes) {
    const position = lattice.positionOf(index)
    if (position >= 0) asComplex(value).forEach((part, i) => (spectrum[2 * position + i] += part))
  }
  return spectrum
}

/** A field's modes, each beside its partner at −k. */
export function modesOf({ lattice, spectra }: State, field: number, floor: number): ModeList {
  const spectrum = spectra[field]
  return strongestWaves(spectrum, { floor, most: Infinity }).flatMap((position): ModeList => {
    const index = lattice.indexAt(position)
    const [re, im] = spectrum.subarray(2 * position, 2 * position + 2)
    const partner: ModeList = [{ index: index.map((entry) => 0 - entry), value: [re, -im] }]
    return [{ index, value: [re, im] }, ...(lattice.multiplicity(position) === 2 ? partner : [])]
  })
}

/** The modes of one lattice, each moved to the nearest wave vector of another, which is periodic. */
export function roundedModes(modes: ModeList, from: Projection, to: Projection): ModeList {
  const conversion = cellVectors(to).map((edge) =>
    from[0].map((_, j) => edge.reduce((sum, entry, axis) => sum + entry * (from[axis]?.[j] ?? 0), 0)),
  )
  return modes.map(({ index, value }) => {
    const exact = conversion.map((row) => row.reduce((sum, entry, j) => sum + entry * index[j], 0))
    return { index: exact.map((entry) => Math.sign(entry) * Math.round(Math.abs(entry)) + 0), value }
  })
}

export function spectrumOfValues(values: Float64Array, shape: readonly number[]): Float64Array {
  return withArena((arena) => {
    const fft = new RealFft(arena, shape)
    const spectrum = arena.doubles(2 * fft.spectrumSize)
    fft.forward(arena.doubles(values), spectrum)
    return spectrum.slice()
  })
}

export function valuesOfSpectrum(spectrum: Float64Array, shape: readonly number[]): Float64Array {
  return withArena((arena) => {
    const fft = new RealFft(arena, shape)
    const [work, values] = [arena.doubles(spectrum), arena.doubles(fft.size)]
    fft.inverse(work, values, work)
    return values.slice()
  })
}

export function uniformNoise(points: number, amplitude: number, seed: number): Float64Array {
  const random = seededRandom(seed)
  const values = new Float64Array(points)
  for (let i = 0; i < points; i++) values[i] = amplitude * (2 * random() - 1)
  return values
}

/** The mean square of a field, and the part of it in the modes that lie far out on some axis. */
export function powersOf(
  spectrum: Float64Array,
  lattice: LiftedLattice,
  isOuter: (index: number, length: number) => boolean,
) {
  const { shape } = lattice
  const last = shape.length - 1
  const length = lattice.spectrumShape[last]
  const lines = new LiftedLattice([], shape.slice(0, last)).sumOverAxes((index, axis) =>
    Number(isOuter(Math.abs(index), shape[axis])),
  )
  const ends = Uint8Array.from({ length }, (_, i) => Number(isOuter(i, shape[last])))
  const weights = Uint8Array.from({ length }, (_, i) => lattice.multiplicity(i))
  let [all, outer] = [0, 0]
  for (let line = 0, entry = 0; line < lines.length; line++) {
    for (let i = 0; i < length; i++, entry += 2) {
      const power =
        weights[i] * (spectrum[entry] * spectrum[entry] + spectrum[entry + 1] * spectrum[entry + 1])
      all += power
      if (lines[line] > 0 || ends[i] > 0) outer += power
    }
  }
  return { all, outer }
}

/** Each field's root mean square, and the norm of the two outermost layers of modes over that of all. */
export function normsOf({ lattice, spectra }: State): { norms: number[]; edgeShare: number } {
  const powers = spectra.map((spectrum) =>
    powersOf(spectrum, lattice, (index, length) => index > 1 && 2 * index + 2 >= length),
  )
  const [all, outer] = (['all', 'outer'] as const).map((key) =>
    powers.reduce((sum, each) => sum + each[key], 0),
  )
  return { norms: powers.map((each) => Math.sqrt(each.all)), edgeShare: Math.sqrt(outer / (all || 1)) }
}

export function stateToCheckpoint({ lattice, spectra }: State) {
  return {
    projection: lattice.projection,
    shape: [...lattice.shape],
    spectra: spectra.map((spectrum) => ({ spectrum })),
  }
}

export function stateFromCheckpoint({
  projection,
  shape,
  spectra,
}: ReturnType<typeof stateToCheckpoint>): State {
  return {
    lattice: new LiftedLattice(projection, shape, true),
    spectra: spectra.map(({ spectrum }) => spectrum),
  }
}
