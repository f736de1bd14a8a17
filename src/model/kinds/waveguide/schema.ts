import type { z } from 'zod'
import { domainReference } from '../../geometry/schema'
import { choice, either, flag, formula, group, integer, list, number, variant } from '../../schema/builders'
import { cellMeshSchema, toleranceSchema, valuesOrSweep } from '../shared/scattering/fields'

const block = group(
  { label: 'Block', help: 'Some copies of one cell.' },
  {
    geometry: domainReference({
      label: 'Cell',
      help: 'Its void shapes are holes on which the field is zero. Other shapes only guide the mesh.',
    }),
    index: formula({
      label: 'Refractive index',
      help: "In the cell's own x and y, from its lower left corner.",
      variables: ['x', 'y'],
    }).default('1'),
    count: either({ label: 'Count', help: 'The number of copies. The last block may be "infinite".' }, [
      integer({ label: 'Copies', min: 1, max: 1e6, example: 4 }),
      choice(
        { label: 'Semi-infinite' },
        { infinite: { label: 'Infinite', aliases: ['endless', 'infinity'] } },
      ),
    ]).default(1),
  },
)

export const waveguideSchema = group(
  { label: 'Waveguide' },
  {
    blocks: list(block, {
      label: 'Blocks',
      help: 'From left to right, between two empty guides. All have one height.',
      minLength: 1,
      maxLength: 50,
    }),
    walls: choice(
      { label: 'Wall boundary condition', help: 'The condition at the top and the bottom.' },
      {
        neumann: 'Neumann: no flux',
        dirichlet: 'Dirichlet: no field',
        'quasi-periodic': { label: 'Quasi-periodic', aliases: ['quasiperiodic', 'periodic', 'bloch'] },
      },
    ).default('neumann'),
    phase: number({
      label: 'Wall phase',
      unit: 'angle',
      help: 'For quasi-periodic walls: by how much the field at the top leads that at the bottom.',
      min: -3600,
      max: 3600,
    }).default(0),
    kSquared: valuesOrSweep({
      label: 'k²',
      help: 'The squared wavenumber in the empty guides.',
      above: 0,
      max: 1e30,
      example: { from: 1, to: 60, count: 200 },
    }).prefault([25]),
    mode: integer({
      label: 'Incident mode',
      help: 'Its half waves across the guide, or its order between quasi-periodic walls.',
      min: -200,
      max: 200,
      automatic: 'the lowest',
      example: 1,
    }).optional(),
    field: group(
      { label: 'Field plot', help: 'Which field to draw.' },
      {
        kSquared: number({
          label: 'k²',
          help: 'The squared wavenumber of the picture.',
          above: 0,
          automatic: 'the middle one',
          example: 25,
        }).optional(),
        first: integer({
          label: 'First cell',
          help: 'Counted from 1 at the left.',
          min: 1,
          max: 5e7,
        }).default(1),
        count: integer({ label: 'Cells shown', help: 'At most this many.', min: 1, max: 60 }).default(10),
      },
    ).prefault({}),
    method: variant(
      'name',
      { label: 'Method', help: 'For a semi-infinite block.', defaultOption: 'asymptotic' },
      {
        asymptotic: group(
          { label: 'Asymptotic', help: 'Closes a long chain with the Bloch waves that carry power away.' },
          {},
        ),
        extrapolation: group(
          { label: 'Limiting absorption', help: 'Adds a little damping, and extrapolates to none.' },
          {
            damping: number({
              label: 'Damping',
              help: 'The largest imaginary part added to k², times the squared height.',
              min: 1e-5,
              max: 0.1,
            }).default(0.00125),
            levels: integer({
              label: 'Extrapolation levels',
              help: 'How often the damping is halved.',
              min: 0,
              max: 2,
            }).default(2),
          },
        ),
      },
    ).prefault({ name: 'asymptotic' }),
    findStopBands: flag({
      label: 'Find the stop bands',
      help: 'Of each repeated cell, up to a fifth beyond the largest k².',
    }).default(true),
    tolerance: toleranceSchema('The error wanted in R and T.').default(1e-5),
    mesh: cellMeshSchema('length'),
  },
)

export type WaveguideInput = z.output<typeof waveguideSchema>
export type Block = WaveguideInput['blocks'][number]

export const arrivingMode = ({ mode, walls }: WaveguideInput): number =>
  mode ?? (walls === 'dirichlet' ? 1 : 0)

/** The phase that a mode of the empty guide turns through from wall to wall. */
export function turnOf({ walls, phase }: WaveguideInput, mode: number): number {
  return walls === 'quasi-periodic' ? (phase * Math.PI) / 180 + 2 * Math.PI * mode : Math.PI * mode
}
