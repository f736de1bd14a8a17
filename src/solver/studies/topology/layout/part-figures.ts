// Pictures of the smooth part: plain, or coloured by values in cells or by a function of position.
import { joinRuns } from '@/figures/field/strokes'
import type { FieldFigure, Figure, Peak, Surface, VolumeFigure } from '@/model/api/figure'
import type { PartShape } from '@/model/api/result'
import type { Quantity } from '@/model/core/units'
import { flattenOutline, type Outline } from '@/model/geometry/arcs'
import { between, distance } from '@/model/geometry/plane'
import { regularGrid, sampleCells, type RegularGrid } from '@/solver/mesh/grid'
import { refinedSurface } from '@/solver/mesh/part/solid-part'
import type { SmoothPart } from '@/solver/physics/elasticity/part/smooth-part'
import { planeAxes, type Scene, type Titles } from './scene'

/** A function is sampled this often along a cell of a 2D part, or as often as the most samples allow. */
const [samplesPerCell, mostSamples] = [6, 150_000]
const chordsPerCircle = 96
/** The longest edge of a coloured surface, in cells. */
const longestEdge = 1.2

/** The outlines as one stroke's points, no farther apart than `step`, so that they can bend with the part. */
export function outlinePoints(outlines: Outline[], step = Infinity): Float32Array {
  const rings = outlines.map((outline) => {
    const { points } = flattenOutline(outline, () => chordsPerCircle)
    return points.flatMap((from, index) => {
      const to = points[(index + 1) % points.length]
      const count = Math.max(1, Math.ceil(distance(from, to) / step))
      return Array.from({ length: count }, (_, along) => between(from, to, along / count))
    })
  })
  return Float32Array.from(joinRuns(rings))
}

/** A figure of densities that shows the part in their place. The densities stay as its data. */
export function showingPart(figure: Figure, shape: PartShape): Figure {
  if ('surface' in shape) return { ...(figure as VolumeFigure), surface: shape.surface }
  return { ...(figure as FieldFigure), outline: { points: outlinePoints(shape.outlines), fill: 'solid' } }
}

/** The figures of one part share one mesh, which is then stored once. */
const refinedSurfaces = new WeakMap<Surface, Surface>()

function colouredSurface(surface: Surface, grid: RegularGrid, valueAt: (point: number[]) => number) {
  if (!refinedSurfaces.has(surface))
    refinedSurfaces.set(surface, refinedSurface(surface, longestEdge * Math.cbrt(grid.cellVolume)))
  const { positions, triangles } = refinedSurfaces.get(surface)!
  const values = Float32Array.from({ length: positions.length / 3 }, (_, vertex) =>
    valueAt([positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]]),
  )
  return { positions, triangles, values }
}

/** 1 in the cells whose centres the part holds. */
function cellsInside({ pieces }: SmoothPart, grid: RegularGrid): Float64Array {
  let crossings: number[] = []
  return sampleCells(grid, ([x, y, z]) => {
    if (x < grid.spacing[0]) crossings = pieces.flat().flatMap((shell) => shell.crossings(y, z))
    return crossings.reduce((before, crossing) => before + Number(crossing < x), 0) % 2
  })
}

/** Gives each blank cell of a 2D grid the mean of its known neighbours, some layers deep. */
function spreadOutwards(grid: RegularGrid, values: Float32Array, layers: number): Float32Array {
  const [columns] = grid.cells
  if (layers === 0) return values
  const spread = values.map((value, cell) => {
    if (!Number.isNaN(value)) return value
    const column = cell % columns
    const sideways = [column > 0 ? values[cell - 1] : NaN, column < columns - 1 ? values[cell + 1] : NaN]
    const known = [...sideways, values[cell - columns], values[cell + columns]].filter(Number.isFinite)
    return known.reduce((sum, other) => sum + other, 0) / known.length
  })
  return spreadOutwards(grid, spread, layers - 1)
}

/** Interpolates between the centres of 3D cells, each weighted by its density, so that void tints nothing. */
function weightedInterpolation(
  { cells, spacing }: RegularGrid,
  density: Float64Array,
  values: ArrayLike<number>,
) {
  return (point: number[]) => {
    let [sum, total] = [0, 0]
    for (let corner = 0; corner < 8; corner++) {
      let [cell, weight] = [0, 1]
      for (let axis = 2; axis >= 0; axis--) {
        const position = point[axis] / spacing[axis] - 0.5
        const index = Math.floor(position) + ((corner >> axis) & 1)
        weight *= 1 - Math.abs(position - index)
        cell = cell * cells[axis] + Math.max(0, Math.min(cells[axis] - 1, index))
      }
      weight *= density[cell] + 1e-6
      sum += weight * values[cell]
      total += weight
    }
    return sum / total
  }
}

/** A figure of values in the study's cells, cut to the part. */
export function cutToPart(
  figure: Figure,
  grid: RegularGrid,
  { shape }: SmoothPart,
  density: Float64Array,
): Figure {
  if ('surface' in shape) {
    const volume = figure as VolumeFigure
    const valueAt = weightedInterpolation(grid, density, volume.paint!)
    return { ...volume, surface: colouredSurface(shape.surface, grid, valueAt) }
  }
  const field = figure as FieldFigure
  // Deformed, far void may fold over the part, so only the cells near it are painted.
  const material = Float32Array.from(field.opacity!, (cover) => (cover > 0 ? 1 : NaN))
  const opacity = spreadOutwards(grid, material, 3).map((cover) => cover || 0)
  return { ...field, opacity, outline: { points: outlinePoints(shape.outlines, Math.min(...grid.spacing)) } }
}

export interface PartPaint {
  label: string
  unit?: Quantity
  /** Asked within the part, and in 3D on its surface too. The point's array may be reused. */
  valueAt(point: number[]): number
  peak?: Peak
  /** The end of the colour scale. By default, the largest value. */
  top?: number
}

/** The part, coloured by a function of position, with its peak marked. */
export function paintedPartFigure(
  { grid, markers }: Scene,
  part: SmoothPart,
  titles: Titles,
  { label, unit, valueAt, peak, top }: PartPaint,
): Figure {
  const { shape } = part
  const factor =
    'surface' in shape
      ? 1
      : Math.max(1, Math.min(samplesPerCell, Math.floor(Math.sqrt(mostSamples / grid.count))))
  const fine = regularGrid(
    grid.size,
    grid.cells.map((count) => factor * count),
  )
  const inside = cellsInside(part, fine)
  let cell = 0
  const samples = Float32Array.from(
    sampleCells(fine, (point) => (inside[cell++] ? valueAt(point.slice(0, grid.dimension)) : NaN)),
  )
  function common(shown: Float32Array) {
    const largest = shown.reduce((most, value) => (value > most ? value : most), 0)
    const colour = { label, unit, map: 'sequential', range: [0, top ?? largest] as [number, number] } as const
    return { ...titles, bounds: grid.bounds, colour, markers, peak }
  }
  if ('surface' in shape) {
    const surface = colouredSurface(shape.surface, grid, valueAt)
    const material = { shape: fine.shape, values: Float32Array.from(inside) }
    return { ...common(surface.values), type: 'volume', grid: material, level: 0.5, paint: samples, surface }
  }
  return {
    ...common(samples),
    type: 'field',
    ...planeAxes,
    grid: { shape: fine.shape, values: spreadOutwards(fine, samples, 2) },
    outline: { points: outlinePoints(shape.outlines) },
  }
}
