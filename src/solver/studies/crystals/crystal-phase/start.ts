import { determinant, Matrix } from 'ml-matrix'
import { InputError } from '@/model/core/problem'
import type { FieldStart, PhaseInput } from '@/model/kinds/crystal-phase/schema'
import { latticeOf, phaseShape, startsOf, wavenumbersIn } from '@/model/kinds/crystal-phase/setup'
import { sphereModes } from '@/model/kinds/shared/phase-field/patterns'
import type { ModeList } from '@/model/kinds/shared/quasiperiodic/mode-list'
import { wavenumbersOf, type Projection } from '@/model/kinds/shared/quasiperiodic/projection'
import { expandWaves } from '@/model/kinds/shared/quasiperiodic/torus-formula'
import { sizeOf } from '@/solver/numerics/fft/fft'
import type { State } from '@/solver/physics/phase-field/crystal'
import {
  cellVectors,
  halfSpectrumOf,
  isPeriodic,
  modesOf,
  powersOf,
  roundedModes,
  spectrumOfValues,
  uniformNoise,
} from '@/solver/physics/phase-field/states'
import { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'
import { sampleOnTorus } from '@/solver/physics/quasiperiodic/torus'
import type { EarlierResults } from '@/solver/solver'
import { earlierField } from '../earlier'

function tooSmall(field: string, axis: number, length: number, remedy: string): InputError {
  const problem = `The grid is too coarse for the initial condition: its ${length} points along x${axis + 1} cannot resolve its waves.`
  return new InputError({ field, problem, remedy })
}

function modesIn(input: PhaseInput, start: FieldStart, field: number, path: string): ModeList | undefined {
  if (typeof start === 'string') return undefined
  if (start.type !== 'spheres') return start.type === 'modes' ? start.modes : undefined
  const projection = latticeOf(input)
  const cutoff = start.cutoff ?? 1.3 * wavenumbersIn(input.model)[field]
  const reach = cellVectors(projection).map((edge) => Math.floor(cutoff * Math.hypot(...edge) + 1e-9))
  const isTooFine = sizeOf(reach.map((most) => 2 * most + 1)) * start.centers.length > 5e7
  const modes = isTooFine ? [] : sphereModes(projection, reach, { ...start, cutoff })
  if (modes.length > 0) return modes
  throw new InputError({
    field: `${path}.cutoff`,
    problem: `The spheres have ${isTooFine ? 'too many waves' : 'no wave'} within this cut-off.`,
    remedy: isTooFine ? 'Lower it.' : 'Raise it, or enlarge the cell.',
  })
}

const formulaOf = (input: PhaseInput, text: string) => expandWaves(text, input.projection ?? latticeOf(input))

/** Samples a formula more finely along each axis in turn, to see the waves that the grid would fold over. */
function checkFormula(text: string, shape: number[], path: string): void {
  shape.forEach((length, axis) => {
    const fine = 4 * length + 1
    const probe = shape.map((_, j) => (j === axis ? fine : 5))
    const spectrum = spectrumOfValues(sampleOnTorus(text, probe, path), probe).fill(0, 0, 2)
    const isLost = (index: number, points: number) => points === fine && 2 * index >= length
    const { all, outer } = powersOf(spectrum, new LiftedLattice([], probe, true), isLost)
    if (outer > 0.1 * all && outer > 1e-20)
      throw tooSmall('grid', axis, length, 'Raise it, or use longer waves.')
  })
}

function checkIndependent(projection: Projection): void {
  if (!isPeriodic(projection)) return
  const lengths = wavenumbersOf(projection).reduce((product, length) => product * length)
  if (Math.abs(determinant(new Matrix(projection))) > 1e-9 * lengths) return
  const problem = 'The columns of the projection are not independent.'
  throw new InputError({ field: 'projection', problem, remedy: 'Give wave vectors that span the space.' })
}

export function checkStart(input: PhaseInput, gridField = 'grid'): void {
  const shape = phaseShape(input)
  checkIndependent(latticeOf(input))
  startsOf(input).forEach(({ start, path }, field) => {
    if (typeof start === 'string') checkFormula(formulaOf(input, start), shape, path)
    const modes = modesIn(input, start, field, path) ?? []
    shape.forEach((length, axis) => {
      const needed = 1 + 2 * modes.reduce((most, { index }) => Math.max(most, Math.abs(index[axis])), 0)
      if (length < needed) throw tooSmall(gridField, axis, length, `Enter at least ${needed}.`)
    })
  })
}

/** A result of this kind on a lattice of the same rank keeps its indices, and stretches. Any other keeps its waves. */
function carriedOver(
  source: State,
  keepsIndices: boolean,
  lattice: LiftedLattice,
  path: string,
): Float64Array {
  if (keepsIndices && source.lattice.shape.length === lattice.shape.length) {
    const spectrum = new Float64Array(2 * lattice.size)
    source.lattice.resample(source.spectra[0], lattice, spectrum)
    return spectrum
  }
  if (isPeriodic(lattice.projection))
    return halfSpectrumOf(
      roundedModes(modesOf(source, 0, 1e-8), source.lattice.projection, lattice.projection),
      lattice,
    )
  const problem = 'That result lies on another lattice, and cannot be moved to a quasiperiodic one.'
  throw new InputError({ field: `${path}.study`, problem, remedy: 'Give both studies the same pattern.' })
}

/** Without `earlier`, a start from a result is left empty. */
export function startOf(input: PhaseInput, earlier?: EarlierResults, shape = phaseShape(input)): State {
  const lattice = new LiftedLattice(latticeOf(input), shape, true)
  function spectrumOf(start: FieldStart, field: number, path: string): Float64Array {
    if (typeof start === 'string')
      return spectrumOfValues(sampleOnTorus(formulaOf(input, start), shape, path), shape)
    if (start.type === 'noise')
      return spectrumOfValues(
        uniformNoise(sizeOf(shape), start.amplitude ?? 0.1, start.seed + 7919 * field),
        shape,
      )
    if (start.type !== 'result' || !earlier)
      return halfSpectrumOf(modesIn(input, start, field, path) ?? [], lattice)
    const keepsIndices = input.earlier![start.study].kind === 'crystal-phase'
    return carriedOver(earlierField(earlier, start, field, path), keepsIndices, lattice, path)
  }
  const spectra = startsOf(input).map(({ start, path }, field) => {
    const spectrum = spectrumOf(start, field, path).fill(0, 0, 2)
    return input.strength === 1 ? spectrum : spectrum.map((part) => input.strength * part)
  })
  return { lattice, spectra }
}
