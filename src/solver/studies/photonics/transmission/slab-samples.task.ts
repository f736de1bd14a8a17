import type { TransmissionInput } from '@/model/kinds/transmission/schema'
import { defineTask } from '@/solver/numerics/parallel'
import { withInterpolants } from '@/solver/physics/scattering/helmholtz-cell'
import type { Interpolant } from '@/solver/physics/scattering/interpolant'
import { sampleAt } from './samples'
import { buildSlab } from './slab'

export interface SlabWork {
  input: TransmissionInput
  degree: number
  angles: number[]
  phasesAt: 'first' | 'each'
  interpolant?: Interpolant
}

export default defineTask(
  'slab-samples',
  ({
    shared: { input, degree, angles, phasesAt, interpolant },
    items,
  }: {
    shared: SlabWork
    items: number[]
  }) => {
    const slab = buildSlab({ input, degree })
    return withInterpolants([slab.crystal.cell], [interpolant], () =>
      items.map((frequency) => sampleAt(slab, frequency, angles, phasesAt)),
    )
  },
)
