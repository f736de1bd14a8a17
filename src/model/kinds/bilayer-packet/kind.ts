import { formatNumber } from '../../core/format'
import type { Problem } from '../../core/problem'
import { checkModeList } from '../shared/quasiperiodic/mode-list'
import { aperiodicAxis } from '../shared/quasiperiodic/torus-formula'
import { defineKind, type Template } from '../study-kind'
import { cellOf, cutoffOf, dimensionOf, isPlanar, stackProjection } from './layers'
import { bilayerSchema, type BilayerInput, type Layer, type Scheme } from './schema'

function checkLayer(input: BilayerInput, layer: Layer, field: string): Problem[] {
  const refusal = (key: string, problem: string, remedy: string) => [
    { field: `${field}.${key}`, problem, remedy },
  ]
  const twisting = layer.angle ? 'angle' : layer.lattice && 'lattice'
  if (input.shared && twisting)
    return refusal(
      twisting,
      'Layers with a shared direction are rectangular and not twisted.',
      'Remove this, or the shared direction.',
    )
  if (dimensionOf(input) === 1 && isPlanar(layer))
    return refusal(
      twisting ?? 'potential',
      'This layer is 2D, but the study is in 1D.',
      'Set the dimension to 2.',
    )
  const cell = cellOf(input, layer)
  if (
    cell.length === 2 &&
    !(
      Math.abs(cell[0][0] * cell[1][1] - cell[0][1] * cell[1][0]) >
      1e-9 * Math.hypot(...cell[0]) * Math.hypot(...cell[1])
    )
  )
    return refusal('lattice', 'The two vectors lie along one line.', 'Give two that span the plane.')
  if (typeof layer.potential !== 'string')
    return checkModeList(`${field}.potential`, layer.potential, cell.length, { real: true })
  const axis = aperiodicAxis(layer.potential, ['x', 'y'], cell)
  if (axis < 0) return []
  const shift = cell[axis].map((entry) => formatNumber(entry)).join(', ')
  return refusal(
    'potential',
    `The potential is not periodic: a shift by (${shift}) changes it.`,
    "Make it repeat with the layer's period, or correct the period.",
  )
}

function check(input: BilayerInput): Problem[] {
  const problems = input.layers.flatMap((layer, i) => checkLayer(input, layer, `layers[${i}]`))
  if (input.method.name === 'random-batch' && input.layers.length !== 2)
    problems.push({
      field: 'method.name',
      problem: 'The random batch scheme is for two layers.',
      remedy: 'Choose another scheme.',
    })
  if (problems.length || input.initial.type !== 'coefficients') return problems
  return checkModeList('initial.values', input.initial.values, stackProjection(input)[0].length)
}

const schemeTexts: Record<Scheme['name'], string> = {
  strang:
    'Strang splitting of the kinetic term and the potential, each solved exactly, which is of second order',
  yoshida: "Yoshida's composition of three Strang steps, which is of fourth order",
  lie: 'Lie splitting of the kinetic term and the potential, each solved exactly, which is of first order',
  'crank-nicolson': 'Strang splitting of the layers with Crank–Nicolson steps, which is of second order',
  'backward-euler': 'Lie splitting of the layers with backward Euler steps, which is of first order',
  'semi-implicit': 'steps that are implicit in the kinetic term alone, which are of first order',
  'random-batch':
    'semi-implicit steps in which each layer acts on a random batch of waves, which are of order ½',
}

const gratings = (along: string) => [
  { period: 'pi/beta', potential: `depth*cos(beta*x)^2${along}` },
  { period: 'pi', potential: `2*depth*cos(x)^2${along}` },
]
const twisted = (lattice: string, potential: string) =>
  [0, 'twist'].map((angle) => ({ period: 2, lattice, angle, potential }))
const parameters = { depth: 1, beta: '(sqrt(5) - 1)/2' }

const templates: Template[] = [
  {
    title: 'Two gratings',
    description: 'A packet on a line, in two lattices whose periods are in the golden ratio.',
    parameters,
    study: { layers: gratings(''), initial: { type: 'gaussian', gamma: 2 }, cutoff: 2000, endTime: 10 },
  },
  {
    title: 'Twisted square layers',
    description: 'A packet in two square lattices, one turned against the other.',
    parameters: { depth: 4, twist: 18 },
    study: {
      layers: twisted('square', 'depth*cos(pi*x/2)^2*cos(pi*y/2)^2'),
      initial: { type: 'gaussian', gamma: 1 },
      cutoff: 150,
      endTime: 2,
    },
  },
  {
    title: 'Twisted hexagonal layers',
    description: 'A uniform wave takes on the moiré pattern of two hexagonal lattices.',
    parameters: { depth: 1, twist: 10 },
    study: {
      layers: twisted('hexagonal', 'depth*(cos(2*pi*y/sqrt(3)) + 2*cos(pi*x)*cos(pi*y/sqrt(3)))'),
      initial: { type: 'uniform' },
      cutoff: 100,
    },
  },
  {
    title: 'Shared direction',
    description: 'Two layers that are incommensurate along x and share their period along y.',
    parameters,
    study: { layers: gratings('*cos(pi*y/2)^2'), shared: { period: 2 }, endTime: 4 },
  },
]

export default defineKind<BilayerInput>({
  name: 'bilayer-packet',
  title: 'Wave packet in incommensurate layers',
  family: 'Waves and heat',
  order: 2,
  question: 'How does a wave spread in incommensurate layers?',
  keywords: ['Schrödinger equation', 'twisted bilayer', 'moiré', 'operator splitting'],
  cover: 'bilayer-trapping',
  schema: bilayerSchema,
  check,
  equations: [String.raw`i \, \partial_t \psi = -\Delta \psi / 2 + (v_1 + v_2) \psi`],
  describeMethod: (input) => ({
    summary:
      `The wave obeys i ∂ψ/∂t = −½Δψ + (v₁ + v₂)ψ in unbounded space. It is a sum of products of each layer's plane ` +
      `waves, up to an energy of ${cutoffOf(input)}, so that each layer acts on one index alone. Time advances by ` +
      `${schemeTexts[input.method.name]}.`,
    citations: [
      'T. Wang, H. Chen, A. Zhou and Y. Zhou, "Layer-splitting methods for time-dependent Schrödinger equations of incommensurate systems"',
      ...(input.method.name === 'yoshida'
        ? ['H. Yoshida, "Construction of higher order symplectic integrators" (1990)']
        : []),
    ],
  }),
  results: {
    error: {
      label: 'Relative error',
      headline: true,
      digits: 4,
      help: 'Of the coefficients at the end, against a run of fourth order.',
    },
    mass: { label: 'Mass', headline: true, digits: 10, help: 'The mean of |ψ|² over all space, at the end.' },
    energy: { label: 'Energy', headline: true, digits: 10, help: 'Its mean over all space, at the end.' },
    meanAmplitude: {
      label: 'Mean amplitude',
      complex: true,
      headline: true,
      digits: 8,
      help: 'The coefficient of index 0 at the end, as [re, im].',
    },
    massDrift: { label: 'Relative change of mass', digits: 3 },
    energyDrift: { label: 'Relative change of energy', digits: 3 },
    'history.time': { label: 'Times of the history' },
    'history.mass': { label: 'History of the mass' },
    'history.energy': { label: 'History of the energy' },
    'history.meanAmplitude': { label: 'History of the mean amplitude' },
    basis: { label: 'Plane waves per index' },
    unknowns: { label: 'Unknowns' },
    steps: { label: 'Steps' },
    time: { label: 'Time reached' },
  },
  templates,
  steps: [
    { title: 'Layers', help: 'The period, twist and potential of each layer.', fields: ['layers', 'shared'] },
    {
      title: 'Initial condition',
      help: 'How it starts, and where to watch it.',
      fields: ['initial', 'window'],
    },
    {
      title: 'Time',
      help: 'How long to follow it, and how finely.',
      fields: ['endTime', 'method', 'cutoff', 'measureError'],
    },
  ],
  // A Gaussian start has no limit as the cut-off grows, so only its step is refined.
  refine: (input) => ({
    method: { ...input.method, step: input.method.step / 2 },
    cutoff: cutoffOf(input) * (input.initial.type === 'gaussian' ? 1 : 1.5),
  }),
})
