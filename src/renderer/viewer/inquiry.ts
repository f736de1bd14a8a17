import type { Inquiry } from '@/model/api/figure'
import type { Answer } from '@/model/api/requests'
import type { JsonObject } from '@/model/core/json'

/** Puts a figure's question to its solver. */
export type Asker = (inquiry: Inquiry, query: JsonObject) => Promise<Answer | null>

/** A click on a figure. `scales` are the pixels for a unit of x and of y. */
export interface Pick {
  inquiry?: Inquiry
  query: JsonObject & { x: number; y: number }
  scales: number[]
  /** Where a chart was clicked: which of its panels, and whether on a curve of the second axis. */
  panel?: number
  isSecond?: boolean
}
