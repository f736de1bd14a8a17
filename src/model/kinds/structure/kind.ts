import { asDrawnSwitch, finerGrid, supportTools } from '../shared/elasticity/drawing'
import { freeMotions } from '../shared/elasticity/free-motions'
import { describeDensity, describeLevelSet } from '../shared/elasticity/methods'
import { defineKind } from '../study-kind'
import { check } from './check'
import { loadTools, remedies, structureMarkers } from './drawing'
import { describePhaseField } from './phase-field'
import { results } from './results'
import { structureSchema, type StructureInput } from './schema'
import { templates } from './templates'

export { structureMarkers }

export default defineKind<StructureInput>({
  name: 'structure',
  title: 'Structural topology optimization',
  family: 'Topology',
  order: 1,
  question: 'Which layout is stiffest?',
  keywords: ['compliance minimization', 'volume fraction', 'linear elasticity', 'finite elements'],
  cover: 'mbb-beam',
  schema: structureSchema,
  hasUnits: true,
  check,
  equations: [
    String.raw`\min_\rho \, c = \Sigma_l \, w_l \, f_l^T u_l`,
    String.raw`K(\rho) \, u_l = f_l, \quad V(\rho) \le V_0, \quad 0 \le \rho \le 1`,
  ],
  describeMethod(input) {
    const { method } = input
    if (method.name === 'density') return describeDensity(input, method)
    return method.name === 'level-set' ? describeLevelSet(method) : describePhaseField(input, method)
  },
  results,
  markers: structureMarkers,
  freeMotions,
  placementTools: [...supportTools, ...loadTools],
  switches: [asDrawnSwitch({ verify: true })],
  remedies,
  templates,
  steps: [
    {
      title: 'Domain',
      help: 'The space that the part may fill. Draw what must stay solid or empty.',
      fields: ['geometry.size', 'geometry.background', 'geometry.shapes'],
    },
    {
      title: 'Material',
      help: 'It scales the numbers, and hardly changes the layout.',
      fields: ['material'],
    },
    {
      title: 'Supports and loads',
      help: 'Choose a tool above the drawing, and click a hole, edge or face. Fix the part so that it can neither slide nor turn.',
      fields: ['supports', 'loads'],
    },
    {
      title: 'Volume and feature size',
      help: 'How much material to use, and how fine the members may be.',
      fields: ['volume', 'volumeOf', 'method.radius', 'cellSize'],
    },
    { title: 'Method', help: 'The SIMP method suits most problems.', fields: ['verify', 'method'] },
  ],
  meshFields: ['cells', 'cellSize'],
  refine: finerGrid,
})
