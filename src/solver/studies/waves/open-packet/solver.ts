import type { Checkpoint, Outcome } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import { referenceRun, type PacketInput } from '@/model/kinds/open-packet/schema'
import { rangeOf } from '@/solver/physics/quasiperiodic/sampling'
import { defineSolver, type Solving } from '@/solver/solver'
import { fastShare, setUpWarnings } from './cautions'
import { errorsAgainstFormula, errorsAgainstRun } from './errors'
import { estimate, mostWindowPoints, spuriousWavenumber } from './estimate'
import * as figures from './figures'
import { Flight } from './flight'
import { noticeableShare, obstacleRange, shareInTransit, transitWarning } from './passage'

function outcomeOf(input: PacketInput, flight: Flight): Outcome {
  const { extensions, propagator, time } = flight
  const { window, values } = propagator
  const last = flight.frame()
  const frames = [...flight.frames.filter((frame) => frame.time < time), last]
  const massDrift = last.mass / frames[0].mass - 1
  const fast = fastShare(propagator)
  const warnings = setUpWarnings(input)
  if (flight.outgrown)
    warnings.unshift(
      `The run stopped at t = ${formatNumber(time, 5)}, because a wider window would pass the limit of ${mostWindowPoints(input)} points. The results are those of that moment. Raise "Maximum grid size" (maxPoints) or "Expansion threshold" (threshold), or lower "Points per axis" (points).`,
    )
  if (Math.abs(massDrift) > 0.01)
    warnings.push(
      `The mass changed by ${formatNumber(100 * massDrift, 2)} %. Shorten the step, or choose the Strang scheme.`,
    )
  if (fast > 1e-4)
    warnings.push(
      `The grid's highest wavenumbers hold ${formatNumber(100 * fast, 2)} % of the mass. Raise "Points per axis" (points).`,
    )
  if (input.threshold === 'off' && flight.edgeValue > 1e-2 * rangeOf(frames[0].moduli)[1])
    warnings.push(
      'The wave reached the edge of the fixed window, and came back in on the other side. Set a threshold, or raise "Half-width L" (halfWidth).',
    )
  const obstacle = obstacleRange(input, window)
  const inTransit = obstacle ? shareInTransit(window, propagator.spectrum, obstacle) : 0
  if (inTransit > noticeableShare && !flight.outgrown) warnings.push(transitWarning(inTransit))
  if (extensions.length > 1 && spuriousWavenumber(input) > 0)
    warnings.push(
      `The window doubled ${extensions.length} times, following faint, fast waves that come from the splitting and not from the packet. Shorten "Time step" (method.step), or raise the threshold.`,
    )
  const history = Object.fromEntries(
    (['time', 'mass', 'transmitted'] as const).map((key) => [key, frames.map((frame) => frame[key])]),
  )
  const { mass, transmitted, halfWidth } = last
  return {
    status: flight.outgrown ? 'capped' : 'finished',
    results: {
      transmitted,
      reflected: 1 - transmitted,
      ...(inTransit > noticeableShare && { inTransit }),
      extensions: [...extensions],
      massDrift,
      mass,
      halfWidth,
      points: window.points,
      time,
      steps: flight.step,
      history,
    },
    figures: [
      figures.filmFigure(input, frames, extensions),
      figures.packetFigure(input, 'packet', 'The packet at the end', [frames[0], last]),
      ...(input.dimension === 2 ? [figures.startFigure(input)] : []),
      ...figures.historyFigures(frames, extensions),
    ],
    arrays: {
      wave: { shape: window.shape, data: figures.inRisingOrder(window, values, 2), complex: true },
      nodes: { shape: [window.points], data: window.nodes.toSorted() },
    },
    warnings,
    evidence: [
      `The mass changed by ${formatNumber(massDrift, 2)} of itself in ${flight.step} steps.`,
      `No edge of the window held more than |u| = ${formatNumber(flight.edgeValue, 2)}, and the grid's highest wavenumbers hold ${formatNumber(fast, 2)} of the mass.`,
    ],
  }
}

function* solve(input: PacketInput, resume?: Checkpoint): Solving {
  const flight = new Flight(input, resume)
  let finer: Flight | undefined
  const checkpoint = () => flight.checkpoint()
  try {
    while (!flight.ended) {
      yield {
        fraction: flight.step / flight.steps,
        message: `Step ${flight.step} of ${flight.steps}, half-width ${flight.propagator.window.halfWidth}`,
        preview: () => [
          figures.packetFigure(input, 'packet', 'The packet', [flight.frame()]),
          figures.historyFigures(flight.frames, flight.extensions)[0],
        ],
        snapshot: () => outcomeOf(input, flight),
        checkpoint,
      }
      flight.advance()
    }
    const outcome = outcomeOf(input, flight)
    if (typeof input.reference === 'string')
      Object.assign(outcome.results, errorsAgainstFormula(flight.propagator, input.reference, flight.time))
    const finerInput = referenceRun(input)
    if (!finerInput || flight.outgrown) return outcome
    finer = new Flight({ ...finerInput, snapshots: 1 })
    while (!finer.ended) {
      yield {
        fraction: finer.step / finer.steps,
        message: `Reference run, step ${finer.step} of ${finer.steps}`,
        snapshot: () => outcome,
        checkpoint,
      }
      finer.advance()
    }
    if (finer.outgrown)
      outcome.warnings!.push(
        'The reference run outgrew "Maximum grid size" (maxPoints), so no error was measured.',
      )
    else Object.assign(outcome.results, errorsAgainstRun(flight.propagator, finer.propagator))
    return outcome
  } finally {
    flight.propagator.dispose()
    finer?.propagator.dispose()
  }
}

export default defineSolver<PacketInput>({
  estimate,
  solve: (input, { resume }) => solve(input, resume),
  inspect: {
    live: (input) => ({
      figures: [
        figures.startFigure(input),
        ...(input.dimension === 2 ? [figures.potentialFigure(input)] : []),
      ],
      warnings: setUpWarnings(input, input.dimension === 1 ? 16_384 : 300),
    }),
  },
})
