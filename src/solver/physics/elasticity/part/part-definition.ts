// From densities in cells to the definition of a smooth part.
import { cellCentre, faceNeighbours, roleCodes, type RegularGrid } from '@/solver/mesh/grid'
import { combinations } from '@/solver/mesh/indices'
import { designFunction, type DesignField, type PartDefinition } from '@/solver/mesh/part/definition'
import { faired } from '@/solver/mesh/part/fairing'
import type { Body } from '../body'

/** Values farther than this from a design cell reach it neither through the spline nor through fairing. */
const fillLayers = 6
/** A level nearer than this to 0 or 1 would follow the faint tails of the blur. */
const leastLevel = 0.04

/** How much a filtered design changes from one cell to the next at its edge. A collar's edge is made as steep. */
const edgeSlope = 0.3

/** Carries the design cells' values into the drawn ones, layer by layer, so that material runs on to a drawn edge. */
function filledFromDesign({ grid, roles }: Body, values: Float64Array): Float64Array {
  const filled = values.map((value, cell) => (roles[cell] === roleCodes.design ? value : NaN))
  for (let layer = 0; layer < fillLayers; layer++) {
    const before = filled.slice()
    before.forEach((value, cell) => {
      if (!Number.isNaN(value)) return
      const known = faceNeighbours(grid, cell).filter((other) => !Number.isNaN(before[other]))
      if (known.length > 0) filled[cell] = known.reduce((sum, other) => sum + before[other], 0) / known.length
    })
  }
  return filled.map((value) => value || 0)
}

/** Coefficients whose spline passes through values that are smooth already, where it would otherwise blur them. */
function interpolating(grid: RegularGrid, values: Float64Array): Float64Array {
  return values.map((value, cell) =>
    faceNeighbours(grid, cell).reduce((sum, other) => sum + (value - values[other]) / 8, value),
  )
}

/** The level above which the spline holds as much material in the design cells as the densities do. */
function levelKeepingVolume({ grid, roles }: Body, field: DesignField, density: Float64Array): number {
  const valueAt = designFunction(field)
  const shares = grid.dimension === 2 ? [-1 / 3, 0, 1 / 3] : [-1 / 4, 1 / 4]
  const offsets = combinations(grid.spacing.map((length) => shares.map((share) => share * length)))
  const samples = new Float32Array(grid.count * offsets.length)
  let [count, material] = [0, 0]
  for (let cell = 0; cell < grid.count; cell++) {
    if (roles[cell] !== roleCodes.design) continue
    const centre = cellCentre(grid, cell)
    for (const offset of offsets)
      samples[count++] = valueAt(centre.map((value, axis) => value + offset[axis]))
    material += density[cell] * offsets.length
  }
  // Cells of equal density go together, as they do in the thresholded design.
  const level = samples.subarray(0, count).sort()[Math.min(count - 1, Math.round(count - material))] - 1e-6
  return Math.max(leastLevel, Math.min(1 - leastLevel, level))
}

/** `filtered`, if the densities are a projection of it, places the outline within the cells. */
export function partDefinition(body: Body, density: Float64Array, filtered?: Float64Array): PartDefinition {
  const { grid, roles, kept, input } = body
  const drawing = { domain: input.geometry, kept: kept.shapes }
  const isFull = roles.every((role, cell) => role !== roleCodes.design || density[cell] > 1 - leastLevel)
  if (isFull) return { ...drawing, kept: [] }
  let coefficients = filledFromDesign(body, filtered ?? density)
  if (filtered) {
    // The filter spreads drawn solid a little, which gives the members a fillet where they meet it.
    const spread = coefficients.map((value, cell) =>
      roles[cell] === roleCodes.solid ? Math.max(value, filtered[cell]) : value,
    )
    // A mechanism's hinges are narrow on purpose, and fairing would widen them.
    coefficients = interpolating(grid, 'loads' in input ? faired(grid, spread) : spread)
  }
  const level = levelKeepingVolume(body, { grid, coefficients }, density)
  const keptSlope = edgeSlope / Math.max(...grid.spacing)
  const levels = coefficients.map((value, cell) =>
    Math.max(value - level, keptSlope * (kept.depths?.[cell] ?? -Infinity)),
  )
  return { ...drawing, design: { grid, coefficients: levels } }
}
