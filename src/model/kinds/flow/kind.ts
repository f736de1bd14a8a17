import { formatNumber } from '../../core/format'
import type { Problem } from '../../core/problem'
import { checkAxisCount } from '../../geometry/grid-cells'
import { defineKind } from '../study-kind'
import { checkPorts, flowMarkers, flowTools } from './ports'
import { boxVolume, flowCells, flowSchema, type FlowInput } from './schema'
import { flowSettings } from './settings'
import { templates } from './templates'

function check(input: FlowInput): Problem[] {
  const dimension = input.geometry.size.length
  const problems = [
    ...checkAxisCount('cells', input.cells, dimension),
    ...checkPorts(input),
    ...input.bodyForces.flatMap(({ density }, index) =>
      checkAxisCount(`bodyForces[${index}].density`, density, dimension),
    ),
  ]
  if ((input.solidVolume ?? 0) >= boxVolume(input)) {
    problems.push({
      field: 'solidVolume',
      problem: `This solid volume is out of reach: it leaves no fluid in a box of ${formatNumber(boxVolume(input))}.`,
      remedy: 'Enter less. It is a volume, not a fraction or a percentage.',
    })
  }
  if (input.compareWith && (input.endTime === undefined || input.maxIterations === 0)) {
    problems.push({
      field: 'compareWith',
      problem: 'Two runs can be compared only when both reach one end time.',
      remedy:
        'Give an "End time" (endTime) and leave "Maximum iterations" (maxIterations) out, or remove "Compare with" (compareWith).',
    })
  }
  return problems
}

function describeMethod({ method, geometry }: FlowInput) {
  const scheme = {
    'first-order': 'first-order steps, which never raise it',
    'second-order': 'second-order steps, in which design and flow are iterated to agreement',
    decoupled: 'second-order steps with an extrapolated flow',
  }[method.name]
  const summary =
    'A phase field φ is 1 in solid and 0 in fluid, and the solid resists a Stokes flow by a Brinkman penalization in proportion ' +
    'to φ. The objective is half the dissipated power, plus a perimeter penalty and a penalty on the solid volume. ' +
    `The design follows its gradient flow by stabilized ${scheme}` +
    `${method.bounds === 'box' ? '; each step keeps φ from 0 to 1' : ''}. The flow is found on a staggered grid, ` +
    `${geometry.size.length === 2 ? 'directly from its stream function' : 'by MINRES with multigrid'}. ` +
    'At the end it is solved again with no-slip walls where φ > ½, which gives the headline results.'
  const citations = [
    'Y. Li, K. Wang, Q. Yu, Q. Xia and J. Kim, "Unconditionally energy stable schemes for fluid-based topology optimization" (2022)',
  ]
  return { summary, citations }
}

export default defineKind<FlowInput>({
  name: 'flow',
  title: 'Fluid topology optimization',
  family: 'Topology',
  order: 3,
  question: 'Which channel loses least power?',
  keywords: ['Stokes flow', 'Brinkman penalization', 'phase field', 'pressure drop', 'flow channel'],
  cover: 'flow-double-pipe',
  schema: flowSchema,
  check,
  equations: [String.raw`\nabla p - \mu \Delta u + \alpha \varphi u = f, \quad \nabla \cdot u = 0`],
  describeMethod,
  results: {
    'sharp.pressureDrop': {
      label: 'Pressure drop, solid walls',
      help: 'From inlets to outlets, weighted by their flow, in the design thresholded at φ = ½, with no-slip walls.',
      unit: 'stress',
      headline: true,
      digits: 4,
    },
    'sharp.loss': {
      label: 'Power loss, solid walls',
      help: 'Half the dissipated power, per depth in 2D, in the thresholded design.',
      headline: true,
      digits: 5,
    },
    'sharp.solidVolume': {
      label: 'Solid volume',
      help: 'Of the thresholded design: an area in 2D.',
      headline: true,
      digits: 4,
    },
    targetSolidVolume: { label: 'Target solid volume', headline: true, digits: 4 },
    'sharp.maxSpeed': { label: 'Maximum speed, solid walls', unit: 'speed', digits: 4 },
    'sharp.objective': { label: 'Objective, solid walls', digits: 5 },
    objective: {
      label: 'Objective, porous model',
      help: 'The sum of its terms: what the design minimizes.',
      headline: true,
      supersededBy: ['sharp.loss'],
      digits: 5,
    },
    loss: { label: 'Power loss, porous model', help: 'The viscous term and the Brinkman term.', digits: 5 },
    pressureDrop: {
      label: 'Pressure drop, porous model',
      help: 'Usually too low, as the flow leaks through the solid.',
      unit: 'stress',
      digits: 4,
    },
    solidVolume: { label: 'Solid volume, porous model', help: '∫φ.', digits: 4 },
    'errors.phase': {
      label: 'Error of φ',
      help: 'Root mean square, against the finer run.',
      headline: true,
      digits: 4,
    },
    'errors.velocity': {
      label: 'Error of the velocity',
      help: 'The same for each component, in the porous model.',
      unit: 'speed',
      digits: 4,
    },
    'errors.pressure': { label: 'Error of the pressure', unit: 'stress', digits: 4 },
    'parts.viscous': { label: 'Viscous term', help: '∫(μ/2)|∇u|².', digits: 5 },
    'parts.drag': {
      label: 'Brinkman term',
      help: '∫(α/2) φ |u|²: the flow that leaks through solid.',
      digits: 5,
    },
    'parts.force': { label: 'Body force term', help: '−∫f·u.', digits: 5 },
    'parts.interface': { label: 'Perimeter term', help: 'About 0.118 γ times the perimeter.', digits: 5 },
    'parts.obstacle': { label: 'Obstacle penalty term', digits: 5 },
    'parts.volume': { label: 'Volume penalty term', digits: 5 },
    initialObjective: { label: 'Initial objective', digits: 5 },
    flowRate: {
      label: 'Flow rate',
      help: 'The volume that enters in unit time, per depth in 2D.',
      digits: 4,
    },
    reynolds: {
      label: 'Reynolds number',
      help: 'The largest among the ports, by mean speed and width.',
      headline: true,
      digits: 3,
    },
    maxSpeed: { label: 'Maximum speed, porous model', unit: 'speed', digits: 4 },
    phaseRange: { label: 'Range of φ', digits: 4 },
    pressureRange: { label: 'Range of the pressure, porous model', unit: 'stress', digits: 4 },
    divergence: { label: 'Maximum divergence', help: 'Zero for an exact solve.', digits: 2 },
    'weights.drag': { label: 'Brinkman penalization', digits: 4 },
    'weights.perimeterWeight': { label: 'Perimeter weight', digits: 4 },
    'weights.volumePenalty': { label: 'Volume penalty', digits: 4 },
    iterations: { label: 'Steps' },
    flowIterations: { label: 'Maximum MINRES iterations', help: 'In one 3D flow solve.' },
  },
  markers: flowMarkers,
  placementTools: flowTools,
  templates,
  steps: [
    {
      title: 'Domain',
      help: 'Size the box. Draw obstacles as solid, and what must stay open as void.',
      fields: ['geometry.size', 'geometry.shapes'],
    },
    { title: 'Ports', help: 'Drag along the sides to place inlets and outlets.', fields: ['ports'] },
    {
      title: 'Fluid',
      help: 'It is a creeping (Stokes) flow: give a density to have that checked.',
      fields: ['viscosity', 'density', 'bodyForces'],
    },
    {
      title: 'Volume and penalties',
      help: 'Say how much of the box is to be solid, and how tight and smooth its walls are.',
      fields: ['solidVolume', 'volumePenalty', 'drag', 'perimeterWeight'],
    },
    {
      title: 'Grid and method',
      help: 'The narrowest port needs about eight cells.',
      fields: ['cells', 'start', 'method', 'maxIterations'],
    },
  ],
  meshFields: ['cells'],
  // With ε fixed, both grids approximate the same objective.
  refine(input) {
    const factor = input.geometry.size.length === 2 ? 2 : 1.5
    return {
      cells: flowCells(input).map((count) => Math.round(factor * count)),
      interfaceWidth: flowSettings(input).interfaceWidth,
    }
  },
})
