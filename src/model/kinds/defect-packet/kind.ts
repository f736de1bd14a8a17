import { periodicMediaPaper } from '../shared/scattering/fields'
import { defineKind } from '../study-kind'
import { defectPacketSchema, toleranceOf, type DefectPacketInput } from './schema'

export default defineKind<DefectPacketInput>({
  name: 'defect-packet',
  title: 'Wave packet in a defect',
  family: 'Waves and heat',
  order: 1,
  question: 'Does a defect hold a wave packet?',
  keywords: [
    'Schrödinger equation',
    'periodic potential',
    'Laplace transform',
    'transparent boundary condition',
  ],
  cover: 'defect-line',
  schema: defectPacketSchema,
  check: ({ cell, potential, defect, initial }) =>
    Object.entries({ potential, defect, initial }).flatMap(([field, text]) =>
      cell.length === 1 && /\by\b/.test(text)
        ? [
            {
              field,
              problem: 'This formula uses y, but the cell is a line.',
              remedy: 'Remove y, or give the cell a second length.',
            },
          ]
        : [],
    ),
  equations: [String.raw`i \, \partial_t u + \Delta u = V u`],
  describeMethod: ({ cell, torus }) => ({
    summary:
      "Schrödinger's equation is solved in the Laplace domain on the central cell alone, with spectral elements, and brought back by a filtered midpoint sum. " +
      (cell.length === 1 && !torus
        ? 'Each semi-infinite half of the lattice is replaced by an exact boundary condition, found by recursive doubling of its cell.'
        : 'The rest of the supercell enters exactly, through a sum over its Bloch phases.'),
    citations: [periodicMediaPaper],
  }),
  results: {
    held: {
      label: 'Survival probability',
      headline: true,
      help: 'The probability of finding the packet in the central cell, at each time.',
    },
    errorEstimate: {
      label: 'Error estimate',
      headline: true,
      digits: 2,
      help: 'Of the survival probability, from the inversion and the mesh.',
    },
    center: { label: 'u at the origin', help: 'As [re, im] at each time.' },
    times: { label: 'Times', unit: 'time' },
    inversions: {
      label: 'Inversions',
      help: 'The `damping`, `centre`, `reach` and `count` of each sum, with the times `from` and `to` that it serves.',
    },
    degree: { label: 'Polynomial degree' },
    unknowns: { label: 'Unknowns in a cell' },
  },
  templates: [
    {
      title: 'Missing barrier',
      description: 'A packet starts where one barrier of an infinite row is left out.',
      study: {
        cell: [10],
        potential: '10*exp(-x^2)',
        defect: 0,
        initial: 'exp(-x^2 + 2*i*x)',
        times: [1, 2, 3, 4],
      },
    },
    {
      title: 'Vacancy in a plane',
      description: 'One bump is left out of a square lattice.',
      study: {
        cell: [1, 1],
        torus: 7,
        potential: '2000*exp(-30*(x^2 + y^2))',
        defect: 0,
        initial: 'exp(-40*(x^2 + y^2) + 5*i*x)',
        times: [0.03, 0.045, 0.06],
        tolerance: 1e-3,
      },
    },
  ],
  steps: [
    {
      title: 'Lattice',
      help: 'One cell, centred on the origin, and what replaces it in the middle.',
      fields: ['cell', 'torus', 'potential', 'defect'],
    },
    { title: 'Packet', help: 'How it starts, and when to look at it.', fields: ['initial', 'times'] },
    {
      title: 'Accuracy',
      help: 'The inversion and the mesh follow from the tolerance.',
      fields: ['tolerance', 'inversion', 'mesh'],
    },
  ],
  refine: (input) => ({
    tolerance: Math.max(1e-9, toleranceOf(input) / 10),
    mesh: { ...input.mesh, ...(input.mesh.degree && { degree: Math.min(20, input.mesh.degree + 2) }) },
  }),
})
