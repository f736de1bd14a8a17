// A mechanism may turn on a single node, or on one grey cell. The analysis takes that for a joint, and a smooth
// outline for a gap, so the design is raised there until a neck crosses it.
import { dot, normalized, scaled, shifted, type Vector } from '@/model/geometry/space'
import { cellCentre, type RegularGrid } from '@/solver/mesh/grid'
import { combinations, flatIndex } from '@/solver/mesh/indices'
import { designFunction, type DesignField } from '@/solver/mesh/part/definition'

/** Across a slot of one empty cell the smoothed density falls to ¼, so a joint has more. */
const leastDensity = 0.27
/** In cells: how far off the members on both sides may end, the half width that counts as broken, and the new one. */
const [reach, brokenHalfWidth, neckHalfWidth] = [1.5, 0.1, 0.3]

/** The steps to a lattice's neighbours, one of each opposite pair. */
function latticeDirections(dimension: number): number[][] {
  const steps = combinations(Array.from({ length: dimension }, () => [-1, 0, 1]))
  return steps.slice(0, steps.length >> 1)
}

/** The cells within one of a point, which is given in cells, each with a weight that falls with its distance. */
function cellsNear({ cells }: RegularGrid, point: Vector): { cell: number; weight: number }[] {
  const sides = point.map((position) => [Math.floor(position - 0.5), Math.floor(position + 0.5)])
  return combinations(sides)
    .filter((indices) => indices.every((index, axis) => index >= 0 && index < cells[axis]))
    .map((indices) => ({
      cell: flatIndex(indices, cells),
      weight: indices.reduce((weight, index, axis) => weight * (1 - Math.abs(index + 0.5 - point[axis])), 1),
    }))
}

/** The design with a neck at each such joint, or nothing if it has none. */
export function withHingeNecks(
  { grid, coefficients }: DesignField,
  density: Float64Array,
): DesignField | undefined {
  const raised = coefficients.slice()
  // From here on, lengths are in cells.
  const inCells = { ...grid, spacing: grid.spacing.map(() => 1) }
  const designAt = designFunction({ grid: inCells, coefficients: raised })
  const densityAt = designFunction({ grid: inCells, coefficients: density })
  const directions = latticeDirections(grid.dimension)
  const bothSides = (point: Vector, direction: Vector, length: number) =>
    [-length, length].map((step) => designAt(shifted(point, normalized(direction), step)))
  const leastAround = (point: Vector, across: Vector[], length: number) =>
    Math.min(...across.flatMap((direction) => bothSides(point, direction, length)))

  /** The directions across the joint, if a ridge of the design runs through the point from material to material. */
  function acrossJoint(point: Vector): Vector[] | undefined {
    const value = designAt(point)
    const isBelow = (step: Vector) =>
      [-0.5, 0.5].every((half) => designAt(shifted(point, step, half)) <= value)
    return directions
      .filter((along) => Math.min(...bothSides(point, along, reach)) > Math.max(0, value))
      .map((along) => directions.filter((other) => dot(along, other) === 0))
      .find((across) => across.every(isBelow))
  }

  function widen(point: Vector, across: Vector[]): void {
    const near = cellsNear(grid, point)
    const raise = (amount: number) => near.forEach(({ cell, weight }) => (raised[cell] += amount * weight))
    // The spline is linear in its coefficients, so a trial step tells the right one.
    const before = leastAround(point, across, neckHalfWidth)
    raise(1)
    raise(-before / (leastAround(point, across, neckHalfWidth) - before) - 1)
  }

  const halfSteps = combinations(grid.cells.map(() => [0, 1])).map((step) => scaled(step, 0.5))
  let isChanged = false
  for (let cell = 0; cell < grid.count; cell++) {
    const centre = cellCentre(inCells, cell)
    for (const point of halfSteps.map((step) => shifted(centre, step))) {
      if (densityAt(point) < leastDensity || densityAt(point) > 1 - leastDensity) continue
      const across = acrossJoint(point)
      if (!across || leastAround(point, across, brokenHalfWidth) > 0) continue
      widen(point, across)
      isChanged = true
    }
  }
  return isChanged ? { grid, coefficients: raised } : undefined
}
