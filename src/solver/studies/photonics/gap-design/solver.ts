import type { Estimate } from '@/model/api/result'
import type { Cell } from '@/model/geometry/schema'
import type { GapDesignInput } from '@/model/kinds/gap-design/schema'
import { finish } from '@/solver/generators'
import { defineSolver, type SolveOptions, type Solving } from '@/solver/solver'
import { inspectMode } from '../bands/inspections'
import { estimateBands } from '../bands/plan'
import { sampleCount, tuneParameters } from './parameters/tune'
import { relay, type Design, type SearchProgress } from './search'
import { designFreely } from './topology/optimize'
import { estimateTopology } from './topology/settings'
import { bandStudyInput, designFigure, designOutcome, judge } from './verdict'

/** A cancelled run must answer soon. */
const snapshotTolerance = 5e-3

function estimate(input: GapDesignInput): Estimate {
  const { method, geometry } = input
  if (method.name === 'topology') return estimateTopology(input, method)
  const one = estimateBands(bandStudyInput(input, geometry, 1e-4))
  const designs = sampleCount(method) + Math.min(method.maxIterations, 20) * method.starts
  const seconds = one.seconds + designs * Math.max(0.015, (one.seconds - 0.1) / 2)
  return { ...one, bytes: one.bytes + 3e7, seconds, field: 'aboveBand' }
}

function* solve(input: GapDesignInput, { resume }: SolveOptions): Solving {
  const { method } = input
  const roughOutcome = (design: Design) =>
    designOutcome(input, design, finish(judge(input, design.cell, snapshotTolerance)))
  let checkpoint: SearchProgress['checkpoint'] | undefined
  const design = yield* relay(
    method.name === 'parameters'
      ? tuneParameters(input, method, resume)
      : designFreely(input, method, resume),
    ({ design: reached, fraction, ...progress }) => {
      checkpoint = progress.checkpoint
      return { ...progress, fraction: 0.9 * fraction, snapshot: reached && (() => roughOutcome(reached())) }
    },
  )
  const verdict = yield* relay(judge(input, design.cell), (note) => ({
    fraction: 0.95,
    message: `Checking the final design: ${note}`,
    preview: () => [designFigure(design.cell), design.figures[0]],
    snapshot: () => roughOutcome(design),
    checkpoint,
  }))
  return designOutcome(input, design, verdict)
}

export default defineSolver<GapDesignInput>({
  estimate,
  solve,
  inspect: {
    // The diagram's question carries the design, which the input does not hold.
    mode: (input, request) => inspectMode(bandStudyInput(input, request.query.cell as Cell), request),
  },
})
