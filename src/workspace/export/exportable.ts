import type { Figure } from '@/model/api/figure'
import type { StoredRun } from '@/model/api/result'

/** A run, or anything else that has figures, such as a sweep. */
export type Exportable = Pick<StoredRun, 'kind' | 'input' | 'units' | 'figures' | 'arrays' | 'parts'> &
  Partial<Pick<StoredRun, 'warnings'>>

export function exportableSweep(figures: Figure[], units: Exportable['units']): Exportable {
  return { kind: '', input: {}, units, figures, arrays: {}, parts: [] }
}
