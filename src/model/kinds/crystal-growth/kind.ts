import type { Problem } from '../../core/problem'
import { namesIn, parseFormula } from '../../formula/syntax'
import { patterns } from '../shared/phase-field/patterns'
import { startingKinds } from '../shared/phase-field/starts'
import { finerGrid } from '../shared/quasiperiodic/grid'
import { checkCoordinates } from '../shared/quasiperiodic/projection'
import { defineKind, type Template } from '../study-kind'
import { growthGrid, growthSchema, type GrowthInput, type GrowthStart } from './schema'

const refusal = (field: string, problem: string, remedy: string): Problem[] => [{ field, problem, remedy }]

function checkState(field: string, state: GrowthStart | undefined, dimension: number): Problem[] {
  if (typeof state === 'string') {
    const isBeyond = dimension === 2 && namesIn(parseFormula(state)).includes('z')
    return isBeyond
      ? refusal(field, 'The formula uses z, but the box is 2D.', 'Remove z, or add a side.')
      : []
  }
  if (state?.type !== 'pattern' && state?.type !== 'nucleus') return []
  if (patterns[state.pattern].projection.length > dimension)
    return refusal(
      `${field}.pattern`,
      `The ${state.pattern} pattern is 3D, and the box is 2D.`,
      'Add a side to the box.',
    )
  if (state.type === 'pattern') return []
  return [
    ...checkCoordinates(`${field}.center`, state.center, dimension),
    ...checkState(`${field}.within`, state.within, dimension),
  ]
}

function check(input: GrowthInput): Problem[] {
  const { box, grid, exact, path, method } = input
  const problems = [
    ...(Array.isArray(grid) ? checkCoordinates('grid', grid, box.length) : []),
    ...checkState('start', input.start, box.length),
    ...checkState('path.to', path?.to, box.length),
    ...checkState('exact', exact, box.length),
  ]
  if (input.model === 'eighth-order' && input.mobility !== 1)
    problems.push({
      field: 'mobility',
      problem: 'The eighth-order model has no mobility other than 1.',
      remedy: 'Enter 1, or choose the tenth-order model.',
      fix: { label: 'Set it to 1', value: 1 },
    })
  for (const field of exact === undefined ? [] : (['start', 'mean', 'path'] as const)) {
    if (input[field] !== undefined)
      problems.push(...refusal(field, 'An exact solution already sets this.', 'Remove one of the two.'))
  }
  if (!path && input.endTime / method.step > 1e8)
    problems.push(
      ...refusal('method.step', 'This takes over 1e8 steps.', 'Lengthen it, or shorten the end time.'),
    )
  return problems
}

const quick = { name: 'lagrange-1', step: 0.5 }

const templates: Template[] = [
  {
    title: 'Order from noise',
    description: 'A cooled liquid orders itself into grains.',
    study: { box: [96, 96], start: { type: 'noise' }, endTime: 400, method: quick },
  },
  {
    title: 'A growing nucleus',
    description: 'A seed of hexagons in a liquid that is barely stable.',
    study: {
      box: ['40*pi', '72*pi/sqrt(3)'],
      alpha: 0.8,
      epsilon: -0.01,
      start: { type: 'nucleus', pattern: 'hexagonal', amplitude: 0.3, radius: 20 },
      endTime: 200,
      method: quick,
    },
  },
  {
    title: 'Order in three dimensions',
    description: 'Noise in a periodic cube.',
    study: {
      box: [24, 24, 24],
      alpha: 0.22,
      epsilon: 0.064,
      start: { type: 'noise' },
      endTime: 300,
      method: quick,
    },
  },
  {
    title: 'A barrier between two states',
    description: 'The path from the liquid to hexagons, with its critical state.',
    study: {
      box: ['4*pi', '4*pi/sqrt(3)'],
      alpha: 0.6,
      epsilon: -0.01,
      start: 0,
      path: { to: { type: 'pattern', pattern: 'hexagonal' } },
    },
  },
]

const schemeNames = {
  'lagrange-1': 'Crank–Nicolson with a Lagrange multiplier that makes the energy law exact',
  'lagrange-2': 'Crank–Nicolson with an explicit Lagrange multiplier',
  'crank-nicolson': 'the implicit Crank–Nicolson scheme',
  ieq: 'Crank–Nicolson with invariant energy quadratization',
  sav: 'Crank–Nicolson with a scalar auxiliary variable',
  relaxation: 'stabilized backward Euler, whose pseudo-time is not physical',
}

export default defineKind<GrowthInput>({
  name: 'crystal-growth',
  title: 'Crystal growth',
  family: 'Crystals',
  order: 2,
  question: 'How does it nucleate and change?',
  keywords: ['phase-field crystal', 'PFC', 'Lifshitz–Petrich', 'nucleation', 'gradient flow'],
  cover: 'growth-nucleus',
  schema: growthSchema,
  check,
  follows: startingKinds,
  equations: [
    String.raw`E = \langle \varphi C \varphi / 2 - \varepsilon \varphi^2/2 - \alpha \varphi^3/3 + \varphi^4/4 \rangle`,
    String.raw`C = (\Delta + 1)^2 ((\Delta + q^2)^2 + r^2)`,
  ],
  describeMethod: (input) => ({
    summary:
      `The Lifshitz–Petrich energy is taken in a periodic box, with the plane waves of ${growthGrid(input).join(' × ')} points. ` +
      (input.path
        ? `A string of ${input.path.images} images is relaxed between the two states, and its highest image climbs to the saddle.`
        : `The ${input.model} flow advances by steps of ${input.method.step} of ${schemeNames[input.method.name]}.`),
    citations: [
      'Q. Xia, J. Yang, J. Kim and Y. Li, "On the phase field based model for the crystalline transition and nucleation within the Lagrange multiplier framework"',
    ],
  }),
  results: {
    error: {
      label: 'Error',
      headline: true,
      digits: 4,
      help: 'The root mean square distance from the exact solution.',
    },
    barrier: {
      label: 'Energy barrier',
      headline: true,
      help: 'The energy of the saddle point (the critical state) above that of the initial state, per volume.',
    },
    released: {
      label: 'Energy released',
      headline: true,
      help: 'From the critical state to the end, per volume.',
    },
    energy: {
      label: 'Energy',
      headline: true,
      digits: 8,
      help: 'Per volume: at the end, or of the critical state.',
    },
    totalBarrier: { label: 'Barrier of the whole box' },
    totalReleased: { label: 'Energy released in the whole box' },
    startEnergy: { label: 'Initial energy', digits: 8 },
    endEnergy: { label: 'Energy of the end state', digits: 8 },
    modifiedEnergy: { label: 'Modified energy', digits: 8, help: 'That which IEQ and SAV lower.' },
    time: { label: 'Time reached', unit: 'time', headline: true },
    massError: { label: 'Mass error', digits: 2, help: 'The largest drift of the mean.' },
    multiplier: {
      label: 'Lagrange multiplier',
      digits: 10,
      help: 'The β of the last step. It should be near 1.',
    },
    fallbacks: {
      label: 'Multiplier fallbacks',
      help: 'Steps without a multiplier near 1. They are harmless near a steady state.',
    },
    halvings: { label: 'Halved steps' },
    residual: { label: 'Residual', digits: 2, help: 'The root mean square of μ − ⟨μ⟩.' },
    mean: { label: 'Mean density' },
    minimum: { label: 'Minimum value' },
    maximum: { label: 'Maximum value' },
    steps: { label: 'Steps' },
  },
  templates,
  steps: [
    { title: 'Box', help: 'A periodic box in 2D or 3D.', fields: ['box', 'grid'] },
    {
      title: 'Free energy',
      help: 'Its coefficients, and how mass moves.',
      fields: ['epsilon', 'alpha', 'q', 'r', 'model', 'mobility'],
    },
    { title: 'Initial condition', help: 'What the box holds at first.', fields: ['start', 'mean'] },
    {
      title: 'Time',
      help: 'Follow it in time, or find the path to another state.',
      fields: ['endTime', 'method', 'path'],
    },
  ],
  refine(input) {
    const grid = growthGrid(input)
    return {
      grid: grid.map((length) => finerGrid(grid.with(0, length))),
      method: { ...input.method, step: input.method.step / 2 },
    }
  },
})
