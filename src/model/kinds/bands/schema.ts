import type { z } from 'zod'
import { cellReference } from '../../geometry/schema'
import { opticalMaterials } from '../../materials/optical'
import {
  choice,
  either,
  flag,
  group,
  integer,
  list,
  number,
  pair,
  text,
  variant,
} from '../../schema/builders'

const waveVector = pair({
  label: 'Wave vector',
  help: 'In the reciprocal basis: (0.5, 0) is half of the first reciprocal vector.',
  entries: ['k₁', 'k₂'],
  min: -1000,
  max: 1000,
  example: [0.5, 0],
})

export const pathSchema = group(
  {
    label: 'Path',
    help: 'The line through the Brillouin zone along which the bands are drawn.',
    automatic: "the lattice's usual path",
  },
  {
    points: list(
      either({ label: 'Point', example: 'Γ' }, [
        text({ label: 'Name', help: 'Such as Γ (or "gamma"), X, M or K.', example: 'Γ' }),
        waveVector,
      ]),
      {
        label: 'Points',
        help: 'The corners of the path, by name or as wave vectors.',
        automatic: "the lattice's usual path",
        minLength: 1,
        maxLength: 50,
      },
    ).optional(),
    steps: integer({
      label: 'Steps per segment',
      help: 'The number of intervals from one point to the next.',
      min: 1,
      max: 500,
    }).default(16),
  },
)

export const quadMeshSchema = group(
  {
    label: 'Mesh',
    help: 'Curved quadrilaterals that follow the interfaces. What is left out is chosen to meet the tolerance.',
    advanced: true,
  },
  {
    size: number({
      label: 'Element size',
      unit: 'cellLength',
      help: 'The longest edge wanted of an element.',
      above: 0,
      automatic: 'from the shortest wavelength',
      example: 0.25,
    }).optional(),
    degree: integer({
      label: 'Polynomial degree',
      help: 'The polynomial degree in each element.',
      min: 3,
      max: 20,
      automatic: 'raised until the tolerance is met',
      example: 6,
    }).optional(),
    grading: integer({
      label: 'Corner refinement levels',
      help: 'Geometric mesh grading: rings of ever smaller elements round each material corner, where TE fields are singular.',
      min: 0,
      max: 12,
      automatic: 'raised with the degree',
      example: 3,
    }).optional(),
    refine: list(
      group(
        { label: 'Local refinement' },
        {
          at: pair({
            label: 'Location',
            unit: 'cellLength',
            help: 'The point round which elements are smaller.',
            example: [0, 0],
          }),
          size: number({
            label: 'Element size',
            unit: 'cellLength',
            help: 'The size there. It grows with the distance.',
            min: 1e-5,
            example: 0.05,
          }),
        },
      ),
      {
        label: 'Local refinements',
        help: 'Points round which the mesh has smaller elements.',
        maxLength: 100,
      },
    ).default([]),
  },
)

const change = group(
  { label: 'Defect' },
  {
    cell: pair({
      label: 'Cell',
      help: 'Lattice steps from the middle cell, which is (0, 0).',
      integer: true,
      entries: ['first', 'second'],
    }).default([0, 0]),
    shape: integer({
      label: 'Shape',
      help: 'Its index in the list of shapes, counted from 0.',
      min: 0,
      automatic: 'all in the cell',
      example: 0,
    }).optional(),
    remove: flag({ label: 'Remove', help: 'Leave the shape out.' }).default(false),
    scale: number({ label: 'Scale', help: 'Enlarge or shrink it about its centre.', above: 0 }).default(1),
    shift: pair({ label: 'Shift', unit: 'cellLength', help: 'Move it.' }).default([0, 0]),
    epsilon: number({
      label: 'Permittivity ε',
      help: 'Make it of another material.',
      above: 0,
      automatic: 'unchanged',
      presets: opticalMaterials,
      example: 1,
    }).optional(),
  },
)

export const supercellSchema = group(
  {
    label: 'Supercell',
    help: "Repeat the cell and change single shapes, for a point or line defect. Wave vectors then belong to the supercell's lattice.",
    automatic: 'one cell',
    example: { repeat: [5, 5], changes: [{ remove: true }] },
  },
  {
    repeat: pair({
      label: 'Repeat',
      help: 'The number of cells along each lattice vector.',
      integer: true,
      min: 1,
      max: 41,
      entries: ['first', 'second'],
      example: [5, 5],
    }),
    changes: list(change, {
      label: 'Defects',
      help: 'The shapes that differ from those of the perfect crystal.',
      maxLength: 500,
    }).default([]),
  },
)

export const bandsSchema = group(
  { label: 'Band diagram' },
  {
    geometry: cellReference(),
    polarizations: list(
      choice(
        { label: 'Polarization', example: 'TM' },
        {
          TE: { label: 'TE (H along z)', aliases: ['Hz'] },
          TM: { label: 'TM (E along z)', aliases: ['Ez'] },
        },
      ),
      {
        label: 'Polarizations',
        help: 'TE has its magnetic field along the rods or holes, and TM its electric field.',
        minLength: 1,
        maxLength: 2,
      },
    ).default(['TE', 'TM']),
    bands: integer({
      label: 'Bands',
      help: 'How many frequencies to find at each wave vector.',
      min: 1,
      max: 200,
    }).default(8),
    near: number({
      label: 'Target frequency',
      unit: 'frequency',
      help: 'Find the bands nearest this frequency, as for the modes of a defect.',
      above: 0,
      automatic: 'the lowest bands',
      example: 0.38,
    }).optional(),
    path: pathSchema.optional(),
    k: list(waveVector, {
      label: 'Wave vectors',
      help: 'Single wave vectors, in place of a path.',
      automatic: 'those of the path',
      minLength: 1,
      maxLength: 20_000,
    }).optional(),
    supercell: supercellSchema.optional(),
    tolerance: number({
      label: 'Tolerance',
      unit: 'frequency',
      help: 'The largest error allowed in any frequency.',
      min: 1e-13,
      max: 0.1,
    }).default(1e-6),
    searchZone: flag({
      label: 'Search the whole Brillouin zone',
      help: 'Find the gaps, the density of states and the isofrequency contours.',
      automatic: 'yes, except for a supercell or the bands near a frequency',
      advanced: true,
      example: true,
    }).optional(),
    method: variant(
      'name',
      {
        label: 'Method',
        help: 'How the equation is discretized on the mesh.',
        defaultOption: 'galerkin',
        advanced: true,
      },
      {
        galerkin: group(
          {
            label: 'Galerkin',
            help: 'Spectral elements with a reduced basis: the quickest, and the most accurate.',
          },
          {
            degree: integer({
              label: 'Polynomial degree',
              help: 'The polynomial degree in each element.',
              min: 3,
              max: 20,
              automatic: "the mesh's",
              example: 8,
            }).optional(),
          },
        ),
        collocation: group(
          { label: 'Collocation', help: 'The multidomain pseudospectral scheme of Chiang, Yu and Chang.' },
          {
            degree: integer({
              label: 'Polynomial degree',
              help: 'The polynomial degree in each subdomain.',
              min: 3,
              max: 24,
              automatic: 'raised until the tolerance is met',
              example: 12,
            }).optional(),
          },
        ),
      },
    ).prefault({ name: 'galerkin' }),
    mesh: quadMeshSchema.prefault({}),
  },
)

export type BandsInput = z.output<typeof bandsSchema>
export type Polarization = BandsInput['polarizations'][number]
export type MeshSettings = z.output<typeof quadMeshSchema>
export type Supercell = z.output<typeof supercellSchema>

export const polarizationLabels: Record<Polarization, string> = { TE: 'TE (H along z)', TM: 'TM (E along z)' }
