import type { Marker } from '../../api/figure'
import type { Problem } from '../../core/problem'
import { rangesOf } from '../../geometry/place'
import type { Domain } from '../../geometry/schema'
import { isPlaneShape, planeShapeContains } from '../../geometry/shapes'
import { periodicMediaPaper } from '../shared/scattering/fields'
import { defineKind } from '../study-kind'
import { cellsOf, guidedPulseSchema, type GuidedPulseInput } from './schema'

function check({ geometry: { size }, opening, probes }: GuidedPulseInput): Problem[] {
  if (size.length !== 2)
    return [
      { field: 'geometry.size', problem: 'The guide is 3D.', remedy: 'Give it a width and a height only.' },
    ]
  const problems = probes.flatMap((probe, index): Problem[] =>
    probe.every((value, axis) => value >= 0 && value <= size[axis])
      ? []
      : [
          {
            field: `probes[${index}]`,
            value: probe,
            problem: 'This probe lies outside the drawing.',
            remedy: `Keep x from 0 to ${size[0]}, and y from 0 to ${size[1]}.`,
          },
        ],
  )
  if (opening && !(opening[0] >= 0 && opening[0] < opening[1] && opening[1] <= size[1] * (1 + 1e-12))) {
    problems.push({
      field: 'opening',
      value: opening,
      problem: 'The aperture is not a part of the right side.',
      remedy: `Enter two rising values of y from 0 to ${size[1]}.`,
    })
  }
  return problems
}

/** From the lowest to the highest y that is not void, just inside a side of the drawing. */
function openRange({ size, shapes }: Domain, side: 0 | 1): [number, number] {
  const step = size[1] / 200
  const x = size[0] * (side ? 1 - 1e-6 : 1e-6)
  const open = Array.from({ length: 200 }, (_, i) => (i + 0.5) * step).filter(
    (y) =>
      shapes.findLast((shape) => isPlaneShape(shape) && planeShapeContains(shape, [x, y]))?.role !== 'void',
  )
  return open.length > 0 ? [open[0] - step / 2, open.at(-1)! + step / 2] : [0, size[1]]
}

function markers({ geometry, opening, probes }: GuidedPulseInput): Marker[] {
  const [width] = geometry.size
  return [
    { type: 'inlet', ranges: [[0, 0], openRange(geometry, 0)], vector: [1, 0], label: 'Source' },
    {
      type: 'outlet',
      ranges: [[width, width], opening ?? openRange(geometry, 1)],
      vector: [1, 0],
      label: 'Medium',
    },
    ...probes.map((probe, index): Marker => ({
      type: 'probe',
      ranges: probe.map((value) => [value, value]),
      label: `Probe ${index + 1}`,
      field: `probes[${index}]`,
    })),
  ]
}

export default defineKind<GuidedPulseInput>({
  name: 'guided-pulse',
  title: 'Guided pulse',
  family: 'Photonics',
  order: 6,
  question: 'How does a pulse enter a periodic guide?',
  keywords: ['semi-infinite', 'time domain', 'FDTD', 'transparent boundary condition', 'waveguide'],
  cover: 'pulse-grating',
  schema: guidedPulseSchema,
  check,
  equations: [String.raw`(\varepsilon/c^2) \, \partial_t^2 E = \Delta E`],
  describeMethod: () => ({
    summary:
      'The wave equation is stepped by the leap-frog scheme on a regular grid. The semi-infinite periodic medium is replaced by a transparent boundary condition for each mode across the guide: a product over its band edges, whose convolutions in time are updated as sums of exponentials.',
    citations: [periodicMediaPaper],
  }),
  results: {
    probes: { label: 'Field at the probes', headline: true, help: 'At the end time.' },
    energyLeft: {
      label: 'Remaining energy fraction',
      headline: true,
      digits: 4,
      help: 'In the drawing at the end time, over its maximum.',
    },
    norm: { label: 'Norm of the field', headline: true, help: 'L², over the drawing, at the end time.' },
    cellsPerWavelength: {
      label: 'Cells per wavelength',
      headline: true,
      digits: 3,
      help: "From the field's mean frequency.",
    },
    steps: { label: 'Time steps' },
    timeStep: { label: 'Time step', unit: 'time' },
    modes: { label: 'Modes at the boundary' },
    factors: { label: 'Product terms at the boundary', help: 'The maximum over the modes.' },
  },
  markers,
  groundLabel: 'Guide',
  placementTools: [
    {
      label: 'Probe',
      marker: 'probe',
      field: 'probes',
      create: (at, size) => rangesOf(at, size).map(([from, to]) => (from + to) / 2),
    },
  ],
  templates: [
    {
      title: 'Pulse on a grating',
      description: 'A short pulse meets a periodic medium, which sends part of it back.',
      geometry: { type: 'domain', size: [3, 1] },
      study: {
        medium: { period: 0.5, epsilon: '1.5 - 0.5*cos(4*pi*x)' },
        source: 'exp(-2*(t - 2)^2)*sin(6*t)*sin(pi*y)',
        endTime: 10,
        probes: [[1.5, 0.5]],
      },
    },
    {
      title: 'Guide with a cavity',
      description: 'A train of pulses passes a side cavity and enters the medium.',
      geometry: {
        type: 'domain',
        size: [2, 2],
        shapes: [{ type: 'rectangle', center: [0.5, 1.5], size: [1, 1], role: 'void' }],
      },
      study: {
        medium: { period: 1, epsilon: '1.2 - 0.2*cos(2*pi*x)' },
        opening: [0, 1],
        source: 'sin(pi*y)*exp(-160*(mod(t, 1) - 0.5)^2)',
        endTime: 6,
        probes: [[1.5, 1.5]],
      },
    },
  ],
  steps: [
    {
      title: 'Guide',
      help: 'Void shapes are walls. Draw them to make a cavity or a slit.',
      fields: ['geometry.size', 'geometry.shapes', 'epsilon'],
    },
    { title: 'Medium', help: 'What lies beyond the right side.', fields: ['medium', 'opening'] },
    {
      title: 'Pulse',
      help: 'What comes in on the left, and where to record the field.',
      fields: ['source', 'endTime', 'probes'],
    },
    {
      title: 'Grid',
      help: 'The error falls with the square of the spacing.',
      fields: ['cells', 'modes', 'factors'],
    },
  ],
  meshFields: ['cells'],
  refine: (input) => ({ cells: cellsOf(input).map((count) => 2 * count) }),
})
