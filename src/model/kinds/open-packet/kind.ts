import type { Problem } from '../../core/problem'
import { namesIn, parseFormula } from '../../formula/syntax'
import { checkCoordinates } from '../shared/quasiperiodic/projection'
import { defineKind, type Template } from '../study-kind'
import { firstWindow, packetSchema, type PacketInput } from './schema'

function check({ dimension, potential, initial, reference }: PacketInput): Problem[] {
  const problems = Object.entries({ potential, initial, reference }).flatMap(([field, value]) =>
    dimension === 1 && typeof value === 'string' && namesIn(parseFormula(value)).includes('y')
      ? [
          {
            field,
            problem: 'The formula uses y, but the study is in 1D.',
            remedy: 'Set the dimension to 2, or remove y.',
          },
        ]
      : [],
  )
  const bumps = Array.isArray(potential) ? potential : []
  const packet = typeof initial === 'object' ? initial : undefined
  return [
    ...problems,
    ...bumps.flatMap(({ center }, i) => checkCoordinates(`potential[${i}].center`, center, dimension)),
    ...checkCoordinates('initial.center', packet?.center, dimension),
    ...checkCoordinates('initial.waveVector', packet?.waveVector, dimension),
  ]
}

const barrier = (center: number, height: number, radius: number) => ({ center: [center], height, radius })
const line = { halfWidth: 20, points: 4096, method: { name: 'strang', step: '2^-12' } }

const templates: Template[] = [
  {
    title: 'Tunnelling',
    description: 'A packet meets a thin barrier that is higher than its energy.',
    study: {
      potential: [barrier(0, 75, 0.15)],
      initial: { center: [-5], width: 1, waveVector: [8] },
      endTime: 1,
      ...line,
    },
  },
  {
    title: 'Double barrier',
    description: 'Part of a packet is held between two barriers, and leaks out.',
    study: {
      potential: [barrier(-0.6, 60, 0.2), barrier(0.6, 60, 0.2)],
      initial: { center: [-5], width: 1.5, waveVector: [5] },
      endTime: 1.5,
      ...line,
    },
  },
  {
    title: 'Free packet',
    description: 'With no potential, a packet drifts and spreads, and the window follows.',
    study: {
      potential: 0,
      initial: { center: [0], width: 3, waveVector: [1] },
      halfWidth: 24,
      endTime: 8,
      method: { name: 'strang', step: '2^-8' },
    },
  },
  {
    title: 'Row of scatterers',
    description: 'In the plane, a packet is diffracted by five round bumps.',
    study: {
      dimension: 2,
      potential: [-2, -1, 0, 1, 2].map((row) => ({ center: [0, 1.6 * row], height: 40, radius: 0.65 })),
      initial: { center: [-2, 0], width: 1.2, waveVector: [4, 0] },
      halfWidth: 10,
      points: 288,
      endTime: 0.6,
      method: { name: 'strang', step: '2^-9' },
    },
  },
]

export default defineKind<PacketInput>({
  name: 'open-packet',
  title: 'Wave packet in open space',
  family: 'Waves and heat',
  order: 3,
  question: 'How much of a packet tunnels through?',
  keywords: ['Schrödinger equation', 'quantum tunnelling', 'unbounded domain', 'Fourier spectral method'],
  cover: 'packet-tunnelling',
  schema: packetSchema,
  check,
  equations: [String.raw`i \, \partial_t u + \Delta u = V u`],
  describeMethod: ({ method, threshold }) => ({
    summary:
      'The equation i ∂u/∂t + Δu = V u is solved by a Fourier method on a periodic window, within which the initial condition and ' +
      `the potential are cut off smoothly. Time advances by ${method.name === 'strang' ? 'Strang splitting' : 'exponential Euler steps'}. ` +
      (threshold === 'off'
        ? 'The window is fixed.'
        : `The window doubles whenever |u| at its edge reaches ${threshold}, so no absorbing layer is needed.`),
    citations: [
      'A. Iserles, B. Li and F. Yao, "Convergence of a moving window method for the Schrödinger equation with potential on ℝ^d"',
    ],
  }),
  results: {
    error: {
      label: 'Error',
      headline: true,
      digits: 3,
      help: 'The L² norm of the difference from the reference, at the end.',
    },
    relativeError: { label: 'Relative error', digits: 3 },
    largestError: { label: 'Maximum error', digits: 3 },
    transmitted: {
      label: 'Transmission probability',
      headline: true,
      digits: 5,
      help: 'The fraction of the mass in x > 0, at the end.',
    },
    reflected: { label: 'Reflection probability', headline: true, digits: 5, help: 'The fraction in x < 0.' },
    inTransit: {
      label: 'Probability still in transit',
      headline: true,
      digits: 2,
      help: 'At the potential or moving toward it, if that is over 0.002. The transmission probability may yet change by as much.',
    },
    extensions: { label: 'The window doubled at', headline: true, digits: 5 },
    massDrift: {
      label: 'Relative change of mass',
      headline: true,
      digits: 3,
      help: 'The equation keeps the mass, so this is all error.',
    },
    mass: { label: 'Mass', help: '∫|u|², at the end.' },
    halfWidth: { label: 'Half-width at the end' },
    points: { label: 'Points per axis at the end' },
    time: { label: 'Time reached' },
    steps: { label: 'Steps' },
    'history.time': { label: 'Times of the history' },
    'history.mass': { label: 'History of the mass' },
    'history.transmitted': { label: 'History of the transmission probability' },
  },
  templates,
  steps: [
    {
      title: 'Obstacle',
      help: 'A barrier, a well or an array of scatterers near the origin.',
      fields: ['dimension', 'potential'],
    },
    { title: 'Packet', help: 'Where it starts and how fast it goes.', fields: ['initial'] },
    {
      title: 'Window',
      help: 'It need only hold the initial condition: it doubles by itself.',
      fields: ['halfWidth', 'points', 'threshold'],
    },
    { title: 'Time', help: 'How long to follow the packet, and how finely.', fields: ['endTime', 'method'] },
  ],
  refine: (input) => ({
    points: 2 * Math.round(firstWindow(input).points * (input.dimension === 1 ? 1 : 0.75)),
    method: { ...input.method, step: input.method.step / 2 },
  }),
})
