// Luo, Tong, Wang and Wang's level set: Φ = Σ αᵢ φᵢ / S, where S, the largest sum of the kernels at a knot, keeps Φ
// near [−1, 1]. A cell's density is the mean of a smooth step of Φ over evenly placed samples.
import type { LevelSetMethod } from '@/model/kinds/shared/elasticity/methods'
import type { RegularGrid } from '@/solver/mesh/grid'
import { latticeIndices } from '@/solver/mesh/indices'
import { nodeCount, nodePosition } from '@/solver/mesh/nodes'
import { conjugateGradient } from '@/solver/numerics/conjugate-gradient'
import { withArena, type Arena } from '@/solver/numerics/heap'
import type { Design, DesignSpace, PointFunction, Realization } from './design'
import { KernelSum, wendland, type KnotLattice } from './kernel-sum'
import { chain, passiveCells, pointwise, sampleMeans, type DesignMap } from './maps'
import { sharpStep, smoothStep, smoothStepSlope } from './smooth-step'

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

export interface LevelSetSettings extends LevelSetMethod {
  /** Φ at the start, from −1 to 1. */
  start: PointFunction
  /** Whether Φ is to take those values at the knots. Otherwise they are the coefficients. */
  isStartFitted: boolean
}

/** Kernels wider than so many knot spacings are too nearly alike to be fitted. */
const widestFitted = 6

export function levelSetDesign(arena: Arena, { grid, roles }: DesignSpace, method: LevelSetSettings): Design {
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
  const toCells = sampleMeans(cellOf, grid.count)
  const passive = passiveCells(roles)
  const toLevels: DesignMap = {
    apply: (coefficients) => atSamples.apply(coefficients.map((value) => value / scale)).slice(),
    pullBack: (gradient) => atSamples.transpose(gradient).map((value) => value / scale),
  }

  function start(): Float64Array {
    const knots = { cells: gaps, spacing: lattice.spacing }
    const levels = new Float64Array(nodeCount(gaps)).map((_, knot) => method.start(nodePosition(knots, knot)))
    if (!method.isStartFitted || method.supportRadius > widestFitted) return levels
    return fitCoefficients(atKnots, scale, levels).map((value) => Math.max(-1, Math.min(1, value)))
  }

  function realize(coefficients: Float64Array): Realization {
    const toDensity = chain(pointwise(smoothStep, smoothStepSlope), toCells, passive)
    const levels = toLevels.apply(coefficients)
    const { pullBack } = chain(toLevels, toDensity)
    return {
      density: toDensity.apply(levels),
      interpolation: { penalty: method.penalty, floor: method.voidStiffness },
      pullBack,
      volumeGradient: () => pullBack(new Float64Array(grid.count).fill(1 / grid.count)),
      sharp: () => passive.apply(toCells.apply(levels.map(sharpStep))),
      levels: () => toCells.apply(levels),
    }
  }

  return { bounds: [-1, 1], start, stageLengths: [Infinity], realize }
}
