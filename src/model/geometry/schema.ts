import { z } from 'zod'
import { limits } from '../core/limits'
import type { Quantity } from '../core/units'
import { opticalMaterials } from '../materials/optical'
import {
  choice,
  complexNumber,
  either,
  group,
  integer,
  list,
  number,
  pair,
  text,
  variant,
  vector,
} from '../schema/builders'
import { described, type Caption } from '../schema/field'

const name = text({
  label: 'Name',
  help: 'Supports and loads attach to a shape by its name.',
  advanced: true,
}).optional()

function cornerList(unit: Quantity) {
  return list(pair({ label: 'Point', unit }), {
    label: 'Points',
    help: 'The corners in order, either way round. The outline must not cross itself.',
    minLength: 3,
    maxLength: limits.polygonPoints,
  })
}

/** The plane shapes, with lengths in `unit` and the fields that say what they are made of. */
function planeShapes<Filling extends Record<string, z.ZodType>>(unit: Quantity, filling: Filling) {
  const center = pair({ label: 'Centre', unit }).default([0, 0])
  const angle = number({ label: 'Angle', unit: 'angle', help: 'Anticlockwise, about the centre.' }).default(0)
  const size = pair({ label: 'Size', unit, above: 0, entries: ['width', 'height'], example: [1, 1] })
  const radius = number({ label: 'Radius', unit, above: 0 })
  const radii = pair({ label: 'Radii', unit, above: 0, entries: ['first', 'second'] })
  const rows = list(text({ label: 'Row', example: '#' }), {
    label: 'Rows',
    help: 'A picture in text, top row first: "#" or "1" is a filled pixel, "." or "0" an empty one.',
    minLength: 1,
    maxLength: 2048,
  })
  return {
    circle: group({ label: 'Circle' }, { center, radius, ...filling, name }),
    ellipse: group({ label: 'Ellipse' }, { center, radii, angle, ...filling, name }),
    rectangle: group({ label: 'Rectangle' }, { center, size, angle, ...filling, name }),
    polygon: group({ label: 'Polygon' }, { points: cornerList(unit), ...filling, name }),
    pixels: group({ label: 'Pixels' }, { center, size, angle, rows, ...filling, name }),
  }
}

const role = choice(
  { label: 'Role', help: 'What the study may do here. Where shapes overlap, the later one wins.' },
  { solid: 'Solid', void: 'Void', design: 'Design' },
).default('solid')

const triple = (caption: Caption & { above?: number }) => vector({ ...caption, unit: 'length', minLength: 3 })
const center = triple({ label: 'Centre' }).default([0, 0, 0])
const radius = number({ label: 'Radius', unit: 'length', above: 0 })

const axisName = (label: string) => choice({ label }, { x: 'x', y: 'y', z: 'z' })

/** The outline of a polygon in a domain, whose sides may be circular arcs. */
const outline = {
  points: cornerList('length'),
  bulges: list(number({ label: 'Bulge' }), {
    label: 'Bulges',
    help: 'For the side from each point to the next: 0 if it is straight, or else the tangent of a quarter of its arc, positive if that runs anticlockwise. A half circle has 1.',
    automatic: 'straight sides',
    maxLength: limits.polygonPoints,
    advanced: true,
  }).optional(),
}

const domainPlaneShapes = {
  ...planeShapes('length', { role }),
  polygon: group({ label: 'Polygon' }, { ...outline, role, name }),
}

const spaceShapes = {
  box: group(
    { label: 'Box' },
    {
      center,
      size: triple({ label: 'Size', above: 0 }),
      rotation: vector({
        label: 'Rotation',
        unit: 'angle',
        minLength: 3,
        help: "About the centre: first about the domain's x, then its y, then its z.",
        automatic: 'none',
        example: [0, 0, 30],
      }).optional(),
      role,
      name,
    },
  ),
  sphere: group({ label: 'Sphere' }, { center, radius, role, name }),
  ellipsoid: group(
    { label: 'Ellipsoid' },
    { center, radii: triple({ label: 'Radii', above: 0 }), role, name },
  ),
  cylinder: group(
    { label: 'Cylinder' },
    {
      center,
      radius,
      length: number({ label: 'Length', unit: 'length', above: 0, automatic: 'infinite' }).optional(),
      axis: either({ label: 'Axis' }, [
        axisName('Named'),
        vector({ label: 'Direction', minLength: 3, example: [1, 1, 0] }),
      ]).default('z'),
      role,
      name,
    },
  ),
  extrusion: group(
    {
      label: 'Extrusion',
      help: 'An outline, swept along an axis. Its points give the other two coordinates, in the order x, y, z.',
    },
    {
      ...outline,
      axis: axisName('Axis').default('z'),
      range: pair({ label: 'Range', unit: 'length', entries: ['from', 'to'], example: [0, 10] }),
      role,
      name,
    },
  ),
  surface: group(
    { label: 'Closed surface', help: 'The inside of a closed triangle mesh, as imported from STL or STEP.' },
    {
      vertices: list(number({ label: 'Coordinate', unit: 'length' }), {
        label: 'Vertices',
        help: 'x, y and z of each vertex in turn.',
        minLength: 12,
      }),
      triangles: list(integer({ label: 'Vertex', min: 0 }), {
        label: 'Triangles',
        help: 'Three vertex numbers for each triangle, counted from 0.',
        minLength: 12,
      }),
      faces: list(integer({ label: 'Face', min: 0 }), {
        label: 'Faces',
        help: 'The number of the face that each triangle belongs to.',
        automatic: 'split at creases',
        advanced: true,
      }).optional(),
      role,
      name,
    },
  ),
}

const shapeList = { label: 'Shapes', maxLength: limits.shapes }

const domain = group(
  { label: 'Domain', help: 'A box from the origin to its size, in 2D or 3D.' },
  {
    size: vector({
      label: 'Size',
      unit: 'length',
      above: 0,
      entries: ['width', 'height', 'depth'],
      example: [60, 20],
    }),
    background: choice(
      {
        label: 'Outside the shapes',
        help: 'With void, the part stays inside the shapes whose role is design or solid, whatever the size of the box.',
        automatic: 'design',
      },
      { design: 'Design', void: 'Void' },
    ).optional(),
    shapes: list(
      variant('type', { label: 'Shape' }, { ...domainPlaneShapes, ...spaceShapes }),
      shapeList,
    ).default([]),
  },
)

export const permittivity = (label: string) =>
  complexNumber({
    label,
    help: 'The relative permittivity ε = n². A positive imaginary part is loss, and a negative one gain.',
    presets: opticalMaterials,
    example: 11.9,
  })

export function cellShapes(help?: string) {
  const shapes = planeShapes('cellLength', { epsilon: permittivity('Permittivity ε') })
  return list(variant('type', { label: 'Shape' }, shapes), { ...shapeList, help }).default([])
}

const cell = group(
  { label: 'Cell', help: 'The repeating cell of a 2D crystal, centred on the origin.' },
  {
    lattice: either({ label: 'Lattice' }, [
      choice(
        { label: 'Named' },
        { square: 'Square', triangular: { label: 'Triangular', aliases: ['hexagonal'] } },
      ),
      list(pair({ label: 'Vector', unit: 'cellLength' }), {
        label: 'Two vectors',
        minLength: 2,
        maxLength: 2,
        example: [
          [1, 0],
          [0.25, 1],
        ],
      }),
    ]).default('square'),
    background: permittivity('Background ε').default(1),
    latticeConstant: number({
      label: 'Lattice constant',
      unit: 'nanometre',
      above: 0,
      help: 'The length a. With it, figures show wavelengths and terahertz too, and parts have a true size.',
      automatic: 'not given',
      example: 500,
    }).optional(),
    shapes: cellShapes(),
  },
)

export const geometrySchema = variant('type', { label: 'Geometry' }, { domain, cell })

export type Geometry = z.output<typeof geometrySchema>
export type Domain = Extract<Geometry, { type: 'domain' }>
export type Cell = Extract<Geometry, { type: 'cell' }>
export type DomainShape = Domain['shapes'][number]
export type CellShape = Cell['shapes'][number]
export type Shape = DomainShape | CellShape
export type PlaneShape = Extract<Shape, { type: CellShape['type'] }>
export type Role = DomainShape['role']
export type Point = [number, number]

/** A study's field that names a domain. It resolves to the domain itself, so that a study stands alone. */
export function domainReference(caption: Caption = { label: 'Geometry' }) {
  const schema = z.lazy(() => geometrySchema) as z.ZodType<Domain>
  return described(schema, { type: 'geometry', geometryType: 'domain', ...caption })
}

export function cellReference(caption: Caption = { label: 'Geometry' }) {
  const schema = z.lazy(() => geometrySchema) as z.ZodType<Cell>
  return described(schema, { type: 'geometry', geometryType: 'cell', ...caption })
}
