import { methodLabel } from '../shared/phase-field/methods'
import { startingKinds } from '../shared/phase-field/starts'
import { finerGrid } from '../shared/quasiperiodic/grid'
import { defineKind, type Template } from '../study-kind'
import { checkPhase } from './check'
import { competitorsOf } from './diagram'
import { phaseSchema, type PhaseInput } from './schema'
import { fieldCount, patternOf, phaseShape } from './setup'

const brazovskii = (xi: number, tau: number, gamma: number) => ({ name: 'landau-brazovskii', xi, tau, gamma })

const templates: Template[] = [
  {
    title: 'Hexagonal crystal',
    description: 'One field with one length scale, in the plane.',
    study: { model: brazovskii(1, -0.2, 0.5), pattern: 'hexagonal' },
  },
  {
    title: 'Double gyroid',
    description: 'Two interwoven networks, as block copolymers form them.',
    study: { model: brazovskii(1, -0.3, 0.4), pattern: 'gyroid' },
  },
  {
    title: '12-fold quasicrystal',
    description: 'One field with two length scales.',
    study: { model: { name: 'lifshitz-petrich', q: [1, '2*cos(pi/12)'] }, pattern: 'dodecagonal' },
  },
  {
    title: 'Binary quasicrystal',
    description: 'Two coupled fields, each with a length scale of its own.',
    study: { model: { name: 'coupled', q: [1, '2*cos(pi/5)'] }, pattern: 'decagonal' },
  },
  {
    title: 'Custom cell',
    description: 'A periodic box, with a formula for the initial condition.',
    study: {
      model: brazovskii(1, -0.2, 0.5),
      box: ['4*pi', '4*pi/sqrt(3)'],
      start: 'cos(2*x1) + cos(x1)*cos(x2)',
    },
  },
  {
    title: 'Phase diagram',
    description: 'Which of several patterns has the lowest energy, over a range of two parameters.',
    study: {
      model: { name: 'landau-brazovskii' },
      diagram: {
        patterns: ['lamellar', 'hexagonal', 'bcc'],
        x: { parameter: 'gamma', from: 0, to: 1 },
        y: { parameter: 'tau', from: -0.4, to: 0.1 },
      },
    },
  },
]

function describeMethod(input: PhaseInput) {
  const subject = input.diagram
    ? `Each pattern is relaxed at each point of the diagram, from its neighbour's result, and the one of lowest energy is stable.`
    : `The ${patternOf(input) ?? 'given'} initial condition is relaxed with the plane waves of a grid of ${phaseShape(input).join(' × ')} points on the lattice's torus.`
  return {
    summary:
      `${subject} The mean of each field is held at zero. The method is "${methodLabel(input.method)}", and it ` +
      `stops when no Fourier coefficient of the gradient exceeds ${input.tolerance}.`,
    citations: [
      'K. Jiang, W. Si, C. Chen and C. Bao, "Efficient numerical methods for computing the stationary states of phase field crystal models"',
      ...(fieldCount(input.model) > 1
        ? [
            'C. Bao, C. Chen and K. Jiang, "An adaptive block Bregman proximal gradient method for computing stationary states of multicomponent phase-field crystal model"',
          ]
        : []),
    ],
  }
}

export default defineKind<PhaseInput>({
  name: 'crystal-phase',
  title: 'Crystal phase',
  family: 'Crystals',
  order: 1,
  question: 'Which pattern is stable, at what energy?',
  keywords: ['phase-field crystal', 'PFC', 'free energy minimization', 'stationary state'],
  cover: 'crystal-dodecagonal',
  schema: phaseSchema,
  check: checkPhase,
  follows: startingKinds,
  equations: [
    String.raw`E = \langle \Sigma_j \, \varphi_j D_j \varphi_j / 2 + f(\varphi_1, \varphi_2, \ldots) \rangle, \quad \langle \varphi_j \rangle = 0`,
  ],
  describeMethod,
  results: {
    energy: { label: 'Energy', headline: true, digits: 12, help: 'Per volume. The disordered state has 0.' },
    state: {
      label: 'State',
      headline: true,
      help: '"disordered" after a collapse to zero, the pattern if it kept its main waves, and else "ordered".',
    },
    residual: {
      label: 'Residual',
      headline: true,
      digits: 2,
      help: 'The largest coefficient of the gradient.',
    },
    iterations: { label: 'Iterations', help: 'On all grids. Each updates every field once.' },
    blockUpdates: { label: 'Block updates' },
    restarts: { label: 'Restarts' },
    newtonSteps: { label: 'Newton steps' },
    innerSteps: { label: 'Inner conjugate gradient iterations' },
    norms: { label: 'Root mean square of each field' },
    maxima: { label: 'Maximum of each field' },
    edgeShare: {
      label: 'Spectral tail',
      digits: 2,
      help: 'The norm of the grid’s outermost Fourier modes over that of all. It is small if the grid is fine enough.',
    },
    cellStretch: { label: 'Stretch of the cell', headline: true, help: 'Along each axis of space.' },
    'stability.stable': { label: 'Stable under perturbation', headline: true },
    'stability.energy': { label: 'Energy after perturbation', digits: 12 },
    'comparison.methods': { label: 'Methods compared' },
    'comparison.energies': { label: 'Their energies', digits: 12 },
    'comparison.iterations': { label: 'Their iterations' },
    'comparison.seconds': { label: 'Their times', unit: 'time', digits: 2 },
    'diagram.found': { label: 'Phases found', headline: true },
    'diagram.phases': { label: 'Phases', help: 'The disordered state, and then the patterns.' },
    'diagram.winners': {
      label: 'Stable phases',
      help: 'The phase of lowest energy at each point, as its index in that list from 0, by rows from the bottom.',
    },
  },
  templates,
  steps: [
    { title: 'Model', help: 'The free energy and its parameters.', fields: ['model'] },
    {
      title: 'Pattern',
      help: 'Choose a pattern, or give a lattice and an initial condition of your own.',
      fields: ['pattern', 'scale', 'box', 'projection', 'start', 'grid'],
    },
    {
      title: 'Further analyses',
      help: 'Stability, cell relaxation and phase diagrams.',
      fields: ['relaxCell', 'perturb', 'diagram'],
    },
    { title: 'Method', help: 'The default is the fastest.', fields: ['method', 'tolerance', 'compare'] },
  ],
  refine(input) {
    const finer = (shape: number[]) =>
      shape.map((length) => 4 * Math.ceil(finerGrid(shape.with(0, length)) / 4))
    if (!input.diagram) return { grid: finer(phaseShape(input)) }
    const patterns = competitorsOf(input.diagram).map(({ pattern, scale, grid }) => ({
      pattern,
      scale,
      grid: finer(phaseShape({ ...input, pattern, grid })),
    }))
    return { diagram: { ...input.diagram, patterns } }
  },
})
