// Joins a design, which turns variables into densities, to an analyser, which turns those into responses.
import { cellMeans, type Interpolation, type Sampling } from '@/solver/mesh/cell-material'
import { mean } from '@/solver/numerics/arrays'
import type { Response } from '@/solver/numerics/optimize/mma'
import type { Design, Realization } from './design'
import type { Constraint, Evaluation, Guard, Problem } from './problem'

/** Gradients are with respect to the densities. */
export interface Analysis {
  /** To be minimized, in any units; `scale` is its typical size. */
  objective: Response
  scale: number
  /** Each is met at or below its limit. */
  constraints: (Response & Pick<Constraint, 'name' | 'limit'>)[]
  /** The results that the history keeps. */
  measures: Record<string, number>
  /** Whether the equations were solved to their tolerance. */
  converged: boolean
}

export interface Analyser<Fields = unknown> extends Sampling {
  /** Nothing is returned if the design cannot be analysed. `stage` is that of the design's continuation. */
  analyse(density: Float64Array, interpolation: Interpolation, stage?: number): Analysis | undefined
  /** Those of the last analysis. */
  fields(): Fields
  /** What one analysis leaves as the first guess of the next. */
  guess: Float64Array
  guard?: Guard
}

export interface LayoutEvaluation extends Evaluation {
  material: Realization
  analysis: Analysis
  /** As a share of the box. */
  volume: number
}

/** Without `volumeLimit`, the volume is free. */
export function layoutProblem(
  design: Design,
  analyser: Analyser,
  volumeLimit?: Pick<Constraint, 'limit' | 'easing'>,
): Problem<LayoutEvaluation> {
  const volumeOf = ({ density }: Realization) => mean(cellMeans(density, analyser))

  function evaluate(variables: Float64Array, stage: number): LayoutEvaluation | undefined {
    const material = design.realize(variables, stage)
    const analysis = analyser.analyse(material.density, material.interpolation, stage)
    if (!analysis) return undefined
    const pulledBack = <Own extends Response>(response: Own) => ({
      ...response,
      gradient: () => material.pullBack(response.gradient),
    })
    const volume = volumeOf(material)
    const constraints: Constraint[] = analysis.constraints.map(pulledBack)
    if (volumeLimit)
      constraints.unshift({
        ...volumeLimit,
        name: 'volume',
        value: volume,
        gradient: material.volumeGradient,
        valueAt: design.linearVolume ?? ((trial) => volumeOf(design.realize(trial, stage))),
      })
    const objective = pulledBack(analysis.objective)
    return { objective, scale: analysis.scale, constraints, material, analysis, volume }
  }

  return { ...design, evaluate, guard: analyser.guard }
}
