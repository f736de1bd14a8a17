import type { Analyser } from '@/solver/optimize/layout-problem'

/** Displacements at the grid's nodes, by component, and stresses in its cells. */
export interface Fields {
  displacements: Float64Array[]
  stress: Float64Array
  /** For each support, the force that it puts on the part in the first load case. */
  reactions: number[][]
}

export type ElasticAnalyser = Analyser<Fields>
