// Luo, Tong, Wang and Wang's level set: Φ = Σ αᵢ φᵢ / S, where S, the largest sum of the kernels at a knot, keeps Φ
// near [−1, 1]. A cell's density is the mean of a smooth step of Φ over evenly placed samples.
import type { ElasticInput } from '@/model/elasticity/fields'
import { evenHoles, type LevelSetMethod } from '@/model/elasticity/methods'
import type { RegularGrid } from '@/solver/mesh/grid'
import { nodeCount, nodePosition } from '@/solver/mesh/nodes'
import { conjugateGradient } from '@/solver/numerics/conjugate-gradient'
import { withArena, type Arena } from '@/solver/numerics/heap'
import type { Body } from '../elasticity/body'
import type { Design, Realization } from './contracts'
import { KernelSum, latticeIndices, wendland, type KnotLattice } from './kernel-sum'
import { sharpStep, smoothStep, smoothStepSlope } from './smooth-step'
import { overrideDrawn, startLevels } from './starts'

const steps = (length: number) => Array.from({ length }, (_, index) => index)

export const samplesPerSide = (dimension: number) => (dimension === 2 ? 3 : 2)

export function knotLattice({ cells, size }: RegularGrid, method: LevelSetMethod): KnotLattice {
  const counts = method.knots ?? cells.map((count) => count + 1)
  const spacing = size.map((length, axis) => length / (counts[axis] - 1))
  return {
    counts,
    spacing,
    radius: method.supportRadius * Math.max(...spacing),
    kernel: wendland[method.kernel],
  }
}

/** The coefficients whose sum, over `scale`, takes the given values at the knots. */
export function fitCoefficients(atKnots: KernelSum, scale: number, levels: Float64Array): Float64Array {
  return withArena((arena) => {
    const coefficients = arena.doubles(levels)
    const side = levels.map((level) => level * scale)
    conjugateGradient((input, output) => output.set(atKnots.apply(input)), side, coefficients, {
      maxIterations: 5000,
    })
    return coefficients.slice()
  })
}

function startsFromHoles({ start, startFrom }: ElasticInput, holes: number[]): boolean {
  return start === undefined && !startFrom && !holes.includes(0)
}

export function levelSetDesign(arena: Arena, body: Body, method: LevelSetMethod): Design {
  const { grid, roles } = body
  const lattice = knotLattice(grid, method)
  const gaps = lattice.counts.map((count) => count - 1)
  const atKnots = new KernelSum(arena, lattice, lattice.counts.map(steps))
  const scale = atKnots.apply(new Float64Array(nodeCount(gaps)).fill(1)).reduce((a, b) => Math.max(a, b))
  const side = samplesPerSide(grid.dimension)
  const samples = grid.cells.map((count) => steps(side * count))
  const atSamples = new KernelSum(
    arena,
    lattice,
    samples.map((indices, axis) => indices.map((index) => ((index + 0.5) * gaps[axis]) / indices.length)),
  )
  const cellOf = latticeIndices(
    samples.map((indices) => indices.map((index) => Math.floor(index / side))),
    grid.cells,
  )
  const share = side ** -grid.dimension

  function start(): Float64Array {
    const holes = method.holes ?? evenHoles(grid.size, 4)
    const levelAt = startLevels(body, holes, Math.max(...lattice.spacing))
    const knots = { cells: gaps, spacing: lattice.spacing }
    const levels = new Float64Array(nodeCount(gaps)).map((_, knot) => levelAt(nodePosition(knots, knot)))
    // Wide kernels are too nearly alike to be fitted.
    if (!startsFromHoles(body.input, holes) || method.supportRadius > 6) return levels
    return fitCoefficients(atKnots, scale, levels).map((value) => Math.max(-1, Math.min(1, value)))
  }

  function realize(coefficients: Float64Array): Realization {
    const levels = atSamples.apply(coefficients.map((value) => value / scale)).slice()
    function meanOf(step: (level: number) => number): Float64Array {
      const means = new Float64Array(grid.count)
      for (let sample = 0; sample < levels.length; sample++) means[cellOf[sample]] += step(levels[sample])
      return means.map((sum) => sum * share)
    }
    function pullBack(gradient: Float64Array): Float64Array {
      const free = overrideDrawn(gradient.slice(), roles, 0, 0)
      const sampled = new Float64Array(levels.length)
      for (let sample = 0; sample < levels.length; sample++)
        sampled[sample] = (free[cellOf[sample]] * smoothStepSlope(levels[sample]) * share) / scale
      return atSamples.transpose(sampled)
    }
    return {
      density: overrideDrawn(meanOf(smoothStep), roles),
      interpolation: { penalty: method.penalty, floor: method.voidStiffness },
      pullBack,
      volumeGradient: () => pullBack(new Float64Array(grid.count).fill(1 / grid.count)),
      sharp: () => overrideDrawn(meanOf(sharpStep), roles),
      levels: () => meanOf((level) => level),
    }
  }

  return { bounds: [-1, 1], start, stageLengths: [Infinity], realize }
}
