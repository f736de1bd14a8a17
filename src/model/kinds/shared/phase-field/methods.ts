import type { z } from 'zod'
import { choice, flag, group, integer, number, variant } from '../../../schema/builders'
import { seedField } from './starts'

const positive = (label: string, help: string, value: number, advanced = false) =>
  number({ label, help, above: 0, advanced }).default(value)

const step = (value: number) =>
  positive('Time step', 'Of the gradient flow. Too long a step diverges.', value)
const stabilizer = (value: number) =>
  number({ label: 'Stabilizer S', help: 'A damping term that allows longer steps.', min: 0 }).default(value)
const constant = positive(
  'Energy shift C',
  'Added to the bulk energy, to keep it positive under the square root of the auxiliary variable.',
  1e8,
  true,
)
const minStep = (value: number) => positive('Minimum step', 'No step is shorter.', value, true)
const maxStep = (value: number) => positive('Maximum step', 'No step is longer.', value)

const bregman = group(
  { label: 'Bregman proximal gradient (AA-BPG, AB-BPG)' },
  {
    quarticWeight: number({
      label: 'Quartic weight a',
      help: 'The kernel is a‖x‖⁴/4 + ‖x‖²/2. 0 gives BPG-2, and more gives BPG-4.',
      min: 0,
    }).default(0),
    energyWindow: integer({
      label: 'Nonmonotone window M',
      help: 'A step must lower the highest of the last M + 1 energies. With 0 the energy never rises.',
      min: 0,
      max: 1000,
    }).default(0),
    stepRule: choice(
      { label: 'Trial step', help: 'Which of the two Barzilai–Borwein steps is tried first.' },
      { short: 'Short', long: 'Long' },
    ).default('short'),
    order: choice(
      { label: 'Block update order', help: 'One field is updated at a time.' },
      { cyclic: 'Cyclic', random: 'Random' },
    ).default('cyclic'),
    period: integer({
      label: 'Period T',
      help: 'In random order, every field has its turn within this many updates.',
      onlyWith: { order: ['random'] },
      min: 1,
      max: 1e6,
      automatic: '10, or the number of fields',
      advanced: true,
    }).optional(),
    seed: seedField,
    firstStep: positive('Initial step', 'Tried in the first iteration and after a restart.', 0.1, true),
    minStep: minStep(1e-6),
    maxStep: positive('Maximum step', 'No step is longer.', 10, true),
    shrink: number({
      label: 'Backtracking factor',
      help: 'Of the line search.',
      above: 0,
      max: 0.99,
      advanced: true,
    }).default(0.618),
    searchDecrease: positive(
      'Sufficient decrease η',
      'The line search accepts a step from y to z that lowers the energy by at least η‖y − z‖².',
      1e-12,
      true,
    ),
    restartDecrease: positive(
      'Restart threshold σ',
      'The momentum is reset when a step from x to z lowers the energy by less than σ‖x − z‖².',
      1e-12,
      true,
    ),
    maxMomentum: number({
      label: 'Maximum momentum',
      help: 'The cap on the weight of the extrapolation.',
      min: 0,
      max: 1,
      advanced: true,
    }).default(1),
  },
)

const energyControl = {
  minStep: minStep(0.001),
  maxStep: maxStep(0.1),
  sensitivity: positive(
    'Step adaptivity',
    'The step is the maximum step divided by √(1 + this × E′²), where E′ is the rate of change of the energy.',
    50,
    true,
  ),
}

function errorControl(drag: number, longest: number) {
  return {
    stabilizer: stabilizer(drag),
    maxStep: maxStep(longest),
    minStep: minStep(1e-5),
    stepError: positive('Local error tolerance', 'Between the first- and the second-order step.', 1e-3, true),
    safety: number({
      label: 'Safety factor',
      help: 'Multiplies each new step.',
      above: 0,
      below: 1,
      advanced: true,
    }).default(0.9),
    constant,
    advance: choice(
      { label: 'Advance with', help: 'Crank–Nicolson hardly damps short waves, and may never converge.' },
      { 'first-order': 'The first-order step', 'second-order': 'The Crank–Nicolson step' },
    ).default('first-order'),
  }
}

const schemes = {
  bregman,
  sis: group({ label: 'Semi-implicit (SIS)' }, { step: step(0.1) }),
  ssis1: group({ label: 'Stabilized, first order (SSIS1)' }, { step: step(1e4), stabilizer: stabilizer(10) }),
  ssis2: group(
    { label: 'Stabilized, second order (SSIS2)' },
    { step: step(0.1), stabilizer: stabilizer(10) },
  ),
  sav: group({ label: 'Scalar auxiliary variable (SAV)' }, { step: step(0.1), constant }),
  ieq: group({ label: 'Invariant energy quadratization (IEQ)' }, { step: step(0.1), constant }),
  'adaptive-sis': group({ label: 'Adaptive SIS' }, energyControl),
  'adaptive-bdf2': group({ label: 'Adaptive BDF2' }, energyControl),
  'adaptive-sav': group({ label: 'Adaptive SAV' }, errorControl(0, 0.5)),
  'adaptive-ssav': group({ label: 'Adaptive stabilized SAV (S-SAV)' }, errorControl(10, 1)),
}

const firstScheme = variant(
  'name',
  { label: 'First scheme', help: 'It runs until Newton takes over.', defaultOption: 'bregman' },
  schemes,
)

const hybrid = group(
  { label: 'Hybrid: a scheme, then Newton-PCG' },
  {
    first: firstScheme.prefault({ name: 'bregman' }),
    energyChange: number({
      label: 'Switch at a change of energy',
      help: 'Newton takes over when an accepted step changes the energy by less.',
      min: 0,
    }).default(1e-4),
    gradientChange: number({
      label: 'Switch at a change of gradient',
      help: 'Or when it changes the gradient by less. 0 leaves this test out.',
      min: 0,
    }).default(0),
  },
)

const conjugateGradient = group(
  { label: 'Nonlinear conjugate gradients (fastest)' },
  {
    coarseToFine: flag({
      label: 'Coarse to fine',
      help: 'Relax on coarser grids first, each from the one before.',
    }).default(true),
  },
)

const methods = { 'conjugate-gradient': conjugateGradient, hybrid, ...schemes }

export const methodField = variant(
  'name',
  { label: 'Method', help: 'How the energy is lowered.', defaultOption: 'conjugate-gradient' },
  methods,
)

export type Method = z.output<typeof methodField>
export type MethodNamed<Name extends Method['name']> = Extract<Method, { name: Name }>

/** A short name, with the settings that tell one run of a comparison from another. */
export function methodLabel(method: Method): string {
  if (method.name === 'conjugate-gradient')
    return `Conjugate gradients${method.coarseToFine ? '' : ', one grid'}`
  if (method.name === 'hybrid') return `${methodLabel(method.first)} + Newton`
  if (method.name !== 'bregman') {
    const name = method.name.toUpperCase().replace('ADAPTIVE-', 'Adaptive ').replace('SSAV', 'S-SAV')
    return 'step' in method ? `${name}, step ${method.step}` : name
  }
  const parts = [
    method.quarticWeight ? `BPG-4, a = ${method.quarticWeight}` : 'BPG-2',
    method.energyWindow > 0 && `M = ${method.energyWindow}`,
    method.stepRule === 'long' && 'long step',
    method.order === 'random' && `random ${method.seed}`,
  ]
  return parts.filter(Boolean).join(', ')
}
