// A state as the arrays of a result, from which another study can start.
import type { StoredArray } from '@/model/api/result'
import { sizeOf } from '@/solver/numerics/fft/fft'
import { LiftedLattice } from '../quasiperiodic/lattice'
import type { State } from './crystal'
import { spectrumOfValues } from './states'

/** The fields on their grid, and the wave vector of each grid axis. */
export function stateArrays(lattice: LiftedLattice, fields: Float64Array[]): Record<string, StoredArray> {
  const { projection, shape } = lattice
  const data = fields.length === 1 ? fields[0] : new Float64Array(fields.length * sizeOf(shape))
  if (fields.length > 1) fields.forEach((values, j) => data.set(values, j * values.length))
  return {
    values: { shape: fields.length > 1 ? [fields.length, ...shape] : [...shape], data },
    projection: { shape: [projection.length, shape.length], data: Float64Array.from(projection.flat()) },
  }
}

export function stateFromArrays({ values, projection }: Record<string, StoredArray>): State {
  const [rows, rank] = projection.shape
  const matrix = Array.from({ length: rows }, (_, row) => [
    ...projection.data.subarray(row * rank, (row + 1) * rank),
  ])
  const shape = values.shape.slice(-rank)
  const points = sizeOf(shape)
  const spectra = Array.from({ length: values.data.length / points }, (_, j) =>
    spectrumOfValues(values.data.subarray(j * points, (j + 1) * points) as Float64Array, shape),
  )
  return { lattice: new LiftedLattice(matrix, shape, true), spectra }
}
