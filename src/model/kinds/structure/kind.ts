import { finerGrid, placing, supportMarkers, supportTools } from '../../elasticity/drawing'
import { freeMotions } from '../../elasticity/free-motions'
import { describeDensity, describeLevelSet } from '../../elasticity/methods'
import type { Marker } from '../../figures/figure'
import { rangesOf } from '../../geometry/place'
import { defineKind } from '../../study-kind'
import { check } from './check'
import { describePhaseField } from './phase-field'
import { results } from './results'
import { caseNames, structureSchema, type StructureInput } from './schema'
import { templates } from './templates'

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
  results,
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
