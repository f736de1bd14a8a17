import type { Estimate } from '@/model/api/result'
import {
  quasicrystalShape,
  selectionOf,
  waveVectorsOf,
  type QuasicrystalInput,
} from '@/model/kinds/quasicrystal-modes/schema'
import { waveVectorOf } from '@/model/kinds/shared/quasiperiodic/projection'
import { sizeOf } from '@/solver/numerics/fft/fft'
import { seededRandom } from '@/solver/numerics/random'
import { isEven } from '@/solver/physics/quasiperiodic/multiplier'
import { meanOf } from '@/solver/physics/quasiperiodic/sampling'
import { quickShape, torusGrid } from '@/solver/physics/quasiperiodic/torus'
import { davidsonVectors } from './dominant'
import { expectedBasis } from './pencil'
import { periodicApproximant, permittivityMedium } from './permittivity'
import { sampleCount } from './rayleigh'

/** Those that the dominant mode takes, as a rule. */
const usualIterations = 40

export function estimate(input: QuasicrystalInput): Estimate {
  const shape = quasicrystalShape(input)
  const unknowns = sizeOf(shape)
  const medium = permittivityMedium(input)
  const { projection } = medium
  const quick = quickShape(shape.length, 5000, 14)
  const epsilon = medium.sample(torusGrid(quick))
  const parts = isEven(epsilon, quick) ? 1 : 2
  const selection = selectionOf(input)
  const { near, count } = selection === 'dominant' ? { near: 0, count: 1 } : selection
  const points = waveVectorsOf(input).length

  // The modes below the target are about the plane waves below it in the mean medium: count them in a sample.
  const random = seededRandom(1)
  const tries = near > 0 ? 4000 : 0
  const lengths = Array.from({ length: tries }, () =>
    Math.hypot(
      ...waveVectorOf(
        projection,
        shape.map((length) => length * (random() - 0.5)),
      ),
    ),
  )
  const limit = Math.sqrt(near * meanOf(epsilon))
  const below = (unknowns * lengths.filter((length) => length < limit).length) / (tries || 1)
  const basis =
    selection === 'dominant' ? usualIterations : Math.min(unknowns, 1.3 * expectedBasis(below + count))
  const stored = selection === 'dominant' || input.path ? Math.max(basis, davidsonVectors) : basis
  const samples = sampleCount(input, points * count) ** projection.length
  const cell = input.supercell ? sizeOf(periodicApproximant(input)!.shape) : 0

  const needs = {
    [below > 10 * count && below > 300 ? 'select' : 'grid']:
      unknowns * (150 + 8 * parts * (stored + 2 * count)) + 40 * parts * basis ** 2,
    'rayleigh.samples': 80 * samples,
    'supercell.denominator': cell * (150 + 8 * parts * davidsonVectors),
  }
  const solving = (size: number) =>
    parts * size * basis * (3e-8 + 3e-10 * parts * basis) + 2e-9 * parts ** 2 * basis ** 3
  const checking = count * (1e-3 + 4e-10 * samples * Math.min(unknowns, input.path ? 1500 : 4000))
  return {
    unknowns,
    bytes: Object.values(needs).reduce((sum, bytes) => sum + bytes, 90e6),
    seconds: 0.2 + points * (solving(unknowns) + (cell && solving(cell)) + checking),
    field: Object.keys(needs).reduce((largest, field) => (needs[field] > needs[largest] ? field : largest)),
  }
}
