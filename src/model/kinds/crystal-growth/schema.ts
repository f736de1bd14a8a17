import type { z } from 'zod'
import type { Earlier } from '../../project/earlier'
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
import type { Caption } from '../../schema/field'
import { twelvefoldRatio, wavenumberField } from '../shared/phase-field/energy'
import { patternLabels } from '../shared/phase-field/patterns'
import { noiseStart, resultStart } from '../shared/phase-field/starts'

const space = ['x', 'y', 'z']

const patternKeys = {
  pattern: choice(
    { label: 'Pattern', help: 'Its wave vectors are rounded to those that fit the box.' },
    patternLabels,
  ).default('hexagonal'),
  amplitude: number({
    label: 'Amplitude',
    help: 'Of each of its cosines. The automatic one has the sign of α.',
    min: -1000,
    max: 1000,
    automatic: '0.2, or 0.08 for a quasicrystal',
  }).optional(),
  angle: number({ label: 'Angle', unit: 'angle', help: 'Turns it anticlockwise about z.' }).default(0),
  scale: number({
    label: 'Scale',
    help: 'The length of its main wave vectors.',
    above: 0,
    advanced: true,
  }).default(1),
}

const startFormula = formula({
  label: 'Formula',
  help: 'In x, y and z. A number gives a uniform state.',
  variables: space,
  example: '0.1*cos(x)',
})

const plainStarts = {
  noise: noiseStart,
  pattern: group({ label: 'A pattern' }, patternKeys),
  result: resultStart,
}

const background = either({ label: 'Surrounding state', help: 'The state round the nucleus.' }, [
  startFormula,
  variant('type', { label: 'Noise, a pattern or a result' }, plainStarts),
])

const nucleus = group(
  { label: 'A nucleus inside another state' },
  {
    ...patternKeys,
    radius: number({ label: 'Radius', help: 'Its edge is about 4 wide.', above: 0 }).default(15),
    center: vector({ label: 'Centre', automatic: 'the middle of the box' }).optional(),
    within: background.default('0'),
  },
)

function stateField(caption: Caption) {
  return either(caption, [
    variant('type', { label: 'Noise, a pattern, a nucleus or a result' }, { ...plainStarts, nucleus }),
    startFormula,
  ])
}

const stepKeys = {
  step: number({
    label: 'Time step',
    unit: 'time',
    help: 'Up to 0.5 is safe at the usual parameters.',
    above: 0,
  }).default(0.05),
  dampedStart: flag({
    label: 'Rannacher start-up',
    help: 'Takes the first two steps by backward Euler. Crank–Nicolson alone never damps the roughness of noise.',
    advanced: true,
  }).default(true),
}

const guard = flag({
  label: 'Energy safeguard',
  help: 'Where no multiplier near 1 exists, 1 is taken. With the safeguard, the step is then halved if the energy rises.',
  advanced: true,
}).default(true)

const constant = number({
  label: 'Energy shift C₀',
  help: 'Added to the bulk energy, to keep it positive under the square root of the auxiliary variable.',
  above: 0,
  advanced: true,
}).default(1)

const method = variant(
  'name',
  { label: 'Method', help: 'How time advances.', defaultOption: 'lagrange-1' },
  {
    'lagrange-1': group({ label: 'Lagrange multiplier, exact' }, { ...stepKeys, guard }),
    'lagrange-2': group({ label: 'Lagrange multiplier, explicit' }, { ...stepKeys, guard }),
    'crank-nicolson': group({ label: 'Implicit Crank–Nicolson' }, stepKeys),
    ieq: group({ label: 'Invariant energy quadratization (IEQ)' }, { ...stepKeys, constant }),
    sav: group({ label: 'Scalar auxiliary variable (SAV)' }, { ...stepKeys, constant }),
    relaxation: group(
      { label: 'Relaxation to the steady state' },
      {
        step: number({
          label: 'Time step',
          unit: 'time',
          help: 'Its pseudo-time is not the physical time.',
          above: 0,
        }).default(2),
        stabilizer: number({
          label: 'Stabilizer S',
          help: 'A damping term that allows long steps. Raise it if the run diverges.',
          min: 0,
        }).default(0.5),
      },
    ),
  },
)

const path = group(
  {
    label: 'Minimum energy path',
    help: 'In place of time stepping, the string method finds the transition path from the initial state to another, and its energy barrier.',
  },
  {
    to: stateField({ label: 'End state', help: 'Both ends are relaxed first.' }).prefault({
      type: 'pattern',
    }),
    route: choice(
      { label: 'Initial path', help: 'The minimum energy path that is found is the one nearest to this.' },
      { uniform: 'The whole box changes at once', nucleus: 'A nucleus grows from the middle' },
    ).default('uniform'),
    images: integer({
      label: 'Images',
      help: 'The states along the path, with its ends.',
      min: 5,
      max: 101,
    }).default(13),
    iterations: integer({
      label: 'String iterations',
      help: 'Each relaxes every image by one step, and spaces them evenly again.',
      min: 0,
      max: 1e5,
    }).default(300),
    maxIterations: integer({
      label: 'Maximum iterations',
      help: 'For each end, and for the climbing image, which finds the saddle point.',
      min: 1,
      max: 1e6,
      advanced: true,
    }).default(20_000),
  },
)

const points = integer({ label: 'On all axes', min: 4, max: 16384, example: 128 })

export const growthSchema = group(
  { label: 'Crystal growth' },
  {
    box: vector({
      label: 'Box',
      help: 'Its sides, which are periodic. The longer of the two favoured wavelengths is 2π.',
      above: 0,
      max: 1e6,
      presets: () => [
        { label: 'Fits stripes', value: ['32*pi', '32*pi'] },
        { label: 'Fits hexagons', value: ['32*pi', '56*pi/sqrt(3)'] },
        { label: 'Fits 12-fold order', value: ['60*pi', '60*pi'] },
        { label: 'Fits BCC', value: Array<string>(3).fill('6*sqrt(2)*pi') },
      ],
    }).default([128, 128]),
    grid: either({ label: 'Grid', help: 'Points along x, y and z.', automatic: 'spacing 0.5' }, [
      points,
      list(points, {
        label: 'Axis by axis',
        minLength: 2,
        maxLength: 3,
        entries: space,
        example: [128, 128],
      }),
    ]).optional(),
    model: choice(
      {
        label: 'Model',
        help: 'Both keep the mass and have the same steady states. The tenth-order one keeps it locally.',
      },
      { 'eighth-order': 'Eighth order', 'tenth-order': 'Tenth order' },
    ).default('eighth-order'),
    epsilon: number({ label: 'Undercooling ε', help: 'F = −εφ²/2 − αφ³/3 + φ⁴/4.' }).default(0.07),
    alpha: number({ label: 'Cubic coefficient α', help: 'It favours spots over stripes.' }).default(0.26),
    q: wavenumberField('Second wavenumber q', 'The first is 1.').default(twelvefoldRatio),
    r: number({
      label: 'Second-mode offset r',
      help: 'Raises the energy of the waves of wavenumber q.',
      min: 0,
    }).default(0.01),
    mobility: number({ label: 'Mobility M', help: 'Of the tenth-order model.', above: 0 }).default(1),
    start: stateField({
      label: 'Initial condition',
      help: 'The field at time 0.',
      automatic: 'noise',
    }).optional(),
    mean: number({
      label: 'Mean density',
      help: 'The initial condition is shifted to have it.',
      min: -100,
      max: 100,
      automatic: 'that of a formula or a result, and otherwise 0',
    }).optional(),
    endTime: number({
      label: 'End time',
      unit: 'time',
      help: 'Ordering takes several times 1/ε.',
      min: 0,
    }).default(400),
    method: method.prefault({ name: 'lagrange-1' }),
    path: path.optional(),
    tolerance: number({
      label: 'Tolerance',
      help: 'The run ends early when the chemical potential is this uniform. 0 never ends it.',
      min: 0,
      max: 0.01,
      advanced: true,
    }).default(1e-8),
    exact: formula({
      label: 'Exact solution',
      help: 'A formula in x, y, z and t. It sets the initial condition and a source, and the error is measured against it.',
      variables: [...space, 't'],
      example: 'sin(x)*cos(y)*cos(t)',
      advanced: true,
    }).optional(),
    snapshots: integer({
      label: 'Frames',
      help: 'Of the animation, after the initial one.',
      min: 1,
      max: 400,
      automatic: '30 in 2D, 10 in 3D',
      advanced: true,
    }).optional(),
  },
)

export type GrowthInput = z.output<typeof growthSchema> & { earlier?: Earlier }
export type GrowthStart = NonNullable<GrowthInput['start']>
export type GrowthMethod = GrowthInput['method']

/** Points along x, y and z. The automatic ones are quick to transform. */
export function growthGrid({ box, grid, q }: GrowthInput): number[] {
  if (Array.isArray(grid)) return grid
  return box.map((side) => {
    const least = Math.max(8, side * Math.max(2, q) - 1e-9)
    const unit = Math.max(2, 2 ** (Math.floor(Math.log2(least)) - 3))
    return grid ?? unit * [4, 5, 6, 8, 9, 10, 12, 15, 16].find((count) => unit * count >= least)!
  })
}
