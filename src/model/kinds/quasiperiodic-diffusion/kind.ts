import type { Problem } from '../../core/problem'
import { namesIn, parseFormula } from '../../formula/syntax'
import { finerGrid } from '../shared/quasiperiodic/grid'
import { checkModeList } from '../shared/quasiperiodic/mode-list'
import { patternTemplates } from '../shared/quasiperiodic/patterns'
import { checkCoordinates, checkProjection, projectionMatrix } from '../shared/quasiperiodic/projection'
import { checkTorusFormula } from '../shared/quasiperiodic/torus-formula'
import { defineKind } from '../study-kind'
import {
  diffusionSchema,
  diffusionShape,
  indexVariables,
  type DiffusionInput,
  type TorusField,
} from './schema'

function check(input: DiffusionInput): Problem[] {
  const { projection, source, exact } = input
  const problems = checkProjection(projection)
  if (problems.length) return problems
  const matrix = projectionMatrix(projection)
  const rank = matrix[0].length
  function checkField(field: string, value: TorusField | undefined, real = false): Problem[] {
    if (typeof value !== 'object') return checkTorusFormula(field, value, projection)
    if (Array.isArray(value)) return checkModeList(field, value, rank, { real })
    const beyond = namesIn(parseFormula(value.coefficients)).find(
      (name) => indexVariables.indexOf(name) >= rank,
    )
    if (!beyond) return []
    return [
      {
        field: `${field}.coefficients`,
        problem: `The formula uses ${beyond}, but the projection has only ${rank} columns.`,
        remedy: `Remove ${beyond}.`,
      },
    ]
  }
  for (const field of exact ? (['initial', 'source'] as const) : []) {
    if (input[field] !== undefined)
      problems.push({
        field,
        problem: 'The exact solution already sets this.',
        remedy: 'Remove one of the two.',
      })
  }
  return [
    ...problems,
    ...checkField('conductivity', input.conductivity, true),
    ...checkField('initial', input.initial),
    ...(typeof source === 'object' ? checkField('source.field', source.field) : checkField('source', source)),
    ...checkField('exact.field', exact?.field),
    ...input.probes.flatMap((point, i) => checkCoordinates(`probes[${i}]`, point, matrix.length)),
  ]
}

export default defineKind<DiffusionInput>({
  name: 'quasiperiodic-diffusion',
  title: 'Quasiperiodic diffusion',
  family: 'Waves and heat',
  order: 4,
  question: 'How does heat spread in a quasiperiodic medium?',
  keywords: ['heat equation', 'projection method', 'BDF2'],
  cover: 'diffusion-twelvefold',
  schema: diffusionSchema,
  check,
  equations: [String.raw`\partial_t u - \nabla \cdot (\alpha \nabla u) = f`],
  describeMethod: (input) => ({
    summary:
      `The equation ∂u/∂t − div(α∇u) = f is solved in unbounded space, with the plane waves of a grid of ` +
      `${diffusionShape(input).join(' × ')} points on the lifted torus. Time advances by ${input.steps} steps of BDF2 after ` +
      `an ${input.method.firstStep} Euler start, and each step is solved by preconditioned conjugate gradients.`,
    citations: [
      'K. Jiang, M. Li, J. Zhang and L. Zhang, "Convergence analysis of PM-BDF2 method for quasiperiodic parabolic equations"',
    ],
  }),
  results: {
    error: {
      label: 'Error',
      headline: true,
      digits: 4,
      help: 'The norm of the difference from the exact solution, counting the modes that the grid cannot hold.',
    },
    norm: { label: 'Norm', headline: true, help: 'The root mean square of u over all space, at the end.' },
    mean: { label: 'Mean', headline: true, help: 'Like the probes, it is [re, im] if the data are complex.' },
    probes: { label: 'Probes', headline: true },
    edgeShare: {
      label: 'Spectral tail',
      digits: 2,
      help: 'The norm of the grid’s outermost Fourier modes over that of all. It is small if the grid is fine enough.',
    },
    time: { label: 'Time reached', unit: 'time' },
    mostIterations: { label: 'Maximum iterations in a step' },
    form: { label: 'Form of the operator' },
    unknowns: { label: 'Unknowns' },
  },
  templates: patternTemplates((dimension) => ({
    conductivity: 'exp(waves/2)',
    initial: 'cos(x1)',
    endTime: 2,
    ...(dimension === 1 ? { steps: 200 } : { steps: 40, grid: 12 }),
    probes: [Array<number>(dimension).fill(0)],
  })),
  steps: [
    {
      title: 'Lattice',
      help: 'Choose a symmetry, a twist or a ratio of periods.',
      fields: ['projection', 'window'],
    },
    { title: 'Medium', help: 'How readily heat flows at each point.', fields: ['conductivity'] },
    {
      title: 'Initial condition',
      help: 'The initial temperature, and any source.',
      fields: ['initial', 'source', 'probes'],
    },
    {
      title: 'Time and grid',
      help: 'How long to follow it, and how finely.',
      fields: ['endTime', 'steps', 'grid'],
    },
  ],
  refine: (input) => ({ grid: finerGrid(diffusionShape(input)), steps: 2 * input.steps }),
})
