import type { Estimate } from '@/model/api/result'
import { limits } from '@/model/core/limits'
import { firstWindow, referenceRun, type PacketInput } from '@/model/kinds/open-packet/schema'
import { complexOfReal, rangeOf } from '@/solver/physics/quasiperiodic/sampling'
import { spectrumOf } from '@/solver/physics/quasiperiodic/torus'
import { stepCount } from '../time-steps'
import { oversamplingOf, potentialOn, startOn, Window } from './window'

/** The wave, its spectrum, the multipliers and the copies that a frame or a doubling makes. */
const bytesPerPoint = 200
/** Points per axis of the look at the start, in 1D and 2D. */
const sketchPoints = [16_384, 256]

/** The points in all that a window may grow to. A tenth of the memory is left for the program and the frames. */
export const mostWindowPoints = ({ maxPoints }: PacketInput): number =>
  Math.min(maxPoints, Math.floor((0.9 * limits.memoryBytes) / bytesPerPoint))

function sketchWindow(input: PacketInput): Window {
  const own = firstWindow(input)
  return new Window(input.dimension, {
    ...own,
    points: Math.min(own.points, sketchPoints[input.dimension - 1]),
  })
}

/**
 * Splitting kicks the wave once in each step τ, and so also scatters it into energies that differ by 2π/τ. This is
 * the largest wavenumber at which such waves reach the threshold, by Born's approximation, or 0.
 */
export function spuriousWavenumber(input: PacketInput): number {
  const { method, threshold, dimension } = input
  if (method.name !== 'strang' || threshold === 'off') return 0
  const window = sketchWindow(input)
  const peak = rangeOf(startOn(input, window).map(Math.abs))[1]
  const spectrum = spectrumOf(complexOfReal(potentialOn(input, window)), window.shape)
  let fastest = 0
  window.lattice.squaredLengths().forEach((square, i) => {
    const k = Math.sqrt(square)
    if (k <= fastest || square * method.step < 2 * Math.PI) return
    const transform = (2 * window.halfWidth) ** dimension * Math.hypot(spectrum[2 * i], spectrum[2 * i + 1])
    const green = dimension === 1 ? 1 / (2 * k) : 1 / Math.sqrt(8 * Math.PI * k * window.halfWidth)
    if (peak * transform * green >= threshold) fastest = k
  })
  return fastest
}

/**
 * How far from the origin |u| has reached the threshold at each time, if the packet flew freely. Far away,
 * |u(2kt)| = |û(k)| / (4πt)^(d/2), where û = ∫ u₀ exp(−ikx). The potential may send it either way.
 */
function freeReach(input: PacketInput, threshold: number): (time: number) => number {
  const { dimension, endTime } = input
  const window = sketchWindow(input)
  const taper = window.taper(input.plateau)
  const values = startOn(input, window).map((part, i) => part * taper[i >> 1])
  const spectrum = spectrumOf(values, window.shape)
  const farField = ((2 * window.halfWidth) / Math.sqrt(4 * Math.PI * endTime)) ** dimension
  const squares = window.lattice.squaredLengths()
  let [mass, moment, fastest] = [0, 0, 0]
  for (let i = 0; i < window.size; i++) {
    const power = values[2 * i] ** 2 + values[2 * i + 1] ** 2
    mass += power
    moment += power * window.nodes[i % window.points]
    if (farField * Math.hypot(spectrum[2 * i], spectrum[2 * i + 1]) >= threshold)
      fastest = Math.max(fastest, squares[i])
  }
  // A packet sets out toward the origin, as a rule, and so has that much farther to go.
  const lead = Math.abs(moment / (mass || 1))
  const speed = 2 * Math.max(Math.sqrt(fastest), spuriousWavenumber(input))
  return (time) => speed * time - lead
}

/** The points of the window at evenly spaced times. */
function foreseenSizes(input: PacketInput, times = 32): number[] {
  const { dimension, threshold, endTime } = input
  const { halfWidth, points } = firstWindow(input)
  const sizeAt = (growth: number) => (growth * points) ** dimension
  const canDouble = (growth: number) => sizeAt(2 * growth) <= mostWindowPoints(input)
  if (threshold === 'off' || !canDouble(1)) return [sizeAt(1)]
  const reach = freeReach(input, threshold)
  let growth = 1
  return Array.from({ length: times }, (_, i) => {
    while (canDouble(growth) && reach((endTime * (i + 1)) / times) > growth * halfWidth) growth *= 2
    return sizeAt(growth)
  })
}

export function estimate(input: PacketInput): Estimate {
  const { dimension, method } = input
  const unknowns = firstWindow(input).points ** dimension
  const sizes = foreseenSizes(input)
  const meanSize = sizes.reduce((sum, size) => sum + size, 0) / sizes.length
  const bytes = Math.max(
    bytesPerPoint * sizes.at(-1)!,
    90 * unknowns * oversamplingOf(input, unknowns) ** dimension,
  )
  const seconds = stepCount(input.endTime, method.step) * (3e-6 + 2e-8 * meanSize)
  const finer = referenceRun(input)
  const other = finer ? estimate(finer) : { bytes: 90e6, seconds: 0.2 }
  return {
    unknowns,
    bytes: bytes + other.bytes,
    seconds: seconds + other.seconds,
    field: other.bytes > bytes + 90e6 ? 'reference' : sizes.at(-1)! > unknowns ? 'maxPoints' : 'points',
  }
}
