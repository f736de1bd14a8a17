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
  pair,
  variant,
} from '../../schema/builders'
import { modeList } from '../shared/quasiperiodic/mode-list'
import { windowField } from '../shared/quasiperiodic/window'

const layer = group(
  { label: 'Layer', example: { period: 'pi', potential: 'cos(x)^2' } },
  {
    period: number({ label: 'Period', help: 'In 2D, the lattice constant.', above: 0 }).default(1),
    potential: either({ label: 'Potential', help: "It must repeat with the layer's lattice." }, [
      formula({
        label: 'Formula',
        help: "In the layer's own axes, which turn with it.",
        variables: ['x', 'y'],
        example: 'cos(x)^2',
      }),
      modeList("One whole number for each of the layer's axes."),
    ]),
    angle: number({
      label: 'Twist angle',
      unit: 'angle',
      help: 'Turns a 2D layer anticlockwise.',
      min: -360,
      max: 360,
      automatic: 'none',
      example: 18,
    }).optional(),
    lattice: either(
      {
        label: 'Lattice',
        help: 'Of a 2D layer. Its vectors are multiplied by the period.',
        automatic: 'square, in 2D',
      },
      [
        choice(
          { label: 'Lattice' },
          { square: 'Square', hexagonal: { label: 'Hexagonal', aliases: ['triangular'] } },
        ),
        list(pair({ label: 'Vector' }), { label: 'Two vectors', minLength: 2, maxLength: 2 }),
      ],
    ).optional(),
  },
)

const initial = variant(
  'type',
  {
    label: 'Initial condition',
    help: 'The wave at time 0. It is not normalized.',
    defaultOption: 'gaussian',
  },
  {
    gaussian: group(
      { label: 'Gaussian packet' },
      {
        gamma: number({
          label: 'Width parameter γ',
          help: 'The coefficients are exp(−γ|G|²): the packet is about 2√γ wide.',
          above: 0,
          automatic: '100 in 1D, 5 in 2D',
        }).optional(),
        sharedGamma: number({
          label: 'Width parameter along y',
          help: 'The γ of a shared direction.',
          above: 0,
          advanced: true,
        }).default(0.1),
      },
    ),
    uniform: group({ label: 'Uniform' }, {}),
    coefficients: group(
      { label: 'Given coefficients' },
      { values: modeList("Each layer's indices in turn, then that of a shared direction.") },
    ),
  },
)

const step = number({
  label: 'Time step',
  help: 'It is shortened to divide the end time.',
  above: 0,
}).default(0.01)
const form = choice(
  {
    label: 'Potential propagator',
    help: 'FFTs are quicker for hundreds of waves per layer, but use a box of indices whose edges wrap round.',
    advanced: true,
  },
  { matrix: 'By matrices', fft: 'By FFTs' },
).default('matrix')

const method = variant(
  'name',
  {
    label: 'Scheme',
    help: 'The Fourier and Crank–Nicolson schemes keep the mass exactly.',
    defaultOption: 'strang',
  },
  {
    strang: group({ label: 'Fourier Strang (order 2)' }, { step, form }),
    yoshida: group({ label: 'Fourier Yoshida (order 4)' }, { step, form }),
    lie: group({ label: 'Fourier Lie (order 1)' }, { step, form }),
    'crank-nicolson': group({ label: 'Strang with Crank–Nicolson (order 2)' }, { step }),
    'backward-euler': group({ label: 'Lie with backward Euler (order 1)' }, { step }),
    'semi-implicit': group({ label: 'Semi-implicit (order 1)' }, { step }),
    'random-batch': group(
      { label: 'Random batch (order ½)' },
      {
        step,
        batch: pair({
          label: 'Batch sizes',
          help: 'How many plane waves of each layer are drawn at each step.',
          integer: true,
          min: 1,
          entries: ['Layer 1', 'Layer 2'],
        }).default([5, 5]),
        seed: integer({
          label: 'Random seed',
          help: 'The same seed gives the same run.',
          min: 0,
          max: 2 ** 31,
        }).default(1),
      },
    ),
  },
)

export const bilayerSchema = group(
  { label: 'Wave packet in incommensurate layers' },
  {
    layers: list(layer, {
      label: 'Layers',
      help: 'Each is periodic; together they never repeat.',
      minLength: 1,
      maxLength: 4,
    }),
    shared: group(
      {
        label: 'Shared direction',
        help: 'The layers differ along x, and all repeat along y.',
        example: { period: 2 },
      },
      { period: number({ label: 'Period along y', help: 'Of every layer.', above: 0 }) },
    ).optional(),
    dimension: integer({
      label: 'Dimension',
      help: 'Of space.',
      min: 1,
      max: 2,
      automatic: '2 if a layer is twisted or depends on y',
      advanced: true,
    }).optional(),
    cutoff: number({
      label: 'Energy cut-off',
      help: 'Each layer keeps its plane waves with ½|G|² up to this.',
      above: 0,
      automatic: '500 in 1D, 60 in 2D, 100 with a shared direction',
    }).optional(),
    initial: initial.prefault({ type: 'gaussian' }),
    endTime: number({ label: 'End time', help: 'How long to follow the wave.', above: 0 }).default(1),
    method: method.prefault({ name: 'strang' }),
    measureError: flag({
      label: 'Measure the error',
      help: 'Against a further run of fourth order with a short step.',
    }).default(false),
    window: windowField,
    snapshots: integer({
      label: 'Frames',
      help: 'Of the animation and the histories, after the initial one.',
      min: 1,
      max: 400,
      automatic: '100 in 1D, 30 in 2D',
      advanced: true,
    }).optional(),
  },
)

export type BilayerInput = z.output<typeof bilayerSchema>
export type Layer = BilayerInput['layers'][number]
export type Scheme = BilayerInput['method']
