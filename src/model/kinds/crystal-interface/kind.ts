import { formatNumber } from '../../core/format'
import type { Problem } from '../../core/problem'
import { checkProjection, projectionMatrix } from '../shared/quasiperiodic/projection'
import { checkTorusFormula } from '../shared/quasiperiodic/torus-formula'
import { defineKind, type Template } from '../study-kind'
import { commonFrequencies, cutoffOf, sideLattice } from './frequencies'
import { degreeOf, interfaceSchema, sideNames, type InterfaceInput, type Side } from './schema'

function checkSide(name: string, side: Side): Problem[] {
  const { pattern, projection, start } = side
  const field = `${name}.projection`
  if (pattern === 'custom' && !projection)
    return [
      {
        field,
        problem: 'A custom lattice needs its wave vectors.',
        remedy: 'Give them as the columns of a matrix.',
      },
    ]
  if (pattern !== 'custom' && projection) {
    const problem = `The ${pattern} pattern has its own lattice.`
    return [{ field, problem, remedy: 'Remove this, or set the pattern to "custom".' }]
  }
  if (projection) {
    // Stripes have one wave vector, whatever the number of its components.
    const rows = projectionMatrix(projection)
    const padded = rows.map((row) => [
      ...row,
      ...Array<number>(Math.max(0, rows.length - rows[0].length)).fill(1),
    ])
    const problems = checkProjection(Array.isArray(projection) ? padded : projection, 3, field)
    if (problems.length) return problems
    if (rows[0].length > 4)
      return [{ field, problem: 'A bulk lattice has at most 4 wave vectors.', remedy: 'Remove a column.' }]
  }
  return checkTorusFormula(`${name}.start`, start, projection ?? sideLattice(side))
}

function check(input: InterfaceInput): Problem[] {
  const { method } = input
  const problems = sideNames.flatMap((name) => checkSide(name, input[name]))
  if (method.name === 'sav' && method.minStep > method.maxStep)
    problems.push({
      field: 'method.minStep',
      problem: 'The minimum step is above the maximum.',
      remedy: 'Lower it.',
    })
  return problems
}

const stripes = { epsilon: 1, alpha: 0 }

const templates: Template[] = [
  {
    title: 'Two hexagonal grains',
    description: 'Two grains at an angle at which they have a common period.',
    parameters: { tilt: 'atan(sqrt(3)/4)*180/pi' },
    study: { left: { pattern: 'hexagonal', angle: 'tilt' }, right: { pattern: 'hexagonal', angle: '-tilt' } },
  },
  {
    title: 'Two grains of stripes',
    description: 'Stripes that bend, fold or break, as the angle grows.',
    parameters: { tilt: 30 },
    study: {
      ...stripes,
      left: { pattern: 'stripes', angle: 'tilt' },
      right: { pattern: 'stripes', angle: '-tilt' },
    },
  },
  {
    title: 'Twisted layers',
    description: 'Two stacks of layers, turned against each other about the normal.',
    parameters: { twist: 45 },
    study: {
      ...stripes,
      left: { pattern: 'stripes', twist: 'twist' },
      right: { pattern: 'stripes', twist: '-twist' },
      halfLength: '6*pi',
    },
  },
  {
    title: 'A crystal meets a quasicrystal',
    description: 'Hexagons against 12-fold order, which never repeats along the boundary.',
    study: {
      epsilon: 0.05,
      alpha: 1.2,
      left: { pattern: 'hexagonal' },
      right: { pattern: 'dodecagonal' },
      halfLength: '8*pi',
      tangentialModes: 8,
      tolerance: 1e-6,
    },
  },
]

export default defineKind<InterfaceInput>({
  name: 'crystal-interface',
  title: 'Crystal interface',
  family: 'Crystals',
  order: 3,
  question: 'What does a grain boundary look like, and cost?',
  keywords: ['grain boundary', 'phase-field crystal', 'PFC', 'Lifshitz–Petrich', 'interfacial energy'],
  cover: 'boundary-hexagons',
  schema: interfaceSchema,
  check,
  equations: [
    String.raw`E = \langle (c/2) [(\Delta + 1)(\Delta + q^2) \varphi]^2 - \varepsilon \varphi^2/2 - \alpha \varphi^3/3 + \varphi^4/4 \rangle`,
  ],
  describeMethod: (input) => ({
    summary:
      `Each crystal is relaxed on its own lattice, and fixed at a distance of ${formatNumber(input.halfLength, 4)} from the boundary. ` +
      `Between them the field is a sum of polynomials of degree ${degreeOf(input)} across the boundary, times waves along it ` +
      'whose frequencies both crystals share. ' +
      (input.method.name === 'sav'
        ? 'The conserving gradient flow advances by the first-order SAV scheme.'
        : 'The energy is minimized at a fixed mass by preconditioned L-BFGS.'),
    citations: ['D. Cao, J. Shen and J. Xu, "Computing interface with quasiperiodicity"'],
  }),
  results: {
    excessEnergy: {
      label: 'Interfacial energy',
      headline: true,
      help: 'The excess energy per area of the boundary, above that of the two crystals at the same mass.',
    },
    rank: {
      label: 'Quasiperiodic rank',
      headline: true,
      help: 'The number of independent frequencies along the boundary.',
    },
    energy: { label: 'Energy', digits: 8, help: 'Per volume of the slab.' },
    modifiedEnergy: { label: 'Modified energy', digits: 8, help: 'That which SAV lowers.' },
    mass: { label: 'Mass', help: 'The mean over the slab, which the initial guess fixes.' },
    massError: { label: 'Mass error', digits: 2 },
    residual: { label: 'Residual', digits: 2 },
    iterations: { label: 'Iterations' },
    time: { label: 'Time reached', unit: 'time' },
    bulkEnergies: { label: 'Bulk energies', digits: 8, help: 'Of the left and the right crystal.' },
    chemicalPotentials: { label: 'Chemical potentials of the crystals' },
    generators: { label: 'Base frequencies', help: 'The y and z components of each.' },
    tangentialModes: { label: 'Tangential modes' },
    unknowns: { label: 'Unknowns' },
  },
  templates,
  steps: [
    { title: 'Left crystal', help: 'Its pattern, and how it is turned.', fields: ['left'] },
    { title: 'Right crystal', help: 'Its pattern, and how it is turned.', fields: ['right'] },
    {
      title: 'Free energy',
      help: 'Its coefficients, which hold for both crystals.',
      fields: ['epsilon', 'alpha', 'c', 'q'],
    },
    {
      title: 'Slab and method',
      help: 'How far from the boundary to compute, and how finely.',
      fields: ['halfLength', 'degree', 'tangentialModes', 'method'],
    },
  ],
  refine: (input) => ({
    halfLength: 2 * input.halfLength,
    degree: Math.min(4000, Math.ceil(2.2 * degreeOf(input))),
    tangentialModes: Math.ceil(1.25 * cutoffOf(input, commonFrequencies(input))),
  }),
})
