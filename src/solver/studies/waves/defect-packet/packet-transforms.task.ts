import type { Complex } from '@/model/core/complex'
import type { DefectPacketInput } from '@/model/kinds/defect-packet/schema'
import { defineTask } from '@/solver/numerics/parallel'
import { latticeOf } from './lattice'

export default defineTask(
  'packet-transforms',
  ({ shared, items }: { shared: { input: DefectPacketInput; degree: number }; items: Complex[] }) =>
    items.map((s) => latticeOf(shared).transformAt(s)),
)
