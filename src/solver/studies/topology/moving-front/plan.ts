import { formatNumber, roundToDigits } from '@/model/core/format'
import { InputError } from '@/model/core/problem'
import { frontCells, frontMethod, type FrontInput, type FrontMethod } from '@/model/kinds/moving-front/schema'
import { regularGrid, type RegularGrid } from '@/solver/mesh/grid'
import { coefficientOf, derivativeOf, rangeOf, refusePoles, type Coefficient } from './coefficient'

/** The equation and its time step. A coefficient that is zero throughout is left out. */
export interface Plan {
  grid: RegularGrid
  method: FrontMethod
  periodic: boolean
  /** h, the longest side of a cell. */
  cellSize: number
  /** W. */
  width: number
  normalSpeed?: Coefficient
  velocity: (Coefficient | undefined)[]
  /** B, which holds the profile. It is at least the curvature coefficient. */
  diffusion: number
  /** The curvature coefficient b, unless it equals B everywhere, so that no counter term is needed. */
  counterTerm?: Coefficient
  /** U. */
  speed: number
  stabilityBound: number
  step: number
}

const mostSteps = 1e8

export const gridOf = (input: FrontInput): RegularGrid => regularGrid(input.geometry.size, frontCells(input))

function velocityOf({ velocity, streamFunction }: FrontInput, { spacing }: RegularGrid): Coefficient[] {
  if (streamFunction === undefined)
    return (velocity ?? []).map((text, axis) => coefficientOf(`velocity[${axis}]`, text))
  return [
    derivativeOf(coefficientOf('streamFunction', streamFunction), 1, spacing[1] / 100),
    derivativeOf(coefficientOf('streamFunction', `-(${streamFunction})`), 0, spacing[0] / 100),
  ]
}

/** The coefficients' extremes are found on `samples`, for which an estimate takes a coarser grid. */
export function planRun(input: FrontInput, samples?: RegularGrid): Plan {
  const grid = gridOf(input)
  const method = frontMethod(input)
  const cellSize = Math.max(...grid.spacing)
  const width = method.width * cellSize
  function range(coefficient: Coefficient) {
    refusePoles(coefficient, samples ?? grid)
    return rangeOf(coefficient, samples ?? grid, input.endTime)
  }
  const peak = (coefficient: Coefficient) => Math.max(...range(coefficient).map(Math.abs))

  const normalSpeed = coefficientOf('normalSpeed', input.normalSpeed)
  const velocity = velocityOf(input, grid)
  const curvature = coefficientOf('curvature', input.curvature)
  const [growth, ...flow] = [normalSpeed, ...velocity].map(peak)
  const [leastCurvature, mostCurvature] = range(curvature)
  if (leastCurvature < 0) {
    throw new InputError({
      field: 'curvature',
      problem: `The coefficient falls to ${formatNumber(leastCurvature, 3)}. A negative one makes every wrinkle grow without bound.`,
      remedy: 'Keep it at 0 or above. To grow the shape, use a normal speed.',
    })
  }
  // With no motion at all, the profile relaxes as it would at unit speed.
  const speed = growth + Math.max(0, ...flow) || (mostCurvature > 0 ? 0 : 1)
  const diffusion = Math.max(mostCurvature, method.restoring * width * speed)

  // Δt [Σ |speed|/h + k B/h² + 2 B/W²] ≤ 1, with k = 10/3 in 2D and 6 in 3D.
  const perAxis = grid.dimension === 2 ? 5 / 3 : 2
  const rates = grid.spacing.map(
    (h, axis) => (growth + (flow[axis] ?? 0)) / h + (perAxis * diffusion) / h ** 2,
  )
  const stabilityBound = 1 / rates.reduce((sum, rate) => sum + rate, (2 * diffusion) / width ** 2)
  const courantStep = (method.courant * Math.min(...grid.spacing)) / speed
  return {
    grid,
    method,
    periodic: input.sides === 'periodic',
    cellSize,
    width,
    normalSpeed: growth > 0 ? normalSpeed : undefined,
    velocity: velocity.map((component, axis) => (flow[axis] > 0 ? component : undefined)),
    diffusion,
    counterTerm: leastCurvature < diffusion ? curvature : undefined,
    speed,
    stabilityBound,
    step: method.step ?? Math.min(courantStep, stabilityBound),
  }
}

export function checkStep({ step, stabilityBound }: Plan, endTime: number): void {
  if (step > stabilityBound) {
    const safe = roundToDigits(0.99 * stabilityBound, 3)
    throw new InputError({
      field: 'method.step',
      value: step,
      problem: `A time step of ${formatNumber(step, 3)} is past the stability limit, ${formatNumber(stabilityBound, 3)}.`,
      remedy: `Enter ${formatNumber(safe)} or less, or leave the step out.`,
      fix: { label: `Use ${formatNumber(safe)}`, value: safe },
    })
  }
  if (endTime / step <= mostSteps) return
  throw new InputError({
    field: 'endTime',
    problem: `This takes ${formatNumber(endTime / step, 2)} steps, and the limit is ${formatNumber(mostSteps)}.`,
    remedy: 'Shorten the run, use fewer cells, or look for a pole in the normal speed or the velocity.',
  })
}

/** A stretch of equal steps, after which the pieces are counted. */
export interface Leg {
  from: number
  to: number
  steps: number
  reversed: boolean
  snapshot: boolean
}

/** Cuts the run at each snapshot and at the reversal, and again so that the front moves at most a cell in a leg. */
export function* legsOf(
  { endTime, snapshots, reverseAt = Infinity }: FrontInput,
  plan: Plan,
): Generator<Leg> {
  const frames = Array.from({ length: snapshots }, (_, index) => endTime * ((index + 1) / snapshots))
  const isNew = reverseAt < endTime && frames.every((time) => Math.abs(time - reverseAt) > 1e-9 * endTime)
  const stops = isNew ? [...frames, reverseAt].sort((a, b) => a - b) : frames
  const longest = Math.min(plan.cellSize / plan.speed, endTime / (plan.grid.dimension === 2 ? 400 : 80))
  const batch = Math.max(1, Math.min(Math.floor(longest / plan.step), Math.ceil(1e8 / plan.grid.count)))
  for (const [index, stop] of stops.entries()) {
    const start = stops[index - 1] ?? 0
    const total = Math.max(1, Math.ceil((stop - start) / plan.step - 1e-9))
    const timeAt = (step: number) => (step === total ? stop : start + ((stop - start) * step) / total)
    for (let done = 0; done < total; done += batch) {
      const steps = Math.min(batch, total - done)
      const to = timeAt(done + steps)
      yield {
        from: timeAt(done),
        to,
        steps,
        reversed: (start + stop) / 2 > reverseAt,
        snapshot: frames.includes(to),
      }
    }
  }
}
