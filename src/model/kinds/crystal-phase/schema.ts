import type { z } from 'zod'
import type { Earlier } from '../../project/earlier'
import {
  choice,
  either,
  formula,
  group,
  integer,
  list,
  number,
  text,
  variant,
  vector,
} from '../../schema/builders'
import { twelvefoldRatio, wavenumberField } from '../shared/phase-field/energy'
import { methodField } from '../shared/phase-field/methods'
import { patternLabels } from '../shared/phase-field/patterns'
import { fieldVariables } from '../shared/phase-field/polynomial'
import { noiseStart, resultStart, seedField } from '../shared/phase-field/starts'
import { modeList } from '../shared/quasiperiodic/mode-list'
import { mostLiftedAxes, optionalProjection } from '../shared/quasiperiodic/projection'
import { torusFormula, torusHelp } from '../shared/quasiperiodic/torus-formula'
import { windowField } from '../shared/quasiperiodic/window'

const stiffness = (value: number) =>
  number({
    label: 'Energy penalty c',
    help: 'A large one confines the spectrum to the rings |k| = q.',
    above: 0,
  }).default(value)

const model = variant(
  'name',
  { label: 'Model', help: 'The free energy.', defaultOption: 'landau-brazovskii' },
  {
    'landau-brazovskii': group(
      { label: 'Landau–Brazovskii' },
      {
        xi: number({ label: 'Correlation length ξ', help: 'D = ξ² (1 − |k|²)².', above: 0 }).default(1),
        tau: number({ label: 'Reduced temperature τ', help: 'f = τφ²/2 − γφ³/6 + φ⁴/24.' }).default(-0.2),
        gamma: number({ label: 'Cubic coefficient γ', help: 'It favours spots over stripes.' }).default(0.5),
      },
    ),
    'lifshitz-petrich': group(
      { label: 'Lifshitz–Petrich' },
      {
        c: stiffness(24),
        epsilon: number({ label: 'Reduced temperature ε', help: 'f = εφ²/2 − κφ³/3 + φ⁴/4.' }).default(-6),
        kappa: number({ label: 'Cubic coefficient κ', help: 'It favours spots over stripes.' }).default(6),
        q: list(wavenumberField('Wavenumber', 'The radius of a ring.'), {
          label: 'Wavenumbers q',
          help: 'D = c ∏ (q² − |k|²)². 1 and 2*cos(pi/12) favour 12-fold order, 1 and 2*cos(pi/5) 10-fold.',
          minLength: 1,
          maxLength: 4,
        }).default([1, twelvefoldRatio]),
        r: number({
          label: 'Second-mode offset r',
          help: 'r² is added to the factor of each ring but the first.',
          min: 0,
          advanced: true,
        }).default(0),
      },
    ),
    coupled: group(
      { label: 'Coupled fields' },
      {
        c: stiffness(20),
        q: list(wavenumberField('Wavenumber', 'Of one field.'), {
          label: 'Wavenumbers q',
          help: 'One for each field, whose D is c (q² − |k|²)².',
          minLength: 1,
          maxLength: fieldVariables.length,
        }).default([1, 2 * Math.cos(Math.PI / 5)]),
        bulk: formula({
          label: 'Bulk energy f',
          help: 'A polynomial in the fields u1, u2, …, of degree up to 4.',
          variables: fieldVariables,
        }).default(
          '-0.1*u1^2 + 0.1*u2^2 + u1*u2 - 0.3*(u1^3 + u2^3) - 2.2*u1*u2*(u1 + u2) + u1^4 + u1^3*u2 + u1^2*u2^2 + u1*u2^3 + u2^4',
        ),
      },
    ),
  },
)

const spheres = group(
  { label: 'Sphere centres' },
  {
    centers: list(
      vector({ label: 'Centre', minLength: 1, entries: ['x1', 'x2', 'x3'], example: [0, 0, 0] }),
      {
        label: 'Centres',
        help: 'In fractions of the cell.',
        minLength: 1,
        maxLength: 2000,
      },
    ),
    cutoff: number({
      label: 'Cut-off',
      help: 'Longer wave vectors are left out.',
      above: 0,
      automatic: "1.3 times the field's first wavenumber",
    }).optional(),
    norm: number({ label: 'Amplitude', help: 'The root mean square. A negative one makes holes.' }).default(
      1,
    ),
  },
)

const startFormula = torusFormula({ label: 'Formula', help: torusHelp, example: '0.6*cos(x1)' })
const otherStart = variant(
  'type',
  { label: 'Noise, modes, spheres or a result' },
  {
    noise: noiseStart,
    modes: group({ label: 'Modes' }, { modes: modeList('One whole number for each phase x1, x2, ….') }),
    spheres,
    result: resultStart,
  },
)
const fieldStart = either({ label: 'Field' }, [startFormula, otherStart])

const points = integer({ label: 'On all axes', min: 4, max: 65536, example: 32 })
const grid = either(
  { label: 'Grid', help: 'Points along each phase x1, x2, ….', automatic: 'to suit the lattice' },
  [
    points,
    list(points, { label: 'Axis by axis', minLength: 1, maxLength: mostLiftedAxes, example: [32, 32] }),
  ],
).optional()

const pattern = (automatic?: string) =>
  choice(
    { label: 'Pattern', help: 'It brings its own lattice and initial condition.', automatic },
    patternLabels,
  )

const scale = number({
  label: 'Scale',
  help: "The length of the pattern's main wave vectors. A larger one makes the cell smaller.",
  above: 0,
  automatic: "the model's first wavenumber",
}).optional()

function diagramAxis(label: string, parameter: string, from: number, to: number) {
  return group(
    { label, example: { parameter, from, to } },
    {
      parameter: text({
        label: 'Parameter',
        help: 'A key of the model, q1, q2, … for a wavenumber, or a product such as u1^2*u2 for its coefficient.',
      }),
      from: number({ label: 'From' }),
      to: number({ label: 'To' }),
      count: integer({ label: 'Points', min: 2, max: 100 }).default(15),
    },
  )
}

const diagram = group(
  {
    label: 'Phase diagram',
    help: 'Relaxes several patterns over a range of two parameters, in place of the one pattern.',
  },
  {
    patterns: list(
      either({ label: 'Pattern' }, [
        pattern(),
        group({ label: 'With its own scale or grid' }, { pattern: pattern(), scale, grid }),
      ]),
      { label: 'Patterns', help: 'They compete with the disordered state.', minLength: 1, maxLength: 10 },
    ).default(['lamellar', 'hexagonal', 'bcc']),
    x: diagramAxis('Horizontal axis', 'gamma', 0, 1),
    y: diagramAxis('Vertical axis', 'tau', -0.4, 0.1),
  },
)

export const phaseSchema = group(
  { label: 'Crystal phase' },
  {
    model: model.prefault({ name: 'landau-brazovskii' }),
    pattern: pattern('hexagonal, unless a lattice is given').optional(),
    scale,
    projection: optionalProjection({
      label: 'Custom lattice',
      help: 'The wave vectors of the phases x1, x2, …, for a crystal or a quasicrystal.',
      automatic: 'none',
    }),
    box: vector({
      label: 'Custom box',
      automatic: 'none',
      help: 'The sides of a periodic cell, in place of a lattice.',
      above: 0,
      minLength: 1,
      example: ['4*pi', '4*pi'],
    }).optional(),
    start: either(
      { label: 'Initial condition', help: 'Its mean is removed.', automatic: "the pattern's, or else noise" },
      [
        startFormula,
        otherStart,
        list(fieldStart, { label: 'One for each field', minLength: 1, maxLength: fieldVariables.length }),
      ],
    ).optional(),
    strength: number({
      label: 'Initial amplitude factor',
      help: 'Multiplies it. The sign can select the state.',
      min: -1000,
      max: 1000,
      advanced: true,
    }).default(1),
    grid,
    method: methodField.prefault({ name: 'conjugate-gradient' }),
    tolerance: number({
      label: 'Tolerance',
      help: 'The run ends when no Fourier coefficient of the gradient is larger.',
      min: 1e-12,
      max: 0.01,
    }).default(1e-7),
    maxIterations: integer({
      label: 'Maximum iterations',
      help: 'An iteration updates every field once. 0 gives the energy of the initial condition.',
      min: 0,
      max: 1e6,
    }).default(5000),
    relaxCell: choice(
      { label: "Relax the cell's size", help: 'Stretch the lattice until the state is free of stress.' },
      { none: 'No', uniform: 'By one factor', axes: 'Along each axis' },
    ).default('none'),
    perturb: group(
      {
        label: 'Stability test',
        help: 'Adds noise to the result, and relaxes it again.',
      },
      {
        noise: number({ label: 'Noise', help: 'Its standard deviation.', above: 0, max: 1000 }).default(0.1),
        seed: seedField,
      },
    ).optional(),
    compare: list(methodField, {
      label: 'Compare with',
      help: 'Further methods, each run from the same initial condition and shown side by side.',
      maxLength: 24,
    }).default([]),
    diagram: diagram.optional(),
    window: windowField,
  },
)

export type PhaseInput = z.output<typeof phaseSchema> & { earlier?: Earlier }
export type Model = PhaseInput['model']
export type FieldStart = z.output<typeof fieldStart>
export type Diagram = z.output<typeof diagram>
