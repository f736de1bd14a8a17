// The walls as they are drawn, which may lie anywhere between the centres of two cells.
import { roleFunction } from '@/model/geometry/containment'
import { cellCentre, regularGrid, roleCodes, sampleCells } from '@/solver/mesh/grid'
import type { FlowProblem } from '@/solver/physics/flow/problem'

/** Places a wall to a millionth of a cell. */
const bisections = 20
/** Along each side of a cell, in 2D and in 3D. */
const samplesPerSide: Record<number, number> = { 2: 16, 3: 5 }

/** Whether the drawing alone makes a point solid. */
function drawnSolid({ input, filling }: FlowProblem): (point: number[]) => boolean {
  const roleAt = roleFunction(input.geometry)
  return (point) => {
    const role = roleAt(point)
    return role === 'solid' || (role === 'design' && filling === 'solid')
  }
}

/** φ of a drawing that leaves nothing to design. */
export function drawnPhase({ roles, filling }: FlowProblem): Float64Array {
  return Float64Array.from(roles, (role) =>
    Number(role === roleCodes.solid || (role === roleCodes.design && filling === 'solid')),
  )
}

/**
 * The distance, in cells, from the centre of a cell to the wall on one side of it. A wall that was designed and
 * not drawn lies on the cell's face, at ½.
 */
export function wallDistances(problem: FlowProblem) {
  const { grid } = problem.layout
  const isSolid = drawnSolid(problem)
  return (cell: number, axis: number, side: number): number => {
    const centre = cellCentre(grid, cell)
    const isSolidAt = (distance: number) =>
      isSolid(centre.with(axis, centre[axis] + side * distance * grid.spacing[axis]))
    if (isSolidAt(0) || !isSolidAt(1)) return 0.5
    let [near, far] = [0, 1]
    for (let count = 0; count < bisections; count++) {
      const middle = (near + far) / 2
      if (isSolidAt(middle)) far = middle
      else near = middle
    }
    return (near + far) / 2
  }
}

/** The share of each cell that the drawing makes solid. Only the cells beside a wall are sampled. */
export function drawnShares(problem: FlowProblem): Float64Array {
  const { layout } = problem
  const { grid, places, strides, inside } = layout
  const isSolid = drawnSolid(problem)
  const phase = layout.toField(drawnPhase(problem))
  const samples = regularGrid(
    grid.spacing,
    grid.cells.map(() => samplesPerSide[grid.dimension]),
  )
  const steps = strides.flatMap((stride) => [-stride, stride])
  return Float64Array.from(places, (place, cell) => {
    if (steps.every((step) => !inside[place + step] || phase[place + step] === phase[place]))
      return phase[place]
    const corner = cellCentre(grid, cell).map((centre, axis) => centre - grid.spacing[axis] / 2)
    const hits = sampleCells(samples, (offset) =>
      Number(isSolid(corner.map((start, axis) => start + offset[axis]))),
    )
    return hits.reduce((sum, hit) => sum + hit) / samples.count
  })
}
