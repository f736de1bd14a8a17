import { reactive } from 'vue'
import type { ClusterSettings } from '@/model/api/requests'
import { roundToDigits } from '@/model/core/format'
import type { JsonObject } from '@/model/core/json'
import type { ResolvedProject } from '@/model/project/resolve'

/** Where sweeps run. It belongs to the machine, so it is not saved in the project. */
export const sweepSettings = reactive({
  jobs: '' as number | '',
  usesCluster: false,
  cluster: {} as ClusterSettings,
})

/** A first range for a parameter: round its present value. */
export function rangeAround({ scope }: ResolvedProject, name: string): JsonObject {
  const [value] = scope.get(name) ?? [0]
  const [from, to] = value ? [0.5, 1.5].map((factor) => roundToDigits(factor * value, 3)) : [0, 1]
  return { from, to, count: 5 }
}
