import type { WaveguideInput } from '@/model/kinds/waveguide/schema'
import { defineTask } from '@/solver/numerics/parallel'
import { withInterpolants } from '@/solver/physics/scattering/helmholtz-cell'
import type { Interpolant } from '@/solver/physics/scattering/interpolant'
import { buildCells } from './cells'
import { sampleAt } from './chain'

export interface ChainWork {
  input: WaveguideInput
  degree: number
  /** For each block. */
  interpolants: (Interpolant | undefined)[]
  looksForEdges: boolean
}

export default defineTask(
  'chain-samples',
  ({
    shared: { input, degree, interpolants, looksForEdges },
    items,
  }: {
    shared: ChainWork
    items: number[]
  }) => {
    const cells = buildCells({ input, degree })
    return withInterpolants(cells, interpolants, () =>
      items.map((kSquared) => sampleAt(input, cells, kSquared, looksForEdges)),
    )
  },
)
