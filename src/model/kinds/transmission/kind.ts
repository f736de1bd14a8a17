import { toComplex } from '../../core/complex'
import type { Problem } from '../../core/problem'
import { cross, lengthOf } from '../../geometry/plane'
import { latticeVectors } from '../../geometry/shapes'
import { finerCell, leastAspect, periodicMediaPaper, valuesOf } from '../shared/scattering/fields'
import { defineKind, type Template } from '../study-kind'
import { transmissionSchema, type TransmissionInput } from './schema'

/** Every permittivity of the crystal and its surface layers. */
export function permittivitiesOf({ geometry, below, above }: TransmissionInput) {
  const ofShapes = (owner: string, shapes: typeof geometry.shapes) =>
    shapes.map(({ epsilon }, i) => ({ field: `${owner}.shapes[${i}].epsilon`, value: epsilon }))
  return [
    { field: 'geometry.background', value: geometry.background },
    ...ofShapes('geometry', geometry.shapes),
    ...Object.entries({ below, above }).flatMap(([name, { layers }]) =>
      layers.flatMap(({ epsilon, shapes }, i) => [
        { field: `${name}.layers[${i}].epsilon`, value: epsilon },
        ...ofShapes(`${name}.layers[${i}]`, shapes),
      ]),
    ),
  ]
}

function check(input: TransmissionInput): Problem[] {
  const { method, periods } = input
  const problems: Problem[] = []
  const vectors = latticeVectors(input.geometry)
  if (Math.abs(cross(...vectors)) < leastAspect * Math.max(...vectors.map(lengthOf)) ** 2) {
    problems.push({
      field: 'geometry.lattice',
      problem: `This cell is too thin: it is less than ${leastAspect} of its length across.`,
      remedy: 'Shorten the longer lattice vector. A uniform film may have any period along its surface.',
    })
  }
  const angles = valuesOf(input.angles)
  const grazing = angles.findIndex((angle) => Math.abs(angle) >= 90 - 1e-6)
  if (grazing >= 0) {
    problems.push({
      field: Array.isArray(input.angles) ? `angles[${grazing}]` : 'angles',
      value: angles[grazing],
      problem: `Light at ${angles[grazing]}° is grazing or beyond, and never enters the slab.`,
      remedy: 'Enter angles from the normal, between −90 and 90.',
    })
  }
  if (angles.length * valuesOf(input.frequencies).length > 200_000) {
    problems.push({
      field: 'angles',
      problem: 'There are over 200 000 pairs of a frequency and an angle.',
      remedy: 'Use fewer of either.',
    })
  }
  for (const { field, value } of permittivitiesOf(input)) {
    const size = Math.hypot(...toComplex(value))
    if (size < 1e-4 || size > 1e6) {
      problems.push({
        field,
        value,
        problem: 'This ε is zero or extreme.',
        remedy: 'Enter one whose size is from 0.0001 to 1e6.',
      })
    } else if (method.name === 'multiscale' && !(typeof value === 'number' && value > 0)) {
      problems.push({
        field,
        value,
        problem: 'The multiscale method needs a real, positive ε.',
        remedy: 'Use the doubling method for metals and lossy materials.',
      })
    }
  }
  const isPeriodByPeriod =
    method.name === 'resolved' || (method.name === 'multiscale' && method.quadrature === 'direct')
  if (isPeriodByPeriod && periods > 2000) {
    problems.push({
      field: 'periods',
      value: periods,
      problem: 'This method visits every period, and takes at most 2000.',
      remedy: 'Use the doubling method, or fewer periods.',
    })
  }
  if (input.field.first > periods) {
    problems.push({
      field: 'field.first',
      problem: `The slab has only ${periods} periods.`,
      remedy: `Enter from 1 to ${periods}.`,
    })
  }
  return problems
}

const summaries = {
  doubling:
    'The cell is condensed to its Robin-to-Robin map, a scattering matrix between its two faces, and the slab follows by recursive doubling. Every evanescent wave is kept.',
  multiscale:
    'The field in the slab is sought as Bloch modes times polynomials on three macro cells, whose sums over the periods are taken by doubling. Its error is measured against recursive doubling.',
  resolved: 'The elements of every period are assembled into one system, which is solved directly.',
}

const rods = {
  type: 'cell',
  lattice: 'square',
  background: 1,
  shapes: [{ type: 'circle', center: [0, 0], radius: 0.2, epsilon: 8.9 }],
}

const templates: Template[] = [
  {
    title: 'Spectrum of a slab',
    description: 'What seven rows of rods let through, beside their bands.',
    geometry: rods,
    study: { periods: 7, frequencies: { from: 0.05, to: 0.65, count: 200 }, tolerance: 1e-3 },
  },
  {
    title: 'Mirror at every angle',
    description: 'A map of transmission over frequency and angle.',
    geometry: rods,
    study: {
      periods: 7,
      frequencies: { from: 0.2, to: 0.55, count: 100 },
      angles: { from: 0, to: 85, count: 35 },
      tolerance: 1e-4,
    },
  },
  {
    title: 'Absorbing rods',
    description: 'A complex ε, and the fraction of the light that it absorbs.',
    geometry: { ...rods, shapes: [{ ...rods.shapes[0], epsilon: '8.9 + 0.3*i' }] },
    study: { periods: 7 },
  },
  {
    title: 'Gaussian beam',
    description: 'A narrow beam crosses the slab at an angle.',
    geometry: rods,
    study: { periods: 10, frequencies: [0.2], angles: [30], beam: { waist: 5 }, tolerance: 1e-4 },
  },
]

const byPair = 'By frequency, then by angle.'

export default defineKind<TransmissionInput>({
  name: 'transmission',
  title: 'Transmission',
  family: 'Photonics',
  order: 3,
  question: 'What passes through n periods of this crystal?',
  keywords: ['photonic crystal', 'transmittance', 'reflectance', 'scattering', 'diffraction orders'],
  cover: 'slab-spectrum',
  schema: transmissionSchema,
  check,
  equations: [
    String.raw`-\Delta E_z = (\omega/c)^2 \varepsilon E_z \quad \text{(TM)}`,
    String.raw`-\nabla \cdot (\varepsilon^{-1} \nabla H_z) = (\omega/c)^2 H_z \quad \text{(TE)}`,
  ],
  describeMethod: ({ method }) => ({
    summary: `One cell is meshed with curved spectral elements, and the half-spaces enter exactly through their diffraction orders. ${summaries[method.name]}`,
    citations: [
      'H. Brandsmeier, K. Schmidt and Ch. Schwab, "A multiscale hp-FEM for 2D photonic crystal bands" (2010)',
      periodicMediaPaper,
    ],
  }),
  results: {
    T: {
      label: 'Transmission T',
      error: { path: 'errorEstimate' },
      headline: true,
      digits: 7,
      help: `The fraction of the power that passes. ${byPair}`,
    },
    R: { label: 'Reflection R', error: { path: 'errorEstimate' }, headline: true, digits: 7, help: byPair },
    absorption: { label: 'Absorption', headline: true, help: `1 − R − T, if an ε is complex. ${byPair}` },
    stopBands: {
      label: 'Stop bands',
      unit: 'frequency',
      headline: true,
      help: 'Of a sweep at its first angle, to the spacing of its frequencies.',
    },
    lowestT: { label: 'Minimum T', headline: true, digits: 3, help: 'Of a sweep.' },
    energyBalance: {
      label: 'Energy balance',
      headline: true,
      digits: 2,
      help: 'The largest |R + T − 1| of a lossless slab.',
    },
    errorEstimate: { label: 'Error estimate', headline: true, digits: 2, help: 'Of T and R, from the mesh.' },
    'multiscaleError.T': {
      label: 'Error of T against doubling',
      headline: true,
      digits: 2,
      help: 'The largest.',
    },
    'multiscaleError.field': {
      label: 'Error of the field against doubling',
      digits: 2,
      help: 'Relative, in H¹ over the crystal, at the plotted frequency.',
    },
    orders: {
      label: 'Diffraction orders',
      help: `The \`order\`, \`T\` and \`R\` of each that propagates. ${byPair}`,
    },
    blochPhases: {
      label: 'Bloch phases',
      help: 'k · a₂ of the least damped modes, by frequency, at the first angle.',
    },
    frequencies: { label: 'Frequencies', unit: 'frequency' },
    angles: { label: 'Angles of incidence', unit: 'angle' },
    refined: {
      label: 'Refined spectrum',
      help: 'The `frequencies` of a sweep with those added at resonances, and `T` and `R` there.',
    },
    refinedAngles: {
      label: 'Refined sweep of angles',
      help: 'For each `frequency`, the `angles` of a sweep with those added at resonances, and `T` and `R` there.',
    },
    approximation: {
      label: 'Best approximation',
      help: 'The relative L² error in each region, by macro degree from 0.',
    },
    'approximation.whole': {
      label: 'Error of the best fit',
      digits: 2,
      help: 'In the whole crystal, by macro degree from 0.',
    },
    'approximation.inner': {
      label: 'Error of the best fit inside',
      digits: 2,
      help: 'The same without the two outer periods.',
    },
    'logConditionNumbers.plain': {
      label: 'log₁₀ of the condition number',
      digits: 3,
      help: "Of the best fit's Gram matrix in the whole crystal, by macro degree from 0, with each Bloch mode of size 1 in the first period.",
    },
    'logConditionNumbers.scaled': {
      label: 'log₁₀ of the scaled condition number',
      digits: 3,
      help: 'The same with every basis function of norm 1.',
    },
    unknowns: {
      label: 'Unknowns',
      help: 'Of one cell for doubling, of the slab if it is resolved, and those that touch the crystal for the multiscale method.',
    },
    degree: { label: 'Polynomial degree' },
    elements: { label: 'Elements in a cell' },
  },
  templates,
  steps: [
    {
      title: 'Crystal',
      help: 'One cell. The surface runs along the first lattice vector.',
      fields: ['geometry.lattice', 'geometry.background', 'geometry.shapes'],
    },
    {
      title: 'Slab',
      help: 'How thick it is, and what lies on either side.',
      fields: ['periods', 'below', 'above'],
    },
    {
      title: 'Light',
      help: 'It arrives from below.',
      fields: ['polarization', 'frequencies', 'angles', 'beam'],
    },
    {
      title: 'Accuracy',
      help: 'The mesh and the degree follow from the tolerance.',
      fields: ['tolerance', 'adaptive', 'method', 'field'],
    },
  ],
  meshFields: ['mesh'],
  refine: finerCell,
})
