// The problem definition that structures and mechanisms share, whatever the method.
import type { z } from 'zod'
import { evenCells } from '../geometry/grid-cells'
import { place } from '../geometry/place'
import { domainReference } from '../geometry/schema'
import { choice, flag, formula, group, integer, list, number, text, vector } from '../schema/builders'
import type { UnitSystem } from '../units'

/** Typical values at room temperature, with E in MPa. */
export const materials = {
  steel: { label: 'Steel', E: 210_000, nu: 0.3 },
  aluminium: { label: 'Aluminium', E: 70_000, nu: 0.33 },
  titanium: { label: 'Titanium, Ti-6Al-4V', E: 114_000, nu: 0.34 },
  pla: { label: 'PLA, printed solid', E: 3500, nu: 0.36 },
}

function materialPresets(units: UnitSystem) {
  const scale = units === 'SI' ? 1e6 : 1
  return Object.values(materials).map(({ label, E, nu }) => ({ label, value: { E: E * scale, nu } }))
}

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
    }).default(1),
    law: choice(
      { label: '2D law', help: 'Plane stress suits a plate, and plane strain a slice of a long body.' },
      { 'plane-stress': 'Plane stress', 'plane-strain': 'Plane strain' },
    ).default('plane-stress'),
  },
)

export const entryName = text({ label: 'Name', help: 'Shown on the drawing.', advanced: true }).optional()

const support = group(
  { label: 'Support', example: { at: { x: 0 } } },
  {
    at: place(),
    fix: choice(
      {
        label: 'Holds',
        help: 'The directions that cannot move. A line of symmetry holds the one across it.',
      },
      {
        all: 'Every direction',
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
    name: entryName,
  },
)

export const bodyFields = {
  geometry: domainReference(),
  material: material.prefault({}),
  supports: list(support, { label: 'Supports', help: 'Where the part is held.', maxLength: 1000 }).default(
    [],
  ),
}

export function volumeField(share: number) {
  return number({
    label: 'Material budget',
    above: 0,
    max: 1,
    help: 'The share of the whole box that may be material, solid shapes included.',
  }).default(share)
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
    label: 'Most iterations',
    min: 0,
    help: 'With 0, the start is analysed and not changed. For the phase field, an iteration is a time step.',
    automatic: 'enough for the method',
    example: 300,
  }).optional(),
  compareWith: domainReference({
    label: 'Compare with a drawing',
    help: 'A design of your own, analysed beside the optimum. Its solid shapes are the material; if its first shape is void, it is cut from the full box.',
    automatic: 'none',
  }).optional(),
  start: formula({
    label: 'Start',
    variables: ['x', 'y', 'z'],
    help: 'The first design, as a density from 0 (empty) to 1 (solid).',
    automatic: "the method's own",
    example: '1',
    advanced: true,
  }).optional(),
  startFrom: domainReference({
    label: 'Start from a drawing',
    help: 'A geometry that is the first design, read as a drawing for comparison is.',
    automatic: 'none',
    advanced: true,
  }).optional(),
  linearSolver: choice(
    {
      label: 'Linear solver in 3D',
      help: 'Multigrid is far quicker on large grids. Factorization does not mind thin hinges. 2D is always factored.',
      advanced: true,
    },
    { automatic: 'Automatic', direct: 'Factorization', multigrid: 'Multigrid' },
  ).default('automatic'),
}

export type ElasticInput = z.output<z.ZodObject<typeof bodyFields & typeof runFields>> & { volume: number }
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

/** The axes, from 0, along which a support holds. */
export function heldAxes({ fix }: Support, dimension: number): number[] {
  return [0, 1, 2].filter((axis) => axis < dimension && (fix === 'all' || fix.includes('xyz'[axis])))
}
