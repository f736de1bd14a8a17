import { formatNumber } from '@/model/core/format'
import { firstWindow, type PacketInput } from '@/model/kinds/open-packet/schema'
import { rangeOf } from '@/solver/physics/quasiperiodic/sampling'
import { spectrumOf } from '@/solver/physics/quasiperiodic/torus'
import { approachWarnings, obstacleRange, shareInTransit } from './passage'
import type { Propagator } from './propagator'
import { potentialOn, startOn, Window } from './window'

/** The fewest nodes across the potential's highest feature, along any axis. */
function nodesAcross(sizes: Float64Array, { points, dimension }: Window): number {
  const highest = rangeOf(sizes)[1]
  const peak = sizes.indexOf(highest)
  const counts = [1, points].slice(0, dimension).map((stride) => {
    const place = Math.floor(peak / stride) % points
    const isInside = (offset: number) =>
      sizes[peak + (((place + offset + points) % points) - place) * stride] > 1e-9 * highest
    let [after, before] = [1, 1]
    while (after < points && isInside(after)) after++
    while (before < points && isInside(-before)) before++
    return after + before - 1
  })
  return Math.min(...counts)
}

/** What is doubtful in the set-up, as far as a grid of `mostPoints` per axis can tell. */
export function setUpWarnings(input: PacketInput, mostPoints = Infinity): string[] {
  const own = firstWindow(input)
  const window = new Window(input.dimension, { ...own, points: Math.min(own.points, mostPoints) })
  const taper = window.taper(input.plateau)
  const sizes = potentialOn(input, window).map(Math.abs)
  const highest = rangeOf(sizes)[1]
  const start = startOn(input, window)
  const warnings: string[] = []
  const middle = `beyond ±${formatNumber(input.plateau * window.halfWidth, 4)}`
  if (sizes.some((size, i) => size * (1 - taper[i]) > 1e-3 * highest))
    warnings.push(
      `The potential is not small ${middle}, where it is cut off. Raise "Half-width L" (halfWidth).`,
    )
  const lost = window.massOf(start.map((part, i) => part * (1 - taper[i >> 1]))).mass
  if (lost > 1e-6 * window.massOf(start).mass)
    warnings.push(
      `The initial condition is not small ${middle}, where it is cut off. Raise "Half-width L" (halfWidth).`,
    )
  const across = highest > 0 ? nodesAcross(sizes, window) : Infinity
  if (across < 15 && window.points === own.points)
    warnings.push(
      `Only ${across} points lie across the potential's highest feature, and it needs about 16. Raise "Points per axis" (points).`,
    )
  const obstacle = window.points === own.points && obstacleRange(input, window)
  if (obstacle) {
    const inTransit = shareInTransit(window, spectrumOf(start, window.shape), obstacle)
    warnings.push(...approachWarnings(inTransit, window.massOf(start).transmitted))
  }
  return warnings
}

/** The share of the mass in the fastest tenth of the grid's wavenumbers, along any axis. */
export function fastShare({ window, spectrum }: Propagator): number {
  const fast = window.lattice.sumOverAxes((index) => Number(Math.abs(index) > 0.45 * window.points))
  let [total, outer] = [0, 0]
  for (let i = 0; i < spectrum.length; i++) {
    total += spectrum[i] ** 2
    if (fast[i >> 1]) outer += spectrum[i] ** 2
  }
  return outer / total
}
