import type { Marker } from '../../api/figure'
import {
  asDrawnSwitch,
  entryMarkers,
  finerGrid,
  forceSymbol,
  placing,
  supportMarkers,
  supportTools,
  unitForce,
} from '../shared/elasticity/drawing'
import { freeMotions } from '../shared/elasticity/free-motions'
import { describeDensity, describeLevelSet } from '../shared/elasticity/methods'
import { defineKind } from '../study-kind'
import { check } from './check'
import { describeMeshless } from './meshless'
import { results } from './results'
import { mechanismSchema, objectiveOf, type MechanismInput } from './schema'
import { templates } from './templates'

export function mechanismMarkers(study: MechanismInput): Marker[] {
  const { input, output } = study
  const markers = supportMarkers(study)
  if (input) {
    const symbol = forceSymbol(input.force, input.bearing)
    markers.push(...entryMarkers(study, input, { type: 'force', ...symbol, label: 'Input', field: 'input' }))
  }
  if (output) {
    const vector = output.direction
    markers.push(...entryMarkers(study, output, { type: 'output', vector, label: 'Output', field: 'output' }))
  }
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
    summary: `${aim}, of both the design and a copy eroded by ${hingeWidth / 2} at every edge.`,
    citations: [
      ...citations,
      'K. Svanberg and H. Svärd, "Density filters for topology optimization based on the Pythagorean means" (2013)',
    ],
  }
}

export default defineKind<MechanismInput>({
  name: 'mechanism',
  title: 'Compliant mechanism',
  family: 'Topology',
  order: 2,
  question: 'Which one-piece part turns this push into that motion?',
  keywords: ['topology optimization', 'volume fraction', 'flexure', 'MEMS'],
  cover: 'inverter',
  schema: mechanismSchema,
  hasUnits: true,
  check,
  equations: [
    String.raw`f_\text{int}(\rho, u) + k_\text{in} \Delta_\text{in} \, l_\text{in} + k_\text{out} \Delta_\text{out} \, l_\text{out} = F \, l_\text{in}`,
    String.raw`\Delta_\text{in} = l_\text{in}^T u, \quad \Delta_\text{out} = l_\text{out}^T u, \quad V(\rho) \le V_0`,
  ],
  describeMethod,
  results,
  markers: mechanismMarkers,
  freeMotions,
  placementTools: [
    ...supportTools,
    placing({ label: 'Input', help: 'Where it is pushed.', marker: 'force', field: 'input' }, (site) =>
      unitForce(site, 0, 1),
    ),
    placing({ label: 'Output', help: 'What should move.', marker: 'output', field: 'output' }, (site) => ({
      direction: unitForce(site, 0, -1).force,
      spring: 100,
    })),
  ],
  switches: [asDrawnSwitch()],
  templates,
  steps: [
    {
      title: 'Domain',
      help: 'The space that the part may fill. Model half of a symmetric one.',
      fields: ['geometry.size', 'geometry.background', 'geometry.shapes'],
    },
    {
      title: 'Material',
      help: "The layout depends on how stiff it is beside the output's spring.",
      fields: ['material'],
    },
    {
      title: 'Supports and ports',
      help: 'Say where the part is fixed, where it is pushed, and what should move.',
      fields: ['supports', 'input', 'output'],
    },
    {
      title: 'Volume and feature size',
      help: 'How much material to use, and how narrow a hinge you can make.',
      fields: ['volume', 'volumeOf', 'hingeWidth', 'cellSize'],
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
