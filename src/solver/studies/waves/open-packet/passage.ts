// Whether a packet has met the potential and left it: only then is its transmitted share final.
import { formatNumber } from '@/model/core/format'
import type { PacketInput } from '@/model/kinds/open-packet/schema'
import { signedIndex } from '@/solver/numerics/fft/fft'
import { rangeOf } from '@/solver/physics/quasiperiodic/sampling'
import { gridValuesOf } from '@/solver/physics/quasiperiodic/torus'
import { potentialOn, type Window } from './window'

/** A share of the mass that shows in the third digit of the transmitted share. */
export const noticeableShare = 2e-3
/** The potential's reach ends where it has fallen to this share of its peak. */
const faintPotential = 1e-3

/** The range of x that holds the potential, and x = 0, where the shares are told apart. None in free space. */
export function obstacleRange(input: PacketInput, window: Window): [number, number] | undefined {
  const sizes = potentialOn(input, window).map(Math.abs)
  const highest = rangeOf(sizes)[1]
  if (!(highest > 0)) return undefined
  let [left, right] = [0, 0]
  sizes.forEach((size, i) => {
    if (size <= faintPotential * highest) return
    left = Math.min(left, window.nodes[i % window.points])
    right = Math.max(right, window.nodes[i % window.points])
  })
  return [left, right]
}

/** The share of the mass within the range, or moving toward it. The wave is split by the sign of kₓ. */
export function shareInTransit(
  window: Window,
  spectrum: Float64Array,
  [left, right]: [number, number],
): number {
  const { points, nodes } = window
  let [total, inTransit] = [0, 0]
  for (const isForward of [true, false]) {
    const half = spectrum.map((part, i) =>
      signedIndex((i >> 1) % points, points) >= 0 === isForward ? part : 0,
    )
    gridValuesOf(half, window.shape).forEach((part, i) => {
      const x = nodes[(i >> 1) % points]
      total += part * part
      if (isForward ? x <= right : x >= left) inTransit += part * part
    })
  }
  return inTransit / (total || 1)
}

/** `inTransit` and `transmitted` are shares of the mass at the start. */
export function approachWarnings(inTransit: number, transmitted: number): string[] {
  if (inTransit < 10 * noticeableShare)
    return [
      'The packet moves away from the potential and never reaches it, so the transmission probability only tells where it started. Reverse its wave vector.',
    ]
  if (transmitted > 0.99)
    return [
      'The packet starts in x > 0, so the "transmitted" probability, which is that of x > 0, is what comes back. Start it in x < 0.',
    ]
  return []
}

export function transitWarning(inTransit: number): string {
  const state =
    inTransit > 0.98
      ? 'the packet has not yet passed the potential'
      : `${formatNumber(100 * inTransit, 2)} % of the packet is still at the potential or on its way there`
  return `At the end time, ${state}, so the transmission probability is not final. Raise "End time" (endTime). A part that is bound in a well never leaves.`
}
