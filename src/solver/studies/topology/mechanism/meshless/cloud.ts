// Nodes, and the shape functions of moving least squares with a linear basis.
import { InputError } from '@/model/core/problem'
import type { MeshlessMethod } from '@/model/kinds/mechanism/meshless'
import { formatPoint } from '@/model/kinds/shared/elasticity/free-motions'
import { seededRandom } from '@/solver/numerics/random'

export type CloudSettings = Pick<MeshlessMethod, 'jitter' | 'seed' | 'supportSize' | 'weight'>

/** w(r) and w′(r), for r from 0 to 1. */
const weightFunctions: Record<MeshlessMethod['weight'], (r: number) => [number, number]> = {
  cubic: (r) =>
    r <= 0.5 ? [2 / 3 - 4 * r * r * (1 - r), r * (12 * r - 8)] : [(4 / 3) * (1 - r) ** 3, -4 * (1 - r) ** 2],
  quartic: (r) => [(1 - r) ** 3 * (1 + 3 * r), -12 * r * (1 - r) ** 2],
  // exp(−(r/0.4)²), lowered so that it ends at zero.
  exponential: (r) => [Math.exp(-6.25 * r * r) - Math.exp(-6.25), -12.5 * r * Math.exp(-6.25 * r * r)],
}

/** N, ∂N/∂x and ∂N/∂y of some nodes at a point. */
export interface Shapes {
  values: number[]
  slopes: [number[], number[]]
}

const dot = (a: number[], b: number[]) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2]

/** Σ w p pᵀ, by rows. */
function moments(weights: number[], bases: number[][]): number[][] {
  const rows = [0, 1, 2].map(() => [0, 0, 0])
  bases.forEach((basis, node) => {
    for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) rows[i][j] += weights[node] * basis[i] * basis[j]
  })
  return rows
}

/** The inverse of a symmetric 3 × 3 matrix by cofactors, unless it is nearly singular. */
function inverted(rows: number[][]): number[][] | undefined {
  const entry = (i: number, j: number) => rows[i % 3][j % 3]
  const cofactors = rows.map((row, i) =>
    row.map((_, j) => entry(i + 1, j + 1) * entry(i + 2, j + 2) - entry(i + 1, j + 2) * entry(i + 2, j + 1)),
  )
  const determinant = dot(rows[0], cofactors[0])
  if (!(determinant > 1e-10 * rows[0][0] ** 3)) return undefined
  return cofactors.map((row) => row.map((value) => value / determinant))
}

/** A lattice of nodes that fills a box. Scattered nodes on its sides move only along them. */
export class Cloud {
  readonly count: number
  readonly spacing: number[]
  /** x and y of every node. */
  readonly positions: [Float64Array, Float64Array]
  /** Half the width of a node's support along each axis. */
  readonly reach: number[]

  constructor(
    size: readonly number[],
    readonly counts: readonly number[],
    readonly settings: CloudSettings,
  ) {
    this.count = counts[0] * counts[1]
    this.spacing = size.map((length, axis) => length / (counts[axis] - 1))
    this.reach = this.spacing.map((length) => settings.supportSize * length)
    const random = seededRandom(settings.seed)
    const along = (axis: number) =>
      new Float64Array(this.count).map((_, node) => {
        const index = axis === 0 ? node % counts[0] : Math.floor(node / counts[0])
        const shift = index > 0 && index < counts[axis] - 1 ? settings.jitter * (2 * random() - 1) : 0
        return (index + shift) * this.spacing[axis]
      })
    this.positions = [along(0), along(1)]
  }

  /** The nodes whose supports overlap a box, in ascending order. */
  nodesNear(min: number[], max: number[]): number[] {
    const { counts, spacing, positions, reach, settings } = this
    const margin = settings.supportSize + settings.jitter
    const first = (axis: number) => Math.max(0, Math.ceil(min[axis] / spacing[axis] - margin))
    const last = (axis: number) => Math.min(counts[axis] - 1, Math.floor(max[axis] / spacing[axis] + margin))
    const overlaps = (node: number, axis: number) =>
      Math.max(min[axis] - positions[axis][node], positions[axis][node] - max[axis]) <
      reach[axis] * (1 - 1e-9)
    const nodes: number[] = []
    for (let j = first(1); j <= last(1); j++) {
      for (let i = first(0); i <= last(0); i++) {
        const node = i + counts[0] * j
        if (overlaps(node, 0) && overlaps(node, 1)) nodes.push(node)
      }
    }
    return nodes
  }

  /** N_I = w_I γ·p_I, where A γ = (1, 0, 0) and the basis p is centred on the point. */
  shapesAt(point: number[], nodes: number[]): Shapes {
    const { positions, reach } = this
    const bases = nodes.map((node) => [
      1,
      (positions[0][node] - point[0]) / reach[0],
      (positions[1][node] - point[1]) / reach[1],
    ])
    const factors = [0, 1].map((axis) =>
      bases.map((basis) => {
        const offset = basis[axis + 1]
        const [value, slope] =
          Math.abs(offset) < 1 ? weightFunctions[this.settings.weight](Math.abs(offset)) : [0, 0]
        return { value, slope: (-Math.sign(offset) * slope) / reach[axis] }
      }),
    )
    const weights = nodes.map((_, i) => factors[0][i].value * factors[1][i].value)
    const inverse = inverted(moments(weights, bases))
    if (!inverse) {
      throw new InputError({
        field: 'method.supportSize',
        problem: `Too few nodes reach the point ${formatPoint(point)}: it needs three that are not in line.`,
        remedy: 'Raise the support size to 2 or more, or lower the node jitter.',
      })
    }
    const [gamma] = inverse
    function slopesAlong(axis: number): number[] {
      const weightSlopes = nodes.map((_, i) => factors[axis][i].slope * factors[1 - axis][i].value)
      const side = moments(weightSlopes, bases).map(
        (row, i) => Number(i === axis + 1) / reach[axis] - dot(row, gamma),
      )
      const gammaSlope = inverse!.map((row) => dot(row, side))
      return bases.map(
        (basis, i) => weights[i] * dot(gammaSlope, basis) + weightSlopes[i] * dot(gamma, basis),
      )
    }
    return {
      values: bases.map((basis, i) => weights[i] * dot(gamma, basis)),
      slopes: [slopesAlong(0), slopesAlong(1)],
    }
  }

  /** The nodes that reach a point, each with its shape function there. */
  sharesAt(point: number[]): [number, number][] {
    const nodes = this.nodesNear(point, point)
    return this.shapesAt(point, nodes).values.map((share, index) => [nodes[index], share])
  }
}
