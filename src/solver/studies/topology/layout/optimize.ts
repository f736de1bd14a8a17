// Runs the design loop on a layout, keeps its trail, and puts its ending into words.
import type { Checkpoint } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import { follow } from '@/solver/generators'
import { cellMeans } from '@/solver/mesh/cell-material'
import type { Realization } from '@/solver/optimize/design'
import { DesignLoop, type Ending, type LoopState } from '@/solver/optimize/design-loop'
import { layoutProblem, type Analyser, type LayoutEvaluation } from '@/solver/optimize/layout-problem'
import type { Layout } from './methods'
import { addToTrail, emptyTrail, noteUnsolved, type Reached, type Step, type Trail } from './trail'
import { capped, outOfIterations, startOnly, underWay, withSolves, type Verdict } from './verdict'

type Saved = { loop: LoopState; trail: Trail; guess: Float64Array }

export interface LayoutTask extends Layout {
  analyser: Analyser
  /** The share of the box that may be material. */
  budget: number
  /** Says why no design after this iteration could be analysed, or throws if the start could not be. */
  explainBreakdown?(iteration: number | undefined): string
}

/** The progress bar assumes that the last stage takes so many iterations. */
const usualIterations = 100

const converged = (rule: string): Verdict => ({ status: 'converged', warnings: [], evidence: [rule] })
const percent = (share: number) => `${formatNumber(100 * share, 2)} %`

function describe(ending: Ending, { iteration, accepted }: LoopState, task: LayoutTask): Verdict {
  switch (ending.reason) {
    case 'small-change':
      return converged(
        `No variable changed by more than ${formatNumber(ending.change, 2)} in the last iteration; the tolerance is ${formatNumber(ending.tolerance, 2)}.`,
      )
    case 'flat-objective':
      return converged(
        `The objective varied by ${percent(ending.spread)} over the last ${ending.iterations} iterations; the tolerance is ${percent(ending.tolerance)}.`,
      )
    case 'start-only':
      return startOnly
    case 'no-gradient':
      return capped(
        'The initial design has no boundary that can move. Remove it, and set "Initial holes" (method.holes) instead.',
      )
    case 'out-of-iterations':
      return outOfIterations(iteration)
    case 'breakdown':
      if (!task.explainBreakdown) throw new Error('A design could not be analysed.')
      return capped(task.explainBreakdown(accepted && iteration - 1))
  }
}

export function* optimize(task: LayoutTask, resume?: Checkpoint): Generator<Step, Reached, void> {
  const { design, analyser, plan } = task
  const saved = structuredClone(resume) as Saved | undefined
  const problem = layoutProblem(design, analyser, { limit: task.budget, easing: task.volumeStep })
  const loop = new DesignLoop(problem, plan, saved?.loop)
  const { state } = loop
  const trail = saved?.trail ?? emptyTrail()
  if (saved) analyser.guess.set(saved.guess)
  const expected = design.stageLengths.slice(0, -1).reduce((sum, length) => sum + length, usualIterations)
  let last: Realization | undefined

  function record({ material, analysis, volume }: LayoutEvaluation): void {
    last = material
    const measures = { iteration: state.iteration, ...analysis.measures, volume }
    addToTrail(trail, measures, cellMeans(material.density, analyser))
    if (!analysis.converged) noteUnsolved(trail)
  }

  function reached(verdict: Verdict): Reached {
    const { variables, stage } = state.accepted!
    return { ...verdict, material: last ?? design.realize(variables, stage), variables, trail }
  }

  const ending = yield* follow(loop.run(record), () => ({
    fraction: Math.max(state.iteration / plan.maxIterations, Math.tanh(state.iteration / expected)),
    reached: reached(underWay),
    checkpoint: () => structuredClone({ loop: state, trail, guess: analyser.guess.slice() }),
  }))
  return reached(withSolves(describe(ending, state, task), trail))
}
