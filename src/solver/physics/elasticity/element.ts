// The bilinear and trilinear element. Its unknowns go by component, then by corner, as those of a grid do.
import type { Material } from '@/model/kinds/shared/elasticity/fields'
import { enhancedRelief } from './enhanced-modes'

export interface Lame {
  lambda: number
  mu: number
}

/** The constants of σ = λ tr(ε) I + 2με. Plane stress has a λ of its own. */
export function lameOf({ E, nu, law }: Material, dimension: number): Lame {
  const isPlate = dimension === 2 && law === 'plane-stress'
  return { lambda: (E * nu) / ((1 + nu) * (isPlate ? 1 - nu : 1 - 2 * nu)), mu: E / (2 * (1 + nu)) }
}

const signOf = (corner: number, axis: number) => ((corner >> axis) & 1 ? 1 : -1)

/** ∫ (∂N_a/∂x_i)(∂N_b/∂x_j) over a cell, exactly, as a product of integrals along the axes. */
function slopeProduct(spacing: readonly number[], a: number, i: number, b: number, j: number): number {
  return spacing.reduce((product, length, axis) => {
    const [first, second] = [signOf(a, axis), signOf(b, axis)]
    if (axis === i && axis === j) return (product * first * second) / length
    if (axis === i || axis === j) return (product * (axis === i ? first : second)) / 2
    return (product * length) / (first === second ? 3 : 6)
  }, 1)
}

/** The fully integrated element. */
function plainMatrix(material: Material, spacing: readonly number[]): Float64Array {
  const dimension = spacing.length
  const { lambda, mu } = lameOf(material, dimension)
  const depth = dimension === 2 ? material.thickness : 1
  const corners = 2 ** dimension
  const size = dimension * corners
  return new Float64Array(size * size).map((_, entry) => {
    const [row, column] = [Math.floor(entry / size), entry % size]
    const [a, i] = [row % corners, row >> dimension]
    const [b, j] = [column % corners, column >> dimension]
    let value = lambda * slopeProduct(spacing, a, i, b, j) + mu * slopeProduct(spacing, a, j, b, i)
    for (let axis = 0; axis < dimension && i === j; axis++)
      value += mu * slopeProduct(spacing, a, axis, b, axis)
    return depth * value
  })
}

/** Whether the plain element would lock: on long or flat cells, or in a material that hardly changes its volume. */
export function usesEnhancedModes({ nu, law }: Material, spacing: readonly number[]): boolean {
  const isConfined = spacing.length === 3 || law === 'plane-strain'
  return Math.max(...spacing) > 2 * (1 + 1e-9) * Math.min(...spacing) || (isConfined && nu > 0.45)
}

/** The stiffness matrix of one solid cell, by rows. */
export function elementMatrix(material: Material, spacing: readonly number[]): Float64Array {
  const matrix = plainMatrix(material, spacing)
  if (!usesEnhancedModes(material, spacing)) return matrix
  const depth = spacing.length === 2 ? material.thickness : 1
  const relief = enhancedRelief(lameOf(material, spacing.length), spacing)
  return matrix.map((value, entry) => value - depth * relief[entry])
}

/** Von Mises stress of a 3 × 3 strain, given by rows; in 2D its last row and column are zero. */
export function vonMises(strain: ArrayLike<number>, { lambda, mu }: Lame, isPlate: boolean): number {
  const [xx, yy] = [strain[0], strain[4]]
  // A plate's faces are free, so it thins by what makes σ_zz zero.
  const zz = isPlate ? (-lambda * (xx + yy)) / (2 * mu) : strain[8]
  const stretch = (xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2
  const shear = (strain[1] + strain[3]) ** 2 + (strain[2] + strain[6]) ** 2 + (strain[5] + strain[7]) ** 2
  return mu * Math.sqrt(2 * stretch + 3 * shear)
}
