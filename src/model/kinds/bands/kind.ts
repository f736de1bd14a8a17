import { defineKind } from '../study-kind'
import { checkBands } from './check'
import { bandsSchema, type BandsInput } from './schema'
import { builtSupercell } from './supercell'
import { templates } from './templates'
import { plainPath, zonePath } from './wave-vectors'

function describeMethod({ method }: BandsInput) {
  const mesh = 'The cell is cut into curved quadrilaterals whose edges lie exactly on the interfaces. '
  const galerkin =
    'The wave equation is solved in weak form on Gauss–Lobatto–Legendre nodes, and the degree rises until the ' +
    'frequencies converge. All wave vectors share one reduced basis, which grows until the residuals are small. ' +
    'A count of eigenvalues by Sylvester’s law of inertia checks that no band is missing, and gap edges come from a search of the whole zone.'
  const collocation =
    'The wave equation is imposed at Chebyshev points, with continuity of the field and its flux between ' +
    'subdomains. The Galerkin method on the same mesh measures its error, and gives the gaps and the fields.'
  return {
    summary: mesh + (method.name === 'galerkin' ? galerkin : collocation),
    citations: [
      'P.-J. Chiang, C.-P. Yu and H.-C. Chang, "Analysis of two-dimensional photonic crystals using a multidomain pseudospectral method" (2007)',
    ],
  }
}

const gapHelp =
  'From the whole zone, in rising order. The percentage is the gap–midgap ratio: the width over the middle frequency.'
const byMode = 'By wave vector, then by band.'

export default defineKind<BandsInput>({
  name: 'bands',
  title: 'Band diagram',
  family: 'Photonics',
  order: 1,
  question: 'Which frequencies does this crystal stop?',
  keywords: [
    'photonic crystal',
    'band structure',
    'band gap',
    'dispersion relation',
    'Brillouin zone',
    'Bloch modes',
  ],
  cover: 'square-rods',
  schema: bandsSchema,
  zonePath,
  previewsCells: true,
  plainSpelling: plainPath,
  check: checkBands,
  equations: [
    String.raw`-\Delta E_z = (\omega/c)^2 \varepsilon E_z \quad \text{(TM)}`,
    String.raw`-\nabla \cdot (\varepsilon^{-1} \nabla H_z) = (\omega/c)^2 H_z \quad \text{(TE)}`,
    String.raw`u(x + R) = e^{i k \cdot R} u(x)`,
  ],
  describeMethod,
  supercell: builtSupercell,
  results: {
    'gaps.TE': {
      label: 'TE (H along z) gaps',
      error: { path: 'errorEstimate' },
      unit: 'frequency',
      headline: true,
      help: gapHelp,
    },
    'gaps.TM': {
      label: 'TM (E along z) gaps',
      error: { path: 'errorEstimate' },
      unit: 'frequency',
      headline: true,
      help: gapHelp,
    },
    'gaps.complete': {
      label: 'Complete gaps',
      error: { path: 'errorEstimate' },
      unit: 'frequency',
      headline: true,
      help: 'For both polarizations. `below` counts the bands of both.',
    },
    'frequencies.TE': {
      label: 'TE (H along z) frequencies',
      error: { path: 'errorEstimate' },
      unit: 'frequency',
      digits: 9,
      headline: true,
      help: byMode,
    },
    'frequencies.TM': {
      label: 'TM (E along z) frequencies',
      error: { path: 'errorEstimate' },
      unit: 'frequency',
      digits: 9,
      headline: true,
      help: byMode,
    },
    errorEstimate: {
      label: 'Error estimate',
      unit: 'frequency',
      digits: 2,
      headline: true,
      help: 'Of any frequency or gap edge.',
    },
    k: { label: 'Wave vectors, reduced', help: 'In the reciprocal basis.' },
    kCartesian: { label: 'Wave vectors, Cartesian', unit: 'waveNumber' },
    bandsBelow: {
      label: 'Bands below the first reported',
      help: 'With `near`: by polarization, then by wave vector.',
    },
    'groupVelocity.TE': {
      label: 'TE (H along z) group velocities',
      unit: 'lightSpeed',
      help: `${byMode} Degenerate modes share their mean.`,
    },
    'groupVelocity.TM': {
      label: 'TM (E along z) group velocities',
      unit: 'lightSpeed',
      help: `${byMode} Degenerate modes share their mean.`,
    },
    degree: { label: 'Polynomial degree' },
    elements: { label: 'Elements' },
    unknowns: { label: 'Unknowns' },
  },
  templates,
  steps: [
    {
      title: 'Lattice',
      help: 'How the pattern repeats. Lengths are in lattice constants a.',
      fields: ['geometry.lattice', 'geometry.latticeConstant'],
    },
    {
      title: 'Motif',
      help: 'The rods, holes or walls in one cell. They may overlap and cross its edge.',
      fields: ['geometry.shapes', 'supercell'],
    },
    {
      title: 'Materials',
      help: 'What lies between the shapes, and which light to study.',
      fields: ['geometry.background', 'polarizations'],
    },
    {
      title: 'Bands and path',
      help: 'What to draw. Gaps come from the whole zone, whatever the path.',
      fields: ['bands', 'near', 'path', 'k'],
    },
    {
      title: 'Accuracy',
      help: 'The mesh and the degree follow from the tolerance.',
      fields: ['tolerance', 'method'],
    },
  ],
  meshFields: ['mesh'],
  refine({ tolerance, mesh, method }) {
    const { degree, grading, size, refine } = mesh
    return {
      tolerance: Math.max(1e-11, tolerance / 30),
      ...(method.degree && { method: { name: method.name, degree: Math.min(20, method.degree + 2) } }),
      mesh: {
        refine,
        ...(size && { size }),
        ...(degree && { degree: Math.min(20, degree + 2) }),
        ...(grading !== undefined && { grading: Math.min(12, grading + 2) }),
      },
    }
  },
})
