import {
  checkBody,
  checkPlace,
  finerGrid,
  placing,
  supportMarkers,
  supportTools,
} from '../../elasticity/drawing'
import { spacingOf } from '../../elasticity/fields'
import { freeMotions } from '../../elasticity/free-motions'
import { checkDensity, checkLevelSet, describeDensity, describeLevelSet } from '../../elasticity/methods'
import type { Marker } from '../../figures/figure'
import { formatNumber } from '../../format'
import { checkAxisCount } from '../../geometry/grid-cells'
import { rangesOf, type Place } from '../../geometry/place'
import type { Problem } from '../../problem'
import { defineKind, type ResultCaption } from '../../study-kind'
import { checkMeshless, describeMeshless } from './meshless'
import { mechanismSchema, objectiveOf, type MechanismInput } from './schema'
import { templates } from './templates'

function checkPort(name: string, key: string, at: Place, vector: number[], size: number[]): Problem[] {
  const field = `${name}.${key}`
  const zero = { field, problem: `The ${key} is zero.`, remedy: 'Enter a vector that points somewhere.' }
  return [
    ...checkPlace(`${name}.at`, name, at, size),
    ...checkAxisCount(field, vector, size.length),
    ...(vector.some(Boolean) ? [] : [zero]),
  ]
}

function check(study: MechanismInput): Problem[] {
  const { geometry, input, output, method, hingeWidth } = study
  const problems = [
    ...checkBody(study),
    ...(input ? checkPort('input', 'force', input.at, input.force, geometry.size) : []),
    ...(output ? checkPort('output', 'direction', output.at, output.direction, geometry.size) : []),
  ]
  if (problems.length > 0) return problems
  const cell = Math.max(...spacingOf(study))
  if (hingeWidth && hingeWidth < 0.999 * cell) {
    const problem = `Cells of ${formatNumber(cell, 3)} cannot hold a hinge as narrow as ${hingeWidth}.`
    return [{ field: 'hingeWidth', problem, remedy: 'Widen it, or use smaller cells.' }]
  }
  if (method.name !== 'density')
    return method.name === 'level-set' ? checkLevelSet(study, method) : checkMeshless(study, method)
  if (method.optimizer !== 'oc') return checkDensity(study, method)
  const problem = 'Optimality criteria need more material to help everywhere, which is not so in a mechanism.'
  return [
    { field: 'method.optimizer', problem, remedy: 'Choose "mma".', fix: { label: 'Use MMA', value: 'mma' } },
  ]
}

export function mechanismMarkers(study: MechanismInput): Marker[] {
  const { geometry, input, output } = study
  const markers = supportMarkers(study)
  if (input)
    markers.push({
      type: 'force',
      ranges: rangesOf(input.at, geometry.size),
      vector: input.force,
      label: 'Input',
      field: 'input',
    })
  if (output)
    markers.push({
      type: 'output',
      ranges: rangesOf(output.at, geometry.size),
      vector: output.direction,
      label: 'Output',
      field: 'output',
    })
  return markers
}

function describeMethod(study: MechanismInput) {
  const { method, hingeWidth } = study
  const { summary, citations } =
    method.name === 'density'
      ? describeDensity(study, method)
      : method.name === 'level-set'
        ? describeLevelSet(method)
        : describeMeshless(study, method)
  const aim = `${summary} The objective is the ${objectiveOf(study).replace('-', ' ')}`
  if (!hingeWidth) return { summary: `${aim}.`, citations }
  return {
    summary: `${aim}, of both the design and a copy with ${hingeWidth / 2} worn off every edge.`,
    citations: [
      ...citations,
      'K. Svanberg and H. Svärd, "Density filters for topology optimization based on the Pythagorean means" (2013)',
    ],
  }
}

const measures: Record<string, ResultCaption> = {
  outputStroke: {
    label: 'Output stroke',
    unit: 'length',
    digits: 4,
    headline: true,
    help: 'Positive along the wanted direction.',
  },
  inputStroke: { label: 'Input stroke', unit: 'length', digits: 4, headline: true },
  efficiency: {
    label: 'Efficiency',
    digits: 4,
    headline: true,
    help: 'The share of the input work that ends in the output spring; negative if the output goes the wrong way.',
  },
  geometricAdvantage: { label: 'Geometric advantage', digits: 4, help: 'Output stroke over input stroke.' },
  mechanicalAdvantage: { label: 'Mechanical advantage', digits: 4, help: 'Output force over input force.' },
  volume: { label: 'Volume', digits: 4, headline: true, help: 'The share of the box that is material.' },
  maxDisplacement: { label: 'Largest displacement', unit: 'length', digits: 4 },
  maxStress: {
    label: 'Largest von Mises stress',
    unit: 'stress',
    digits: 4,
    help: 'In the cells. It usually lies in a hinge.',
  },
}

function measuresOf(prefix: string, suffix: string): [string, ResultCaption][] {
  return Object.entries(measures).map(([key, caption]) => [
    `${prefix}.${key}`,
    { ...caption, label: caption.label + suffix, headline: key === 'outputStroke' || key === 'efficiency' },
  ])
}

const alongX = (size: number[], value: number) => size.map((_, axis) => (axis === 0 ? value : 0))

export default defineKind<MechanismInput>({
  name: 'mechanism',
  title: 'Compliant mechanism',
  family: 'Topology',
  order: 2,
  question: 'Which one-piece part turns this push into that motion?',
  cover: 'inverter',
  schema: mechanismSchema,
  check,
  describeMethod,
  results: {
    ...measures,
    ...Object.fromEntries([
      ...measuresOf('sharp', ', made sharp'),
      ...measuresOf('drawn', ' of your drawing'),
    ]),
    'sharp.pieces': { label: 'Pieces, made sharp' },
    'eroded.outputStroke': {
      label: 'Output stroke, eroded',
      unit: 'length',
      digits: 4,
      help: 'With half the hinge width worn off every edge.',
    },
    grey: { label: 'Grey material', digits: 3, help: 'The mean of 4ρ(1 − ρ): 0 for a crisp design.' },
    iterations: { label: 'Iterations' },
    history: { label: 'History', help: 'The strokes, the efficiency and the volume at each iteration.' },
    loadStroke: {
      label: 'Load–stroke curve',
      help: 'The `force`, `inputStroke` and `outputStroke` as the force rises.',
    },
  },
  markers: mechanismMarkers,
  freeMotions,
  placementTools: [
    ...supportTools,
    placing({ label: 'Input', marker: 'force', field: 'input' }, (size) => ({ force: alongX(size, 1) })),
    placing({ label: 'Output', marker: 'output', field: 'output' }, (size) => ({
      direction: alongX(size, -1),
      spring: 100,
    })),
  ],
  templates,
  steps: [
    {
      title: 'Domain',
      help: 'The space that the part may fill. Model half of a symmetric one.',
      fields: ['geometry.size', 'geometry.shapes'],
    },
    {
      title: 'Material',
      help: "The layout depends on how stiff it is beside the output's spring.",
      fields: ['material'],
    },
    {
      title: 'Supports and ports',
      help: 'Say where the part is held, where it is pushed, and what should move.',
      fields: ['supports', 'input', 'output'],
    },
    {
      title: 'Budget and smallest feature',
      help: 'How much material to spend, and how narrow a hinge you can make.',
      fields: ['volume', 'hingeWidth', 'cellSize'],
    },
    {
      title: 'Method',
      help: 'The level set suits small movements, and the meshless method large ones.',
      fields: ['objective', 'method'],
    },
  ],
  meshFields: ['cells', 'cellSize'],
  refine: finerGrid,
})
