import { cornerOffsets, firstCorners, nodeCount } from '@/solver/mesh/nodes'
import { conjugateGradient } from '@/solver/numerics/conjugate-gradient'
import type { Filter } from '@/solver/numerics/filters/filter'
import type { Arena } from '@/solver/numerics/heap'
import { SparseFactor } from '@/solver/numerics/sparse/factor'
import { entryIndex, multiplySymmetric, patternOfElements } from '@/solver/numerics/sparse/pattern'

/** The matrix of 1 − R²∇² on one multilinear cell, over its volume. */
function cellMatrix(spacing: readonly number[], length: number, first: number, second: number): number {
  let mass = 1
  let stiffnessOverMass = 0
  spacing.forEach((step, axis) => {
    const same = ((first ^ second) >> axis) % 2 === 0
    mass *= same ? 1 / 3 : 1 / 6
    stiffnessOverMass += (same ? 3 : -6) / step ** 2
  })
  return mass * (1 + length ** 2 * stiffnessOverMass)
}

/**
 * The PDE filter (Lazarov and Sigmund, "Filters in topology optimization based on Helmholtz-type differential
 * equations"): (1 − R²∇²) x̃ = x on the nodes, with no flux through the sides and R = radius / 2√3. It is symmetric.
 */
export function helmholtzFilter(
  arena: Arena,
  { cells, spacing, radius }: { cells: readonly number[]; spacing: readonly number[]; radius: number },
): Filter {
  const firsts = firstCorners(cells)
  const corners = cornerOffsets(cells)
  const size = nodeCount(cells)
  const pattern = patternOfElements(size, firsts.length, (cell) =>
    corners.map((offset) => firsts[cell] + offset),
  )
  const factor = cells.length === 2 ? new SparseFactor(arena, pattern) : undefined
  const matrix = factor?.values ?? new Float64Array(pattern.columns.length)
  for (let row = 0; row < corners.length; row++) {
    for (let column = 0; column <= row; column++) {
      const entry = cellMatrix(spacing, radius / Math.sqrt(12), row, column)
      for (const first of firsts)
        matrix[entryIndex(pattern, first + corners[row], first + corners[column])] += entry
    }
  }
  factor?.refactor()
  const nodal = arena.doubles(size)

  function apply(values: Float64Array): Float64Array {
    nodal.fill(0)
    for (const offset of corners) {
      for (let cell = 0; cell < values.length; cell++) nodal[firsts[cell] + offset] += values[cell]
    }
    if (factor) factor.solve(nodal)
    else {
      const multiply = (input: Float64Array, output: Float64Array) =>
        multiplySymmetric(pattern, matrix, input, output)
      conjugateGradient(multiply, nodal.slice(), nodal)
    }
    const smooth = new Float64Array(values.length)
    const share = 1 / corners.length ** 2
    for (const offset of corners) {
      for (let cell = 0; cell < values.length; cell++) smooth[cell] += share * nodal[firsts[cell] + offset]
    }
    return smooth
  }
  return { apply, transpose: apply }
}
