import type { z } from 'zod'
import { choice, group, integer, number, variant, vector } from '../../schema/builders'
import { twelvefoldRatio, wavenumberField } from '../shared/phase-field/energy'
import { optionalProjection } from '../shared/quasiperiodic/projection'
import { torusFormula, torusHelp } from '../shared/quasiperiodic/torus-formula'
import { windowField } from '../shared/quasiperiodic/window'

/** Symmetric tilts at which two hexagonal grains have a common period: tan θ = √3/n. */
const commonTilts = () =>
  [4, 5, 6, 9].flatMap((n) =>
    ['', '-'].map((sign) => ({
      label: `${sign ? '−' : '+'} atan(√3/${n})`,
      value: `${sign}atan(sqrt(3)/${n})*180/pi`,
    })),
  )

function side(label: string, help: string) {
  return group(
    { label, help },
    {
      pattern: choice(
        { label: 'Pattern', help: 'Unturned stripes run across the boundary.' },
        {
          stripes: { label: 'Stripes', aliases: ['lamellar'] },
          hexagonal: { label: 'Hexagonal', aliases: ['hexagons'] },
          dodecagonal: 'Dodecagonal (12-fold)',
          bcc: 'BCC',
          custom: 'Custom lattice',
        },
      ).default('hexagonal'),
      angle: number({
        label: 'Tilt angle',
        unit: 'angle',
        help: 'Turns it anticlockwise about z, for a tilt boundary. Type a special angle as a formula, not rounded.',
        presets: commonTilts,
      }).default(0),
      twist: number({
        label: 'Twist angle',
        unit: 'angle',
        help: 'Then turns it about the normal x.',
      }).default(0),
      scale: number({
        label: 'Scale',
        help: 'Multiplies its wave vectors. The model favours 1 and q.',
        above: 0,
        max: 1000,
      }).default(1),
      shift: vector({ label: 'Shift', help: 'Moves it, after it is turned.', automatic: 'none' }).optional(),
      spin: number({
        label: 'Spin angle',
        unit: 'angle',
        help: 'Turns it about x before the tilt. The three angles give any rotation.',
        advanced: true,
      }).default(0),
      projection: optionalProjection({
        label: 'Custom lattice',
        help: 'Its wave vectors, before it is turned.',
        automatic: 'none',
        advanced: true,
      }),
      start: torusFormula({
        label: 'Initial bulk state',
        help: torusHelp,
        automatic: 'its shortest waves of length 1 or q',
        example: '0.6*cos(x1)',
        advanced: true,
      }).optional(),
    },
  )
}

const drag = number({
  label: 'Stabilizer β',
  help: 'A damping term. No step advances the time by more than about 1/β.',
  above: 0,
}).default(4)

const sav = group(
  { label: 'Scalar auxiliary variable (SAV)' },
  {
    endTime: number({
      label: 'End time',
      unit: 'time',
      above: 0,
      automatic: 'until it is steady',
    }).optional(),
    step: number({ label: 'Fixed step', unit: 'time', above: 0, automatic: 'an adaptive step' }).optional(),
    minStep: number({ label: 'Minimum step', unit: 'time', above: 0, advanced: true }).default(0.01),
    maxStep: number({ label: 'Maximum step', unit: 'time', above: 0, advanced: true }).default(10),
    sensitivity: number({
      label: 'Step adaptivity η',
      help: 'The adaptive step is the maximum step divided by √(1 + η E′²), where E′ is the rate of change of the energy.',
      min: 0,
      advanced: true,
    }).default(1000),
    stabilizer: drag,
    constant: number({
      label: 'Energy shift C₀',
      help: 'Added to the bulk energy, to keep it positive under the square root of the auxiliary variable.',
      above: 0,
      advanced: true,
    }).default(100),
  },
)

const minimize = group(
  { label: 'Direct minimization (fastest)' },
  {
    memory: integer({
      label: 'L-BFGS memory',
      help: 'The steps that L-BFGS remembers. Fewer save memory.',
      min: 1,
      max: 100,
      advanced: true,
    }).default(20),
  },
)

const tilt = (Math.atan(Math.sqrt(3) / 4) * 180) / Math.PI

export const interfaceSchema = group(
  { label: 'Crystal interface' },
  {
    c: number({ label: 'Energy penalty c', help: 'E = ⟨(c/2) [(Δ + 1)(Δ + q²) φ]² + F⟩.', above: 0 }).default(
      1,
    ),
    epsilon: number({ label: 'Undercooling ε', help: 'F = −εφ²/2 − αφ³/3 + φ⁴/4.' }).default(0.15),
    alpha: number({ label: 'Cubic coefficient α', help: 'It favours spots over stripes.' }).default(1),
    q: wavenumberField('Second wavenumber q', 'The first is 1.').default(twelvefoldRatio),
    left: side('Left', 'The crystal at x = −L.').prefault({ angle: tilt }),
    right: side('Right', 'The crystal at x = L.').prefault({ angle: -tilt }),
    halfLength: number({
      label: 'Half length L',
      help: 'Beyond this distance from the boundary, each crystal is fixed to its bulk state.',
      above: 0,
      max: 1e4,
    }).default(10 * Math.PI),
    degree: integer({
      label: 'Polynomial degree',
      help: 'Of the polynomials across the boundary. It should be 3 L or more.',
      min: 12,
      max: 4000,
      automatic: '4 L',
      example: 128,
    }).optional(),
    tangentialModes: integer({
      label: 'Tangential modes',
      help: 'The largest multiple of each base frequency along the boundary. The automatic one holds three harmonics of the main waves, or fewer at a high rank.',
      min: 0,
      max: 2000,
      automatic: 'to suit the crystals',
      example: 16,
    }).optional(),
    sharpness: number({
      label: 'Steepness of the initial guess',
      help: 'The σ of the blend (1 + tanh σx)/2. The state reached may depend on it.',
      min: 0.01,
      max: 5,
      advanced: true,
    }).default(0.5),
    method: variant(
      'name',
      {
        label: 'Method',
        help: 'Both reach the same state. SAV also shows the way there.',
        defaultOption: 'minimize',
      },
      { minimize, sav },
    ).prefault({ name: 'minimize' }),
    tolerance: number({
      label: 'Tolerance',
      help: 'On the preconditioned gradient. The error of the energy is about its square.',
      min: 1e-10,
      max: 0.01,
      advanced: true,
    }).default(1e-7),
    maxIterations: integer({
      label: 'Maximum iterations',
      help: '0 gives the energy of the initial guess.',
      min: 0,
      max: 1e7,
      advanced: true,
    }).default(20_000),
    window: windowField,
  },
)

export type InterfaceInput = z.output<typeof interfaceSchema>
export type Side = InterfaceInput['left']
export type SavSettings = Extract<InterfaceInput['method'], { name: 'sav' }>

export const sideNames = ['left', 'right'] as const

export function degreeOf({ degree, halfLength }: InterfaceInput): number {
  return degree ?? Math.max(32, 8 * Math.ceil(halfLength / 2))
}
