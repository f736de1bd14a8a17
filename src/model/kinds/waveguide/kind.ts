import { formatNumber } from '../../core/format'
import type { Problem } from '../../core/problem'
import { finerCell, leastAspect, periodicMediaPaper, valuesOf } from '../shared/scattering/fields'
import { defineKind, type Template } from '../study-kind'
import { arrivingMode, turnOf, waveguideSchema, type WaveguideInput } from './schema'

function checkBlocks({ blocks }: WaveguideInput): Problem[] {
  const height = blocks[0].geometry.size[1]
  return blocks.flatMap(({ geometry: { size }, count }, index): Problem[] => {
    const field = `blocks[${index}]`
    if (size.length !== 2)
      return [
        {
          field: `${field}.geometry`,
          problem: 'This cell is 3D.',
          remedy: 'Give it a width and a height only.',
        },
      ]
    if (Math.abs(size[1] - height) > 1e-9 * height) {
      return [
        {
          field: `${field}.geometry`,
          problem: `The blocks are of unequal height: this one has ${size[1]}, and the first has ${height}.`,
          remedy: 'Give all cells the same height.',
        },
      ]
    }
    if (size[0] < leastAspect * height) {
      return [
        {
          field: `${field}.geometry.size`,
          problem: `This cell is too narrow: its width is ${formatNumber(size[0] / height, 2)} of its height.`,
          remedy: `Make it at least ${formatNumber(leastAspect * height)} wide, and check that both sizes are in one unit.`,
        },
      ]
    }
    if (count !== 'infinite' || index === blocks.length - 1) return []
    return [
      {
        field: `${field}.count`,
        problem: 'Only the last block can be semi-infinite ("infinite"): nothing lies beyond it.',
        remedy: 'Enter a number of copies, or move this block to the end.',
      },
    ]
  })
}

function check(input: WaveguideInput): Problem[] {
  const { walls, blocks, field } = input
  const problems = checkBlocks(input)
  const mode = arrivingMode(input)
  const lowest = walls === 'dirichlet' ? 1 : 0
  const cutOff = (turnOf(input, mode) / blocks[0].geometry.size[1]) ** 2
  const least = valuesOf(input.kSquared).reduce((a, b) => Math.min(a, b))
  if (walls !== 'quasi-periodic' && mode < lowest) {
    problems.push({
      field: 'mode',
      problem: `These walls have no mode ${mode}.`,
      remedy: `Enter ${lowest} or more.`,
    })
  } else if (Math.min(least, field.kSquared ?? least) <= cutOff * (1 + 1e-12)) {
    problems.push({
      field: least <= cutOff * (1 + 1e-12) ? 'kSquared' : 'field.kSquared',
      problem: `The incident mode ${mode} carries no power at or below its cut-off, k² = ${formatNumber(cutOff)}.`,
      remedy: 'Raise k², or choose a lower mode.',
    })
  }
  if (input.phase !== 0 && walls !== 'quasi-periodic') {
    problems.push({
      field: 'phase',
      problem: 'Only quasi-periodic walls have a phase.',
      remedy: 'Remove it, or change the walls.',
    })
  }
  const cells = blocks.reduce((sum, { count }) => sum + (count === 'infinite' ? Infinity : count), 0)
  if (field.first > cells)
    problems.push({
      field: 'field.first',
      problem: `The chain has only ${cells} cells.`,
      remedy: `Enter from 1 to ${cells}.`,
    })
  return problems
}

const holed = (shape: object) => ({
  type: 'domain',
  size: [1, 1],
  shapes: [{ center: [0.5, 0.5], role: 'void', ...shape }],
})
const sweep = { from: 1, to: 60, count: 150 }

const templates: Template[] = [
  {
    title: 'Row of posts',
    description: 'Four round posts in a guide make a filter.',
    geometries: { post: holed({ type: 'circle', radius: 0.2 }) },
    study: { blocks: [{ geometry: 'post', count: 4 }], kSquared: sweep },
  },
  {
    title: 'Semi-infinite graded guide',
    description: 'What comes back from a guide whose index repeats for ever.',
    geometries: { graded: { type: 'domain', size: [1, 1] } },
    study: {
      blocks: [{ geometry: 'graded', count: 'infinite', index: '1 + 0.5*cos(2*pi*x)*sin(2*pi*y)' }],
      kSquared: sweep,
    },
  },
  {
    title: 'Cavity between mirrors',
    description: 'An empty cell between two rows of posts passes a few sharp lines.',
    geometries: { post: holed({ type: 'circle', radius: 0.1 }), gap: { type: 'domain', size: [1, 1] } },
    study: {
      blocks: [{ geometry: 'post', count: 2 }, { geometry: 'gap' }, { geometry: 'post', count: 2 }],
      kSquared: { from: 1, to: 30, count: 300 },
    },
  },
]

export default defineKind<WaveguideInput>({
  name: 'waveguide',
  title: 'Periodic waveguide',
  family: 'Photonics',
  groundLabel: 'Guide',
  order: 4,
  question: 'What passes along a chain of cells, finite or semi-infinite?',
  keywords: ['semi-infinite', 'Helmholtz equation', 'Robin-to-Robin map', 'stop band', 'scattering'],
  cover: 'guide-graded',
  schema: waveguideSchema,
  check,
  equations: [String.raw`\Delta u + k^2 n^2 u = 0`],
  describeMethod({ method, blocks }) {
    const closure =
      method.name === 'asymptotic'
        ? ' The semi-infinite block is a long chain that is closed by the Bloch waves which carry power away.'
        : ' The semi-infinite block is solved with a little damping, which is extrapolated to zero.'
    return {
      summary: `The Helmholtz equation is solved on each cell with curved spectral elements, refined at the corners of holes. A cell is condensed to its Robin-to-Robin map, a scattering matrix between its faces, and a block follows by recursive doubling.${blocks.at(-1)!.count === 'infinite' ? closure : ''}`,
      citations: [periodicMediaPaper],
    }
  },
  results: {
    R: {
      label: 'Reflection R',
      error: { path: 'errorEstimate' },
      headline: true,
      digits: 7,
      help: 'The fraction of the power that comes back, for each k².',
    },
    T: {
      label: 'Transmission T',
      error: { path: 'errorEstimate' },
      headline: true,
      digits: 7,
      help: 'The fraction that passes, or that enters a semi-infinite block.',
    },
    stopBands: {
      label: 'Stop bands in k²',
      headline: true,
      help: 'The ranges `from` and `to` in which a repeated cell carries no wave, with the first `block` that has this cell, counted from 0.',
    },
    errorEstimate: { label: 'Error estimate', headline: true, digits: 2, help: 'Of R and T, from the mesh.' },
    energyBalance: {
      label: 'Energy balance',
      headline: true,
      digits: 2,
      help: 'The largest |R + T − 1| of a finite chain.',
    },
    modes: {
      label: 'Power by mode',
      help: 'For each k², the `mode`, `R` and `T` of each that propagates in the empty guides.',
    },
    kSquared: { label: 'k²' },
    degree: { label: 'Polynomial degree' },
  },
  templates,
  steps: [
    {
      title: 'Cell',
      help: 'The cell of the first block. Its void shapes are holes, on which the field is zero.',
      fields: ['geometry.size', 'geometry.shapes'],
    },
    {
      title: 'Chain',
      help: 'The blocks from left to right, and the walls along them.',
      fields: ['blocks', 'walls', 'phase'],
    },
    {
      title: 'Incident wave',
      help: 'It arrives from the left, through an empty guide.',
      fields: ['kSquared', 'mode', 'field'],
    },
    {
      title: 'Accuracy',
      help: 'The mesh and the degree follow from the tolerance.',
      fields: ['tolerance', 'method', 'findStopBands'],
    },
  ],
  meshFields: ['mesh'],
  refine: finerCell,
})
