// Strain modes that free the plain element from locking, after Taylor, Beresford and Wilson, "A non-conforming
// element for stress analysis". They vanish at the cell's centre, so stress is found there as without them.
import { combinations } from '@/solver/mesh/indices'
import { condense } from '@/solver/numerics/dense/condensation'
import { withArena } from '@/solver/numerics/heap'

/** A displacement gradient at a point of the cell [−1, 1]^d: its entry ∂u_i/∂x_j. */
type Gradient = (point: number[], i: number, j: number) => number

function cornerGradients(spacing: readonly number[]): Gradient[] {
  const corners = 2 ** spacing.length
  return Array.from({ length: spacing.length * corners }, (_, unknown): Gradient => (point, i, j) => {
    if (i !== unknown >> spacing.length) return 0
    return point.reduce((product, position, axis) => {
      const sign = (unknown >> axis) & 1 ? 1 : -1
      return product * (axis === j ? sign / spacing[axis] : (1 + sign * position) / 2)
    }, 1)
  })
}

/** ξ_j e_i e_jᵀ for all i and j, and in 3D also ξηI, ηζI and ξζI. */
function modeGradients(axes: number[]): Gradient[] {
  const linear = combinations([axes, axes]).map(
    ([row, column]): Gradient =>
      (point, i, j) =>
        i === row && j === column ? point[j] : 0,
  )
  const swelling = axes.map(
    (axis): Gradient =>
      (point, i, j) =>
        i === j ? point[axis] * point[(axis + 1) % 3] : 0,
  )
  return axes.length === 3 ? [...linear, ...swelling] : linear
}

/** K_ua K_aa⁻¹ K_au for a unit thickness, by rows: what condensing the modes takes from the plain matrix. */
export function enhancedRelief(
  { lambda, mu }: { lambda: number; mu: number },
  spacing: readonly number[],
): number[] {
  const axes = spacing.map((_, axis) => axis)
  const points = combinations(axes.map(() => [-1, 1].map((sign) => sign / Math.sqrt(3))))
  const weight = spacing.reduce((volume, length) => volume * length) / points.length
  function energy(first: Gradient, second: Gradient): number {
    let sum = 0
    for (const point of points) {
      for (const [i, j] of combinations([axes, axes])) {
        sum += lambda * first(point, i, i) * second(point, j, j)
        sum += mu * first(point, i, j) * (second(point, i, j) + second(point, j, i))
      }
    }
    return weight * sum
  }
  const corners = cornerGradients(spacing)
  const all = [...corners, ...modeGradients(axes)]
  const [size, kept] = [all.length, corners.length]
  // With K_uu left at zero, the Schur complement is the relief, negated.
  const matrix = new Float64Array(size * size)
  for (let i = kept; i < size; i++)
    for (let j = 0; j <= i; j++) matrix[i * size + j] = matrix[j * size + i] = energy(all[i], all[j])
  return withArena((arena) =>
    Array.from(condense(arena, arena.doubles(matrix), { size, kept }).schur, (entry) => -entry),
  )
}
