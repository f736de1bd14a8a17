// First designs: formulas, drawings and lattices of holes.
import { InputError } from '@/model/core/problem'
import { compileReal } from '@/model/formula/evaluate'
import type { Domain } from '@/model/geometry/schema'
import type { ElasticInput } from '@/model/kinds/shared/elasticity/fields'
import { formatPoint } from '@/model/kinds/shared/elasticity/free-motions'
import { overrideDrawn } from '@/solver/mesh/cell-material'
import { cellOwners, sampleCells, type RegularGrid } from '@/solver/mesh/grid'
import { flatIndex } from '@/solver/mesh/indices'
import type { PointFunction } from '@/solver/optimize/design'
import type { Body } from '@/solver/physics/elasticity/body'

/** 1 in the cells that a user's own design fills. One that begins with a void is cut from the full box. */
export function drawnDensity(drawing: Domain, { grid, roles }: Body): Float64Array {
  const background = Number(drawing.background !== 'void' && (drawing.shapes[0]?.role ?? 'void') === 'void')
  const density = Float64Array.from(cellOwners(drawing, grid), (owner) =>
    owner < 0 ? background : Number(drawing.shapes[owner].role !== 'void'),
  )
  return overrideDrawn(density, roles)
}

function formulaStart(formula: string): PointFunction {
  const valueAt = compileReal(formula, ['x', 'y', 'z'])
  return ([x, y, z = 0]) => {
    const value = valueAt([x, y, z])
    if (!Number.isNaN(value)) return Math.max(0, Math.min(1, value))
    throw new InputError({
      field: 'start',
      problem: `The formula has no value at ${formatPoint(z ? [x, y, z] : [x, y])}.`,
      remedy: 'Look for a division of zero by zero, or a function outside its range.',
    })
  }
}

/** The first density that the user gave, from 0 to 1, if any. */
export function givenStart(body: Body): PointFunction | undefined {
  const { start, startFrom }: ElasticInput = body.input
  if (start !== undefined) return formulaStart(start)
  if (!startFrom) return undefined
  const { cells, spacing } = body.grid
  const density = drawnDensity(startFrom, body)
  return (point) => {
    const indices = cells.map((count, axis) => Math.min(count - 1, Math.floor(point[axis] / spacing[axis])))
    return density[flatIndex(indices, cells)]
  }
}

/** The distance from the nearest centre of a lattice of equal tiles. Axes without a count are ignored. */
export function distanceToTileCentre({ size }: RegularGrid, holes: number[]): PointFunction {
  return (point) =>
    Math.hypot(...holes.map((count, axis) => (point[axis] % (size[axis] / count)) - size[axis] / count / 2))
}

/**
 * A level set's first values, from −1 to 1: the user's start, or a ramp over three node spacings round holes of
 * 0.3 pitches. Without holes it lies just inside the step from void to solid, where holes can still open.
 */
export function startLevels(body: Body, holes: number[], nodeSpacing: number): PointFunction {
  const given = givenStart(body)
  if (given) return (point) => 2 * given(point) - 1
  if (holes.includes(0)) return () => 0.25
  const radius = 0.3 * Math.min(...holes.map((count, axis) => body.grid.size[axis] / count))
  const distanceAt = distanceToTileCentre(body.grid, holes)
  return (point) => Math.max(-1, Math.min(1, (distanceAt(point) - radius) / (3 * nodeSpacing)))
}

/** Refuses a start that has no value somewhere, or no material at all. */
export function checkStart(body: Body): void {
  const given = givenStart(body)
  if (!given || overrideDrawn(sampleCells(body.grid, given), body.roles).some(Boolean)) return
  const field = body.input.startFrom ? 'startFrom' : 'start'
  throw new InputError({
    field,
    problem: 'The initial design holds no material.',
    remedy: 'Give it a density above 0 somewhere.',
  })
}
