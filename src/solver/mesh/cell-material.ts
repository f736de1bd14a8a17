// Material on a grid, as designs give it and physics takes it.
import { roleCodes } from './grid'

/** A cell of density ρ has the stiffness `floor + (1 − floor) ρ^penalty`, as a share of the material's. */
export interface Interpolation {
  penalty: number
  floor: number
}

/** Material points, the same number in every cell, cell after cell. */
export interface Sampling {
  /** The share of a cell that each of its points stands for. */
  shares: number[]
}

export function cellMeans(values: Float64Array, { shares }: Sampling): Float64Array {
  if (shares.length === 1) return values
  const means = new Float64Array(values.length / shares.length)
  for (let cell = 0, point = 0; cell < means.length; cell++) {
    for (const share of shares) means[cell] += share * values[point++]
  }
  return means
}

/** Sets the values of cells that are drawn solid or void. Each cell may have several in a row. */
export function overrideDrawn(values: Float64Array, roles: Uint8Array, solid = 1, empty = 0): Float64Array {
  const perCell = values.length / roles.length
  for (let cell = 0; cell < roles.length; cell++) {
    if (roles[cell] === roleCodes.design) continue
    values.fill(roles[cell] === roleCodes.solid ? solid : empty, cell * perCell, (cell + 1) * perCell)
  }
  return values
}
