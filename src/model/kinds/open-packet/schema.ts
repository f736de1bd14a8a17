import type { z } from 'zod'
import {
  choice,
  either,
  flag,
  formula,
  group,
  integer,
  list,
  number,
  variant,
  vector,
} from '../../schema/builders'

const point = (label: string, help: string) =>
  vector({ label, help, minLength: 1, maxLength: 2, example: [0] })

const bump = group(
  { label: 'Bump', example: { center: [0], height: 70, radius: 0.25 } },
  {
    center: point('Centre', 'Where it is highest.'),
    height: number({
      label: 'Height',
      help: 'A packet of wavenumber k has the energy k². A negative height is a well.',
    }),
    radius: number({ label: 'Radius', help: 'The bump is smooth, and zero beyond this.', above: 0 }),
  },
)

const packet = group(
  { label: 'Gaussian packet', example: { center: [-5], width: 1, waveVector: [8] } },
  {
    center: point('Centre', 'Where it starts.'),
    width: number({ label: 'Width', help: 'The distance at which it falls to 1/e.', above: 0 }).default(1),
    waveVector: point('Wave vector', 'It moves at twice this.'),
  },
)

const step = number({
  label: 'Time step',
  help: 'It is shortened to divide the end time.',
  above: 0,
}).default(2 ** -12)

const method = variant(
  'name',
  {
    label: 'Scheme',
    help: 'Strang keeps the mass, and is far more accurate once the step is short.',
    defaultOption: 'exponential-euler',
  },
  {
    'exponential-euler': group(
      { label: 'Exponential Euler (order 1)' },
      {
        step,
        padding: flag({
          label: 'Dealiasing',
          help: 'Multiplies by the potential on a grid with 3/2 as many points.',
          advanced: true,
        }).default(false),
      },
    ),
    strang: group({ label: 'Strang (order 2)' }, { step }),
  },
)

const points = (automatic: string) =>
  integer({
    label: 'Points per axis',
    help: 'Of the first window. The narrowest feature needs about 16.',
    min: 4,
    max: 2 ** 30,
    automatic,
  }).optional()

const reference = group(
  { label: 'Finer run', example: { method: { name: 'strang', step: '2^-14' } } },
  {
    halfWidth: number({
      label: 'Half-width',
      help: 'Of its first window.',
      above: 0,
      automatic: "the run's own",
    }).optional(),
    points: points("as many as keep the run's spacing"),
    method: method.optional(),
  },
)

export const packetSchema = group(
  { label: 'Wave packet in open space' },
  {
    dimension: integer({ label: 'Dimension', help: 'Of space.', min: 1, max: 2 }).default(1),
    potential: either(
      { label: 'Potential V', help: 'It should vanish outside the middle half of the window.' },
      [
        formula({ label: 'Formula', variables: ['x', 'y'], example: '50*exp(-25*x^2)' }),
        list(bump, { label: 'Bumps', maxLength: 2000 }),
      ],
    ).default('200*exp(-1/max(1 - 100*x^2, 1e-9))'),
    initial: either(
      {
        label: 'Initial condition u₀',
        help: 'It should lie in the middle half of the window.',
        automatic: 'a packet of wavenumber 8, at x = −5 in 1D and −2 in 2D',
      },
      [
        formula({ label: 'Formula', variables: ['x', 'y'], complex: true, example: 'exp(-x^2 + 4*i*x)' }),
        packet,
      ],
    ).optional(),
    halfWidth: number({
      label: 'Half-width L',
      help: 'The first window runs from −L to L on each axis.',
      above: 0,
      automatic: '40 in 1D, 10 in 2D',
    }).optional(),
    points: points('2 L², and at least 64'),
    threshold: either(
      {
        label: 'Expansion threshold',
        help: 'The window doubles when |u| at an edge reaches this. The lasting error is about as large.',
      },
      [
        number({ label: 'Value', above: 0, example: 0.001 }),
        choice({ label: 'Off' }, { off: 'Never double' }),
      ],
    ).default(1e-3),
    endTime: number({ label: 'End time', help: 'How long to follow the packet.', above: 0 }).default(1),
    method: method.prefault({ name: 'exponential-euler' }),
    reference: either(
      {
        label: 'Reference solution',
        help: 'The error is measured against it over all space, also outside the window.',
        automatic: 'nothing',
        advanced: true,
      },
      [formula({ label: 'Exact solution', variables: ['x', 'y', 't'], complex: true }), reference],
    ).optional(),
    plateau: number({
      label: 'Cut-off plateau',
      help: 'The fraction of the window within which the initial condition and the potential are left whole.',
      above: 0,
      below: 1,
      advanced: true,
    }).default(0.5),
    oversampling: integer({
      label: 'Oversampling',
      help: 'A rough initial condition is sampled this much more finely, then cut to the modes of the grid.',
      min: 1,
      max: 16,
      automatic: '4 in 1D, 2 in 2D, and 1 on a very large grid',
      advanced: true,
    }).optional(),
    maxPoints: integer({
      label: 'Maximum grid size',
      help: 'Points in all. The run stops, and keeps its results, when a doubling would pass this.',
      min: 4,
      max: 2 ** 24,
      advanced: true,
    }).default(2 ** 22),
    snapshots: integer({
      label: 'Frames',
      help: 'Of the animation and the histories, after the initial one.',
      min: 1,
      max: 400,
      automatic: '160 in 1D, 40 in 2D',
      advanced: true,
    }).optional(),
  },
)

export type PacketInput = z.output<typeof packetSchema>

export interface WindowSize {
  halfWidth: number
  points: number
}

export function firstWindow(input: PacketInput): WindowSize {
  const halfWidth = input.halfWidth ?? [40, 10][input.dimension - 1]
  return { halfWidth, points: input.points ?? Math.max(64, 2 * Math.round(halfWidth ** 2)) }
}

/** The study of the finer run that the error is measured against, if there is one. */
export function referenceRun(input: PacketInput): PacketInput | undefined {
  if (typeof input.reference !== 'object') return undefined
  const own = firstWindow(input)
  const {
    halfWidth = own.halfWidth,
    points = Math.round((own.points * halfWidth) / own.halfWidth),
    method = input.method,
  } = input.reference
  return { ...input, halfWidth, points, method, reference: undefined }
}
