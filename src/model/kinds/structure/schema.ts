import type { z } from 'zod'
import { bodyFields, entryName, runFields, volumeField } from '../../elasticity/fields'
import { densityMethod, levelSetMethod } from '../../elasticity/methods'
import { place } from '../../geometry/place'
import { group, list, number, record, text, variant, vector } from '../../schema/builders'
import { phaseFieldMethod } from './phase-field'

const load = group(
  { label: 'Load', example: { at: { x: 0, y: 0 }, force: [0, -1] } },
  {
    at: place(),
    force: vector({
      label: 'Force',
      unit: 'force',
      help: 'The total over its place, spread evenly. A half model takes half.',
      example: [0, -1],
    }),
    case: text({
      label: 'Load case',
      help: 'Loads with different names here act separately, and the part is made stiff against each.',
    }).default('main'),
    name: entryName,
  },
)

export const structureSchema = group(
  { label: 'Structure' },
  {
    ...bodyFields,
    loads: list(load, { label: 'Loads', help: 'The forces to carry.', maxLength: 1000 }).default([]),
    weights: record(number({ label: 'Weight', above: 0, example: 1 }), {
      label: 'Weights of load cases',
      help: 'How much each named case counts in the compliance.',
      automatic: '1 for each',
      advanced: true,
    }).optional(),
    volume: volumeField(0.5),
    method: variant(
      'name',
      { label: 'Method', help: 'All solve the same drawing.', defaultOption: 'density' },
      { density: densityMethod, 'phase-field': phaseFieldMethod, 'level-set': levelSetMethod },
    ).prefault({ name: 'density' }),
    ...runFields,
  },
)

export type StructureInput = z.output<typeof structureSchema>

export function caseNames({ loads }: StructureInput): string[] {
  return [...new Set(loads.map((entry) => entry.case))]
}
