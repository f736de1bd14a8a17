import type { z } from 'zod'
import {
  choice,
  complexNumber,
  either,
  formula,
  group,
  integer,
  list,
  number,
  variant,
  vector,
} from '../../schema/builders'
import type { Caption } from '../../schema/field'
import { gridField, gridShape } from '../shared/quasiperiodic/grid'
import { modeList } from '../shared/quasiperiodic/mode-list'
import { mostLiftedAxes, projectionField } from '../shared/quasiperiodic/projection'
import { torusFormula, torusHelp } from '../shared/quasiperiodic/torus-formula'
import { windowField } from '../shared/quasiperiodic/window'

export const indexVariables = Array.from({ length: mostLiftedAxes }, (_, j) => `k${j + 1}`)

const modes = modeList('One whole number for each phase x1, x2, ….')

const spectrum = group(
  { label: 'Formula for the coefficients', example: { coefficients: 'exp(-abs(k1) - abs(k2))', grid: 32 } },
  {
    coefficients: formula({
      label: 'Coefficient',
      help: 'A formula in the indices k1, k2, ….',
      variables: indexVariables,
      complex: true,
    }),
    grid: integer({
      label: 'Indices per axis',
      help: 'They run from minus half of this up.',
      min: 1,
      max: 4096,
    }).default(32),
  },
)

function fieldOnTorus(caption: Caption) {
  return either(caption, [
    torusFormula({ label: 'Formula', help: torusHelp, complex: true, example: 'cos(x1)' }),
    modes,
    spectrum,
  ])
}

const source = either({ label: 'Source f', help: 'Heat added per unit time.', automatic: 'none' }, [
  torusFormula({
    label: 'Formula',
    help: `It may use the time t. ${torusHelp}`,
    complex: true,
    time: true,
    example: 'cos(x1)*sin(t)',
  }),
  group(
    { label: 'A field times a function of time', example: { field: 'cos(x1)', factor: 'sin(t)' } },
    {
      field: fieldOnTorus({ label: 'Field', help: 'It is transformed only once.' }),
      factor: formula({ label: 'Factor', help: 'A formula in t.', variables: ['t'], complex: true }).default(
        '1',
      ),
    },
  ),
])

const exact = group(
  {
    label: 'Exact solution',
    help: 'u = exp(−iωt) v. It sets the initial condition and the source, and the error is measured against it.',
    advanced: true,
    example: { field: 'cos(x1)', frequency: '-i' },
  },
  {
    field: fieldOnTorus({ label: 'Field v', help: 'The solution at time 0.' }),
    frequency: complexNumber({ label: 'Frequency ω', help: 'ω = −i gives the decay exp(−t).' }).default(1),
    source: choice(
      {
        label: 'Source',
        help: 'The discrete operator leaves only the error of the time steps; the continuous one shows that of the grid too.',
      },
      { true: 'From the continuous operator', discrete: 'From the discrete operator' },
    ).default('true'),
  },
)

const bdf2 = group(
  { label: 'BDF2' },
  {
    firstStep: choice(
      { label: 'First step', help: "The explicit one is the paper's, and is safe only for tiny steps." },
      { implicit: 'Implicit', explicit: 'Explicit' },
    ).default('implicit'),
    form: choice(
      {
        label: 'Form of the operator',
        help: 'Both give the same answer. The stencil is quicker for a conductivity of few modes.',
      },
      { automatic: 'Automatic', stencil: 'Stencil', transform: 'Transform' },
    ).default('automatic'),
    tolerance: number({
      label: 'Tolerance',
      help: "Of each step's solve, relative to the residual of its initial guess.",
      min: 1e-15,
      max: 0.01,
    }).default(1e-12),
  },
)

export const diffusionSchema = group(
  { label: 'Quasiperiodic diffusion' },
  {
    projection: projectionField.prefault([[1, Math.sqrt(5)]]),
    conductivity: either(
      { label: 'Conductivity α', help: 'It must be positive everywhere.', unit: 'diffusivity' },
      [torusFormula({ label: 'Formula', help: torusHelp, example: '8 + waves' }), modes],
    ).default('6 + waves'),
    initial: fieldOnTorus({
      label: 'Initial condition u⁰',
      help: 'The temperature at time 0.',
      automatic: 'cos(x1)',
    }).optional(),
    source: source.optional(),
    exact: exact.optional(),
    endTime: number({
      label: 'End time',
      unit: 'time',
      help: 'A wave of wavenumber λ fades in about 1/(α λ²).',
      above: 0,
    }).default(1),
    steps: integer({
      label: 'Steps',
      help: 'Equal steps in time. The error falls as the square of their length.',
      min: 1,
      max: 1e8,
    }).default(200),
    grid: gridField('32 for two phases, 16 for three or four'),
    probes: list(vector({ label: 'Point', minLength: 1, example: [0] }), {
      label: 'Probes',
      help: 'Points at which to record u.',
      maxLength: 200,
    }).default([]),
    window: windowField,
    snapshots: integer({
      label: 'Frames',
      help: 'Of the animation, after the initial one.',
      min: 1,
      max: 400,
      automatic: '100 in 1D, 30 in 2D, 10 in 3D',
      advanced: true,
    }).optional(),
    method: variant(
      'name',
      { label: 'Method', help: 'Second-order backward differences.', defaultOption: 'bdf2', advanced: true },
      { bdf2 },
    ).prefault({ name: 'bdf2' }),
  },
)

export type DiffusionInput = z.output<typeof diffusionSchema>
export type TorusField = NonNullable<DiffusionInput['initial']>

export function diffusionShape(input: DiffusionInput): number[] {
  return gridShape(input, [32, 16, 16, 10, 8])
}
