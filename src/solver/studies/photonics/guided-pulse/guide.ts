// A study on its grid. Nodes are in rows from the bottom, and a node is a wall if it touches a void cell.
import { InputError } from '@/model/core/problem'
import { cellsOf, type GuidedPulseInput } from '@/model/kinds/guided-pulse/schema'
import { cellRoles, regularGrid, roleCodes, type RegularGrid } from '@/solver/mesh/grid'
import { checkedFormula, findJumps } from '@/solver/physics/scattering/jumps'
import { isSymmetric, type Line } from '@/solver/physics/scattering/line-elements'

export interface Guide {
  grid: RegularGrid
  /** The numbers of nodes along and across. */
  width: number
  height: number
  roles: Uint8Array
  /** ε / c² at each node, and 0 on walls. */
  inertias: Float64Array
  medium: Line
  /** The first and the last row of each opening, which are its walls. */
  openings: [number, number][]
  steps: number
  timeStep: number
}

function mediumOf({ medium: { period, epsilon }, speed }: GuidedPulseInput): Line {
  const formula = checkedFormula('medium.epsilon', epsilon, ['x'], true)
  const line = {
    breaks: [0, ...findJumps(formula, 0, period), period],
    m: () => 1,
    V: () => 0,
    rho: (x: number) => formula(x) / speed ** 2,
  }
  if (isSymmetric(line)) return line
  throw new InputError({
    field: 'medium.epsilon',
    value: epsilon,
    problem: 'The transparent boundary condition needs a period with mirror symmetry, and this one has none.',
    remedy:
      "Check the period, or lengthen the drawing to a point of symmetry and give that part in the guide's own permittivity.",
  })
}

export function guideOf(input: GuidedPulseInput): Guide {
  const { geometry, speed, opening, endTime } = input
  const grid = regularGrid(geometry.size, cellsOf(input))
  const [columns, rows] = grid.cells
  const [dx, dy] = grid.spacing
  const roles = cellRoles(geometry, grid)
  const epsilon = checkedFormula('epsilon', input.epsilon, ['x', 'y'], true)
  const inertias = new Float64Array((columns + 1) * (rows + 1))
  const isVoid = (column: number, row: number) =>
    roles[row * columns + Math.max(0, Math.min(columns - 1, column))] === roleCodes.void
  let lightest = Infinity
  for (let row = 1; row < rows; row++) {
    for (let column = 0; column <= columns; column++) {
      if (
        isVoid(column - 1, row - 1) ||
        isVoid(column, row - 1) ||
        isVoid(column - 1, row) ||
        isVoid(column, row)
      )
        continue
      // The mean of two samples is right on a jump that passes through the node.
      const [first, second] = [-1e-6, 1e-6].map((hair) =>
        epsilon(Math.max(1e-6, Math.min(columns - 1e-6, column + hair)) * dx, (row + hair) * dy),
      )
      inertias[row * (columns + 1) + column] = (first + second) / (2 * speed ** 2)
      lightest = Math.min(lightest, inertias[row * (columns + 1) + column])
    }
  }
  const isOpen = (row: number) => inertias[row * (columns + 1) + columns] > 0
  const all = Array.from({ length: rows + 1 }, (_, row) => row)
  if (!all.some((row) => inertias[row * (columns + 1)] > 0)) {
    throw new InputError({
      field: 'geometry.shapes',
      problem: 'Walls cover the whole left side, so the source cannot enter.',
      remedy: 'Leave a part of it open, or use more cells.',
    })
  }
  const runs = all
    .filter((row) => !isOpen(row) && isOpen(row + 1))
    .map((first): [number, number] => [first, all.find((row) => row > first && !isOpen(row))!])
  const openings = opening ? [opening.map((y) => Math.round(y / dy)) as [number, number]] : runs
  if (!openings.some(([first, last]) => all.slice(first + 1, last).some(isOpen))) {
    throw new InputError({
      field: opening ? 'opening' : 'geometry.shapes',
      problem: 'No part of the right side is open to the medium.',
      remedy: 'Widen the aperture, move the walls that cover it, or use more cells.',
    })
  }
  const steps = Math.ceil(endTime / (0.5 * Math.min(dx, dy) * Math.sqrt(lightest)) - 1e-9)
  return {
    grid,
    width: columns + 1,
    height: rows + 1,
    roles,
    inertias,
    medium: mediumOf(input),
    openings,
    steps,
    timeStep: endTime / steps,
  }
}
