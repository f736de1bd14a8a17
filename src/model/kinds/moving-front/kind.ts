import type { Problem } from '../../core/problem'
import { checkAxisCount } from '../../geometry/grid-cells'
import { defineKind } from '../study-kind'
import { frontCells, frontMethod, frontSchema, type FrontInput } from './schema'
import { templates } from './templates'

function check(input: FrontInput): Problem[] {
  const { size, shapes } = input.geometry
  const problems = [
    ...checkAxisCount('cells', input.cells, size.length),
    ...checkAxisCount('velocity', input.velocity, size.length),
  ]
  const refuse = (field: string, problem: string, remedy: string) => problems.push({ field, problem, remedy })
  if (input.start === undefined && !shapes.some(({ role }) => role === 'solid'))
    refuse(
      'start',
      'There is no front to move.',
      'Draw a solid shape, or enter a formula for the initial condition.',
    )
  if (input.velocity && input.streamFunction !== undefined)
    refuse('streamFunction', 'The flow is given twice.', 'Remove the velocity or the stream function.')
  if (input.returnsToStart && input.exactFront !== undefined)
    refuse('returnsToStart', 'The exact front is given twice.', 'Turn this off, or remove the exact front.')
  if (input.startProfile === 'step' && frontMethod(input).unknown === 'distance')
    refuse(
      'startProfile',
      'A signed distance cannot start from a step.',
      'Take the profile from the distance ("smooth"), or solve for the phase field.',
    )
  return problems
}

function describeMethod(input: FrontInput) {
  const { unknown, width, restoring, advection, stepping } = frontMethod(input)
  const summary =
    `The front is the zero contour of ${unknown === 'phase' ? 'a phase field φ' : 'a signed distance ψ'}, which ` +
    `obeys the phase-field equation with a width of ${width} cells. A counter term cancels the motion by ` +
    `curvature that is not asked for, and leaves a relaxation of strength ${restoring} towards the tanh profile. ` +
    `Advection is by ${advection.toUpperCase()}, and time steps are ${stepping === 'heun' ? "Heun's" : "Euler's"}.`
  const citations = [
    'Y. Sun and C. Beckermann, "Sharp interface tracking using the phase-field equation" (2007)',
  ]
  if (advection === 'weno5')
    citations.push('G.-S. Jiang and D. Peng, "Weighted ENO schemes for Hamilton–Jacobi equations" (2000)')
  return { summary, citations }
}

export default defineKind<FrontInput>({
  name: 'moving-front',
  title: 'Moving front',
  family: 'Topology',
  groundLabel: 'Outside',
  order: 4,
  question: 'How does this outline grow, shrink or drift?',
  keywords: ['interface tracking', 'phase field', 'level set', 'mean curvature flow', 'advection'],
  cover: 'front-vortex',
  schema: frontSchema,
  check,
  equations: [String.raw`v_n = a - b \kappa + u \cdot n`],
  describeMethod,
  results: {
    area: {
      label: 'Area or volume inside',
      help: 'Inside the front at the end: a volume in 3D.',
      headline: true,
    },
    initialArea: { label: 'Initial area or volume' },
    massLossPercent: {
      label: 'Mass loss',
      unit: 'percent',
      digits: 3,
      headline: true,
      help: 'The fall of ∫(1 + φ)/2; a gain is negative. In a flow that keeps volumes, with no other motion, it is all error.',
    },
    pieces: { label: 'Pieces', headline: true },
    splitTimes: { label: 'Times of splitting', unit: 'time', digits: 4 },
    mergeTimes: { label: 'Times of merging', unit: 'time', digits: 4 },
    vanishTime: { label: 'The front vanished at', unit: 'time', digits: 4, headline: true },
    'positionError.mean': { label: 'Mean position error', unit: 'length', digits: 3, headline: true },
    'positionError.rms': { label: 'RMS position error', unit: 'length', digits: 3 },
    'positionError.max': { label: 'Maximum position error', unit: 'length', digits: 3 },
    shapeError: { label: 'Shape error (area or volume)', help: '∫|φ − φ_exact|/2.', digits: 3 },
    time: { label: 'Time reached', unit: 'time' },
    steps: { label: 'Steps' },
    timeStep: {
      label: 'Time step',
      unit: 'time',
      digits: 3,
      help: 'Steps are shortened evenly to meet each snapshot.',
    },
  },
  templates,
  steps: [
    {
      title: 'Outline',
      help: 'Draw the initial shape, or give a formula.',
      fields: ['geometry.size', 'geometry.shapes', 'start', 'sides'],
    },
    {
      title: 'Motion',
      help: 'Mix growth, curvature and a flow as you like.',
      fields: ['normalSpeed', 'curvature', 'velocity', 'reverseAt'],
    },
    { title: 'Time', help: 'How long to follow the front.', fields: ['endTime', 'snapshots'] },
    {
      title: 'Grid and method',
      help: 'The thinnest feature needs several cells.',
      fields: ['cells', 'method'],
    },
  ],
  meshFields: ['cells', 'sides'],
  // The phase's speed error depends on h/W, not on h, so a finer grid also needs more cells across the front.
  refine(input) {
    const factor = input.geometry.size.length === 2 ? 2 : 1.5
    const { step, ...method } = frontMethod(input)
    const width = method.unknown === 'phase' ? Math.min(32, method.width * Math.sqrt(factor)) : method.width
    return {
      cells: frontCells(input).map((count) => Math.round(factor * count)),
      method: { ...method, width },
    }
  },
})
