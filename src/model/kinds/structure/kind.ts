import {
  checkBody,
  checkPlace,
  finerGrid,
  placing,
  supportMarkers,
  supportTools,
} from '../../elasticity/drawing'
import { freeMotions } from '../../elasticity/free-motions'
import { checkDensity, checkLevelSet, describeDensity, describeLevelSet } from '../../elasticity/methods'
import type { Marker } from '../../figures/figure'
import { quote } from '../../format'
import { checkAxisCount } from '../../geometry/grid-cells'
import { rangesOf } from '../../geometry/place'
import type { Problem } from '../../problem'
import { defineKind } from '../../study-kind'
import { suggest } from '../../suggest'
import { checkPhaseField, describePhaseField } from './phase-field'
import { caseNames, structureSchema, type StructureInput } from './schema'
import { templates } from './templates'

function check(input: StructureInput): Problem[] {
  const { geometry, loads, method, weights = {} } = input
  const names = caseNames(input)
  const problems = [
    ...checkBody(input),
    ...loads.flatMap(({ at, force }, index) => [
      ...checkPlace(`loads[${index}].at`, 'load', at, geometry.size),
      ...checkAxisCount(`loads[${index}].force`, force, geometry.size.length),
    ]),
    ...Object.keys(weights)
      .filter((name) => !names.includes(name))
      .map((name) => ({
        field: 'weights',
        problem: `No load has the case ${quote(name)}.`,
        remedy: suggest(name, names, 'cases'),
      })),
  ]
  if (problems.length > 0) return problems
  if (method.name === 'density') return checkDensity(input, method)
  return method.name === 'level-set' ? checkLevelSet(input, method) : checkPhaseField(input, method)
}

export function structureMarkers(input: StructureInput): Marker[] {
  const several = caseNames(input).length > 1
  const loads = input.loads.map((load, index): Marker => ({
    type: 'force',
    ranges: rangesOf(load.at, input.geometry.size),
    vector: load.force,
    label: load.name ?? (several ? load.case : undefined),
    field: `loads[${index}]`,
  }))
  return [...supportMarkers(input), ...loads]
}

export default defineKind<StructureInput>({
  name: 'structure',
  title: 'Stiff structure',
  family: 'Topology',
  order: 1,
  question: 'Which layout is stiffest?',
  cover: 'mbb-beam',
  schema: structureSchema,
  check,
  describeMethod(input) {
    const { method } = input
    if (method.name === 'density') return describeDensity(input, method)
    return method.name === 'level-set' ? describeLevelSet(method) : describePhaseField(input, method)
  },
  results: {
    compliance: {
      label: 'Compliance',
      unit: 'energy',
      digits: 5,
      headline: true,
      help: 'Force times displacement, fᵀu, summed over the weighted load cases. Lower is stiffer.',
    },
    'sharp.compliance': {
      label: 'Compliance, made sharp',
      unit: 'energy',
      digits: 5,
      headline: true,
      help: 'Of the design with no grey material: what a manufactured part would give.',
    },
    'drawn.compliance': { label: 'Compliance of your drawing', unit: 'energy', digits: 5, headline: true },
    volume: { label: 'Volume', digits: 4, headline: true, help: 'The share of the box that is material.' },
    maxDisplacement: { label: 'Largest displacement', unit: 'length', digits: 4, headline: true },
    maxStress: {
      label: 'Largest von Mises stress',
      unit: 'stress',
      digits: 4,
      headline: true,
      help: 'At the cell centres. Beside a point load or a sharp corner it grows as the cells shrink.',
    },
    initialCompliance: { label: 'Compliance at the start', unit: 'energy' },
    caseCompliance: { label: 'Compliance of each load case', unit: 'energy', digits: 5 },
    grey: { label: 'Grey material', digits: 3, help: 'The mean of 4ρ(1 − ρ): 0 for a crisp design.' },
    'sharp.volume': { label: 'Volume, made sharp', digits: 4 },
    'sharp.pieces': { label: 'Pieces, made sharp' },
    'sharp.maxDisplacement': { label: 'Largest displacement, made sharp', unit: 'length', digits: 4 },
    'sharp.maxStress': { label: 'Largest stress, made sharp', unit: 'stress', digits: 4 },
    'drawn.volume': { label: 'Volume of your drawing', digits: 4 },
    'drawn.maxDisplacement': { label: 'Largest displacement of your drawing', unit: 'length', digits: 4 },
    'drawn.maxStress': { label: 'Largest stress of your drawing', unit: 'stress', digits: 4 },
    profileDefect: {
      label: 'Profile defect',
      digits: 3,
      help: 'For the phase field, the largest |ε|∇φ| − φ(1 − φ)|: how far its edge is from the ideal profile.',
    },
    iterations: { label: 'Iterations' },
    history: { label: 'History', help: 'The compliance and the volume at each analysis.' },
  },
  markers: structureMarkers,
  freeMotions,
  placementTools: [
    ...supportTools,
    placing({ label: 'Load', marker: 'force', field: 'loads' }, (size) => ({
      force: size.map((_, axis) => (axis === 1 ? -1 : 0)),
    })),
  ],
  templates,
  steps: [
    {
      title: 'Domain',
      help: 'The space that the part may fill. Draw what must stay solid or empty.',
      fields: ['geometry.size', 'geometry.shapes'],
    },
    {
      title: 'Material',
      help: 'It scales the numbers, and hardly changes the layout.',
      fields: ['material'],
    },
    {
      title: 'Supports and loads',
      help: 'Hold the part so that it can neither slide nor turn, and say what it carries.',
      fields: ['supports', 'loads'],
    },
    {
      title: 'Budget and smallest feature',
      help: 'How much material to spend, and how fine the members may be.',
      fields: ['volume', 'method.radius', 'cellSize'],
    },
    { title: 'Method', help: 'The density method suits most problems.', fields: ['method'] },
  ],
  meshFields: ['cells', 'cellSize'],
  refine: finerGrid,
})
