import { finerGrid } from '../shared/quasiperiodic/grid'
import { patternTemplates } from '../shared/quasiperiodic/patterns'
import { checkProjection } from '../shared/quasiperiodic/projection'
import { checkTorusFormula } from '../shared/quasiperiodic/torus-formula'
import { defineKind } from '../study-kind'
import { moireSchema, moireShape, type MoireInput } from './schema'

export default defineKind<MoireInput>({
  name: 'moire-modes',
  title: 'Moiré modes',
  family: 'Photonics',
  order: 8,
  question: 'When does a moiré lattice trap light?',
  keywords: [
    'moire lattice',
    'localization',
    'inverse participation ratio',
    'projection method',
    'quasiperiodic',
  ],
  cover: 'moire-twist',
  schema: moireSchema,
  check({ projection, potential }) {
    const problems = checkProjection(projection)
    return problems.length ? problems : checkTorusFormula('potential', potential, projection)
  },
  equations: [String.raw`-\Delta u / 2 + v u = E u`],
  describeMethod: (input) => ({
    summary:
      `The modes of −½Δu + v u = E u are sums of the plane waves of a grid of ${moireShape(input).join(' × ')} points on ` +
      `the lifted torus${input.cutoff ? `, less those with a component of the wave vector above ${input.cutoff}` : ''}. ` +
      'No supercell is used. The potential acts through FFTs, and the lowest modes are found by preconditioned LOBPCG.',
    citations: [
      'Z. Gao, Z. Xu and Z. Yang, "Reduced projection method for photonic moiré lattices"',
      'A. Knyazev, "Toward the optimal preconditioned eigensolver" (2001)',
    ],
  }),
  results: {
    eigenvalues: {
      label: 'Eigenvalues E',
      headline: true,
      digits: 9,
      help: 'Only the lowest converges as the grid is refined.',
    },
    localisation: {
      label: 'Inverse participation ratio',
      headline: true,
      digits: 4,
      help: 'The localization of each mode: 1 if it is uniform, and large if it is localized.',
    },
    unknowns: { label: 'Unknowns', headline: true },
    residuals: { label: 'Residuals', digits: 2 },
    iterations: { label: 'Iterations' },
    conditionNumber: { label: 'Condition number', digits: 4 },
    'tail.cutoffs': { label: 'Cut-offs of the tail' },
    'tail.weights': { label: 'Truncation error at each cut-off', digits: 3, help: 'One list for each mode.' },
    'comparison.grid': { label: 'Grid compared with' },
    'comparison.eigenvalueChange': { label: 'Change in the lowest eigenvalue', digits: 2, headline: true },
    'comparison.modeChange': {
      label: 'Change in the lowest mode',
      digits: 2,
      help: 'Its L² norm on the unit box.',
    },
  },
  templates: patternTemplates((dimension) => ({
    potential: '1/(1 + waves^2)',
    ...(dimension === 1 ? { grid: 60, cutoff: 25 } : { grid: 16, cutoff: 10 }),
    modes: 1,
    diagnostics: { tail: true, condition: true, coarser: true },
  })).map((template) => ({
    ...template,
    parameters: { depth: 1 },
    study: { ...template.study, potential: 'depth/(1 + waves^2)' },
  })),
  steps: [
    {
      title: 'Lattice',
      help: 'Choose the layers and their twist, or the ratio of the periods.',
      fields: ['projection', 'window'],
    },
    { title: 'Potential', help: 'A deeper potential traps light more readily.', fields: ['potential'] },
    {
      title: 'Modes',
      help: 'How many modes to find, how finely, and what to check.',
      fields: ['modes', 'grid', 'cutoff', 'diagnostics'],
    },
  ],
  refine: (input) => ({ grid: finerGrid(moireShape(input)), cutoff: input.cutoff && 1.5 * input.cutoff }),
})
