import type { Doubles } from '@/solver/numerics/arena-arrays'
import type { Arena } from '@/solver/numerics/heap'
import { prolong, relax, restrictResidual } from './multigrid.wasm'
import type { Staggered } from './staggered'

/** See `multigrid.as.ts`. */
const numbersPerPoint = 5

interface Level {
  /** For each axis: the position of the near wall, of each point, and of the far wall. */
  positions: number[][]
  counts: number[]
  origin: number
  strides: number[]
  stencil: Doubles
}

function coarsened(positions: number[]): number[] {
  const points = positions.slice(1, -1)
  const blocks = points.flatMap((point, index) =>
    index % 2 ? [] : (point + (points[index + 1] ?? point)) / 2,
  )
  return [positions[0], ...blocks, positions.at(-1)!]
}

/** Visits the rows along x of a box of points. */
function forEachRow(
  level: Level,
  counts: number[],
  visit: (first: number, j: number, k: number) => void,
): void {
  for (let k = 0; k < counts[2]; k++) {
    for (let j = 0; j < counts[1]; j++)
      visit(level.origin + j * level.strides[1] + k * level.strides[2], j, k)
  }
}

const withFarWall = ({ counts }: Level, axis: number) => counts.with(axis, counts[axis] + 1)

/**
 * Approximates the inverse of reaction − ∇·(link ∇) on the cells, or on the inner faces across one axis, of a 3D
 * grid. Blocks of 2 × 2 × 2 make the coarser levels, and each is smoothed twice as often as the one before: that
 * is a uniform, symmetric preconditioner (Bramble, Ewing, Pasciak and Shen, "The analysis of multigrid algorithms
 * for cell centered finite difference methods").
 */
export class Multigrid {
  private readonly levels: Level[] = []
  private readonly vectors: Doubles[][] = []

  constructor(arena: Arena, layout: Staggered, faceAxis?: number) {
    let positions = layout.grid.cells.map((count, axis) => {
      if (axis === faceAxis) return Array.from({ length: count + 1 }, (_, index) => index)
      return [0, ...Array.from({ length: count }, (_, index) => index + 0.5), count]
    })
    let { strides, length } = layout
    let origin = layout.places[0] + (faceAxis === undefined ? 0 : strides[faceAxis])
    for (;;) {
      const counts = positions.map((axis) => axis.length - 2)
      this.levels.push({
        positions,
        counts,
        origin,
        strides,
        stencil: arena.doubles(numbersPerPoint * length),
      })
      if (counts.every((count) => count === 1)) return
      positions = positions.map(coarsened)
      strides = [1, positions[0].length, positions[0].length * positions[1].length]
      length = strides[2] * positions[2].length
      origin = 1 + strides[1] + strides[2]
      this.vectors.push([arena.doubles(length), arena.doubles(length)])
    }
  }

  /** `link` joins a point to the one before it along an axis; beyond a wall, the value is 0. */
  setOperator(link: (axis: number, point: number) => number, reaction: (point: number) => number): void {
    const [finest] = this.levels
    for (const axis of [0, 1, 2]) {
      const counts = withFarWall(finest, axis)
      forEachRow(finest, counts, (first) => {
        for (let point = first; point < first + counts[0]; point++) {
          finest.stencil[numbersPerPoint * point + axis] = link(axis, point)
          if (axis === 1) finest.stencil[numbersPerPoint * point + 3] = reaction(point)
        }
      })
    }
    this.levels.forEach((level, depth) => {
      if (depth + 1 < this.levels.length) this.gather(level, this.levels[depth + 1])
      this.completeDiagonal(level)
    })
  }

  /** x ≈ A⁻¹ b. */
  apply(b: Doubles, x: Doubles, depth = 0): void {
    const { counts, origin, strides, stencil } = this.levels[depth]
    const box = [counts[0], counts[1], counts[2], origin, strides[1], strides[2]] as const
    const sweeps = Math.min(2 ** depth, 16)
    x.fill(0)
    for (let sweep = 0; sweep < sweeps; sweep++) relax(...box, stencil, b, x, true)
    if (depth + 1 === this.levels.length) return
    const [, row, layer] = this.levels[depth + 1].strides
    const [residual, correction] = this.vectors[depth]
    restrictResidual(...box, stencil, b, x, row, layer, residual.fill(0))
    this.apply(residual, correction, depth + 1)
    prolong(...box, x, row, layer, correction)
    for (let sweep = 0; sweep < sweeps; sweep++) relax(...box, stencil, b, x, false)
  }

  /** Reactions add up over a block. So do the links between two blocks, weakened as their length grows. */
  private gather(fine: Level, coarse: Level): void {
    const [, row, layer] = coarse.strides
    coarse.stencil.fill(0)
    for (const slot of [0, 1, 2, 3]) {
      const counts = slot < 3 ? withFarWall(fine, slot) : fine.counts
      const [px, py, pz] = counts.map((count, axis) =>
        Int32Array.from({ length: count }, (_, index) => (index + Number(index === fine.counts[axis])) >> 1),
      )
      const [wx, wy, wz] = [px, py, pz].map((parents, axis) =>
        Float64Array.from(parents, (parent, index) => {
          if (axis !== slot) return 1
          if (parent === parents[index - 1]) return 0
          const [from, to] = [fine.positions[axis], coarse.positions[axis]]
          return (from[index + 1] - from[index]) / (to[parent + 1] - to[parent])
        }),
      )
      forEachRow(fine, counts, (first, j, k) => {
        const parents = coarse.origin + py[j] * row + pz[k] * layer
        const weight = wy[j] * wz[k]
        for (let i = 0; weight > 0 && i < counts[0]; i++) {
          const value = fine.stencil[numbersPerPoint * (first + i) + slot]
          coarse.stencil[numbersPerPoint * (parents + px[i]) + slot] += weight * wx[i] * value
        }
      })
    }
  }

  private completeDiagonal(level: Level): void {
    const { stencil, strides, counts } = level
    forEachRow(level, counts, (first) => {
      for (let point = first; point < first + counts[0]; point++) {
        const own = numbersPerPoint * point
        for (let axis = 0; axis < 3; axis++)
          stencil[own + 3] += stencil[own + axis] + stencil[own + numbersPerPoint * strides[axis] + axis]
        // With no reaction and closed walls, the last level is the free constant.
        stencil[own + 4] = stencil[own + 3] > 0 ? 1 / stencil[own + 3] : 0
      }
    })
  }
}
