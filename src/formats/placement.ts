// Puts an imported drawing into a geometry. The dialog and the command both come here.
import type { Imported } from '@/model/api/imported'
import { roundToDecimals, roundToDigits } from '@/model/core/format'
import type { Json, JsonObject } from '@/model/core/json'
import { limits } from '@/model/core/limits'
import { unitOf, type UnitSystem } from '@/model/core/units'
import { spansOf } from '@/model/geometry/bounds'
import type { Cell, Domain, DomainShape, Geometry, Point, Role } from '@/model/geometry/schema'
import { isPlaneShape, outlinesOf } from '@/model/geometry/shapes'
import { refuseImport } from './reading'
import type { Selection } from './selection'

export interface Placement {
  /** The length of one of the file's units. */
  scale: number
  /** What the drawing's inside is, in a domain. With `design`, all else becomes void. */
  role: Role
  /** Fit the domain to the drawing, put the drawing in its middle, or keep the file's coordinates. */
  position: 'fit' | 'centre' | 'keep'
  /** Sweeps a plane drawing along z. In a 3D domain, the default is the domain's depth. */
  depth?: number
  /** Remove the shapes that are there. */
  replaces?: boolean
}

const millimetresIn: Record<string, number | undefined> = { mm: 1, m: 1000, µm: 1e-3 }

/** The scale that keeps the true size, if the file and the project both name their units. */
export function trueScale(
  { millimetres }: Imported,
  geometry: Geometry,
  units: UnitSystem,
): number | undefined {
  const own =
    geometry.type === 'cell' ? 1e-6 * (geometry.latticeConstant ?? 0) : millimetresIn[unitOf('length', units)]
  return millimetres && own ? roundToDigits(millimetres / own, 12) : undefined
}

/** The largest scale at which the drawing lies within the geometry. */
export function fittingScale({ bounds }: Selection, geometry: Geometry): number {
  const room = geometry.type === 'domain' ? geometry.size : [1, 1]
  return Math.min(...spansOf(bounds).map((span, axis) => (room[axis] ?? Infinity) / span))
}

export function defaultScale(
  imported: Imported,
  selection: Selection,
  geometry: Geometry,
  units: UnitSystem,
): number {
  const fitting = fittingScale(selection, geometry)
  const withMargin = roundToDigits(0.8 * fitting, 3)
  return trueScale(imported, geometry, units) ?? (geometry.type === 'cell' && fitting < 1 ? withMargin : 1)
}

/** Scaled about the origin and then shifted. Lengths keep eight digits of the drawing's size, which hides rounding. */
export function movedSelection(selection: Selection, scale: number, shift: number[] = []): Selection {
  const { bounds, measure, dimension, shapes } = selection
  const decimals = Math.max(
    0,
    Math.min(100, 7 - Math.floor(Math.log10(scale * Math.max(...spansOf(bounds))))),
  )
  const short = (value: number) => roundToDecimals(value, decimals)
  const length = (value: number) => short(scale * value) || scale * value
  const place = <List extends number[]>(list: List) =>
    list.map((value, i) => short(scale * value + (shift[i % dimension] ?? 0))) as List
  function move(shape: DomainShape): DomainShape {
    switch (shape.type) {
      case 'polygon':
        return { ...shape, points: shape.points.map(place) }
      case 'surface':
        return { ...shape, vertices: place(shape.vertices) }
      case 'circle':
        return { ...shape, center: place(shape.center), radius: length(shape.radius) }
      case 'cylinder':
        return {
          ...shape,
          center: place(shape.center),
          radius: length(shape.radius),
          length: length(shape.length!),
        }
      case 'pixels':
        return { ...shape, center: place(shape.center), size: shape.size.map(length) as Point }
      default:
        throw new Error(`No reader gives a ${shape.type}.`)
    }
  }
  return {
    ...selection,
    shapes: shapes.map(move),
    measure: measure * scale ** dimension,
    bounds: { min: place(bounds.min), max: place(bounds.max) },
  }
}

/** A plane drawing swept from z = `from`. Pixels stay as they are, and run through the whole domain. */
export function extrudedSelection(selection: Selection, depth: number, from = 0): Selection {
  if (selection.dimension === 3)
    refuseImport('This file is 3D already, and cannot be extruded.', 'Leave the depth out.')
  const shapes = selection.shapes.map((shape): DomainShape => {
    if (shape.type === 'polygon')
      return { ...shape, type: 'extrusion', axis: 'z', range: [from, from + depth] }
    if (shape.type !== 'circle') return shape
    return {
      ...shape,
      type: 'cylinder',
      center: [...shape.center, from + depth / 2],
      axis: 'z',
      length: depth,
    }
  })
  const { min, max } = selection.bounds
  const bounds = { min: [...min, from], max: [...max, from + depth] }
  return { ...selection, dimension: 3, shapes, bounds, measure: depth * selection.measure }
}

/** Holes in what is kept out are left to the design. */
export function withRole(shapes: DomainShape[], role: Role): DomainShape[] {
  const holeRole = role === 'void' ? 'design' : 'void'
  return shapes.map((shape) => ({ ...shape, role: shape.role === 'void' ? holeRole : role }))
}

function positioned(selection: Selection, { scale, position }: Placement, middle: number[]): Selection {
  const { min, max } = selection.bounds
  const shift = min.map((low, axis) => {
    if (position === 'fit') return -scale * low
    return position === 'centre'
      ? (middle[axis] ?? (scale * (max[axis] - low)) / 2) - (scale * (low + max[axis])) / 2
      : 0
  })
  return movedSelection(selection, scale, shift)
}

function domainChanges(selection: Selection, { size }: Domain, placement: Placement) {
  const { role, position } = placement
  let placed = positioned(
    selection,
    placement,
    size.map((length) => length / 2),
  )
  const depth = placement.depth ?? (placed.dimension === 2 ? size[2] : undefined)
  if (depth)
    placed = extrudedSelection(placed, depth, position === 'centre' ? ((size[2] ?? depth) - depth) / 2 : 0)
  const reach = placed.bounds.max
  const deepened =
    placed.dimension > size.length
      ? [...size, reach[2] > 0 ? reach[2] : spansOf(placed.bounds)[2]]
      : undefined
  const newSize = position === 'fit' ? reach : deepened
  return {
    ...(newSize && { size: newSize }),
    ...(role === 'design' && { background: 'void' }),
    shapes: withRole(placed.shapes, role) as JsonObject[],
  }
}

/** A cell's shapes are of its last shape's material, or else differ from the background. Its polygons have no arcs. */
function cellChanges(selection: Selection, cell: Cell, placement: Placement, written: JsonObject) {
  if (selection.dimension === 3 || placement.depth)
    refuseImport('A cell is 2D, and takes no 3D shape.', 'Import it into a domain, or import an outline.')
  const inside =
    (written.shapes as JsonObject[] | undefined)?.at(-1)?.epsilon ?? (cell.background === 1 ? 12.08 : 1)
  const position = placement.position === 'keep' ? 'keep' : 'centre'
  const shapes = positioned(selection, { ...placement, position }, [0, 0]).shapes.filter(isPlaneShape)
  return {
    shapes: shapes.map((shape): JsonObject => {
      const { role, ...rest } = shape as JsonObject
      const outline = shape.type === 'polygon' && { points: outlinesOf(shape)[0], bulges: undefined }
      return { ...rest, ...outline, epsilon: role === 'void' ? (written.background ?? 1) : inside }
    }),
  }
}

/** A geometry as the project file holds it, with the drawing added. `geometry` is `written`, resolved. */
export function withDrawing(
  written: JsonObject,
  geometry: Geometry,
  selection: Selection,
  placement: Placement,
): JsonObject {
  const changes =
    geometry.type === 'cell'
      ? cellChanges(selection, geometry, placement, written)
      : domainChanges(selection, geometry, placement)
  const earlier: Json[] = placement.replaces ? [] : [written.shapes ?? []].flat()
  const shapes = [...earlier, ...changes.shapes]
  if (shapes.length > limits.shapes) {
    refuseImport(
      `The geometry would have ${shapes.length} shapes, and the limit is ${limits.shapes}.`,
      'Leave out some layers or outlines.',
    )
  }
  // Through JSON, which drops the keys that have no value.
  return JSON.parse(JSON.stringify({ ...written, ...changes, shapes })) as JsonObject
}
