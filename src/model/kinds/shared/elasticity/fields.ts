// The problem definition that structures and mechanisms share, whatever the method.
import type { z } from 'zod'
import { evenCells } from '../../../geometry/grid-cells'
import { rangesOf, surfacePlace, type Place } from '../../../geometry/place'
import { domainReference } from '../../../geometry/schema'
import { materialPresets, materials } from '../../../materials/structural'
import {
  choice,
  either,
  flag,
  formula,
  group,
  integer,
  list,
  number,
  text,
  vector,
} from '../../../schema/builders'

const material = group(
  { label: 'Material', help: 'An isotropic, linearly elastic material.', presets: materialPresets },
  {
    E: number({ label: "Young's modulus", unit: 'stress', above: 0, help: 'Its stiffness.' }).default(1),
    nu: number({
      label: "Poisson's ratio",
      above: -1,
      below: 0.5,
      help: 'How much it narrows when stretched.',
    }).default(0.3),
    thickness: number({
      label: 'Thickness',
      unit: 'length',
      above: 0,
      help: 'The depth of a 2D part. It is not used in 3D.',
      onlyInDimension: 2,
    }).default(1),
    law: choice(
      {
        label: '2D model',
        help: 'Plane stress suits a plate, and plane strain a slice of a long body.',
        onlyInDimension: 2,
      },
      { 'plane-stress': 'Plane stress', 'plane-strain': 'Plane strain' },
    ).default('plane-stress'),
    density: number({
      label: 'Density',
      unit: 'massDensity',
      above: 0,
      help: 'With it, the results give the mass.',
      automatic: 'not given',
      example: materials.aluminium.density,
    }).optional(),
    yield: number({
      label: 'Yield strength',
      unit: 'stress',
      above: 0,
      help: 'With it, the results give the safety factor against yield.',
      automatic: 'not given',
      example: materials.aluminium.yield,
    }).optional(),
  },
)

export const entryName = text({ label: 'Name', help: 'Shown on the drawing.', advanced: true }).optional()

/** The solid that is kept round a support, load or port. */
export const keptSolidFields = {
  collar: number({
    label: 'Collar',
    unit: 'length',
    min: 0,
    help: 'The width of the solid (non-design) ring that is kept round a hole that is fixed or loaded. It takes only design cells, and counts in the volume. 0 gives none.',
    automatic: 'two cells or more, unless solid is drawn there',
    example: 4,
    advanced: true,
  }).optional(),
  pad: either(
    {
      label: 'Pad',
      help: 'Keeps solid (non-design) material under the whole location: two cells deep, or as deep as given. It takes only design cells, and counts in the volume.',
      automatic: 'none',
      example: true,
    },
    [flag({ label: 'Two cells deep' }), number({ label: 'Depth', unit: 'length', min: 0, example: 3 })],
  ).optional(),
}

export const bearingField = flag({
  label: 'Bearing load',
  help: 'For a round bore: the force presses on its pushed half, as a pin or a bolt does, in place of being spread evenly.',
}).optional()

export const supportFields = {
  at: surfacePlace(),
  fix: choice(
    {
      label: 'Fixed directions',
      help: 'The directions that cannot move. A line of symmetry fixes the one across it. Normal makes a pin of a bore, which can then turn, and a slide of a flat face; it acts in tension too.',
    },
    {
      all: 'Every direction',
      normal: 'Normal: a pin or a slide',
      x: 'x',
      y: 'y',
      z: 'z',
      xy: { label: 'x and y', aliases: ['yx'] },
      xz: { label: 'x and z', aliases: ['zx'] },
      yz: { label: 'y and z', aliases: ['zy'] },
      xyz: 'x, y and z',
    },
  ).default('all'),
  mirror: flag({
    label: 'Line of symmetry',
    help: 'The part is mirrored in this side of the box, in the picture of the whole and for export.',
  }).default(false),
  ...keptSolidFields,
  name: entryName,
}

export function supportList<Fields extends typeof supportFields>(fields: Fields) {
  const support = group(
    { label: 'Support', summary: { at: '', fix: 'fixed:' }, example: { at: { x: 0 } } },
    fields,
  )
  return list(support, {
    label: 'Supports',
    help: 'The boundary conditions: where the part is fixed.',
    maxLength: 1000,
  }).default([])
}

export const bodyFields = {
  geometry: domainReference(),
  material: material.prefault({}),
  supports: supportList(supportFields),
}

export function volumeFields(share: number) {
  return {
    volume: number({
      label: 'Volume fraction',
      above: 0,
      max: 1,
      help: 'The fraction that may be material, solid shapes, collars and pads included.',
    }).default(share),
    volumeOf: choice(
      { label: 'Volume fraction of', help: 'The design space is all that is not drawn void.' },
      { box: 'The whole box', 'design-space': 'The design space' },
    ).default('box'),
  }
}

export const runFields = {
  cells: vector({
    label: 'Cells',
    integer: true,
    min: 1,
    help: 'The number of cells along each axis.',
    automatic: 'from the cell size',
    example: [150, 50],
  }).optional(),
  cellSize: number({
    label: 'Cell size',
    unit: 'length',
    above: 0,
    help: 'The side of a cell: another way to give the cells.',
    automatic: 'about 7,500 cells, or 16,000 in 3D',
  }).optional(),
  maxIterations: integer({
    label: 'Maximum iterations',
    min: 0,
    help: 'With 0, the initial design is analysed and not changed. For the phase field, an iteration is a time step.',
    automatic: 'enough for the method',
    example: 300,
  }).optional(),
  compareWith: domainReference({
    label: 'Compare with a drawing',
    help: 'A design of your own, analysed beside the optimum. Its solid shapes are the material; if its first shape is void, it is cut from the full box.',
    automatic: 'none',
  }).optional(),
  start: formula({
    label: 'Initial design',
    variables: ['x', 'y', 'z'],
    help: 'A density from 0 (empty) to 1 (solid).',
    automatic: "the method's own",
    example: '1',
    advanced: true,
  }).optional(),
  startFrom: domainReference({
    label: 'Initial design from a drawing',
    help: 'A geometry to start from. Its solid shapes are the material; if its first shape is void, it is cut from the full box.',
    automatic: 'none',
    advanced: true,
  }).optional(),
  linearSolver: choice(
    {
      label: 'Linear solver in 3D',
      help: 'Multigrid is far quicker on large grids. The direct solver does not mind thin hinges, and is always used in 2D.',
      onlyInDimension: 3,
      advanced: true,
    },
    { automatic: 'Automatic', direct: 'Direct (factorization)', multigrid: 'Multigrid' },
  ).default('automatic'),
}

export type ElasticInput = z.output<
  z.ZodObject<typeof bodyFields & typeof runFields & ReturnType<typeof volumeFields>>
>
export type Material = ElasticInput['material']
export type Support = ElasticInput['supports'][number]

export function cellsOf({ cells, cellSize, geometry: { size } }: ElasticInput): number[] {
  if (cells) return cells
  if (cellSize) return size.map((length) => Math.max(1, Math.round(length / cellSize)))
  return evenCells(size, size.length === 2 ? 7500 : 16_000)
}

export function spacingOf(input: ElasticInput): number[] {
  return cellsOf(input).map((count, axis) => input.geometry.size[axis] / count)
}

/** The axis across a place that is a plane, or in 2D a line. */
function axisAcross(at: Place, dimension: number): number | undefined {
  const ranges = rangesOf(at, new Array<number>(dimension).fill(1))
  const across = [...ranges.keys()].filter((axis) => ranges[axis][0] === ranges[axis][1])
  return across.length === 1 && at.on === undefined ? across[0] : undefined
}

/** The axes, from 0, along which a support holds. A pin or a slide on a shape has none: it follows the surface. */
export function heldAxes({ at, fix }: Pick<Support, 'at' | 'fix'>, dimension: number): number[] {
  const axes = [0, 1, 2].slice(0, dimension)
  if (fix === 'normal') return axes.filter((axis) => axis === axisAcross(at, dimension))
  return axes.filter((axis) => fix === 'all' || fix.includes('xyz'[axis]))
}
