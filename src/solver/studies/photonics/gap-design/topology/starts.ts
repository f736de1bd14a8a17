import { combine, cross, inner, lengthOf } from '@/model/geometry/plane'
import type { Cell, Point } from '@/model/geometry/schema'
import { reciprocalBasis } from '@/model/geometry/zone'
import { framePoint } from '@/solver/mesh/quads/arrangement'
import { drawCell, frameCoordinates } from '@/solver/mesh/quads/drawing'
import { seededRandom } from '@/solver/numerics/random'
import type { Split } from '../goal'
import type { Layout } from './layout'

/**
 * A random sum of waves, cut at a random share of material. The first n bands fill a disc of area n in units of the
 * zone, and waves about as long as its diameter reflect the modes on its rim, so those are favoured. Every second
 * pattern is the negative of the one before.
 */
export function randomStart(layout: Layout, split: Split, seed: number, index: number): Float64Array {
  const random = seededRandom(seed + Math.imul(index >> 1, 0x9e3779b1))
  const reciprocal = reciprocalBasis(layout.sides)
  const bands = split.reduce((sum, { below }) => sum + below / split.length, 0)
  const diameter = 2 * Math.sqrt((bands * cross(...reciprocal)) / Math.PI)
  const [across, up] = layout.sides.map((side) => Math.ceil(2 * diameter * lengthOf(side)))
  const breadth = 0.2 + 0.25 * random()
  const waves: { vector: Point; amplitude: number; phase: number }[] = []
  for (let j = 0; j <= up; j++) {
    for (let i = j > 0 ? -across : 1; i <= across; i++) {
      const vector = combine(reciprocal, [i, j])
      const weight = Math.exp(-(((lengthOf(vector) / diameter - 1) / breadth) ** 2))
      const wave = { vector, amplitude: weight * (0.3 + random()), phase: 2 * Math.PI * random() }
      waves.push(wave)
    }
  }
  const strongest = waves.sort((a, b) => b.amplitude - a.amplitude).slice(0, 12 + 4 * bands)
  const sign = index % 2 ? -1 : 1
  const pattern = layout.fitVariables((point) =>
    strongest.reduce(
      (sum, { vector, amplitude, phase }) =>
        sum + sign * amplitude * Math.cos(2 * Math.PI * inner(vector, point) + phase),
      0,
    ),
  )
  const sorted = layout.spread(pattern).sort()
  const fill = (split[0].polarization === 'TE' ? 0.25 : 0.15) + 0.15 * random()
  const [level, span] = [sorted[Math.floor((1 - fill) * sorted.length)], sorted.at(-1)! - sorted[0] || 1]
  return pattern.map((value) => Math.max(0, Math.min(1, 0.5 + (2.5 * (value - level)) / span)))
}

/** The drawing's lowest ε becomes 0, and its highest 1. */
export function drawnStart(layout: Layout, cell: Cell): Float64Array {
  const { frame, regionAt, materials } = drawCell(cell)
  const epsilons = materials.map(Number)
  const [low, high] = [Math.min(...epsilons), Math.max(...epsilons)]
  const offsets = [-0.25, 0.25].flatMap((s) => [-0.25, 0.25].map((t) => [s, t]))
  const wrap = (share: number) => share - Math.floor(share)
  return layout.fitVariables((point) => {
    const [s, t] = frameCoordinates(frame, point)
    return offsets.reduce((sum, offset) => {
      const near = framePoint(frame, [
        wrap(s + offset[0] / layout.resolution),
        wrap(t + offset[1] / layout.resolution),
      ])
      return sum + (epsilons[regionAt(near)] - low) / (high - low || 1) / offsets.length
    }, 0)
  })
}
