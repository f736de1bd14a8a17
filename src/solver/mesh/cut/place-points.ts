// Quadrature points on a place: for loads and supports, on the optimizer's grid and in the verification.
import { facetsOf } from '@/model/geometry/facets'
import { inSpace, planeLevel } from '@/model/geometry/levels'
import { axisNames, rangesOf, type Face, type Place } from '@/model/geometry/place'
import type { Domain, DomainShape } from '@/model/geometry/schema'
import { surfaceOfShape } from '@/model/geometry/shape-surface'
import { unitVector } from '@/model/geometry/space'
import { shapeNamed } from '@/model/geometry/surface-place'
import { gaussLegendre } from '../../numerics/polynomials'
import type { RegularGrid } from '../grid'
import { combinations, flatIndex } from '../indices'
import { CellCutter } from './cutter'
import type { PartRegion } from './part-region'
import { mostFunctions, shapeRegion, snapShare, type Crossing, type Window } from './regions'
import { centroidRule, placeRulePoint, simplexRule } from './simplex-rule'

/** Vectors have three entries, with z = 0 in 2D. */
export interface PlacePoint {
  position: number[]
  /** Its share of the place's length, area or volume, without the thickness. A lone point has 1. */
  weight: number
  /** The cell that holds the material at it. */
  cell: number
  /** On a surface: the unit normal out of the material. */
  normal?: number[]
  /** On a named shape: its face. */
  face?: Face
}

/** A part on a grid. */
export interface GriddedPart {
  domain: Domain
  region: PartRegion
  grid: RegularGrid
}

/** How far a facet may lie from the surface that it stands for, in cells. A hole of half a cell's radius needs 0.1. */
const facetTolerance = 0.15

/** The part of some ranges that a shape's bounding box covers. */
function narrowedToShape(
  ranges: number[][],
  shape: DomainShape,
  { size, dimension }: RegularGrid,
): number[][] {
  const { positions } = facetsOf(shape, size)
  return ranges.map(([from, to], axis) => {
    const own = positions.filter((_, slot) => slot % dimension === axis)
    const [low, high] = [own.reduce((a, b) => Math.min(a, b)), own.reduce((a, b) => Math.max(a, b))]
    // Chords fall short of a curve by less than this.
    const margin = 0.01 * (high - low)
    return [Math.max(from, low - margin), Math.min(to, high + margin)]
  })
}

/** The indices of the cells that touch some ranges. */
function cellsNear(ranges: number[][], { cells, spacing }: RegularGrid): number[][] {
  return combinations(
    ranges.map(([from, to], axis) => {
      const first = Math.max(0, Math.floor(from / spacing[axis] - 2 * snapShare))
      const last = Math.min(cells[axis] - 1, Math.floor(to / spacing[axis] + 2 * snapShare))
      return Array.from({ length: Math.max(0, last - first + 1) }, (_, step) => first + step)
    }),
  )
}

/** The same material, with its facets split also where a range ends within the window. */
function splitAtEnds(crossing: Crossing, ranges: number[][], { centre, half }: Window): Crossing {
  const planes = ranges.flatMap((range, axis) =>
    range
      .filter((end) => Math.abs(end - centre[axis]) < half[axis])
      .map((end) => planeLevel('side', unitVector(axis), end).valueAt),
  )
  const functions = [...crossing.functions, ...planes].slice(0, mostFunctions)
  const mask = 2 ** crossing.functions.length - 1
  return { functions, holds: (signs, example) => crossing.holds(signs & mask, example) }
}

function pointsOnFacets(part: GriddedPart, at: Place, ranges: number[][], isRough: boolean): PlacePoint[] {
  const { domain, region, grid } = part
  const shape = at.on === undefined ? undefined : shapeNamed(domain, at.on)
  const surface = shape && surfaceOfShape(shape, grid.size)
  const shapeWithin = shape && shapeRegion(shape, grid.size)
  const cutter = new CellCutter(grid)
  const [middle] = centroidRule(grid.dimension - 1)
  const rule = isRough ? [middle] : simplexRule(grid.dimension - 1)
  const slack = 2 * snapShare * Math.min(...grid.spacing)
  const tolerance = facetTolerance * Math.max(...grid.spacing)
  const local = new Float64Array(3)
  const points: PlacePoint[] = []
  for (const indices of cellsNear(shape ? narrowedToShape(ranges, shape, grid) : ranges, grid)) {
    const window = cutter.windowOf(indices)
    if (shapeWithin && typeof shapeWithin(window) === 'boolean') continue
    const crossing = region.within(window)
    if (typeof crossing === 'boolean') continue
    const cell = flatIndex(indices, grid.cells)
    const inDomain = () => window.centre.map((centre, axis) => centre - window.half[axis] + local[axis])
    cutter.cut(window, splitAtEnds(crossing, ranges, window), {
      facet(corners, area, outward) {
        placeRulePoint(middle, corners, local)
        const centroid = inDomain()
        if (ranges.some(([from, to], axis) => centroid[axis] < from - slack || centroid[axis] > to + slack))
          return
        // A sliver of a face that only ends on a plane place lies within the slack too.
        if (ranges.some(([from, to], axis) => from === to && Math.abs(outward[axis]) < 0.5)) return
        const normal = [outward[0], outward[1], outward[2]]
        const face = surface?.faceAt(centroid, normal, tolerance)
        if (surface && (face === undefined || (at.face !== undefined && face !== at.face))) return
        for (const point of rule) {
          placeRulePoint(point, corners, local)
          points.push({ position: inDomain(), weight: point.weight * area, cell, normal, face })
        }
      },
    })
  }
  return points
}

/** Points on the part's surface within a place. With `isRough`, each facet gives only its centroid. */
export function surfacePoints(part: GriddedPart, at: Place, isRough = false): PlacePoint[] {
  const { size, spacing } = part.grid
  const ranges = rangesOf(at, size)
  const points = pointsOnFacets(part, at, ranges, isRough)
  const isLine = at.on !== undefined && axisNames.some((axis) => typeof at[axis] === 'number')
  if (points.length > 0 || !isLine) return points
  // One value of a coordinate leaves only a line of a curved or slanted face. It is given the width of a cell.
  const widened = ranges.map(([from, to], axis) =>
    from === to ? [from - spacing[axis] / 2, to + spacing[axis] / 2] : [from, to],
  )
  return pointsOnFacets(part, at, widened, isRough)
}

interface Station {
  position: number
  weight: number
  /** Where to look for material: at the position, or just to each side of it. */
  probes: number[]
}

function stationsAlong([from, to]: number[], step: number, length: number): Station[] {
  const [low, high] = [Math.max(0, Math.min(length, from)), Math.max(0, Math.min(length, to))]
  const nudge = 10 * snapShare * step
  if (high - low < nudge) return [{ position: low, weight: 1, probes: [low + nudge, low - nudge] }]
  const { nodes, weights } = gaussLegendre(3)
  const stations: Station[] = []
  for (let index = Math.floor(low / step); index * step < high; index++) {
    const [start, end] = [Math.max(low, index * step), Math.min(high, (index + 1) * step)]
    nodes.forEach((node, point) => {
      const position = (start + end + node * (end - start)) / 2
      stations.push({ position, weight: (weights[point] * (end - start)) / 2, probes: [position] })
    })
  }
  return stations
}

/** Gauss points over a point, line, plane or region of the box, where it touches material. */
export function boxPoints({ region, grid }: GriddedPart, at: Place): PlacePoint[] {
  const { size, spacing, cells } = grid
  const ranges = rangesOf(at, size)
  const stepsPerCell = ranges.filter(([from, to]) => to > from).length === 3 ? 1 : 2
  const stations = ranges.map((range, axis) => stationsAlong(range, spacing[axis] / stepsPerCell, size[axis]))
  return combinations(stations).flatMap((own) => {
    const probe = combinations(own.map(({ probes }) => probes)).find(region.holds)
    if (!probe) return []
    const indices = probe.map((position, axis) =>
      Math.min(cells[axis] - 1, Math.floor(position / spacing[axis])),
    )
    return {
      position: inSpace(own.map(({ position }) => position)),
      weight: own.reduce((product, { weight }) => product * weight, 1),
      cell: flatIndex(indices, cells),
    }
  })
}

/** The number of dimensions that a place extends in. */
export function dimensionOfPlace(at: Place, size: readonly number[]): number {
  return at.on === undefined ? rangesOf(at, size).filter(([from, to]) => to > from).length : size.length - 1
}

/** Points on any place: its surface if it is a shape's or a side of the box, or if `needsNormals`. */
export function placePoints(
  part: GriddedPart,
  at: Place,
  { needsNormals = false, isRough = false } = {},
): PlacePoint[] {
  const { size } = part.grid
  const isOnSide = rangesOf(at, size).some(
    ([from, to], axis) => from === to && (to === 0 || to === size[axis]),
  )
  const isSurface = at.on !== undefined || (isOnSide && dimensionOfPlace(at, size) === size.length - 1)
  return isSurface || needsNormals ? surfacePoints(part, at, isRough) : boxPoints(part, at)
}
