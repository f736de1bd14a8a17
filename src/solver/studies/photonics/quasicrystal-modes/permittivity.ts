import type { QuasicrystalInput } from '@/model/kinds/quasicrystal-modes/schema'
import { projectionMatrix, type Projection } from '@/model/kinds/shared/quasiperiodic/projection'
import { expandWaves, torusVariables } from '@/model/kinds/shared/quasiperiodic/torus-formula'
import { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'
import type { Medium } from '@/solver/physics/quasiperiodic/medium'
import { complexOfReal, sampleReal, type SampleGrid } from '@/solver/physics/quasiperiodic/sampling'
import { checkPositive, multiplesOf, spectrumOf } from '@/solver/physics/quasiperiodic/torus'

/** |∇f|² on the torus, by central differences. */
function squaredGradient(text: string, grid: SampleGrid, rank: number): Float64Array {
  const step = 1e-5
  const squares = torusVariables.slice(0, rank).map((name) => {
    const phase = grid.variables[name]
    const [after, before] = [step, -step].map((shift) => {
      const variables = { ...grid.variables, [name]: { ...phase, offset: (phase.offset ?? 0) + shift } }
      return sampleReal(text, { ...grid, variables }, 'epsilon.levelSet')
    })
    return after.map((value, i) => ((value - before[i]) / (2 * step)) ** 2)
  })
  return squares.reduce((sum, square) => sum.map((value, i) => value + square[i]))
}

/** The permittivity that is solved for or, if `sharp`, the one that it stands for. */
export function permittivityMedium(input: QuasicrystalInput, { sharp = false } = {}): Medium {
  const { epsilon } = input
  const projection = projectionMatrix(input.projection)
  const text = expandWaves(typeof epsilon === 'string' ? epsilon : epsilon.levelSet, input.projection)
  function sample(grid: SampleGrid): Float64Array {
    if (typeof epsilon === 'string')
      return checkPositive(sampleReal(text, grid, 'epsilon'), 'epsilon', 'The permittivity ε')
    const { level, inside, outside, smoothing } = epsilon
    const values = sampleReal(text, grid, 'epsilon.levelSet')
    if (sharp || smoothing === 0) return values.map((value) => (value > level + 1e-12 ? inside : outside))
    const squares = squaredGradient(text, grid, projection[0].length)
    return values.map((value, i) => {
      const distance = (value - level) / Math.max(Math.sqrt(squares[i]), 1e-6)
      return (inside + outside) / 2 + ((inside - outside) / 2) * Math.tanh(distance / smoothing)
    })
  }
  return { title: 'Permittivity', label: 'ε', projection, sample }
}

/** For each mode of a grid, the largest size of its indices. */
function shellIndices(shape: readonly number[]): Float64Array {
  const lattice = new LiftedLattice([], shape)
  const sizes = (axis: number) => lattice.sumOverAxes((index, j) => (j === axis ? Math.abs(index) : 0))
  return shape.reduce(
    (shells: Float64Array, _, axis) => sizes(axis).map((size, i) => Math.max(size, shells[i])),
    new Float64Array(lattice.size),
  )
}

/** The root mean square of the Fourier coefficients in each shell. */
export function shellSpectrum(values: Float64Array, shape: readonly number[]): number[] {
  const spectrum = spectrumOf(complexOfReal(values), shape)
  const sums = Array.from({ length: (shape[0] >> 1) + 1 }, () => ({ power: 0, count: 0 }))
  shellIndices(shape).forEach((shell, i) => {
    sums[shell].power += spectrum[2 * i] ** 2 + spectrum[2 * i + 1] ** 2
    sums[shell].count++
  })
  return sums.map(({ power, count }) => Math.sqrt(power / count))
}

export interface Approximant {
  period: number
  /** The periodic problem, as a lattice with one phase for each axis of space. */
  projection: Projection
  shape: number[]
  phases(): SampleGrid
}

/** The periodic medium whose projection is rounded to whole multiples of a unit. */
export function periodicApproximant({
  projection: written,
  supercell,
}: QuasicrystalInput): Approximant | undefined {
  if (!supercell) return undefined
  const projection = projectionMatrix(written)
  const unit = (projection.length === 1 ? Math.abs(projection[0][0]) : 1) / supercell.denominator
  const multiples = projection.map((row) => row.map((entry) => Math.round(entry / unit)))
  const shape = multiples.map((row) => supercell.resolution * Math.max(1, ...row.map(Math.abs)))
  function phases(): SampleGrid {
    const axisPhases = (j: number) =>
      shape.map((length, axis) => multiplesOf((2 * Math.PI * multiples[axis][j]) / length, length))
    return {
      shape,
      variables: Object.fromEntries(
        projection[0].map((_, j) => [torusVariables[j], { terms: axisPhases(j) }]),
      ),
    }
  }
  return {
    period: (2 * Math.PI) / unit,
    projection: shape.map((_, i) => shape.map((_length, j) => (i === j ? unit : 0))),
    shape,
    phases,
  }
}
