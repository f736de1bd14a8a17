import type { Problem } from '../../core/problem'
import { finerGrid } from '../shared/quasiperiodic/grid'
import { patternTemplates } from '../shared/quasiperiodic/patterns'
import { checkCoordinates, checkProjection, projectionMatrix } from '../shared/quasiperiodic/projection'
import { checkTorusFormula } from '../shared/quasiperiodic/torus-formula'
import { defineKind } from '../study-kind'
import { quasicrystalSchema, quasicrystalShape, type QuasicrystalInput } from './schema'

function check(input: QuasicrystalInput): Problem[] {
  const { projection, epsilon, q, k, path } = input
  const problems = checkProjection(projection, 2)
  if (problems.length) return problems
  const matrix = projectionMatrix(projection)
  const given = (['q', 'k', 'path'] as const).filter((key) => input[key])
  if (given.length > 1)
    problems.push({
      field: given[1],
      problem: `The wave vector is given as both ${given[0]} and ${given[1]}.`,
      remedy: 'Remove one of them.',
    })
  if (k && k.length !== matrix[0].length)
    problems.push({
      field: 'k',
      problem: `k has ${k.length} entries, and the projection ${matrix[0].length} columns.`,
      remedy: 'Give one entry for each column.',
    })
  return [
    ...problems,
    ...checkCoordinates('q', q, matrix.length),
    ...(path?.through ?? []).flatMap((corner, i) =>
      checkCoordinates(`path.through[${i}]`, corner, matrix.length),
    ),
    ...(typeof epsilon === 'string'
      ? checkTorusFormula('epsilon', epsilon, projection)
      : checkTorusFormula('epsilon.levelSet', epsilon.levelSet, projection)),
  ]
}

export default defineKind<QuasicrystalInput>({
  name: 'quasicrystal-modes',
  title: 'Quasicrystal modes',
  family: 'Photonics',
  order: 7,
  question: 'What are the modes of this photonic quasicrystal?',
  keywords: ['photonic quasicrystal', 'projection method', 'quasiperiodic', 'Helmholtz eigenvalue problem'],
  cover: 'quasicrystal-two-materials',
  schema: quasicrystalSchema,
  check,
  equations: [String.raw`-\Delta E_z = \omega^2 \varepsilon E_z`],
  describeMethod: (input) => ({
    summary:
      `The TM modes of −Δu = ω² ε u are sums of the plane waves of a grid of ${quasicrystalShape(input).join(' × ')} points ` +
      `on the lifted torus, with ε applied through FFTs. They are found by ${input.select === 'dominant' ? "Davidson's method" : 'block Lanczos'}. ` +
      'Each is then checked in space, by the weighted mean and spread of its pointwise Rayleigh quotients.',
    citations: [
      'T.-C. Sun, T. Li, W.-W. Lin and X.-L. Lyu, "A novel computational and analytical framework for 2D quasiperiodic Helmholtz eigenvalue problems via the projection method"',
    ],
  }),
  results: {
    eigenvalues: {
      label: 'Eigenvalues ω²',
      headline: true,
      digits: 9,
      help: 'Along a path, these and the lists below hold one list for each point.',
    },
    rayleigh: {
      label: 'Rayleigh quotients',
      headline: true,
      digits: 7,
      help: 'The same, measured in space. They are low by the order of h².',
    },
    rayleighSpread: {
      label: 'Spread of the quotients',
      headline: true,
      digits: 2,
      help: 'Near zero for a mode that satisfies the equation everywhere.',
    },
    rayleighError: { label: 'Rayleigh quotient minus eigenvalue', digits: 2 },
    labels: {
      label: 'Labels',
      help: '"unresolved" if the edge weight exceeds 1e-4, or the spread 1 % of the quotient.',
    },
    unresolved: { label: 'Unresolved modes', headline: true },
    centralWeights: {
      label: 'Central weights',
      digits: 3,
      help: 'The fraction of each mode in the plane wave q itself.',
    },
    edgeWeights: {
      label: 'Edge weights',
      digits: 2,
      help: "The fraction in the grid's outermost plane waves.",
    },
    strongestIndices: {
      label: 'Strongest plane waves',
      help: 'The index of the largest coefficient, by which to follow a mode between grids.',
    },
    q: { label: 'Wave vector' },
    dominantBranch: { label: 'Dominant branch', help: 'Its ω² at each point of the path.' },
    'supercell.period': { label: 'Period of the supercell' },
    'supercell.eigenvalues': { label: "The supercell's eigenvalues", digits: 9, headline: true },
    shells: {
      label: 'Shell spectrum of ε',
      digits: 4,
      help: 'The root mean square of its coefficients, by their largest index.',
    },
    unknowns: { label: 'Unknowns', headline: true },
  },
  templates: [
    ...patternTemplates((dimension) => ({
      epsilon: '8 + waves',
      q: dimension === 1 ? [0.35] : [0.3, 0.1],
      select: 'dominant',
    })),
    {
      title: 'Band diagram',
      description: 'The bands of two gratings, shaded by weight, beside those of a supercell.',
      study: {
        projection: { type: 'two-periods', ratio: '(sqrt(5) - 1)/2' },
        epsilon: '3 + waves',
        path: { through: [[0], [0.8]], points: 60 },
        select: { lowest: 40 },
        grid: 16,
        supercell: { denominator: 8 },
      },
    },
    {
      title: 'Two materials',
      description: 'A Fibonacci-like stack of a high and a low permittivity.',
      study: {
        projection: { type: 'two-periods', ratio: '(sqrt(5) - 1)/2' },
        epsilon: { levelSet: 'waves', level: 0.5, inside: 4, outside: 1 },
        q: [0.1],
        select: 'dominant',
        grid: 64,
      },
    },
  ],
  steps: [
    {
      title: 'Lattice',
      help: 'Choose a symmetry, a twist or a ratio of periods.',
      fields: ['projection', 'window'],
    },
    { title: 'Material', help: 'The permittivity: a smooth formula, or two materials.', fields: ['epsilon'] },
    {
      title: 'Waves',
      help: 'One wave vector gives modes; a path gives a band diagram.',
      fields: ['q', 'path', 'select', 'supercell', 'grid'],
    },
  ],
  refine: (input) => ({ grid: finerGrid(quasicrystalShape(input)) }),
})
