import { formatNumber } from '@/model/core/format'
import { InputError } from '@/model/core/problem'
import { compileReal } from '@/model/formula/evaluate'
import type { Opening } from '@/model/kinds/flow/ports'
import { roleCodes, sampleCells } from '@/solver/mesh/grid'
import { seededRandom } from '@/solver/numerics/random'
import type { FlowProblem } from '@/solver/physics/flow/problem'
import { drawnPhase } from './drawing'

function distanceToSegment(point: number[], from: number[], to: number[]): number {
  let [along, lengthSquared, distanceSquared] = [0, 0, 0]
  for (let axis = 0; axis < from.length; axis++) {
    along += (point[axis] - from[axis]) * (to[axis] - from[axis])
    lengthSquared += (to[axis] - from[axis]) ** 2
  }
  const share = Math.max(0, Math.min(1, along / (lengthSquared || 1)))
  for (let axis = 0; axis < from.length; axis++)
    distanceSquared += (point[axis] - from[axis] - share * (to[axis] - from[axis])) ** 2
  return Math.sqrt(distanceSquared)
}

/** Channels from each port to the nearest of the other direction, as wide as leaves the wanted solid. */
function straightChannels({ layout: { grid }, openings, roles, targetVolume }: FlowProblem): Float64Array {
  const mouthOf = ({ center, axis, far }: Opening) => center.with(axis, (far ? 0.85 : 0.15) * grid.size[axis])
  const segments = openings.flatMap((opening) => {
    const mouth = mouthOf(opening)
    const gap = (other: number[]) => distanceToSegment(mouth, other, other)
    const others = openings.filter(({ inflow }) => inflow * opening.inflow < 0).map(mouthOf)
    const least = Math.min(...others.map(gap))
    const nearest = others.filter((other) => gap(other) <= (1 + 1e-9) * least)
    return [opening.center, ...nearest].map((end) => [mouth, end])
  })
  const distances = sampleCells(grid, (point) =>
    segments.reduce((least, [from, to]) => Math.min(least, distanceToSegment(point, from, to)), Infinity),
  )
  const ranked = distances.map((distance, cell) => [distance, Infinity, -Infinity][roles[cell]]).sort()
  const fluidCells = Math.round(grid.count - targetVolume / grid.cellVolume)
  const reach = ranked[Math.max(0, Math.min(grid.count - 1, fluidCells - 1))]
  return distances.map((distance) => 0.5 + (distance - reach) / Math.max(...grid.spacing))
}

function sampledStart({ layout: { grid } }: FlowProblem, text: string): Float64Array {
  const valueAt = compileReal(text, ['x', 'y', 'z'])
  return sampleCells(grid, (point) => {
    const value = valueAt(point)
    if (Number.isFinite(value)) return value
    const where = point.slice(0, grid.dimension).map((coordinate) => formatNumber(coordinate, 3))
    throw new InputError({
      field: 'start',
      problem: `This is not finite at (${where.join(', ')}).`,
      remedy: 'Look for a division by zero, or a function outside its range.',
    })
  })
}

/** The first φ in each cell, cut to lie from 0 to 1. */
export function startPhase(problem: FlowProblem): Float64Array {
  if (problem.filling) return drawnPhase(problem)
  const { start, startNoise, seed } = problem.input
  const random = seededRandom(seed)
  const clamped = (value: number) => Math.max(0, Math.min(1, value))
  const values = start === undefined ? straightChannels(problem) : sampledStart(problem, start)
  return values.map((value, cell) => {
    const role = problem.roles[cell]
    if (role !== roleCodes.design) return Number(role === roleCodes.solid)
    return clamped(clamped(value) + startNoise * (2 * random() - 1))
  })
}
