import type { Problem } from '../../core/problem'
import { periodicMediaPaper } from '../shared/scattering/fields'
import { defineKind } from '../study-kind'
import { superlatticeSchema, type Medium, type SuperlatticeInput } from './schema'

function checkMedium(field: string, medium: Medium | undefined): Problem[] {
  if (!medium?.layers) return []
  const { layers, period, V, m, rho } = medium
  if (V !== '0' || m !== '1' || rho !== '1')
    return [
      {
        field: `${field}.layers`,
        problem: 'The medium is given twice, by formulas and by layers.',
        remedy: 'Remove one of the two.',
      },
    ]
  const total = layers.reduce((sum, { thickness }) => sum + thickness, 0)
  if (period === undefined || Math.abs(period - total) < 1e-9 * total) return []
  return [
    {
      field: `${field}.period`,
      problem: `The layers are ${total} thick in all, and the period is ${period}.`,
      remedy: 'Leave the period out, or make them agree.',
    },
  ]
}

function check({ medium, leftMedium, well, window }: SuperlatticeInput): Problem[] {
  return [
    ...checkMedium('medium', medium),
    ...checkMedium('leftMedium', leftMedium),
    ...(window[0] < window[1]
      ? []
      : [{ field: 'window', problem: 'The window is empty.', remedy: 'Enter its lower end first.' }]),
    ...(leftMedium && !well
      ? [
          {
            field: 'leftMedium',
            problem: 'A left medium needs a well.',
            remedy: 'Add a well, of width 0 if the two media meet.',
          },
        ]
      : []),
  ]
}

export default defineKind<SuperlatticeInput>({
  name: 'superlattice',
  title: 'Superlattice',
  family: 'Photonics',
  order: 5,
  question: 'Which stop bands and bound states does this layered medium have?',
  keywords: [
    'semi-infinite',
    'Floquet multiplier',
    'bound state',
    'Sturm–Liouville',
    'Kronig–Penney',
    'stop band',
  ],
  cover: 'superlattice-well',
  schema: superlatticeSchema,
  check,
  equations: [String.raw`-(y'/m)' + V y = z \rho y`],
  describeMethod: ({ method, well }) => ({
    summary:
      'The equation is integrated over one period by a fourth-order Magnus scheme, which is exact for layers. ' +
      (method.name === 'product'
        ? 'The impedance is a product over the Neumann and Dirichlet eigenvalues of the period.'
        : 'The impedance follows from the eigenvector of the period that decays.') +
      (well
        ? " Bound states are counted and found by the solution's Prüfer angle, which rises with z through each stop band."
        : ''),
    citations: [periodicMediaPaper],
  }),
  results: {
    boundStates: { label: 'Bound states', headline: true, digits: 9, help: 'Their z, in rising order.' },
    stopBands: { label: 'Stop bands', headline: true, help: 'Of the medium, cut to the window.' },
    impedance: {
      label: 'Impedance',
      headline: true,
      digits: 9,
      help: 'y′(0)/y(0) of the solution that decays, as [re, im] at each z.',
    },
    errorEstimate: {
      label: 'Error estimate',
      headline: true,
      digits: 2,
      help: 'Relative, of the integration over a period.',
    },
    productError: {
      label: 'Error of the product formula',
      headline: true,
      digits: 2,
      help: 'Relative, against the monodromy form.',
    },
    multipliers: {
      label: 'Floquet multipliers',
      help: 'The factor σ by which one period multiplies the decaying solution, at each z, as [re, im].',
    },
    boundStateFactors: {
      label: 'Floquet multipliers of the bound states',
      help: 'What one period multiplies each by, on the left and on the right.',
    },
    neumannEigenvalues: { label: 'Neumann eigenvalues', help: 'Of one period.' },
    dirichletEigenvalues: { label: 'Dirichlet eigenvalues', help: 'Of one period.' },
    z: { label: 'z', help: 'As [re, im].' },
  },
  templates: [
    {
      title: 'Well in a superlattice',
      description: 'A flat well between two cosine lattices holds three states.',
      study: { medium: { period: 2, V: '2 - 2*cos(pi*x)' }, well: { width: 2, V: 0 }, window: [-2, 15] },
    },
    {
      title: 'Cosine potential',
      description: "Mathieu's equation: its stop bands and its impedance.",
      study: { medium: { period: 'pi', V: '2*cos(2*x)' }, window: [-3, 12] },
    },
    {
      title: 'Bragg cavity',
      description: 'A half-wave gap between two quarter-wave stacks.',
      study: {
        medium: { layers: [{ thickness: '1/3', rho: 4 }, { thickness: '2/3' }] },
        well: { width: '4/3' },
        window: [0, 20],
      },
    },
  ],
  steps: [
    { title: 'Medium', help: 'One period, by formulas in x or as layers.', fields: ['medium'] },
    { title: 'Well', help: 'Add one to look for bound states.', fields: ['well', 'leftMedium'] },
    {
      title: 'Range',
      help: 'Where to look, and where the impedance is wanted.',
      fields: ['window', 'z', 'method'],
    },
  ],
  refine: ({ tolerance, method }) => ({
    tolerance: Math.max(1e-13, tolerance / 30),
    ...(method.name === 'product' && {
      method: { ...method, factors: Math.min(100, 2 * method.factors + 1) },
    }),
  }),
})
